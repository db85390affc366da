"""
Prepares the meet-in-the-middle search over a subgroup K.

On the coset Kt put u(k) = f(kt) + ψ(k, t). For a in K, the signs of row a on that coset are
ψ(a, k) + u(k) + u(ak), up to one common sign. So each coset gives the same function of its piece u,
the autocorrelation, and the autocorrelations of the pieces must cancel.
"""

from typing import NamedTuple

import numpy as np

from .._support._arguments import Array
from ._affine_maps import affine_maps, substitutions
from ._coset import Coset
from ._extension import Extension

_SPECTRAL_SAMPLES = 3
_MAX_BOUNDS = 32
_MAX_AUTOMORPHISMS, _AUTOMORPHISMS_FOR_INDEX_2 = 2000, 32
_ORDER_WORTH_AUTOMORPHISMS = 24  # of a subgroup of index 2


class Splitting(NamedTuple):
    translations: Array
    key_rows: Array
    moves: Array
    placements: Array
    bounds: Array


def _restricted(table: Array, base: Array, members: Array) -> tuple[Array, Array]:
    inside = np.ix_(members, members)
    return np.searchsorted(members, table[inside]), base[inside]


def spectral_bounds(table: Array, base: Array, members: Array, rows: Array) -> tuple[Array, Array]:
    """
    Return weights and norms: any piece has -m·norm ≤ Σ weight(a)·A(a) ≤ (n - m)·norm on the rows.

    Let S_a be the signed permutation matrix of a. For any vector w, Σ_a A(a)·wᵀS_a w is not negative,
    and over all pieces it adds up to n·|w|². So no piece exceeds n·|w|². Eigenvectors give the
    sharpest bounds. They are rounded to integers first, so that the bounds are exact.
    """
    (table, base), m = _restricted(table, base, members), len(members)
    keys = np.searchsorted(members, rows)
    matrices = np.zeros((len(keys), m, m), dtype=np.int64)
    matrices[np.arange(len(keys))[:, None], np.arange(m), table[keys]] = 1 - 2 * base[keys]
    mixtures = np.random.default_rng(0).normal(size=(_SPECTRAL_SAMPLES, len(keys)))
    symmetric = np.tensordot(mixtures, matrices + matrices.transpose(0, 2, 1), 1)
    eigenvectors = np.linalg.eigh(symmetric)[1].transpose(0, 2, 1).reshape(-1, m)
    vectors = np.rint(1024 * eigenvectors).astype(np.int64)
    with_inverse = np.where(table[keys, keys] == 0, 1, 2)
    weights = np.einsum("wi,aij,wj->wa", vectors, matrices, vectors) * with_inverse
    norms = (vectors**2).sum(axis=1)
    _, distinct = np.unique(np.rint(8 * weights / norms[:, None]), axis=0, return_index=True)
    chosen = np.sort(distinct)[:_MAX_BOUNDS]
    return weights[chosen], norms[chosen]


def _automorphisms_of_subgroup(coset: Coset, members: Array) -> tuple[Array, Array]:
    """Return how the automorphisms that keep K permute and negate a piece; if many, only some."""
    # Ranks need a whole group, but two cosets do without them.
    has_index_2 = 2 * len(members) == len(coset.table)
    generators = Extension(coset).automorphisms()
    queue = [np.arange(generators.shape[1])]
    seen = {queue[0].tobytes()}
    for element in queue:
        for image in generators[:, element]:
            if image.tobytes() not in seen:
                seen.add(image.tobytes())
                queue.append(image)
        if len(queue) > _MAX_AUTOMORPHISMS:
            queue = queue if has_index_2 else queue[:1]
            break
    images = np.unique(np.array(queue)[:, 2 * members], axis=0)
    images = images[np.isin(images >> 1, members).all(axis=1)]
    if has_index_2:
        images = np.random.default_rng(0).permutation(images)[:_AUTOMORPHISMS_FOR_INDEX_2]
    return np.searchsorted(members, images >> 1), images & 1


def split(coset: Coset, subgroup: tuple[int, ...], automorphisms: bool = True) -> Splitting:
    n, m, members = len(coset.table), len(subgroup), np.array(subgroup)
    table, base = _restricted(coset.table, coset.base, members)
    units = np.eye(m, dtype=np.int8)

    modulo_sign = units ^ units[:, -1:]
    translations = substitutions(table.T, base.T, modulo_sign)
    moves = translations[:0]
    if automorphisms and (n > 2 * m or m >= _ORDER_WORTH_AUTOMORPHISMS):
        moves = substitutions(*_automorphisms_of_subgroup(coset, members), modulo_sign)

    rows = np.intersect1d(coset.informative_rows(), members)
    keys = np.searchsorted(members, rows)
    key_rows = affine_maps((units[:, None] ^ units[:, table[keys]]).swapaxes(0, 1), base[keys])

    cells = np.ix_(members, np.unique(coset.table[members].min(axis=0)))
    places = np.eye(n, dtype=np.int8)[coset.table[cells].T]
    placements = affine_maps(places, (places * coset.base[cells].T[..., None]).sum(axis=1))

    weights, norms = spectral_bounds(coset.table, coset.base, members, rows)
    bounds = np.ascontiguousarray(np.column_stack([weights, (n - m) * norms]))
    return Splitting(translations, key_rows, moves, placements, bounds)
