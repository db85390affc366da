"""
The 4-profile of a matrix, and the colours that it gives to pairs of rows. They need no labelling.

The colour of rows i, j is a hash of the multiset of the numbers |Σ_c h_ic h_jc h_kc h_lc| over all
k < l. Equivalence only permutes the colours.
"""

import math
from functools import cache

import numpy as np

from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._packing import pack
from .._support._progress import progress
from .._support._types import Array
from . import _kernel, _triples
from ._diagram import distinct_rows

_MOST_PLAINLY_COUNTED = 128  # above this order, automorphisms shorten the count


@cache
def _weights(order: int) -> Array:
    """Return the weight of a product of rows, for each number of minus signs in it."""
    sizes = (abs(order - 2 * minus) for minus in range(order + 65))
    return np.array([pow(size + 2, 65537, 2**31 - 1) for size in sizes], dtype=np.uint64)


def _with_repeated_rows(matrix: Array) -> Array:
    """Return the part of each colour where k or l is one of i and j."""
    n, signs = len(matrix), matrix.astype(np.float32)
    # einsum stays on one thread, where BLAS would compete with the other workers.
    weights = _weights(n)[(n - np.einsum("ic,jc->ij", signs, signs).astype(np.intp)) // 2]
    totals = weights.sum(axis=1)
    return totals[:, None] + totals - 2 * weights - weights[0, 0]


def row_colours(matrix: Array, row: int = 0, isa: str | None = None) -> Array:
    """Return one row of :func:`pair_colours`, for 4/n of the work."""
    rolled = np.roll(matrix, -row, axis=0)
    sums = _kernel.first_row_sums(pack(rolled < 0), _weights(len(matrix)), seconds_left(), isa)
    colours = (sums + _with_repeated_rows(rolled)[0]).astype(np.int64)
    colours[0] = 0
    return np.roll(colours, row)


def pair_colours(matrix: Array, isa: str | None = None) -> Array:
    """Return the colours of all pairs of distinct rows, with zeros on the diagonal."""
    with progress("colouring pairs of rows"):
        sums = _kernel.pair_sums(pack(matrix < 0), _weights(len(matrix)), seconds_left(), isa)
    colours = (sums + sums.T + _with_repeated_rows(matrix)).astype(np.int64)
    np.fill_diagonal(colours, 0)
    return colours


def profile(matrix: Array) -> dict[int, int]:
    """Return how many quadruples of rows have each absolute value of the sum of their product."""
    n, counts = len(matrix), None
    if n > _MOST_PLAINLY_COUNTED and _triples.is_suited(matrix):
        counts = _triples.quadruple_counts(matrix)
    if counts is None:
        within_limit(
            _triples.steps_of(math.comb(n, 3) / 4, n), _triples.MAX_STEPS, "the profile", "steps"
        )
        with progress("counting quadruples of rows"):
            counts = _kernel.quadruple_counts(pack(matrix < 0), seconds_left())[: n + 1].astype(
                object
            )
        counts = counts + counts[::-1]
    found = {n - 2 * k: counts[k] // (2 if 2 * k == n else 1) for k in range(n // 2, -1, -1)}
    return {size: int(count) for size, count in found.items() if count}


def profile_invariant(matrix: Array) -> tuple[tuple[int, ...], ...]:
    """Return the multiset of each row's multiset of colours."""
    return tuple(sorted(map(tuple, np.sort(pair_colours(matrix)).tolist())))


def quadrangle_invariant(cube: Array) -> list[list[int]]:
    """Return an invariant of a cube, from the products of the lines at (x, y), (x, y'), (x', y), (x', y')."""
    n, signs, found = len(cube), cube.astype(np.float32), []
    weights = np.array([pow(k + 2, 65537, 2**31 - 1) for k in range(2 * n + 1)])
    for section in signs:
        seconds_left()
        products = signs * section
        sums = (products @ products.swapaxes(1, 2)).astype(np.intp)
        found.append(sorted(weights[n + sums].sum(axis=(1, 2)).tolist()))
    return sorted(found)


def closed_colours(matrix: Array) -> Array:
    """Return for each pair of rows the number of other pairs with the same product, up to sign."""
    rows = np.packbits(matrix != matrix[:, :1], axis=1)
    first, second = np.triu_indices(len(matrix), 1)
    kinds = distinct_rows(rows[first] ^ rows[second])[1]
    colours = np.zeros(matrix.shape, dtype=np.int64)
    colours[first, second] = np.bincount(kinds)[kinds] - 1
    return colours + colours.T


def sample_of_rows(order: int) -> list[int]:
    return [0, 1, order // 3, order // 2 + 1, order - 1]


def is_plainly_intransitive(matrix: Array) -> bool:
    """Return whether a quick invariant tells two rows, or two columns, apart."""
    n = len(matrix)
    for side in (matrix, matrix.T):
        closed = set(closed_colours(side).sum(axis=1).tolist())
        if closed == {(n // 2 - 1) * (n - 1)}:  # Sylvester's matrix
            return False
        if len(closed) > 1 or len({int(row_colours(side, k).sum()) for k in sample_of_rows(n)}) > 1:
            return True
    return False
