"""
The second half of the shared stage for text: it finds each square grid, and its labels.

Every line is a row of a grid, a header, a number on its own, or a remark that is passed over.
Cells count as labels only if they cannot be entries, or if the grid is square without them.
The manual states the rules for what is ambiguous.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, Protocol

from ._leftovers import pass_over, refuse_squares
from ._lines import refuse_gaps
from ._text import FormatError, TextRow, check_decoded, is_prose, shown

_COUNTER = re.compile(r"(\D{0,40}+)(\d{1,9})(\.0{1,20}|\D{0,40})")
_FIGURES = re.compile(r"[-+\d\s.,eE]++")
_WORD = re.compile(r"[^\W\d_]{3}")


class Grid(NamedTuple):
    rows: list[TextRow]  # the entries alone
    header: Sequence[str] | None = None
    labels: Sequence[str] | None = None


class Alphabet(Protocol):
    """What the stage must know about signs, or about the symbols of a table."""

    def is_row(self, rows: list[TextRow], i: int) -> bool:
        """Return whether a line looks like a row, with a label or with some damage."""

    def are_labelled(self, rows: list[TextRow]) -> bool:
        """Return whether the first cells of the first few rows of a grid are labels."""

    def is_header(self, row: TextRow, body: list[TextRow], labelled: bool, run: int) -> bool:
        """Decide for a line of the right width. It starts a ``run`` of lines that could be rows."""

    def fault(self, row: TextRow) -> str:
        """Say why a line that is no title is no row either."""

    def shape_advice(self, height: int, width: int) -> str: ...


def follows(label: str, earlier: str) -> bool:
    """Return whether two labels count on, as in 3 and 4, V3 and V4, or C and D."""
    first, second = _COUNTER.fullmatch(earlier), _COUNTER.fullmatch(label)
    if first and second:
        return (first[1], int(first[2]) + 1, first[3]) == (second[1], int(second[2]), second[3])
    return len(label) == len(earlier) == 1 and label.isalpha() and ord(label) == ord(earlier) + 1


def are_counting(labels: Sequence[str]) -> bool:
    return all(follows(label, earlier) for earlier, label in pairwise(labels))


def _is_header(rows: list[TextRow], i: int, entries: Alphabet, runs: list[int]) -> bool:
    if i + 1 >= len(rows) or not runs[i + 1]:
        return False
    body = rows[i + 1 : i + 1 + min(3, runs[i + 1])]
    labelled, width = entries.are_labelled(body), len(body[0].cells)
    fits = len(rows[i].cells) in (width - labelled, width)
    return fits and entries.is_header(rows[i], body, labelled, runs[i + 1] + 1)


def _layout(
    rows: list[TextRow], i: int, entries: Alphabet, runs: list[int]
) -> tuple[bool, bool] | None:
    """Return whether the grid that starts at a line has a header, and labels on its rows."""
    # A title may have as many words as the header under it.
    has_header = _is_header(rows, i, entries, runs) and not _is_header(rows, i + 1, entries, runs)
    start = i + has_header
    if not runs[start]:
        return None
    return has_header, entries.are_labelled(rows[start : start + min(3, runs[start])])


def _runs(rows: list[TextRow], is_row: list[bool]) -> list[int]:
    """Return, for each line, how many rows of its width start there."""
    runs = [0] * (len(rows) + 1)
    for i in reversed(range(len(rows))):
        same = i + 1 < len(rows) and len(rows[i].cells) == len(rows[i + 1].cells)
        runs[i] = is_row[i] and 1 + same * runs[i + 1]
    return runs


def _checked(
    body: list[TextRow], header: TextRow | None, labelled: bool, entries: Alphabet
) -> Grid:
    """The commonest length says which row is the damaged one."""
    widths = [len(row.cells) - labelled for row in body]
    n = len(body) if len(body) in widths else max(set(widths), key=widths.count)
    for row, width in zip(body, widths):
        refuse_gaps(row)
        if not all(row.cells):
            raise FormatError(row.line, f"entry {list(row.cells).index('') + 1} is empty")
        if width != n:
            raise FormatError(row.line, f"the row has {width} entries, where others have {n}")
    if len(body) != n:
        has_notes = n == len(body) + 1 and _WORD.search(body[0].cells[-1])
        advice = "; remove any column of notes" if has_notes else entries.shape_advice(len(body), n)
        shape = f"{len(body)} rows of {n} entries{advice}"
        raise FormatError(body[-1].line, f"the table from line {body[0].line} has {shape}")
    labels = [row.cells[0] for row in body] if labelled else None
    rows = [TextRow(row.line, row.cells[1:]) for row in body] if labelled else body
    return Grid(rows, header and header.cells[-n:], labels)


def whole_grid(rows: list[TextRow], entries: Alphabet) -> Grid:
    """Return the one grid that all of these rows make, as in a LaTeX environment or a list."""
    runs = _runs(rows, [True] * len(rows))
    has_header, labelled = _layout(rows, 0, entries, runs) or (False, False)
    return _checked(rows[has_header:], rows[0] if has_header else None, labelled, entries)


def lone_number(row: TextRow) -> int | None:
    """Return a number that stands alone, or twice as the two sides of a matrix."""
    is_long = len(row.cells) > (1 if isinstance(row.cells, str) else 2)
    if is_long or len(set(row.cells)) > 1 or not re.fullmatch(r"\d{1,9}[.:)]?", row.cells[0]):
        return None
    number = int(row.cells[0].rstrip(".:)"))
    return number if len(row.cells) == 1 or number > 1 else None


def _check_numbers(numbers: list[tuple[TextRow, int, int]]) -> None:
    """Each number before a grid is its order, or one of an increasing series of labels."""
    others = [(row, value) for row, value, order in numbers if value != order]
    series = [item[1] for item in (numbers if len(others) == 1 else others)]
    if others and (series != sorted(set(series)) or (len(series) == 1 and series[0] > 1)):
        row, value = others[0]
        cause = "is neither the order of this table nor one of a series of labels"
        raise FormatError(row.line + 1, f"the {value} on line {row.line} {cause}")


def _paragraph(rows: list[TextRow], start: int, run: int) -> int:
    """Return how many rows of a run stand on lines that touch."""
    return next((k for k in range(1, run) if rows[start + k].line > rows[start].line + k), run)


def _end(
    rows: list[TextRow], is_row: list[bool], start: int, labelled: bool, runs: list[int]
) -> int:
    """Return where the grid ends. One row too many is taken along, so that the error counts it."""
    n = len(rows[start].cells) - labelled
    if n > 1 and _paragraph(rows, start, min(runs[start], n + 2)) == n + 1:
        return start + n + 1
    if runs[start] == 1 and runs[start + 1] > 1 and rows[start + 1].line == rows[start].line + 1:
        n = len(rows[start + 1].cells) - labelled  # the first row is the damaged one
    last = min(start + n, len(rows))
    if (end := next((k for k in range(start, last) if not is_row[k]), last)) < last:
        refuse_gaps(rows[end])
        for cell in rows[end].cells:
            check_decoded(cell, rows[end].line)
        text, first = shown(" ".join(rows[end].cells)), rows[start].line
        cause = f"{text} is not a row, but the table from line {first} is not complete"
        raise FormatError(rows[end].line, cause)
    return end


def _pass_remark(rows: list[TextRow], i: int, entries: Alphabet) -> None:
    """Lines of figures that are as long as each other are a table with the wrong entries."""
    row, text = rows[i], " ".join(rows[i].cells)
    if not is_prose(text):
        refuse_gaps(row)
        check_decoded(text, row.line)
        below = [(r.line - 1, len(r.cells)) for r in rows[i + 1 : i + 2]]
        if _FIGURES.fullmatch(text) and row.cells[1:] and below == [(row.line, len(row.cells))]:
            raise FormatError(row.line, f"{shown(text)} is no row: {entries.fault(row)}")
    if text.count("=") == 1 and text.replace(" ", "").endswith(("=-", "=-1*")):
        raise FormatError(row.line, f"{shown(text)} changes the sign of what follows")
    pass_over(text, row.line)


def _remarks(rows: list[TextRow]) -> Iterator[bool]:
    """Yield whether each line is an equation, or a named list among too few others for a grid."""
    for (width, _), group in groupby(rows, lambda row: (len(row.cells), row.cells[0][-1:] == ":")):
        run = list(group)
        is_short = len(run) < min(width - 1, 4)
        for _, cells in run:
            yield is_short and (bool(_WORD.search(cells[0])) or "=" in cells or "&=" in cells)


def grids(
    rows: list[TextRow], entries: Alphabet, single: frozenset[int] = frozenset()
) -> Iterator[Grid]:
    """Yield the grids among the lines. On the lines in ``single``, a lone number is a grid."""
    lone = ((i, lone_number(row)) for i, row in enumerate(rows) if row.line not in single)
    alone = {i: n for i, n in lone if n is not None}
    remarks = enumerate(_remarks(rows))
    is_row = [not (is_remark or i in alone) and entries.is_row(rows, i) for i, is_remark in remarks]
    runs, i, in_trailer, found = _runs(rows, is_row), 0, False, False
    numbers: list[tuple[TextRow, int, int]] = []
    waiting: list[int] = []
    while i < len(rows):
        row, layout = rows[i], None if i in alone else _layout(rows, i, entries, runs)
        if layout is None or row.line in single:
            # In Sloane's files, a number after this word is an order or a count.
            in_trailer = in_trailer or "automorphism" in "".join(row.cells).lower()
            if row.line in single:
                yield Grid([row])
            elif i in alone and not in_trailer:
                waiting.append(i)
            elif in_trailer:
                pass_over(" ".join(row.cells), row.line)
            else:
                _pass_remark(rows, i, entries)
            i += 1
            continue
        has_header, labelled = layout
        start = i + has_header
        if has_header and set(row.cells[1:]).isdisjoint(rows[start].cells):
            refuse_squares([(row.line, " ".join(row.cells))])
        end = _end(rows, is_row, start, labelled, runs)
        grid = _checked(rows[start:end], row if has_header else None, labelled, entries)
        numbers += [(rows[k], alone[k], len(grid.rows)) for k in waiting]
        yield grid
        i, in_trailer, waiting, found = end, False, [], True
    _check_numbers(numbers)
    if waiting and (found or any(alone[k] > 1 for k in waiting)):
        raise FormatError(rows[waiting[0]].line, f"no table follows the number {alone[waiting[0]]}")
    yield from (Grid([rows[k]]) for k in waiting)
