"""What the other folders may read of a sign array. Nothing here copies, so nothing may be changed."""

from .._support._types import Array
from ._diagram import Diagram
from ._sign_array import SignArray


def entries_of(array: SignArray) -> Array:
    return array._entries


def diagram_of(array: SignArray) -> Diagram:
    return array._diagram


def order_of(array: SignArray) -> int:
    return array._order


def dimension_of(array: SignArray) -> int:
    return array._dimension


def array_of(diagram: Diagram) -> SignArray:
    return SignArray._from_diagram(diagram)


def array_of_signs(entries: Array) -> SignArray:
    """Return the array of a cubical ``int8`` array that is known to hold signs, without a copy."""
    return SignArray._from_signs(entries)
