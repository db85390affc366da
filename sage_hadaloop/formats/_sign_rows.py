"""Matrices as grids of signs or numbers."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .._support._types import Array
from ..hadamard._orthogonality import non_orthogonal_rows
from ._grid import Grid, are_counting, grids
from ._headings import Headings
from ._lines import rows_of
from ._text import FormatError, TextRow, check_decoded, is_prose, shown

PLUS = 2  # a plus sign, where a 1 could also be a bit
FOUR_SEQUENCES = "; arrays.goethals_seidel makes a matrix from four sequences"

_NUMBER = re.compile(r"[-+]?[01](?:[.,]0{0,30})?(?:[eE][-+]?0{1,3})?")
_RUN = re.compile(r"[-+]++|[-1]{3,}+|[01]{2,}+")
_VALUES = {"+": PLUS, "-": -1, "True": 1, "False": 0, "TRUE": 1, "FALSE": 0}
_VALUES |= dict.fromkeys([r"\bar{1}", r"\overline{1}", "1\u0304", "1\u0305"], -1)
_FROM_TEXT = bytes.maketrans(b"+-10", bytes([PLUS, 255, 1, 0]))


class ReadArray(NamedTuple):
    """The values 1, -1, 0 and ``PLUS``, with the line of each row."""

    lines: Sequence[int]
    values: Array


@lru_cache(maxsize=256)
def _value(cell: str) -> int | None:
    if not _NUMBER.fullmatch(cell):
        return _VALUES.get(cell)
    return 0 if cell.lstrip("+-")[0] == "0" else -1 if cell[0] == "-" else 1


def is_sign(cell: str) -> bool:
    return _value(cell) is not None


def row_values(row: TextRow) -> bytes:
    if isinstance(row.cells, str) and not row.cells.strip("+-01"):
        return row.cells.encode().translate(_FROM_TEXT)
    values = [_value(cell) for cell in row.cells]
    if None in values:
        position = values.index(None)
        check_decoded(row.cells[position], row.line)
        raise FormatError(row.line, SIGNS.fault(row))
    return np.array(values, dtype=np.int8).tobytes()


def matrix_of(grid: Grid) -> ReadArray:
    values = np.frombuffer(b"".join(map(row_values, grid.rows)), np.int8)
    return ReadArray([row.line for row in grid.rows], values.reshape(len(grid.rows), -1))


class _Signs:
    def is_row(self, rows: list[TextRow], i: int) -> bool:
        cells = rows[i].cells
        if isinstance(cells, str) or all(map(is_sign, cells[len(cells) > 2 :])):
            return True
        if 2 * sum(map(is_sign, cells)) < len(cells):
            return False
        # "Matrix 1" is a title, but a bad cell in a line of signs is not.
        near = [len(row.cells) for row in rows[max(i - 1, 0) : i] + rows[i + 1 : i + 2]]
        return not is_prose(" ".join(cells)) or (len(cells) > 2 and len(cells) in near)

    def are_labelled(self, rows: list[TextRow]) -> bool:
        firsts = [row.cells[0] for row in rows]
        if len(rows) < 2 or len(rows[0].cells) < 3 or len(set(firsts)) < len(firsts):
            return False
        if len(rows[0].cells) == 3 and firsts[:2] == ["0", "1"]:  # bits do not mix with -1
            return any(_value(cell) == -1 for row in rows for cell in row.cells)
        return not any(map(is_sign, firsts)) or (are_counting(firsts) and not is_sign(firsts[-1]))

    def is_header(self, row: TextRow, body: list[TextRow], labelled: bool, run: int) -> bool:
        names = row.cells[labelled - len(body[0].cells) :]
        if list(names) == ["0", "1"] and not isinstance(names, str):
            has_minus = any(_value(cell) == -1 for below in body[:2] for cell in below.cells)
            return has_minus and (run == 3 if not labelled else row.cells[:-2] != ["0"])
        return len(names) > 1 and (not any(map(is_sign, names)) or are_counting(names))

    def fault(self, row: TextRow) -> str:
        position = next((k for k, cell in enumerate(row.cells) if not is_sign(cell)), 0)
        cell = row.cells[position]
        is_scaled = len({c.lstrip("+-") for c in row.cells}) == 1 < len(row.cells)
        advice = "; scale the matrix so that its entries are 1 and -1" if is_scaled else ""
        return f"entry {position + 1} is {shown(cell)}, not a sign{advice}"

    def shape_advice(self, height: int, width: int) -> str:
        advice = "; a column of ones may be missing" if height == width + 1 else ""
        if height == 4 or (height == 1 and width % 4 == 0):
            advice += FOUR_SEQUENCES
        return advice


SIGNS = _Signs()


def _spelled_out(row: TextRow) -> TextRow:
    """Hold a row such as ``+-+-``, ``+ - + -`` or ``0101`` as a string of its entries."""
    cells = row.cells
    text = "".join(cells)
    if all(cells) and (not text.strip("+-") or (len(cells) == 1 and _RUN.fullmatch(text))):
        return TextRow(row.line, text)
    if len(cells) == 2 and len(cells[1]) > 1 and not cells[1].strip("+-"):
        return TextRow(row.line, [cells[0], *cells[1]])
    is_damaged = len(cells) == 1 and len(text) > 2 and len(re.sub("[-+]", "", text)) == 1
    return TextRow(row.line, text) if is_damaged else row


def _are_orthogonal(words: Sequence[str]) -> bool:
    signs = np.frombuffer("".join(words).encode(), np.uint8).reshape(len(words), -1)
    return non_orthogonal_rows(np.where(signs == ord("+"), 1, -1)) is None


def _with_words_as_rows(rows: list[TextRow]) -> Iterator[TextRow]:
    """A line of n words of n signs is a matrix, unless it is one of the n² rows of a larger one."""

    def order(row: TextRow) -> int:
        n = len(row.cells)
        return n * (n > 1 and all(len(c) == n and not c.strip("+-") for c in row.cells))

    for n, group in groupby(rows, order):
        run = list(group)
        are_matrices = n and (len(run) == 1 or _are_orthogonal(run[0].cells))
        if are_matrices and len(run) >= n * n:
            are_matrices = not _are_orthogonal(["".join(row.cells) for row in run[: n * n]])
        words = (TextRow(row.line, [word]) for row in run for word in row.cells)
        yield from words if are_matrices else run


def _without_rulers(rows: list[TextRow]) -> Iterator[TextRow]:
    """A line of signs is a ruler among numbers. So is a line of dashes that no matrix needs."""

    def is_numbers(i: int) -> bool:
        return (
            0 <= i < len(rows)
            and not isinstance(rows[i].cells, str)
            and len(rows[i].cells) > 1
            and all(_NUMBER.fullmatch(cell) for cell in rows[i].cells[1:])
            and SIGNS.is_row(rows, i)
        )

    for width, group in groupby(
        range(len(rows)), lambda i: isinstance(rows[i].cells, str) and len(rows[i].cells)
    ):
        run = list(group)
        first, text = run[0], str(rows[run[0]].cells)
        if width > 2 and "--" in text and not text.strip("+-"):
            is_underline = (
                not text.strip("-")
                and len(run) % width == 1
                and (len(run) == 1 or (first > 0 and not SIGNS.is_row(rows, first - 1)))
            )
            if is_underline or (len(run) == 1 and (is_numbers(first - 1) or is_numbers(first + 1))):
                run = run[1:]
        yield from (rows[i] for i in run)


def _refuse_wrapped(matrices: list[ReadArray]) -> None:
    """Squares with no line between them could be one tall block of a wrapped printout."""
    blocks: list[list[ReadArray]] = []
    for matrix in matrices:
        last = blocks[-1][-1] if blocks else None
        touches = last and last.lines[-1] + 1 == matrix.lines[0]
        if not (last and touches and len(last.lines) == len(matrix.lines) > 1):
            blocks.append([])
        blocks[-1].append(matrix)
    total_width = sum(len(block[0].lines) for block in blocks)
    for block in blocks:
        n = len(block[0].lines)
        is_one_of_a_square = len(blocks) > 1 and total_width == len(block) * n
        faults = (non_orthogonal_rows(np.where(matrix.values > 0, 1, -1)) for matrix in block)
        if len(block) > 1 and (is_one_of_a_square or any(faults)):
            raise FormatError(
                block[0].lines[0],
                f"{len(block) * n} rows of {n} entries could be a part of one matrix; if they are "
                f"{len(block)} matrices, put blank lines between them or give dimension=2",
            )


def plain_matrices(text: str, headings: Headings, dimension: int | None) -> list[ReadArray]:
    rows = list(_without_rulers([_spelled_out(row) for row in _with_words_as_rows(rows_of(text))]))
    single = frozenset(row.line for row in rows if len(row.cells) == 1) & headings.marked()
    matrices = [matrix_of(grid) for grid in grids(rows, SIGNS, single)]
    if dimension is None:
        _refuse_wrapped(matrices)
    largest = max((len(matrix.lines) for matrix in matrices), default=1)
    for matrix in matrices:
        if len(matrix.lines) == 1 < largest and matrix.lines[0] not in single:
            raise FormatError(matrix.lines[0], "the row has 1 entry, where others have more")
    return matrices
