"""The symmetric, skew and regular matrices in a class; ``kernel/forms.hpp`` has the searches."""

import math

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._packing import pack
from .._support._types import Array
from . import _kernel, _triples
from ._reflections import symmetric_columns
from ._signed_maps import SignedMaps

FORMS = ("symmetric", "skew", "regular")
MAX_DIAGONAL_ORDER, MAX_REGULAR_ORDER = 512, 256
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
    plus = entries * entries[0] * entries[:, :1] * entries[0, 0] > 0
    return matrix(GF(2), plus.astype(np.int8)).rank() == n // 2


def _with_diagonal(entries: Array, kind: str) -> Array | None:
    n = len(entries)
    if kind == "symmetric" and _MOST_BACKTRACKED < n <= _triples.MOST_ORDER:
        columns = symmetric_columns(entries)
        return None if columns is None else np.array([2 * np.arange(n), columns])
    if not _may_have_diagonal(entries, kind):
        return None
    within_limit(n, MAX_DIAGONAL_ORDER, f"the search for a {kind} form", "rows")
    rows = np.arange(n)
    found = _kernel.diagonal(pack(entries < 0), kind == "skew", rows.tolist(), seconds_left())
    if not found:
        return None
    signs = entries[rows, found] if kind == "skew" else entries[:, found[0]] * entries[0, found]
    return np.array([2 * rows, 2 * np.array(found) + (signs < 0)])


def _regular(entries: Array) -> Array | None:
    """
    Seek signs x = 1 - 2b for the columns, such that Hx is ±m everywhere, where m² = n.

    It is enough that every entry of Hx is an odd multiple of m, since their squares add up to n². That
    is a linear system for b modulo m, which the Hermite form makes triangular.
    """
    n, m = len(entries), math.isqrt(len(entries))
    if m * m != n:
        return None
    bits = np.zeros(n, dtype=int)
    if (abs(entries.sum(axis=1)) != m).any():
        within_limit(n, MAX_REGULAR_ORDER, "the search for a regular form", "rows")
        system = np.column_stack([entries, (entries.sum(axis=1) - m) // 2]) % m
        lattice = matrix(ZZ, np.vstack([system, m * np.eye(n + 1, dtype=int)]).tolist())
        triangular = np.array(lattice.hermite_form(algorithm="pari")[: n + 1].list(), dtype=int)
        triangular = triangular.reshape(n + 1, n + 1) % m
        if triangular[n, n]:
            return None
        columns = np.ascontiguousarray(triangular[:n].T, dtype=np.uint8)
        if not (found := _kernel.binary_solution(columns, m, seconds_left())):
            return None
        bits = np.array(found)
    return 2 * np.arange(n) + np.array([entries @ (1 - 2 * bits) < 0, bits])


def find_form(entries: Array, kind: str) -> SignedMaps | None:
    """Return a map that takes a Hadamard matrix to such a form, or ``None`` if there is none."""
    if is_in_form(entries, kind):
        return SignedMaps(np.tile(2 * np.arange(len(entries)), (2, 1)), (0, 1))
    maps = _regular(entries) if kind == "regular" else _with_diagonal(entries, kind)
    if maps is not None and not is_in_form(_triples.moved(entries, maps), kind):
        raise ArithmeticError(f"the search gave a matrix that is not {kind}")
    return None if maps is None else SignedMaps(maps, (0, 1))
