"""Splits a line of a plain or delimited file into cells."""

import csv
import re

from ._text import FormatError

_QUOTED = re.compile(r'"[^"]*+"')
# A comma or a space in brackets, as in (1,2,3) or R's [1,], separates no cells.
_BRACKETED = re.compile(r"\([^()]*+\)|\[[^\][]*+\]")
_WORD = re.compile(rf"(?:{_BRACKETED.pattern}|[^\s|])++")


def split_cells(line: str, number: int) -> list[str]:
    """Return the cells. Empty ones at the end, as spreadsheets leave them, are dropped."""
    unquoted = _QUOTED.sub("", line)
    bare = _BRACKETED.sub("()", unquoted)
    inner = bare.strip().rstrip(",;") if " " in bare.strip() or "," in bare.strip(",;") else bare
    delimiter = next((d for d in ";,\t" if d in inner), None)
    if delimiter is None and len(unquoted) < len(line):
        delimiter = next((d for d in ";,\t" if d in bare), " ")
    if delimiter is None or (delimiter == "\t" and '"' not in line and "\t\t" not in line.strip()):
        return _WORD.findall(line.strip().rstrip(",;"))
    if '"' in line:
        try:
            cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise FormatError(number, f"this is not valid CSV: {error}") from None
    else:
        cells = line.rstrip().rstrip(";").split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    # A spreadsheet's text marker, as in '-1.
    return [re.sub(r"^'(?='*\s*[-=+@])", "", cell) if cell[:1] == "'" else cell for cell in cells]


def without_empty_margin(cells: list[str]) -> list[str]:
    return cells[next((i for i, cell in enumerate(cells) if cell), len(cells)) :]
