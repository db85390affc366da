"""Every stage hands the text that it skips to :func:`pass_over`. At the end it is judged as a whole."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from itertools import groupby
from typing import TypeVar

from ._squares import cells_of, first_square
from ._text import FormatError, shown, without_comments

Item = TypeVar("Item")
Shape = tuple[int, frozenset[str]]  # the order of an array, and the symbols that a row may have

_SKIPPED: ContextVar[dict[int, str]] = ContextVar("skipped")
_LABEL = re.compile(r"[\w .]{0,60}+:|[^\W\d]\w*+ (?=[-+\d])")


def pass_over(text: str, line: int) -> None:
    skipped = _SKIPPED.get()
    for number, source in enumerate(text.split("\n"), line):
        if source.strip():
            skipped[number] = f"{skipped.get(number, '')} {source}"


def _refusal(line: int, text: str) -> FormatError:
    return FormatError(line, f"{shown(text)} looks like data, but is in no array that was read")


def refuse_squares(lines: Sequence[tuple[int, str]], orders: Iterable[int] = ()) -> None:
    """Refuse consecutive lines, each with its number, if they hold a square."""
    if (start := first_square([text for _, text in lines], set(orders))) is not None:
        raise _refusal(*lines[start])


def _is_row(text: str, shapes: set[Shape], touches: bool) -> bool:
    label = _LABEL.match(text := text.strip())
    cells = cells_of(text[label.end() :] if label else text)
    row = cells[0] if len(cells) == 1 else cells
    fits = any(len(row) == n > 2 and set(row) <= symbols for n, symbols in shapes)
    return fits and (touches or not label)


def accounted(
    text: str, read: Callable[[], list[Item]], shape: Callable[[Item], Shape]
) -> list[Item]:
    """Return what is read, unless the rest of the text holds a square or one more row."""
    skipped: dict[int, str] = {}
    token = _SKIPPED.set(skipped)
    try:
        found = read()
    finally:
        _SKIPPED.reset(token)
    shapes, bare = set(map(shape, found)), without_comments(text).split("\n")
    orders = [n for n, _ in shapes]
    # Only a comment that fills its line may hold what it likes.
    comments = {
        number: source[len(kept) :].lstrip("#%/`")
        for number, (source, kept) in enumerate(zip(text.split("\n"), bare), 1)
        if kept != source and (kept.strip() or source.lstrip().startswith("`"))
    }
    filled = [k for k, kept in enumerate(bare, 1) if kept.strip() or k in comments]
    for layer in (skipped, comments):
        for is_left, run in groupby(filled, layer.__contains__):
            if is_left:
                refuse_squares([(k, layer[k]) for k in run], orders)
    for i, k in enumerate(filled):
        beside = [j for j in filled[max(i - 1, 0) : i + 2] if j not in skipped and k in skipped]
        if beside and _is_row(skipped[k], shapes, any(abs(j - k) == 1 for j in beside)):
            raise _refusal(k, skipped[k])
    return found
