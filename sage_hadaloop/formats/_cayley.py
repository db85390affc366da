"""Cayley tables as rows of symbols, with or without a header, and McKay's one square per line."""

import math
import re
import string
from collections.abc import Hashable, Iterator

from ..loop._catalog import principal_isotope
from ..loop._parent import Loop
from ..loop._tables import TableError, check_order, identity_first, latin_square
from ._delimited import split_cells, without_empty_margin
from ._text import FormatError, Row, check_decoded, is_prose, shown, without_comments

DIGITS = string.digits + string.ascii_lowercase
_RULER = re.compile(r"[-+=|_:\s\u2500-\u257f]{3,}")
_NUMBER = re.compile(
    r"[-+]?[0-9]{1,15}(?:[.,][0-9]{0,30}(?:[eE][-+]?[0-9]{1,2})?|[eE][-+][0-9]{1,2})?"
)


def _symbol(cell: str) -> Hashable:
    """Return a whole number as an integer, however numpy or a spreadsheet spelled it."""
    if _NUMBER.fullmatch(cell) and (value := float(cell.replace(",", "."))).is_integer():
        return int(value)
    return cell


def _symbols(row: Row) -> list[Hashable]:
    for position, cell in enumerate(row.cells, 1):
        check_decoded(cell, row.line)
        if not cell:
            raise FormatError(row.line, f"entry {position} is empty")
    return [_symbol(cell) for cell in row.cells]


def _has_labels(first: list[str], second: list[str]) -> bool:
    """A labelled row repeats its first cell, and the header's corner is absent or no symbol."""
    return second[0] in second[1:] and (len(first) == len(second) - 1 or first[0] not in second)


def _height(rows: list[Row]) -> int:
    """Return how many lines the table that starts with these rows must have."""
    first = rows[0].cells
    if len(rows) > 1 and _has_labels(first, rows[1].cells):
        return len(rows[1].cells)
    return len(first) + (len(rows) > 1 and len(first) > 1 and first == rows[1].cells)


def _header_and_body(rows: list[Row]) -> tuple[list[Hashable] | None, list[Row]]:
    if len(rows) < 2 or not _has_labels(rows[0].cells, rows[1].cells):
        repeated = len(rows) > 2 and rows[0].cells == rows[1].cells
        return (_symbols(rows[0]), rows[1:]) if repeated else (None, rows)
    header = _symbols(Row(rows[0].line, rows[0].cells[1 - len(rows[1].cells) :]))
    body: dict[Hashable, Row] = {}
    for row in rows[1:]:
        label = _symbols(row)[0]
        if label not in header or label in body:
            raise FormatError(row.line, f"the label {label!r} is repeated, or not in the header")
        body[label] = Row(row.line, row.cells[1:])
    if len(body) != len(header):
        raise FormatError(rows[-1].line, f"the table has {len(body)} rows, not {len(header)}")
    return header, [body[symbol] for symbol in header]


def loop_of(rows: list[Row], isotope: bool) -> Loop:
    check_order(len(rows) - 1)
    header, body = _header_and_body(rows)
    entries = [_symbols(row) for row in body]
    if {len(row) for row in entries} == {len(entries[0])} != {len(entries)}:
        found = f"{len(entries)} rows of {len(entries[0])} entries"
        raise FormatError(rows[-1].line, f"the table from line {rows[0].line} has {found}")
    try:
        table, symbols = latin_square(entries, header)
        try:
            return Loop._from_positions(*identity_first(table, symbols))
        except ValueError as error:
            if not isotope:
                raise ValueError(f"{error}, and so does the option isotope=True") from None
            return principal_isotope([[symbols[i] for i in row] for row in table])
    except TableError as error:
        raise FormatError(body[error.row].line, f"the row {error.cause}") from None
    except ValueError as error:
        raise FormatError(rows[0].line, str(error)) from None


def _lines(text: str) -> list[Row]:
    rows = []
    for line, source in enumerate(without_comments(text).split("\n"), 1):
        if not _RULER.fullmatch(source):
            cells = without_empty_margin(split_cells(source, line))
            rows += [Row(line, cells)] if cells else []
    return rows


def _overlap(first: list[str], second: list[str]) -> bool:
    """Return whether two lines share most of their symbols, as the rows of one table do."""
    ours, theirs = set(map(_symbol, first)), set(map(_symbol, second))
    return 2 * len(ours & theirs) >= max(len(ours), len(theirs), 1)


def _spelled_out(rows: list[Row]) -> list[Row]:
    """Split rows such as ``0123`` that are written without separators."""
    letters = [list(row.cells[0]) if len(row.cells) == 1 else [] for row in rows]
    return [
        Row(row.line, letters[i])
        if any(
            _overlap(letters[i], other)
            for other in letters[max(i - 1, 0) : i] + letters[i + 1 : i + 2]
        )
        else row
        for i, row in enumerate(rows)
    ]


def plain_tables(text: str) -> Iterator[list[Row]]:
    rows, start = _spelled_out(_lines(text)), 0
    while start < len(rows):
        line, cells = rows[start]
        if start + 1 < len(rows) and _overlap(cells, rows[start + 1].cells):
            check_order(len(cells) - 1)
            height = _height(rows[start : start + 2])
            yield rows[start : start + height]
            start += height
            continue
        if cells in (["0"], ["1"]) or (len(rows) == len(cells) == len(cells[0]) == 1):
            yield [rows[start]]
        elif (start and _overlap(cells, rows[start - 1].cells)) or not is_prose(" ".join(cells)):
            raise FormatError(line, f"{shown(' '.join(cells))} belongs to no complete table")
        start += 1


def _square_of(source: str) -> list[str] | None:
    """Return the rows, if the line is n² symbols with repetitions, in one word or in n."""
    words = source.split()
    n = math.isqrt(len(symbols := "".join(words)))
    if n < 2 or n * n != len(symbols) or not re.fullmatch("[0-9A-Za-z]+", symbols):
        return None
    if len(set(symbols)) > n + 1 - (n == 2) or {len(word) for word in words} not in ({n}, {n * n}):
        return None
    rows = [symbols[i : i + n] for i in range(0, n * n, n)]
    return rows if len(words) == 1 or _overlap(list(rows[0]), list(rows[1])) else None


def has_squares(text: str) -> bool:
    lines = [line for line in without_comments(text).split("\n") if line.strip()]
    return any(map(_square_of, lines[:5]))


def _is_title_among_squares(text: str) -> bool:
    """A damaged square still has few distinct symbols for its length."""
    return is_prose(text) and (len(set(text)) - 1) ** 2 > len(text)


def squares(text: str) -> Iterator[list[Row]]:
    for line, source in enumerate(without_comments(text).split("\n"), 1):
        if rows := _square_of(source) or (["0"] if source.strip() == "0" else None):
            in_base_36 = set(rows[0].lower()) == set(DIGITS[: len(rows)])
            yield [Row(line, [str(int(c, 36)) if in_base_36 else c for c in row]) for row in rows]
        elif source.strip() and not _is_title_among_squares(source.strip()):
            raise FormatError(line, f"{shown(source)} is not n² symbols of which n are distinct")
