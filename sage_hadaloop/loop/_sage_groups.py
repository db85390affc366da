"""The Cayley table of any kind of finite Sage group, multiplicative or additive."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import cast

import numpy as np
from sage.categories.additive_groups import AdditiveGroups
from sage.categories.groups import Groups
from sage.groups.finitely_presented import FinitelyPresentedGroup
from sage.modules.fg_pid.fgp_module import FGP_Module_class
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from .._support._limits import MAX_LOOP_ORDER, within_limit
from .._support._types import Array, SageElement, SageGroup
from . import _gap


def check_order(order: int) -> None:
    within_limit(int(order), MAX_LOOP_ORDER, "the loop", "elements")


def _presented(group: SageGroup) -> tuple[Array, list[SageElement]]:
    """Words are no normal form, so multiply by the coset table of the trivial subgroup."""
    cosets = _gap.coset_table(group.gap(), str(group))
    check_order(cosets.shape[1])
    words, columns = {0: group.one()}, {0: np.arange(cosets.shape[1])}
    queue = [0]
    for element in queue:
        for generator, action in zip(group.gens(), cosets):
            if (image := int(action[element])) not in words:
                words[image], columns[image] = words[element] * generator, action[columns[element]]
                queue.append(image)
    return np.argsort(queue)[np.array([columns[k][queue] for k in queue]).T], [
        words[k] for k in queue
    ]


def _is_finite(group: SageGroup) -> bool:
    try:
        return bool(group.is_finite())
    except (AttributeError, NotImplementedError):
        return group.cardinality() < float("inf")


def _elements(group: SageGroup) -> list[SageElement]:
    try:
        return list(group)
    except (AttributeError, NotImplementedError, TypeError):
        found = [group.one()]
        for element in found:
            for generator in group.gens():
                if element * generator not in found:
                    found.append(element * generator)
        return found


def _finder(elements: list[SageElement]) -> Callable[[SageElement], int]:
    """Equal elements need not hash alike, or hash at all. What they print is only a first guess."""
    guesses = {repr(element): i for i, element in enumerate(elements)}

    def position(element: SageElement) -> int:
        guess = guesses.get(repr(element), 0)
        return guess if elements[guess] == element else elements.index(element)

    return position


def group_table(group: SageGroup) -> tuple[Array, list[SageElement]]:
    """Return the table as positions in a list of the elements."""
    if isinstance(group, FinitelyPresentedGroup):
        return _presented(group)
    additive = group not in Groups() and not hasattr(group, "is_multiplicative")
    additive = additive or (group not in Groups() and not group.is_multiplicative())
    if additive and group not in AdditiveGroups():
        raise TypeError(f"{group} is not a group")
    if not _is_finite(group):
        raise ValueError(f"{group} is not finite")
    check_order(group.cardinality() if hasattr(group, "cardinality") else group.order())
    elements, combine = _elements(group), operator.add if additive else operator.mul
    position, rows, generators = _finder(elements), {}, []
    # Sage multiplies slowly, so only generators are multiplied out. Row ab is row a after row b.
    for k, a in enumerate(elements):
        if k not in rows:
            rows[k] = np.array([position(combine(a, b)) for b in elements])
            generators.append(rows[k])
            for b in (reached := list(rows)):
                for row in generators:
                    if row[b] not in rows:
                        rows[int(row[b])] = row[rows[b]]
                        reached.append(int(row[b]))
    return np.array([rows[k] for k in range(len(elements))]), elements


def from_coordinates(coordinates: Sequence[SageElement], sample: object) -> object:
    """Return the element of the group of ``sample`` that prints as a tuple, or else the tuple."""
    if isinstance(sample, Element):
        group = cast(SageElement, sample).parent()
        with suppress(TypeError, ValueError, IndexError):
            # An additive abelian group would read a plain tuple in the generators of its Smith form.
            is_quotient = isinstance(group, FGP_Module_class)
            return group(vector(ZZ, coordinates) if is_quotient else tuple(coordinates))
    return tuple(coordinates)
