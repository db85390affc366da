"""Checks on arguments, and the limits on size that the manual lists."""

import operator
from collections.abc import Callable, Collection
from typing import Any, SupportsIndex, TypeAlias

from numpy.typing import NDArray

Array = NDArray[Any]
Json = Any  # plain data as it is stored: its reader checks the shape
Row = dict[str, Any]  # of a table of results, whose cells may be Sage's objects

# Sage and GAP have no types. These names say what is meant.
SageInteger: TypeAlias = Any
SageMatrix: TypeAlias = Any
SageVector: TypeAlias = Any
SageGroup: TypeAlias = Any
SageParent: TypeAlias = Any
SageElement: TypeAlias = Any
SageGraphics: TypeAlias = Any
GapObject: TypeAlias = Any

MAX_LOOP_ORDER = 256
MAX_SEARCH_ORDER = 128  # a row is at most two machine words
MAX_DIMENSION = 1024
MAX_ENTRIES = 2**28  # of an array that is formed
MAX_GRAPH_EDGES = 2**22
MAX_CANDIDATES = 2**46  # of one compiled search
MAX_PLAIN_CANDIDATES = 2**22  # of a search in Python


class LimitError(ValueError):
    """Work beyond a limit."""


def integer(
    value: SageInteger, name: str, least: int | None = None, most: int | None = None
) -> int:
    """Return a Python, numpy or Sage integer as an ``int`` within the bounds."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def array_dimension(value: SupportsIndex) -> int:
    return integer(value, "the dimension", 2, MAX_DIMENSION)


def one_of(value: object, name: str, choices: Collection[object]) -> None:
    if not any(value == choice for choice in choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _magnitude(size: int) -> str:
    if size < 10**15:
        return f"{size:,}"
    return f"{'about ' if size & (size - 1) else ''}2^{size.bit_length() - 1}"


def within_limit(
    size: int, limit: int, subject: str, unit: str, advice: Callable[[], str] = str
) -> None:
    """Refuse work beyond a limit, and name the size that it would have had."""
    if size > limit:
        raise LimitError(
            f"{subject} would have {_magnitude(size)} {unit}; the limit is {_magnitude(limit)}"
            + (f". {sentence}" if (sentence := advice()) else "")
        )


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array
