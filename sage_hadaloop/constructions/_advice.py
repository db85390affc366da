"""What to recommend where a search or the atlas must refuse. It names only calls that succeed."""

from sage.combinat.matrices.hadamard_matrix import hadamard_matrix

from .._support._limits import MAX_ENTRIES, MAX_LOOP_ORDER, MAX_SEARCH_ORDER
from ..loop._parent import Loop
from ._by_order import construction_of
from ._find_loop_cocycle import over_a_double


def construct_instead(order: int) -> str:
    """Return a sentence on how to get one example of an order, or nothing if there is no way."""
    if order <= MAX_LOOP_ORDER and construction_of(order):
        return f"For one Hadamard cocycle, use hadamard_cocycle({order})"
    if (
        order % 4 == 0
        and order**2 <= MAX_ENTRIES
        and hadamard_matrix(order, existence=True) is True
    ):
        return f"For one Hadamard matrix, use arrays.hadamard({order})"
    return ""


def find_instead(loop: Loop, kind: str) -> str:
    """Return a sentence on how to get one example over a loop that is no group, or else of its order."""
    if len(loop) > MAX_SEARCH_ORDER and (kind == "cocycles" or over_a_double(loop) is None):
        return construct_instead(len(loop))
    call = "find_hadamard_cocycle" if kind == "cocycles" else "find_hadamard_loop_cocycle"
    return f"To stop at the first, use L.{call}(seconds=...)"
