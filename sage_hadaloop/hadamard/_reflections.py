"""
Finds a symmetric form from the automorphisms.

Take the group of the automorphisms and of the equivalences to the transpose, on the signed rows and
columns. An involution in it that swaps rows and columns pairs each row with its column on a diagonal.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from random import Random

import numpy as np
from sage.libs.gap.libgap import libgap

from .._support._deadline import seconds_left
from .._support._permutations import elements_of
from .._support._types import Array
from . import _triples
from ._signed_maps import SignedMaps

_MOST_LISTED, _RANDOM_TRIES = 2**12, 200


def _points(maps: Array, axes: tuple[int, int]) -> Array:
    return np.array(SignedMaps(maps.reshape(2, -1), axes).points(), dtype=np.uint16)


def _power(element: Array, exponent: int) -> Array:
    result = np.arange(len(element))
    for digit in bin(exponent)[2:]:
        result = element[result[result]] if digit == "1" else result[result]
    return result


def _at_random(generators: list[Array], swap: Array, order: int) -> Iterator[Array]:
    """An odd power of a swap is a swap. That of the odd part of the order has the order 2^k."""
    source, pool = Random(0), [*generators, *generators]
    for _ in range(_RANDOM_TRIES):
        i, j = source.sample(range(len(pool)), 2)
        pool[i] = pool[i][pool[j]]
        yield _power(swap[pool[i]], order // (order & -order))


def _up_to_conjugacy(generators: list[Array], swap: Array, order: int) -> Iterator[Array]:
    """Every involution has a conjugate in one Sylow 2-subgroup."""
    group = libgap.Group([libgap.PermList((g + 1).tolist()) for g in (*generators, swap)])
    group.SetSize(2 * order)
    polycyclic = group.SylowSubgroup(2).IsomorphismPcGroup()
    for conjugates in polycyclic.Image().ConjugacyClasses():
        seconds_left()
        if (element := conjugates.Representative()).Order() == 2:
            images = libgap.ListPerm(polycyclic.PreImagesRepresentative(element), len(swap))
            yield np.array(images.sage(), dtype=int) - 1


def symmetric_columns(entries: Array) -> Array | None:
    """Return the signed column for each row, or ``None`` if there is no symmetric form."""
    n = len(entries)
    if (mirror := _triples.equivalence(entries.T, entries)) is None:
        return None
    maps, order = _triples.symmetries(entries)
    generators, swap = [_points(g, (0, 1)) for g in maps], _points(mirror.maps, (1, 0))
    candidates: Iterable[Array]
    if order <= _MOST_LISTED:
        candidates = swap[elements_of(np.array(generators))]
    else:
        candidates = chain(
            _at_random(generators, swap, order), _up_to_conjugacy(generators, swap, order)
        )
    for g in candidates:
        if g[0] >= 2 * n and g[g[0]] == 0 and (g[g] == np.arange(4 * n)).all():
            return g[: 2 * n : 2].astype(int) - 2 * n
    return None
