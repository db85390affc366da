"""The first half of the shared stage for text: lines become rows of cells, and wraps are undone."""

import re
from collections.abc import Iterator

from ._delimited import split_cells, without_empty_margin
from ._headings import is_heading
from ._leftovers import pass_over
from ._text import FormatError, TextRow, without_comments

_DRAWING = str.maketrans(
    dict.fromkeys("│┃║", "|") | dict.fromkeys("⎛⎜⎝⎡⎢⎣", "[") | dict.fromkeys("⎞⎟⎠⎤⎥⎦", "]")
)
_RULER = re.compile(r"[-+=|_:~*\s\u2500-\u257f]{3,}+")
_ENCLOSED = re.compile(
    r"(?:\w{1,40} ?:= *+)?\[(?!\d*+,\d*+\])([^\][]*+)\]|\(([^()]++)\)|\{([^{}]*+)\}"
)
_EMPHASIS = re.compile(r"(\*\*|__|[*`$])([^*`$]++)\1")
_COLUMNS = re.compile(r"Columns? (\d{1,6})(?: (?:through|and|to) (\d{1,6}))?:?")
_MAX_HEADER = 2**14
_GAPS = ("...", "..", "…", "⋮", "⋯")


def refuse_gaps(row: TextRow) -> None:
    if any(cell in _GAPS for cell in row.cells):
        raise FormatError(row.line, "the printout leaves out entries at '...'; print it in full")


def _plain(cell: str) -> str:
    return match[2] if len(cell) > 2 and (match := _EMPHASIS.fullmatch(cell)) else cell


def _is_corner(lines: list[str], i: int) -> bool:
    """A comment mark is the corner of a header if the symbols of the labelled row below follow it."""
    if not lines[i].lstrip(" |").startswith(("#", "%")) or len(lines[i]) > _MAX_HEADER:
        return False
    below = next((s for s in lines[i + 1 : i + 3] if not _RULER.fullmatch(s.strip())), "")
    above = without_comments(lines[i - 1]) if i else ""
    if any(text.count('"') % 2 for text in (lines[i], below, above)):
        return False
    header, first, earlier = (split_cells(text, i + 1) for text in (lines[i], below, above))
    fits = len(earlier) != len(header) == len(first) == len(set(header)) > 2
    return fits and len(header[0]) == 1 and set(header[1:]) == set(first[1:])


def _rows(text: str) -> Iterator[TextRow]:
    lines = text.translate(_DRAWING).split("\n")
    for line, whole in enumerate(lines, 1):
        source = whole if _is_corner(lines, line - 1) else without_comments(whole)
        if enclosed := _ENCLOSED.fullmatch(source.strip()):
            source = enclosed[enclosed.lastindex or 0]
        # Whether a line of plus and minus signs is a ruler depends on its neighbours.
        if is_heading(whole):
            pass_over(source, line)
            continue
        if _RULER.fullmatch(source.strip()) and source.strip("+- \t"):
            continue
        cells = without_empty_margin(split_cells(source, line))
        if "|" in source and any(mark in source for mark in "*_`$"):
            cells = [_plain(cell) for cell in cells]
        if cells:
            yield TextRow(line, cells)


def _block(rows: list[TextRow], start: int, most: int | None = None) -> list[TextRow]:
    """Return the rows of one width from ``start`` on."""
    end = start
    while (
        end < len(rows) and end - start != most and len(rows[end].cells) == len(rows[start].cells)
    ):
        end += 1
    return rows[start:end]


def _column_range(row: TextRow) -> range | None:
    match = len(row.cells) <= 4 and _COLUMNS.fullmatch(" ".join(row.cells))
    return range(int(match[1]), int(match[2] or match[1]) + 1) if match else None


def side_by_side(blocks: list[list[TextRow]], skip: int = 0) -> list[TextRow]:
    return [
        TextRow(first.line, [*first.cells, *(cell for row in rest for cell in row.cells[skip:])])
        for first, *rest in zip(*blocks)
    ]


def _under_column_headings(rows: list[TextRow], start: int) -> tuple[list[TextRow], int]:
    """Join what MATLAB and Octave print under ``Columns 1 through 6``."""
    blocks: list[list[TextRow]] = []
    following = 1
    while start < len(rows) and (columns := _column_range(rows[start])) and columns[0] == following:
        block = _block(rows, start + 1, len(blocks[0]) if blocks else None)
        block = block[: next((i for i, row in enumerate(block) if _column_range(row)), None)]
        is_uneven = blocks and len(block) != len(blocks[0])
        if not block or len(block[0].cells) != len(columns) or is_uneven:
            raise FormatError(rows[start].line, "the block under this heading does not fit it")
        blocks.append(block)
        start, following = start + 1 + len(block), columns[-1] + 1
    if not blocks or len(blocks[0]) != following - 1:
        line = rows[min(start, len(rows) - 1)].line
        raise FormatError(line, f"the wrapped printout has no block from column {following} on")
    return side_by_side(blocks), start


def _under_repeated_labels(rows: list[TextRow], start: int) -> tuple[list[TextRow], int] | None:
    """Join what R and pandas print: blocks with a header each, and the same labels on the rows."""
    blocks: list[list[TextRow]] = []
    names: list[str] = []
    while start + 1 < len(rows) and (not blocks or len(names) < len(blocks[0])):
        header = [cell for cell in rows[start].cells if cell != "\\"]
        if len(rows[start + 1].cells) != len(header) + 1:
            return None
        block = _block(rows, start + 1, len(blocks[0]) if blocks else None)
        # The next header may be as wide as these rows. Then the first label follows it.
        below = rows[start + 2 : start + 2 + len(block)]
        again = (i for i, row in enumerate(below) if row.cells[0] == block[0].cells[0])
        block = block if blocks else block[: next(again, None)]
        if not block or (blocks and [r.cells[0] for r in block] != [r.cells[0] for r in blocks[0]]):
            return None
        blocks.append(block)
        names, start = names + header, start + 1 + len(block)
    if len(blocks) < 2 or len(set(names)) != len(blocks[0]):
        return None
    return [TextRow(blocks[0][0].line - 1, names), *side_by_side(blocks, 1)], start


def rows_of(text: str) -> list[TextRow]:
    """Return the lines that hold anything. A wrapped printout becomes whole rows."""
    rows, joined, start = list(_rows(text)), [], 0
    while start < len(rows):
        if _column_range(rows[start]):
            found, start = _under_column_headings(rows, start)
        else:
            found, start = _under_repeated_labels(rows, start) or ([rows[start]], start + 1)
        joined += found
    return joined
