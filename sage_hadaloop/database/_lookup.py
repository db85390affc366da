"""Finds a user's matrix or cube in the atlas."""

from collections import defaultdict
from functools import cache
from typing import Any

from ..classification._classes import HadamardClass
from ..classification._labelling import fingerprint, fingerprints
from ..hadamard._sign_array import SignArray
from ._atlas import atlas


@cache
def _index(order: int, family: str) -> dict[tuple[str, ...], list[int]]:
    """Return the entries of the census that lead a class of matrices, by their fingerprints."""
    classes = atlas(order, family).classes(2)
    members, index = classes._survey.members(), defaultdict(list)
    for leader in sorted(set(classes._leaders)):
        index[fingerprints([members[leader]])[0]].append(leader)
    return dict(index)


def lookup(array: Any, loops: str = "groups") -> HadamardClass | None:
    r"""
    Return the class of ``atlas(n, loops).classes(d)`` that holds the array, or ``None``.

    The first call at an order indexes its classes, which takes some seconds at the largest orders.

    EXAMPLES::

        sage: from sage_hadaloop import arrays, lookup, theorems
        sage: lookup(arrays.paley(19)).loops()
        [SmallGroup(20, 4)]
        sage: cube = theorems.example_2().array(3)
        sage: lookup(cube) is None, lookup(cube, loops="all").loop()
        (True, Alvarez loop)
    """
    array = SignArray(array)
    shipped = atlas(array._order, loops)
    plane = array
    while plane._dimension > 2:
        plane = plane.section(2, 0)
    # A cocyclic matrix has a transitive group, so any of its rows gives the same fingerprint.
    key = fingerprint(plane._entries, is_transitive=shipped._survey.kind == "cocycles")
    leaders = _index(array._order, loops).get(key, [])
    if leaders and plane.is_hadamard():
        planar, classes = shipped.classes(2)._leaders, shipped.classes(array._dimension)
        for number, entries in enumerate(classes._classes):
            if planar[entries[0]] in leaders and array.is_equivalent(classes[number].array()):
                return classes[number]
    if not shipped.is_complete():
        raise ValueError(f"not found, but the atlas is partial here: {shipped._missing}")
    return None
