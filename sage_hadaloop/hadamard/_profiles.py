"""
Colours on pairs of rows, from the 4-profile. They need no labelling.

The colour of rows i, j is a hash of the multiset of the numbers |Σ_c h_ic h_jc h_kc h_lc| over all
k < l. Equivalence only permutes the colours.
"""

from functools import cache

import numpy as np

from .._support._arguments import Array
from ._diagram import distinct_rows

_MAX_QUICK_ORDER = 512


@cache
def _weights(order: int) -> Array:
    return np.array([pow(value + 2, 65537, 2**31 - 1) for value in range(order + 1)])


def _colours(pairs: Array, products: Array) -> Array:
    # einsum stays on one thread, where BLAS would compete with the other workers.
    sums = np.abs(np.einsum("ic,cj->ij", pairs, products.T.copy()))
    return _weights(products.shape[1]).take(sums).sum(axis=1)


@cache
def _pairs(order: int) -> tuple[Array, ...]:
    return np.triu_indices(order, 1)


def _row_products(matrix: Array) -> Array:
    first, second = _pairs(len(matrix))
    return (matrix[first] * matrix[second]).astype(np.int16)


def first_row_colours(matrix: Array) -> Array:
    """Return the colour of row 0 with each row."""
    return _colours((matrix * matrix[0]).astype(np.int16), _row_products(matrix))


def pair_colours(matrix: Array) -> Array:
    """Return the colours of all pairs of distinct rows, with zeros on the diagonal."""
    products = _row_products(matrix)
    colours = np.zeros((len(matrix), len(matrix)), dtype=np.int64)
    blocks = np.array_split(products, len(matrix))
    colours[_pairs(len(matrix))] = np.concatenate([_colours(b, products) for b in blocks])
    return colours + colours.T


def profile_invariant(matrix: Array) -> tuple[tuple[int, ...], ...]:
    """Return the multiset of each row's multiset of colours."""
    return tuple(sorted(map(tuple, np.sort(pair_colours(matrix)).tolist())))


def _closed_quadruples(matrix: Array) -> Array:
    """Return, for each row, a count of the quadruples with it whose product is constant."""
    rows = np.packbits(matrix != matrix[:, :1], axis=1)
    first, second = _pairs(len(matrix))
    kinds = distinct_rows(rows[first] ^ rows[second])[1]
    counts = np.bincount(kinds)[kinds]
    return np.bincount(first, counts, len(matrix)) + np.bincount(second, counts, len(matrix))


def _fourth_moment(matrix: Array, row: int) -> int:
    """Return the sum of the fourth powers of the 4-profile at a row. Floats hold it exactly."""
    signs = matrix.astype(np.float32)
    sums = ((signs * (signs[row] * other)) @ signs.T for other in signs)
    return sum(int(np.square(np.square(block), dtype=np.float64).sum()) for block in sums)


def is_plainly_intransitive(matrix: Array) -> bool:
    """Return whether a quick invariant tells two rows, or two columns, apart."""
    n = len(matrix)
    if n > _MAX_QUICK_ORDER:
        return False
    sample = [0, 1, n // 3, n // 2 + 1, n - 1] if 2 * n <= _MAX_QUICK_ORDER else []
    return any(
        len(set(_closed_quadruples(side).tolist())) > 1
        or len({_fourth_moment(side, row) for row in sample}) > 1
        for side in (matrix, matrix.T)
    )
