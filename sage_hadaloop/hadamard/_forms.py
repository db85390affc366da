"""The symmetric, skew and regular matrices in a class; ``kernel/forms.hpp`` has the searches."""

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from .._support._components import components
from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._packing import pack
from .._support._types import Array
from . import _kernel, _triples
from ._entries import normalized_bits
from ._reflections import symmetric_columns
from ._regular import regular_maps
from ._signed_maps import SignedMaps

FORMS = ("symmetric", "skew", "regular")
MAX_DIAGONAL_ORDER = 512
_MOST_WITHOUT_GROUP = 64  # above this order, the automorphisms choose where a skew form starts
_MOST_BACKTRACKED = 40  # above this order, the automorphisms find a symmetric form sooner


def is_in_form(entries: Array, kind: str) -> bool:
    if kind == "regular":
        return len({*entries.sum(axis=1).tolist(), *entries.sum(axis=0).tolist()}) == 1
    return bool(
        (
            (entries if kind == "symmetric" else 2 * np.eye(len(entries)) - entries) == entries.T
        ).all()
    )


def _may_have_diagonal(entries: Array, kind: str) -> bool:
    """Each test spares the search the matrices with large groups, where it would repeat itself."""
    n = len(entries)
    if kind == "symmetric":
        return n < _triples.LEAST_ORDER or _triples.equivalence(entries, entries.T) is not None
    if n % 8:
        return True
    # By Michael and Wallis (1998), all skew matrices of an order have one Smith form.
    plus = ~normalized_bits(entries < 0)
    return matrix(GF(2), plus.astype(np.int8)).rank() == n // 2


def _first_cells(entries: Array) -> tuple[int, list[int]]:
    """
    Return a row, and one column from each orbit of its stabilizer.

    Automorphisms tend to keep a diagonal, so the cells that most of them fix come first.
    """
    if (n := len(entries)) <= _MOST_WITHOUT_GROUP:
        return 0, list(range(n))
    orbits = np.arange(n * n)
    for images in _triples.symmetries(entries).generators >> 1:
        reached = orbits[(n * images[:n, None] + images[n:]).ravel()]
        orbits = components(int(orbits.max()) + 1, orbits, reached)[orbits]
    lengths = np.bincount(orbits)[orbits].reshape(n, n)
    row = int(lengths.min(axis=1).argmin())
    columns = np.unique(orbits.reshape(n, n)[row], return_index=True)[1]
    return row, columns[np.argsort(lengths[row, columns], kind="stable")].tolist()


def _with_diagonal(entries: Array, kind: str) -> Array | None:
    n = len(entries)
    if kind == "symmetric" and n > _MOST_BACKTRACKED:
        within_limit(n, _triples.MOST_ORDER, "the search for a symmetric form", "rows")
        columns = symmetric_columns(entries)
        return None if columns is None else np.array([2 * np.arange(n), columns])
    if not _may_have_diagonal(entries, kind):
        return None
    within_limit(n, MAX_DIAGONAL_ORDER, f"the search for a {kind} form", "rows")
    rows, (start, choices) = np.arange(n), _first_cells(entries)
    bits = pack(np.roll(entries, -start, axis=0) < 0)
    found = np.roll(
        np.array(_kernel.diagonal(bits, kind == "skew", choices, seconds_left())), start
    )
    if not len(found):
        return None
    signs = entries[rows, found] if kind == "skew" else entries[:, found[0]] * entries[0, found]
    return np.array([2 * rows, 2 * found + (signs < 0)])


def find_form(entries: Array, kind: str) -> SignedMaps | None:
    """Return a map that takes a Hadamard matrix to such a form, or ``None`` if there is none."""
    if is_in_form(entries, kind):
        return SignedMaps(np.tile(2 * np.arange(len(entries)), (2, 1)), (0, 1))
    maps = regular_maps(entries) if kind == "regular" else _with_diagonal(entries, kind)
    if maps is not None and not is_in_form(_triples.moved(entries, maps), kind):
        raise ArithmeticError(f"the search gave a matrix that is not {kind}")
    return None if maps is None else SignedMaps(maps, (0, 1))
