"""Notes on a result, such as that it is partial. They go wherever the result is printed or exported."""

from typing import Any, TypeVar, cast

from .._pickles import Reduction, reduction
from ._types import Row

Items = TypeVar("Items", bound=list[Any] | dict[Any, Any])


def noted(text: str, notes: list[str]) -> str:
    return f"{text} ({'; '.join(notes)})" if notes else text


def with_notes(row: Row, notes: list[str]) -> Row:
    return row | {"note": "; ".join(notes)} if notes else row


class _NotedList(list[object]):
    notes: list[str]

    def __repr__(self) -> str:
        return noted(super().__repr__(), self.notes)

    def __reduce__(self) -> Reduction:
        return reduction("marked", list(self), self.notes)


class _NotedDict(dict[object, object]):
    notes: list[str]

    def __repr__(self) -> str:
        return noted(super().__repr__(), self.notes)

    def __reduce__(self) -> Reduction:
        return reduction("marked", dict(self), self.notes)


def marked(items: Items, notes: list[str]) -> Items:
    """Return a list or dictionary that is equal to this one, and prints the notes."""
    if not notes:
        return items
    copy = _NotedDict(items) if isinstance(items, dict) else _NotedList(items)
    copy.notes = notes
    return cast(Items, copy)
