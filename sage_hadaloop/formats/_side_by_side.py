"""Sage prints a list or tuple of small matrices side by side. This puts them one after another."""

import re
from collections.abc import Iterator
from itertools import groupby

from ._leftovers import refuse_squares
from ._text import FormatError

_ROW = re.compile(r"\[([^][,]++)\]")
_TWO_ROWS = re.compile(r"\[[^][,\n]++\],? {1,2}\[[^][,\n]++\]")


def _matrices(band: list[tuple[int, str]]) -> Iterator[str]:
    """The rows of one matrix start in one column."""
    columns: dict[int, list[tuple[int, list[str]]]] = {}
    refuse_squares([(line, _ROW.sub("", source)) for line, source in band])
    for line, source in band:
        rest = _ROW.sub("", source)
        if "[" in rest or "]" in rest:
            raise FormatError(line, "a bracket of a row is missing")
        for row in _ROW.finditer(source):
            if not re.fullmatch(r"[-+]{3,}", row[1]):  # a subdivision
                columns.setdefault(row.start(), []).append((line, row[1].replace("|", " ").split()))
    for _, rows in sorted(columns.items()):
        for line, cells in rows:
            if len(cells) != len(rows):
                cause = f"a row has {len(cells)} entries, and its matrix {len(rows)} rows"
                raise FormatError(line, cause)
        yield "[" + ", ".join(f"[{', '.join(cells)}]" for _, cells in rows) + "];"


def one_after_another(text: str) -> str:
    if not _TWO_ROWS.search(text) and not re.search(r"^\(\n\[", text, re.MULTILINE):
        return text
    lines, start = text.split("\n"), None
    for end, source in enumerate(lines):
        if source.strip() in ("[", "("):
            start = end
        elif source.strip() in ("]", ")") and start is not None:
            inside = list(enumerate(lines[start + 1 : end], start + 2))
            is_tuple = source.strip() == ")" and _ROW.match(lines[start + 1])
            if is_tuple or any(_TWO_ROWS.search(source) for _, source in inside):
                lines[start : end + 1] = [""] * (end + 1 - start)
                for is_band, band in groupby(inside, lambda line: bool(line[1].strip())):
                    if is_band:
                        rows = list(band)
                        lines[rows[0][0] - 1] = " ".join(_matrices(rows))
            start = None
    return "\n".join(lines)
