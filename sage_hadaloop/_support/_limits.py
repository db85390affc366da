"""The limits on size that the manual lists, and the two ways to decline a question."""

from collections.abc import Callable

MAX_LOOP_ORDER = 256
MAX_SEARCH_ORDER = 128  # a row is at most two machine words
MAX_DIMENSION = 1024
MAX_ENTRIES = 2**28  # of an array that is formed
MAX_CUBE_ORDER = 1024  # such a cube has more than MAX_ENTRIES entries
MAX_GRAPH_EDGES = 2**22
MAX_CANDIDATES = 2**46  # of one compiled search
MAX_PLAIN_CANDIDATES = 2**22  # of a search in Python


class LimitError(ValueError):
    r"""
    The work would pass a documented limit. The message gives the size that it would have had.

    EXAMPLES::

        sage: from sage_hadaloop import LimitError, census
        sage: try:
        ....:     census(96)
        ....: except LimitError as error:
        ....:     print(error)
        the census of order 96 is out of reach: ...
    """


class NotCovered(ValueError):
    r"""
    The question is about something that was not searched. The message says what would answer it.

    EXAMPLES::

        sage: from sage_hadaloop import NotCovered, atlas, loops
        sage: try:
        ....:     atlas(8).select(loop=loops.Alvarez())
        ....: except NotCovered as error:
        ....:     print(error)
        not covered: Alvarez loop was not searched for this list. Try atlas(8, loops="all")
    """


def not_covered(*sentences: str) -> NotCovered:
    return NotCovered("not covered: " + ". ".join(filter(None, sentences)))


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


def most_entries(dimension: int) -> int:
    return MAX_CUBE_ORDER**3 if dimension == 3 else MAX_ENTRIES


def check_size(order: int, dimension: int) -> None:
    """Refuse to form an array that is too large."""
    within_limit(max(order, 2) ** dimension, most_entries(dimension), "the array", "entries")
