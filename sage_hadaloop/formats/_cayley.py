"""Cayley tables as grids of symbols, and McKay's one square per line."""

import math
import re
import string
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

from ..loop._catalog import principal_isotope
from ..loop._interface import loop_of_table
from ..loop._parent import Loop
from ..loop._sage_groups import check_order
from ..loop._tables import TableError, identity_first, latin_square
from ._grid import Grid, are_counting, follows, grids, lone_number
from ._leftovers import pass_over
from ._lines import rows_of
from ._text import FormatError, TextRow, check_decoded, is_prose, shown, without_comments

DIGITS = string.digits + string.ascii_lowercase
ORDER_1 = "# order: 1"  # tells a table of one entry from a label
_DASHES = re.compile(r"[-+]{3,}+")
_WORD = re.compile(r"[^\W\d_]{3}")
_NUMBER = re.compile(
    r"[-+]?[0-9]{1,15}(?:[.,][0-9]{0,30}(?:[eE][-+]?[0-9]{1,2})?|[eE][-+][0-9]{1,2})?"
)


@lru_cache(maxsize=4096)
def _symbol(cell: str) -> Hashable:
    """Return a whole number as an integer, however numpy or a spreadsheet spelled it."""
    if _NUMBER.fullmatch(cell) and (value := float(cell.replace(",", "."))).is_integer():
        return int(value)
    return cell


def _symbols(row: TextRow) -> list[Hashable]:
    for position, cell in enumerate(row.cells, 1):
        check_decoded(cell, row.line)
        if not cell:
            raise FormatError(row.line, f"entry {position} is empty")
    return [_symbol(cell) for cell in row.cells]


def _set(cells: Sequence[str]) -> set[Hashable]:
    return set(map(_symbol, cells))


def _overlap(first: Sequence[str], second: Sequence[str]) -> bool:
    """Return whether two lines share most of their symbols, as the rows of one table do."""
    ours, theirs = _set(first), _set(second)
    return 2 * len(ours & theirs) >= max(len(ours), len(theirs), 1)


class _Symbols:
    def is_row(self, rows: list[TextRow], i: int) -> bool:
        cells = rows[i].cells
        near = [row.cells for row in rows[max(i - 1, 0) : i] + rows[i + 1 : i + 2]]
        if len(rows) == len(cells) == len(cells[0]) == 1:
            return True
        words = sum(map(bool, map(_WORD.search, cells)))
        # The lines of a title may end alike. Of any three lines of a table, two end differently.
        ends = {
            row.cells[-1]
            for row in rows[max(i - 2, 0) : i + 3]
            if _overlap(cells, row.cells) and abs(len(row.cells) - len(cells)) < 2
        }
        if words and len(ends) == 1 and len(rows) > 2:
            return False
        if words > 1 or len(cells) == 1:
            return any(
                len(cells) > 1 and _set(cells[1:]) <= _set(other) and len(other) == len(cells)
                for other in near
            )
        return any(_overlap(cells, other) for other in near)

    def are_labelled(self, rows: list[TextRow]) -> bool:
        """In a Latin square, two rows differ in what follows their first cells."""
        if len(rows[0].cells) == 2:
            return len(rows) == 1 and rows[0].cells[0] == rows[0].cells[1]
        tails = [frozenset(_set(row.cells[1:])) for row in rows]
        return len(set(tails)) < len(tails) and len({row.cells[0] for row in rows}) == len(rows)

    def is_header(self, row: TextRow, body: list[TextRow], labelled: bool, run: int) -> bool:
        n, symbols = len(body[0].cells) - labelled, _set(body[0].cells[labelled:])
        if not labelled:
            if n > 2 and row.cells == body[0].cells:
                return True
            is_same, is_apart = _set(row.cells) == symbols, not _overlap(row.cells, body[0].cells)
            is_like_one = is_same or is_apart or are_counting(row.cells)
            return is_like_one and run % (n + 1) == 0 and (run % n > 0 or not is_same)
        if len(row.cells) == n or _set(row.cells[1:]) != symbols:
            return True
        corner, label = row.cells[0], body[0].cells[0]
        is_foreign_label = _symbol(label) not in symbols and run % (n + 1) > 0
        return not (_symbol(corner) in symbols or follows(label, corner) or is_foreign_label)

    def fault(self, row: TextRow) -> str:
        return "the lines beside it do not have its symbols"

    def shape_advice(self, height: int, width: int) -> str:
        return ""


SYMBOLS = _Symbols()


