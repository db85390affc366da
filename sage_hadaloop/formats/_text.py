"""The one place where a file becomes text."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, NamedTuple

from .._support._limits import LimitError, within_limit

MAX_FILE_BYTES = 2**26
MAX_LINES_AND_LISTS = 2**22
MAX_NESTING = 32

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\f\v", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | {chr(ord(character) + 0xFEE0): character for character in "+0123456789"}  # full width
)
_SPREADSHEET_ERROR = r"#(?:N/A\b|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)"  # a cell, not a comment
_COMMENT = re.compile(rf'"[^"\n]*"|{_SPREADSHEET_ERROR}|((?:#|%|//|```)[^\n]*)')


class FormatError(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause


class TextRow(NamedTuple):
    line: int
    cells: Sequence[str]


def shown(text: object) -> str:
    text = str(text).strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


@contextmanager
def naming(place: object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        kind = LimitError if isinstance(error, LimitError) else ValueError
        raise kind(f"{place}: {error}") from None


def as_text(start: bytes, file: IO[bytes], encoding: str | None) -> IO[str]:
    """Bytes that do not fit become U+FFFD, which is harmless in a remark, and is refused in data."""
    try:
        return io.TextIOWrapper(file, encoding or json.detect_encoding(start), "replace")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None


def check_parts(text: str, subject: str) -> None:
    within_limit(sum(map(text.count, "\n[{")), MAX_LINES_AND_LISTS, subject, "lines and lists")


def decode(content: bytes, encoding: str | None) -> str:
    text = as_text(content, io.BytesIO(content), encoding).read().lstrip("\ufeff")
    check_parts(text, "the input")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FormatError(line, "this is binary data, or text that needs encoding=")
    return text


def plain_typography(text: str) -> str:
    return text if text.isascii() and "\x1a" not in text else text.translate(_TYPOGRAPHY)


def without_comments(text: str) -> str:
    """Drop what follows ``#``, ``%``, ``//`` or a Markdown fence on a line, outside double quotes."""
    return _COMMENT.sub(lambda match: "" if match[1] else match[0], text)


def check_decoded(cell: object, line: int) -> None:
    if isinstance(cell, str) and "\ufffd" in cell:
        raise FormatError(line, "this is not UTF-8; name the code page, as in encoding='cp1252'")


def is_prose(line: str) -> bool:
    """Return whether a line that holds no data may be passed over as a title or a trailer."""
    return bool(re.match(r"""\W{0,3}[^\W\d_]""", line.strip()) or re.search(r"[^\W\d_]{3}", line))
