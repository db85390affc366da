"""
Builds a Hadamard cocycle of a 2-group from the characters of a normal abelian subgroup K.

Each coset of K carries the signs of Re((1 + i)χ) for a character χ of its own. The manual has the proof.
"""

from random import Random

import numpy as np

from .._support._deadline import seconds_left
from .._support._types import Array
from ..loop._structure import generating_set, spanning_products
from ._class_space import Solution, cocycle_at, where_zero

_SWAPS_PER_COSET, _CLASSES_PER_SUBGROUP = 100, 16


def _characters(table: Array, psi: Array) -> Array:
    """Return the c with χ = i^c of the characters that negate z, one from each conjugate pair."""
    generators = generating_set(table)
    found = np.zeros((4 ** len(generators), len(table)), dtype=np.int8)
    found[:, generators] = np.indices((4,) * len(generators)).reshape(len(generators), -1).T
    for a, b in spanning_products(table, generators):
        found[:, table[a, b]] = (found[:, a] + found[:, b] + 2 * psi[a, b]) % 4
    faults = (
        found[:, generators, None]
        + found[:, None]
        + 2 * psi[generators]
        - found[:, table[generators]]
    )
    found = found[~(faults % 4).any(axis=(1, 2))]
    return found[[c.tobytes() <= (-c % 4).tobytes() for c in found]]


def _transversal(images: list[list[int]]) -> list[int] | None:
    """Seek a different column for each row, such that the entries there differ too."""
    source, chosen, best = Random(0), list(range(len(images))), 0
    for _ in range(_SWAPS_PER_COSET * len(images)):
        (i, j), changed = source.sample(chosen, 2), chosen.copy()
        changed[i], changed[j] = chosen[j], chosen[i]
        if (distinct := len({row[k] for row, k in zip(images, changed)})) == len(images):
            return changed
        if distinct >= best:
            chosen, best = changed, distinct
    return None


def _on_cosets(table: Array, psi: Array, group: Array, normal: Array) -> Array | None:
    """Return an f that makes ψ + δf Hadamard on ``group``. Both subgroups are sorted lists."""
    inside = np.ix_(normal, normal)
    characters = _characters(np.searchsorted(normal, table[inside]), psi[inside])
    cosets = np.unique(table[np.ix_(group, normal)].min(axis=1))[:, None]
    if len(characters) != len(cosets):
        return None
    conjugates = table[table[table[cosets[:, 0]].argmin(axis=1)[:, None], normal], cosets]
    signs = psi[normal, cosets] ^ psi[cosets, conjugates]
    moved = characters[:, np.searchsorted(normal, conjugates)] + 2 * signs
    numbers = {(sign * c % 4).tobytes(): k for k, c in enumerate(characters) for sign in (1, -1)}
    chosen = _transversal([[numbers[c.tobytes()] for c in row] for row in moved.swapaxes(0, 1) % 4])
    if chosen is None:
        return None
    f = np.zeros(len(table), dtype=np.int8)
    f[table[cosets, normal]] = (characters[chosen] + 1) // 2 % 2 ^ psi[cosets, normal]
    return f


def from_characters(
    table: Array, space: Array, group: Array, wanted: Array, subgroups: Array
) -> Solution | None:
    x, order = np.flatnonzero(group)[:, None], int(group.sum())
    inside = subgroups[subgroups.sum(axis=1) == 1 << order.bit_length() // 2]
    for normal in map(np.flatnonzero, inside[~inside[:, ~group].any(axis=1)]):
        products, values = table[normal[:, None], normal], space[:, normal[:, None], normal]
        is_normal = (np.sort(table[x, normal]) == np.sort(table[normal, x])).all()
        if is_normal and (products == products.T).all():
            abelian = np.flatnonzero(wanted & where_zero(values ^ values.swapaxes(1, 2))).tolist()
            for position in abelian[:: len(abelian) // _CLASSES_PER_SUBGROUP + 1]:
                seconds_left()
                if (
                    f := _on_cosets(table, cocycle_at(space, position), x[:, 0], normal)
                ) is not None:
                    return Solution(position, f, (f"{order} by characters",))
    return None
