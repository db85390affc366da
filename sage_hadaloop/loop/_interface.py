"""What the other folders may read of a loop. Nothing here copies, so nothing may be changed."""

from collections.abc import Hashable, Iterable
from typing import cast

import numpy as np
from sage.libs.gap.element import GapElement

from .._support._later import later
from .._support._types import Array, GapObject, SageElement
from ._morphisms import LoopMap
from ._parent import Loop, LoopLike


def table_of(loop: Loop) -> Array:
    """Return the Cayley table on the positions of the elements. The identity is at position 0."""
    return loop._table


def isomorphism_key(loop: Loop) -> Hashable:
    """Compare it only with keys from this process, since bliss may label otherwise in another."""
    return loop._id or loop._isomorphism_form[0]


def isotopy_key(loop: Loop) -> Hashable:
    # Isotopic groups are isomorphic, and a group is isotopic to no other loop.
    return loop._id or loop._isotopy_form[0]


def nucleus_orders(loop: Loop) -> list[int]:
    return [int(nucleus.sum()) for nucleus in loop._nuclei]


def images_of(morphism: LoopMap) -> Array:
    """Return the position of the image of each element."""
    return np.array(morphism._images)


def loop_of_table(
    table: Array, symbols: Iterable[Hashable] | None = None, name: str | None = None
) -> Loop:
    """Return the loop of a table that is known to be Latin, with the identity at position 0."""
    return Loop._from_positions(table, symbols, name)


def position_in(loop: Loop, element: SageElement) -> int:
    return loop._position(element)


def positions_in(group: LoopLike, elements: Iterable[SageElement]) -> list[int]:
    """The GAP object itself settles the places of its elements, whatever others share its table."""
    loop, is_gaps = Loop(group), isinstance(group, GapElement) and not group.IsList()
    listed = [cast(GapObject, group).AsSSortedList()] if is_gaps else None
    return [
        loop._position(
            loop._symbol_in_gap(x, listed) if listed and isinstance(x, GapElement) else x
        )
        for x in elements
    ]


def automorphisms_of(loop: Loop) -> Array:
    """Return generators, as the images of the positions."""
    return np.array(loop._automorphisms, dtype=np.intp).reshape(-1, len(loop))


def name_of(loop: Loop) -> str | None:
    return loop._name


def symbols_of(loop: Loop) -> tuple[Hashable, ...]:
    return loop._symbols


def restored_loop(table: SageElement, symbols: Iterable[Hashable], name: str | None) -> Loop:
    return renamed_if_old(Loop(table, symbols, name))


def renamed_if_old(loop: Loop) -> Loop:
    """Stored data may call the catalog's Loop 8.2 by the name Hadamard8(1)."""
    if (
        loop._name != "Hadamard8(1)"
        or loop._rows() != (now := later("loop._catalog").Hadamard(8, 2))._rows()
    ):
        return loop
    return now
