"""What the other folders may read of a loop. Nothing here copies, so nothing may be changed."""

from collections.abc import Hashable

from .._support._arguments import Array
from ._parent import Loop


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
