"""The orders that a search can take."""

from collections.abc import Callable

from .._support._later import later
from .._support._limits import MAX_SEARCH_ORDER, within_limit


def construction_advice(order: int) -> Callable[[], str]:
    return lambda: later("constructions._advice").construct_instead(order)


def admits_hadamard_matrices(order: int) -> bool:
    return order <= 2 or order % 4 == 0


def check_search_order(order: int) -> None:
    if admits_hadamard_matrices(order):
        within_limit(
            order, MAX_SEARCH_ORDER, "a row of the search", "bits", construction_advice(order)
        )
