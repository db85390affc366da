"""
Prepares the meet-in-the-middle search over a subgroup K.

On the coset Kt put u(k) = f(kt) + ψ(k, t). For a in K, the signs of row a on that coset are
ψ(a, k) + u(k) + u(ak), up to one common sign. So each coset gives the same function of its piece u,
the autocorrelation, and the autocorrelations of the pieces must cancel.
"""

from typing import NamedTuple

import numpy as np

from .._support._arguments import Array
from ._affine_maps import affine_maps, pack, substitutions
from ._cosets import Coset

_SPECTRAL_SAMPLES = 3
_MAX_BOUNDS = 32


class Splitting(NamedTuple):
    translations: Array
    key_rows: Array
    placements: Array
    bounds: Array


def _spectral_bounds(table: Array, base: Array, keys: Array, order: int) -> Array:
    """
    Return bounds Σ weight(a)·A(a) ≤ limit that the autocorrelations A of any piece obey.

    Let S_a be the signed permutation matrix of a. For any vector w, Σ_a A(a)·wᵀS_a w is not negative,
    and over all pieces it adds up to n·|w|². So no piece exceeds n·|w|². Eigenvectors give the
    sharpest bounds. They are rounded to integers first, so that the bounds are exact.
    """
    m = len(table)
    matrices = np.zeros((len(keys), m, m), dtype=np.int64)
    matrices[np.arange(len(keys))[:, None], np.arange(m), table[keys]] = 1 - 2 * base[keys]
    mixtures = np.random.default_rng(0).normal(size=(_SPECTRAL_SAMPLES, len(keys)))
    symmetric = np.tensordot(mixtures, matrices + matrices.transpose(0, 2, 1), 1)
    eigenvectors = np.linalg.eigh(symmetric)[1].transpose(0, 2, 1).reshape(-1, m)
    vectors = np.rint(1024 * eigenvectors).astype(np.int64)
    with_inverse = np.where(table[keys, keys] == 0, 1, 2)
    weights = np.einsum("wi,aij,wj->wa", vectors, matrices, vectors) * with_inverse
    norms = (vectors**2).sum(axis=1)
    bounds = np.column_stack([weights, (order - m) * norms])
    _, distinct = np.unique(np.rint(8 * bounds / norms[:, None]), axis=0, return_index=True)
    return np.ascontiguousarray(bounds[np.sort(distinct)[:_MAX_BOUNDS]])


def split(coset: Coset, subgroup: tuple[int, ...]) -> Splitting:
    n, members = len(coset.table), np.array(subgroup)
    table = np.searchsorted(members, coset.table[np.ix_(members, members)])
    base = coset.base[np.ix_(members, members)]
    units = np.eye(len(members), dtype=np.int8)

    modulo_sign = pack(units ^ units[:, -1:])
    translations = substitutions(table.T, base.T, modulo_sign)

    keys = np.searchsorted(members, np.intersect1d(coset.informative_rows(), members))
    key_rows = affine_maps(pack(units[:, None] ^ units[:, table[keys]]).T, pack(base[keys]))

    leaders = np.unique(coset.table[members].min(axis=0))
    places = np.uint64(1) << coset.table[np.ix_(members, leaders)].T.astype(np.uint64)
    twists = coset.base[np.ix_(members, leaders)].T.astype(np.uint64)
    placements = affine_maps(places, (places * twists).sum(axis=1, dtype=np.uint64))
    return Splitting(translations, key_rows, placements, _spectral_bounds(table, base, keys, n))
