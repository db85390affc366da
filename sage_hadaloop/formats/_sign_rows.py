"""Matrices as rows of signs or numbers, and in McKay's hexadecimal."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array
from ..hadamard._orthogonality import non_orthogonal_rows
from ._delimited import split_cells, without_empty_margin
from ._headings import is_heading
from ._text import FormatError, check_decoded, is_prose, shown, without_comments

_NUMBER = re.compile(r"[-+]?[01](?:[.,]0{0,30})?(?:[eE][-+]?0{1,3})?")
_SIZE = re.compile(r"(?![01]+\b)([0-9]{1,4})(?:\s+\1)?")
_GROUP_DATA = re.compile(r"[\d\s(),.^*=x]+")  # an order or generators, in Sloane's trailers
_RUN_OF_SIGNS = re.compile(r"[-+ ]+|[-1]{3,}")
_HEXADECIMAL = re.compile(r"[0-9a-fA-F\s]+")
_RULER = re.compile(r"[=*_~]{3,}")
_SIGNS = bytes.maketrans(b"+-10", b"\x01\xff\x01\x00")


class Matrix(NamedTuple):
    """Entries 1, -1 and 0, with the line of each row."""

    lines: Sequence[int]
    values: Array


@lru_cache(maxsize=256)
def _symbol(cell: str) -> str | None:
    if cell in ("+", "-"):
        return cell
    if not _NUMBER.fullmatch(cell):
        return None
    return "0" if cell.lstrip("+-")[0] == "0" else "-" if cell[0] == "-" else "+"


def _values(symbols: str) -> bytes:
    return symbols.encode().translate(_SIGNS)


def entries(cells: Sequence[str], line: int) -> bytes:
    symbols = [_symbol(cell) for cell in cells]
    if None in symbols:
        position = symbols.index(None)
        check_decoded(cells[position], line)
        raise FormatError(line, f"entry {position + 1} is {shown(cells[position])}, not a sign")
    return _values("".join(map(str, symbols)))


def square(rows: Sequence[tuple[int, bytes]]) -> Matrix:
    """Return rows as a matrix. The commonest length says which row is the damaged one."""
    n = int(np.bincount([len(row) for _, row in rows]).argmax())
    n = len(rows) if any(len(row) == len(rows) for _, row in rows) else n
    for line, row in rows:
        if len(row) != n:
            raise FormatError(line, f"the row has {len(row)} entries, where others have {n}")
    if len(rows) != n:
        raise FormatError(
            rows[-1][0], f"the matrix from line {rows[0][0]} has {len(rows)} rows of {n} entries"
        )
    values = np.frombuffer(b"".join(row for _, row in rows), np.int8).reshape(n, n)
    return Matrix([line for line, _ in rows], values)


def _row(text: str, line: int) -> bytes | None:
    """Return a row's entries, which are none for a blank line, or ``None`` for prose."""
    if text[:1] + text[-1:] in ("[]", "()", "{}"):
        text = text[1:-1].strip()
    if _RUN_OF_SIGNS.fullmatch(text):
        return _values(text.replace(" ", ""))
    cells = without_empty_margin(split_cells(text, line))
    if len(cells) == 1 and re.fullmatch("[01]+|[-+]+", cells[0]):
        return _values(cells[0])
    if is_prose(text) and not all(map(_symbol, cells)) or _RULER.fullmatch(text):
        return None
    return entries(cells, line)


def _cut(run: list[tuple[int, bytes]], interruption: str) -> Iterator[Matrix]:
    """Cut rows that follow one another into square matrices."""
    start = 0
    while start < len(run):
        n = len(run[start][1])
        if n == 1 and any(len(row) > 1 for _, row in run[max(start - 1, 0) : start + 2]):
            raise FormatError(run[start][0], "the row has 1 entry, where others have more")
        rows = run[start : start + n]
        if len(rows) < n and interruption:
            raise ValueError(
                f"{interruption}, but the matrix from line {rows[0][0]} is not complete"
            )
        yield square(rows)
        start += n


def plain_matrices(text: str) -> Iterator[Matrix]:
    run: list[tuple[int, bytes]] = []
    in_trailer, stated_order = False, None
    for line, whole in enumerate(text.split("\n"), 1):
        source = without_comments(whole).strip()
        size = _SIZE.fullmatch(source)
        try:
            row = None if size or is_heading(whole) else _row(source, line)
        except FormatError:
            if not in_trailer or not _GROUP_DATA.fullmatch(source):
                raise
            row = None
        if row is None:
            yield from _cut(run, f"line {line}: {shown(whole)} is not a row of signs")
            run, in_trailer = [], in_trailer or "automorphism" in source.lower()
            if size and not in_trailer:
                stated_order = line, int(size[1])
        elif row:
            if stated_order and stated_order[1] != len(row):
                raise FormatError(line, f"the row has {len(row)} entries, not {stated_order[1]}")
            run.append((line, row))
            in_trailer, stated_order = False, None
    yield from _cut(run, "")
    if stated_order:
        raise FormatError(stated_order[0], f"no matrix follows the order {stated_order[1]}")


def _hexadecimal_lines(text: str) -> Iterator[tuple[int, str]]:
    for line, source in enumerate(without_comments(text).split("\n"), 1):
        if (
            source.strip()
            and not is_heading(source)
            and (_HEXADECIMAL.fullmatch(source) or not _is_title(source))
        ):
            yield line, source


def _is_title(source: str) -> bool:
    words = source.split()
    return is_prose(source) and 2 * sum(bool(_HEXADECIMAL.fullmatch(w)) for w in words) <= len(
        words
    )


def is_hexadecimal(text: str) -> bool:
    """Go by the first line of data: n words of about n/4 digits that are not all signs."""
    words = next(_hexadecimal_lines(text), (0, ""))[1].split()
    if len(words) < 2 or not _HEXADECIMAL.fullmatch("".join(words)):
        return False
    if len(words) == 2 and words[0] == words[1]:
        return False  # the size of a matrix that follows
    if max(map(len, words)) > 1:
        return True
    return len(words) <= 4 and sum(word not in "01" for word in words) > len(words) // 4


def hexadecimal_matrices(text: str) -> Iterator[Matrix]:
    for line, source in _hexadecimal_lines(text):
        words = source.split()
        n, width = len(words), (len(words) + 3) // 4
        if not _HEXADECIMAL.fullmatch(source):
            word = next(word for word in words if not _HEXADECIMAL.fullmatch(word))
            raise FormatError(line, f"{shown(word)} is not hexadecimal")
        if sum(map(len, words)) < n * width // 2:
            raise FormatError(line, f"the words are too short for {n} rows")
        numbers = [int(word, 16) for word in words]
        if max(numbers) >> n:
            raise FormatError(line, f"there are {n} words, but a word has more than {n} bits")
        bits = np.frombuffer(_values("".join(f"{x:0{n}b}" for x in numbers)), np.int8)
        signs = 2 * bits.reshape(n, n) - 1
        # A short word may have lost leading zeros or a digit. Only orthogonality tells which.
        if any(len(word) != width for word in words) and non_orthogonal_rows(signs):
            raise FormatError(line, f"{n} words need {width} hexadecimal digits each")
        yield Matrix([line] * n, signs)
