"""What to recommend where a search or the atlas must refuse. It names only calls that succeed."""

from sage.combinat.matrices.hadamard_matrix import hadamard_matrix

from .._support._limits import MAX_ENTRIES, MAX_LOOP_ORDER
from ._by_order import construction_of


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
