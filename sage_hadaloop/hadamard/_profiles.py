"""
Colours on pairs of rows, from the 4-profile. They need no labelling.

The colour of rows i, j is a hash of the multiset of the numbers |Σ_c h_ic h_jc h_kc h_lc| over all
k < l. Equivalence only permutes the colours.
"""

from functools import cache

import numpy as np

from .._support._arguments import Array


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
