"""The orders that a search can take."""

from collections.abc import Callable

from .._support._later import later
from .._support._limits import MAX_SEARCH_ORDER, within_limit
from ..loop._parent import Loop


def construction_advice(order: int) -> Callable[[], str]:
    return lambda: later("constructions._advice").construct_instead(order)


def advice_for(loop: Loop, kind: str) -> Callable[[], str]:
    """Return what to recommend when the search over a loop is too large."""
    if loop.is_associative():
        return construction_advice(len(loop))
    return lambda: later("constructions._advice").find_instead(loop, kind)


def admits_hadamard_matrices(order: int) -> bool:
    return order <= 2 or order % 4 == 0


def check_search_order(order: int, advice: Callable[[], str] | None = None) -> None:
    if admits_hadamard_matrices(order):
        advice = advice or construction_advice(order)
        within_limit(order, MAX_SEARCH_ORDER, "a row of the search", "bits", advice)
