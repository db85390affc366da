"""Matrices in McKay's hexadecimal: a matrix to a line, or a row to a line."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..hadamard._orthogonality import non_orthogonal_rows
from ._headings import Headings, is_heading
from ._leftovers import pass_over
from ._sign_rows import PLUS, ReadArray, is_sign
from ._text import FormatError, is_prose, shown, without_comments

_HEXADECIMAL = re.compile(r"[0-9a-fA-F\s]++")
_WORD = re.compile(r"(?<!\w)(?!0x)(?=\w*?[^\W\da-fA-F])[^\W\d]{2}|[\u2e80-\U0010ffff]")
_NAMED_ORDER_4 = re.compile(r":(?: ++[0-9a-fA-F]){4}\s*+$")  # a remark, in any other file
_LONGEST_TABLE = 1024
_RULER = re.compile(r"\s*+[-=_*~]{3,}+\s*+")


def data_lines(text: str, is_strict: bool = False) -> Iterator[tuple[int, str]]:
    for line, source in enumerate(without_comments(text).split("\n"), 1):
        if not source.strip() or _RULER.fullmatch(source):
            continue
        if not is_heading(source) and (_HEXADECIMAL.fullmatch(source) or not _is_title(source)):
            yield line, source
        elif is_strict:
            if _NAMED_ORDER_4.search(source):
                raise FormatError(line, f"{shown(source)} has a title and a matrix on one line")
            pass_over(source, line)


def _is_title(source: str) -> bool:
    words = source.split()
    is_in_words = bool(_WORD.search(source)) or (len(words) <= 3 and source.lstrip()[:1] != "0")
    digits = sum(bool(_HEXADECIMAL.fullmatch(word)) for word in words)
    return is_in_words and is_prose(source) and 2 * digits <= len(words)


def _is_label(words: list[str]) -> bool:
    return len(words) == 1 and words[0].isdigit()


def _rows_on_lines(text: str) -> list[tuple[int, list[str]]]:
    """Return the matrices, if every line is one word of w digits and each 4w make a matrix."""
    lines: list[tuple[int, str]] = []
    for line, source in data_lines(text):
        lines.append((line, source.strip()))
        if len(source.split()) > 1 or len(lines[-1][1]) != len(lines[0][1]):
            return []
    digits = "".join(word for _, word in lines)
    if not (is_plain(digits) and digits.strip("01")) or len(lines) % (n := 4 * len(lines[0][1])):
        return []
    return [(lines[i][0], [word for _, word in lines[i : i + n]]) for i in range(0, len(lines), n)]


def _matrices_on_lines(text: str) -> list[tuple[int, list[str]]]:
    lines = [(line, source.split()) for line, source in data_lines(text)]
    if all(_is_label(words) for _, words in lines):
        return lines
    # Our older files mark a matrix of order 1 only by their line on the format.
    marked, is_ours = Headings(text).marked(), text.startswith("# format: hex")
    kept = [(k, words) for k, words in lines if not _is_label(words) or is_ours or k in marked]
    return kept if kept[-1] == lines[-1] else [*kept, lines[-1]]


def is_hexadecimal(text: str) -> bool:
    """Go by the first line of data: n words of about n/4 digits that are not all signs."""
    if _rows_on_lines(text):
        return True
    lines = (source.split() for _, source in data_lines(text))
    words, below = (*islice((w for w in lines if not _is_label(w)), 2), [], [])[:2]
    if len(below) > 1 and all(map(is_sign, below[1:])):
        return False  # the first line is a header
    if len(words) < 2 or not _HEXADECIMAL.fullmatch("".join(words)):
        return False
    if len(words) == 2 and words[0] == words[1]:
        return False  # the size of a matrix that follows
    if max(map(len, words)) > 1:
        return True
    return len(words) <= 4 and sum(word not in "01" for word in words) > len(words) // 4


def refuse_cayley_table(text: str) -> None:
    """
    Refuse lines that were only guessed to be hexadecimal, if they make a table of few symbols.

    The lines of a Latin square of order 4 may be Hadamard matrices. Even those need ``format="hex"``.
    """
    lines = ((k, source.split()) for k, source in data_lines(text))
    rows = list(islice((row for row in lines if not _is_label(row[1])), _LONGEST_TABLE + 1))
    n = len(rows[-1][1]) if rows else 0
    table = [words for _, words in rows[:n]]
    counts = Counter(word for words in table for word in words)
    usual = sum(count for _, count in counts.most_common(n))
    is_latin = 4 * sum(len(set(column)) for column in zip(*table)) >= 3 * n * len(table)
    if n > 1 and len(table) >= max(n - 1, 2) and usual >= counts.total() - 2 and is_latin:
        cause = "this looks like a Cayley table, which read_loops reads"
        advice = 'if each line is a matrix in hexadecimal, pass format="hex"'
        raise FormatError(rows[0][0], f"{cause}; {advice}")


def is_plain(line: str) -> bool:
    return bool(_HEXADECIMAL.fullmatch(line))


def is_one_matrix(line: str) -> bool:
    return len(line.split()) > 2 and is_hexadecimal(line)


def matrix_of(line: int, words: list[str]) -> ReadArray:
    n, width = len(words), (len(words) + 3) // 4
    if not _HEXADECIMAL.fullmatch("".join(words)):
        word = next(word for word in words if not _HEXADECIMAL.fullmatch(word))
        raise FormatError(line, f"{shown(word)} is not hexadecimal")
    if sum(map(len, words)) < n * width // 2:
        raise FormatError(line, f"the words are too short for {n} rows")
    numbers = [int(word, 16) for word in words]
    if max(numbers) >> n:
        raise FormatError(line, f"there are {n} words, but a word has more than {n} bits")
    bits = np.frombuffer("".join(f"{x:0{n}b}" for x in numbers).encode(), np.int8) & 1
    signs = 2 * bits.reshape(n, n) - 1
    # A short word may have lost leading zeros or a digit. Only orthogonality tells which.
    if any(len(word) != width for word in words) and non_orthogonal_rows(signs):
        raise FormatError(line, f"{n} words need {width} hexadecimal digits each")
    return ReadArray([line] * n, np.where(signs > 0, np.int8(PLUS), signs))


def hexadecimal_matrices(text: str) -> Iterator[ReadArray]:
    if not any(list(data_lines(text, is_strict=True))):
        return iter(())
    return (matrix_of(*words) for words in _rows_on_lines(text) or _matrices_on_lines(text))