def _in_order(grid: Grid) -> tuple[list[Hashable] | None, list[TextRow]]:
    """Labels that are the symbols say what each row and column stands for. Others only count."""
    symbols = _set(grid.rows[0].cells)
    header, labels = (cells and _symbols(TextRow(grid.rows[0].line, cells)) for cells in grid[1:])
    if not header or set(header) != symbols:
        _check_counting(grid.header, symbols, grid.rows[0].line - 1)
        if not labels or set(labels) != symbols:
            _check_counting(grid.labels, symbols, grid.rows[0].line)
        return (labels if labels and set(labels) == symbols else None), grid.rows
    if not labels or (set(labels) != symbols and are_counting(grid.labels or ())):
        return header, grid.rows
    body: dict[Hashable, TextRow] = {}
    for label, row in zip(labels, grid.rows):
        if label not in header or label in body:
            raise FormatError(row.line, f"the label {label!r} is repeated, or not in the header")
        body[label] = row
    return header, [body[symbol] for symbol in header]


def _check_counting(labels: Sequence[str] | None, symbols: set[Hashable], line: int) -> None:
    if labels and 2 * len(_set(labels) & symbols) > len(symbols) and not are_counting(labels):
        raise FormatError(line, "the labels are some of the table's symbols, but not all")


def loop_of(grid: Grid, isotope: bool) -> Loop:
    check_order(len(grid.rows))
    usual = Counter(frozenset(_symbols(row)) for row in grid.rows).most_common(1)[0][0]
    first = grid.rows[0]
    if len(usual) == len(grid.rows) > 2 and (strangers := _set(first.cells) - usual):
        cause = f"the row has the symbol {strangers.pop()!r}, which others lack"
        raise FormatError(first.line, cause)
    header, body = _in_order(grid)
    entries = [_symbols(row) for row in body]
    try:
        table, symbols = latin_square(entries, header)
        try:
            return loop_of_table(*identity_first(table, symbols))
        except ValueError as error:
            if not isotope:
                raise ValueError(f"{error}, and so does the option isotope=True") from None
            return principal_isotope([[symbols[i] for i in row] for row in table])
    except TableError as error:
        raise FormatError(body[error.row].line, f"the row {error.cause}") from None
    except ValueError as error:
        raise FormatError(first.line, str(error)) from None


def _spelled_out(rows: list[TextRow]) -> list[TextRow]:
    """Split rows such as ``0123`` that are written without separators."""
    words = [row.cells[0] if len(row.cells) == 1 and len(row.cells[0]) > 1 else "" for row in rows]
    words = ["" if ")(" in word else word for word in words]  # a permutation, in cycles

    def near(i: int) -> list[int]:
        return [k for k in (i - 1, i + 1) if 0 <= k < len(words) and words[i] and words[k]]

    sure = [any(set(word) == set(words[k]) for k in near(i)) for i, word in enumerate(words)]
    return [
        TextRow(row.line, list(words[i]))
        if sure[i] or any(sure[k] and _overlap(words[i], words[k]) for k in near(i))
        else row
        for i, row in enumerate(rows)
    ]


def _of_order_1(text: str, rows: list[TextRow], stated: bool) -> frozenset[int]:
    """Return the lines whose single cell is a whole table."""
    lines = ["", *text.split("\n"), ""]
    marked = {row.line for row in rows if lines[row.line - 1] == ORDER_1}
    # Our older files have such a table between blank lines. A label counts on, and these do not.
    lone = [row for row in rows if lone_number(row) is not None and row.line not in marked]
    if all(
        row.cells in ([["0"], ["1"]] if stated else [["0"]])
        and not lines[row.line - 1]
        and not lines[row.line + 1]
        for row in lone
    ):
        marked |= {row.line for row in lone}
    return frozenset(marked)


def plain_tables(text: str, stated: bool = False) -> Iterator[Grid]:
    rows = [row for row in rows_of(text) if not _DASHES.fullmatch("".join(row.cells))]
    rows = _spelled_out(rows)
    return grids(rows, SYMBOLS, _of_order_1(text, rows, stated))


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


def squares(text: str) -> Iterator[Grid]:
    lines = [source.strip() for source in without_comments(text).split("\n")]
    # A lone 0 is the table of order 1, unless other numbers show that it is a label.
    numbers = {source for source in lines if source.isdigit() and len(source) < 4}
    for line, source in enumerate(lines, 1):
        if rows := _square_of(source) or (["0"] if {source} == numbers == {"0"} else None):
            in_base_36 = set(rows[0].lower()) == set(DIGITS[: len(rows)])
            cells = ([str(int(c, 36)) if in_base_36 else c for c in row] for row in rows)
            yield Grid([TextRow(line, row) for row in cells])
        elif is_prose(source) and (" " in source or len(set(source)) ** 2 > 2 * len(source)):
            pass_over(source, line)
        elif source not in numbers and source.strip("-="):
            raise FormatError(line, f"{shown(source)} is not n² symbols of which n are distinct")
