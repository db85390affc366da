"""Subgroups and normal subloops of a Cayley table, each as a row of Booleans."""

import numpy as np

from .._support._components import components
from .._support._deadline import seconds_left
from .._support._types import Array
from ._structure import closure


def soluble_subgroups(table: Array) -> tuple[Array, Array]:
    """
    Return the soluble subgroups of a group, and a mark on the first of each conjugacy class.

    Each arises from a normal subgroup of prime index. GAP takes twenty times as long at order 256.
    """
    n, conjugates = len(table), table[table, table.argmin(axis=1)[:, None]]
    inner, powers = np.unique(conjugates, axis=0), [np.zeros(n, dtype=int)]
    while len(powers) <= n:
        powers.append(table[powers[-1], np.arange(n)])
    primes = {
        p: np.array(powers[:p])
        for p in range(2, n + 1)
        if n % p == 0 and all(p % q for q in range(2, p))
    }
    queue: list[tuple[Array, list[int]]] = [(np.arange(n) == 0, [])]
    found = {queue[0][0].tobytes(): True}
    for subgroup, generators in queue:
        seconds_left()
        elements, normalizes = (
            np.flatnonzero(subgroup),
            subgroup[conjugates[:, generators]].all(axis=1),
        )
        for p, lower_powers in primes.items():
            left = normalizes & subgroup[powers[p]] & ~subgroup
            while left.any():
                larger, x = np.zeros(n, dtype=bool), int(left.argmax())
                larger[table[lower_powers[:, x, None], elements]] = True
                left &= ~larger
                if larger.tobytes() not in found:
                    found |= {row.tobytes(): False for row in larger[inner]} | {
                        larger.tobytes(): True
                    }
                    queue.append((larger, [*generators, x]))
    return np.frombuffer(b"".join(found), dtype=bool).reshape(-1, n), np.array(list(found.values()))


def subgroups_of_index_2(table: Array, subgroup: Array) -> Array:
    """They are the hyperplanes of the quotient by the squares."""
    listed = closure(table, table.diagonal()[subgroup])
    characters = np.zeros((1, len(listed)), dtype=bool)
    while len(outside := np.setdiff1d(np.flatnonzero(subgroup), listed)):
        listed = np.r_[listed, table[outside[0], listed]]
        characters = np.block([[characters, characters], [characters, ~characters]])
    halves = np.zeros((len(characters) - 1, len(table)), dtype=bool)
    halves[:, listed] = ~characters[1:]
    return halves


def normal_subloops(table: Array) -> Array:
    """They are the subloops that the inner mappings keep, and products of the least such ones."""
    n, elements, is_image = len(table), np.arange(len(table)), np.zeros(table.shape, dtype=bool)
    for side in (table, table.T):
        quotients = np.argsort(side, axis=1)
        is_image[elements, np.take_along_axis(quotients, side.T, 1)] = True
        for row in side:
            is_image[elements, np.take_along_axis(quotients[row], row[side], 1)] = True
    orbits, least = components(n, *np.nonzero(is_image)), []
    for orbit in np.unique(orbits):
        inside = orbits == orbit
        while len(grown := closure(table, np.flatnonzero(inside))) > inside.sum():
            inside = np.isin(orbits, orbits[grown])
        least.append(table[:, grown])
    found = {(elements == 0).tobytes(): 0}
    for subloop in (queue := [elements == 0]):
        seconds_left()
        for joined in (subloop[cosets].any(axis=1) for cosets in least):
            if found.setdefault(joined.tobytes(), len(queue)) == len(queue):
                queue.append(joined)
    return np.array(queue)
