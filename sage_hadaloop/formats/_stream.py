"""Reads a file with one matrix to a line, of any length, in constant memory."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO

import numpy as np

from .._support._compression import DAMAGE
from ..hadamard._interface import dimension_of, order_of
from ..hadamard._sign_array import SignArray
from . import _hexadecimal, _text
from ._headings import Headings
from ._text import FormatError

_MAX_LINE = 2**24  # characters
_MOST_REMARKS = 2**12  # lines

Parse = Callable[[str, str | None], list[SignArray]]


def _lines(start: bytes, file: IO[bytes], encoding: str | None) -> Iterator[tuple[int, str]]:
    text, number = _text.as_text(start, file, encoding), 0
    try:
        while line := text.readline(_MAX_LINE):
            number += 1
            if len(line) == _MAX_LINE:
                raise FormatError(number, f"the line has over {_MAX_LINE:,} characters")
            yield number, _text.plain_typography(line)
    except DAMAGE as error:
        raise FormatError(number + 1, f"the file is damaged from here on: {error}") from None


def format_of_lines(
    start: bytes, format: str | None, encoding: str | None, parse: Parse
) -> str | None:
    """Return "hex" or "other" if the first line of data holds a whole matrix."""
    text = "".join(line for _, line in _lines(start, io.BytesIO(start), encoding))
    if Headings(text).has_slices():
        return None
    for _, line in _hexadecimal.data_lines(text[:_MAX_LINE]):
        if format in (None, "hex") and _hexadecimal.is_one_matrix(line):
            if format is None and not text.startswith("# format: hex"):
                _hexadecimal.refuse_cayley_table(text)
            return "hex"
        if line.strip().isdigit():
            continue
        try:
            (first,) = parse(line, format)
        except ValueError:
            return None
        return "other" if dimension_of(first) == 2 < order_of(first) else None
    return None


def _matrix_on(line: str, kind: str, format: str | None, parse: Parse) -> SignArray:
    if kind == "hex" and _hexadecimal.is_plain(line):
        return SignArray(np.sign(_hexadecimal.matrix_of(1, line.split()).values))
    found = parse(line, "hex" if kind == "hex" else format)
    if len(found) != 1 or dimension_of(found[0]) != 2:
        raise ValueError("this line does not hold one matrix, as those before it do")
    return found[0]


def matrices_by_line(
    start: bytes, file: IO[bytes], kind: str, format: str | None, encoding: str | None, parse: Parse
) -> Iterator[SignArray]:
    remarks: list[str] = []  # the lines since the last matrix, which are judged together
    first = 1
    for number, line in chain(_lines(start, file, encoding), [(0, "")]):
        is_data = any(not data.strip().isdigit() for _, data in _hexadecimal.data_lines(line))
        if not (kind == "hex" and _hexadecimal.is_plain(line)) and Headings(line).has_slices():
            cause = "slices of a higher array cannot follow matrices, one to a line"
            raise FormatError(number, cause)
        if remarks and (is_data or not number or len(remarks) == _MOST_REMARKS):
            text, remarks = "".join(remarks), []
            with _on_line(first):
                parse(text, "hex")
        if is_data:
            with _on_line(number):
                matrix = _matrix_on(line, kind, format, parse)
            yield matrix
        else:
            first = first if remarks else number
            remarks.append("\n" if line.strip().isdigit() else line)  # a number is a label


@contextmanager
def _on_line(first: int) -> Iterator[None]:
    try:
        yield
    except FormatError as error:
        raise FormatError(first + error.line - 1, error.cause) from None
    except ValueError as error:
        raise FormatError(first, str(error)) from None
