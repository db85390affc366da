"""
Finds an array in text by its shape, whatever its symbols. Remarks are not square.

A square has side 4 or more, and may lack a row or have a damaged cell. One of side 2 or 3 counts only
if it is a table that we would read.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

Cells = Sequence[str]

_MARKUP = re.compile(r"</?[A-Za-z][^<>]{0,80}+>|\\(?:hline|cr|(?:begin|end)\{\w++\})|\\\\")
_FINE = re.compile(
    r"(?:\([\d, ]{3,99}+\)){2,}+|\d++(?::\d++)++|[^\s,;:|&()\[\]{}\"'`$\u2500-\u257f]++"
)
_COARSE = re.compile(r"(?:\([^()]{1,40}+\)|[^\s,;|&\[\]\"])++")  # here (1,2) is one symbol
_ROW_END = re.compile(r"(?<=[\])}]),?+ *+(?=[\[({])|;|\\\\|</tr>")
_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++|/\d++)?")
_HEXADECIMAL = re.compile(r"(?:0[xX]|[xX])?([0-9A-Fa-f]++)[hHLlUu]{0,3}")
_SIGNS = ({"1", "-1"}, {"+1", "-1"}, {"+", "-"})


def cells_of(line: str, pattern: re.Pattern[str] = _FINE) -> list[str]:
    return pattern.findall(_MARKUP.sub(" ", line))


def _nearly(k: int) -> int:
    return k - max(1, k // 4)


def _is_diagonal(rows: Sequence[Cells]) -> bool:
    return not any(x.strip("-0.") for i, row in enumerate(rows) for x in (*row[:i], *row[i + 1 :]))


def _has_few_symbols(rows: Sequence[Cells], k: int) -> bool:
    """A sorted list, a repeated pattern and a list of mostly zeros have few symbols too."""
    cells = [cell for row in rows for cell in row]
    counts = [count for _, count in Counter(cells).most_common()]
    is_mixed = len(list(groupby(cells))) > len(counts) and len(set(map(tuple, rows))) > k // 2
    are_few = is_mixed and counts[1] >= _nearly(k) and sum(counts[:k]) >= len(cells) - 1
    return are_few and not _is_diagonal(rows)


def _is_small_table(rows: Sequence[Cells]) -> bool:
    k, symbols = len(rows), {cell for row in rows for cell in row}
    is_latin = len(symbols) == k and all(len(set(line)) == k for line in (*rows, *zip(*rows)))
    return k > 1 and all(len(row) == k for row in rows) and (is_latin or symbols in _SIGNS)


def _are_rows(words: Cells) -> bool:
    """Return whether words of k characters are about k rows, of two symbols or of a Latin square."""
    k, distinct = len(words[0]), set(words)
    if k < 4:
        return _is_small_table(words) and (k == 3 or not "".join(words).strip("+-"))
    two = {symbol for symbol, _ in Counter("".join(words)).most_common(2)}
    kinds = Counter(frozenset(word) for word in distinct if len(set(word)) == k)
    return max([sum(set(word) <= two for word in distinct), *kinds.values()]) >= _nearly(k)


def _are_hexadecimal_rows(digits: Cells) -> bool:
    """Decimal numbers and single letters are common in remarks, so those must be orthogonal."""
    k, text = len(digits), "".join(digits)
    width = max(map(len, digits), default=0)
    if k < 4 or abs(k - 4 * width) > (width > 1) * width:
        return False
    if width > 1 and not (text.isdigit() or text.isalpha()) and len(text) >= k * width - 1:
        return True
    rows = [int(word, 16) for word in digits]
    balanced = sum((a ^ b).bit_count() == 2 * width for a, b in zip(rows, rows[1:] + rows[:1]))
    return balanced >= k - 2 * (k > 8) and not (k == 4 and text.isdigit() and rows == sorted(rows))


def _among_words(words: Cells) -> bool:
    by_length = defaultdict(list)
    for word in words:
        by_length[len(word)].append(word)
    matches = map(_HEXADECIMAL.fullmatch, words)
    return any(len(same) >= _nearly(k) and _are_rows(same) for k, same in by_length.items()) or any(
        _are_hexadecimal_rows([match[1] for match in run if match])
        for _, run in groupby(matches, bool)
    )


def _is_flat(cells: Cells, orders: set[int]) -> bool:
    """Return whether about k² cells in a row make a square."""
    counts = Counter(cells)
    marks = "".join("x" if counts[cell] > 1 else " " for cell in cells)
    spans = [match.span() for match in re.finditer("x++(?: x++)?", marks)]
    for start, end in {*spans, (max(len(cells) - 4, 0), len(cells))}:
        k = round(math.sqrt(end - start))
        rows = [cells[i : min(i + k, end)] for i in range(start, end, max(k, 1))]
        if k > 3 and abs(end - start - k * k) <= 1 + k // 8 and _has_few_symbols(rows, k):
            return True
        is_likely = k in orders or (k == 3 and len(set(cells[start:end])) == 3)
        if k <= 3 and is_likely and _is_small_table(rows):
            return True
    return False


def _is_block(lines: list[list[str]]) -> bool:
    """An entry is a number, or a symbol that stands in several rows and columns. A label is neither."""
    places = {(cell, i - len(line)) for line in lines for i, cell in enumerate(line)}
    columns = Counter(cell for cell, _ in places)
    rows_with = Counter(cell for line in lines for cell in set(line))

    def is_entry(cell: str) -> bool:
        return min(columns[cell], rows_with[cell]) > 1 or bool(_NUMBER.fullmatch(cell))

    runs = ([list(run) for are, run in groupby(line, is_entry) if are] for line in lines)
    longest = [max(found, key=len) for found in runs if found]
    width = Counter(map(len, longest)).most_common(1)[0][0] if longest else 0
    for k in (width, width - 1):  # the labels may be entries too
        rows = [row[-k:] for row in longest if k <= len(row) <= width + 1]
        if k < 4:
            is_bare = all(len(line) <= k + 1 for line in lines[1:])
            if is_bare and _is_small_table(rows[-k:]):
                return True
        elif len(rows) >= _nearly(k) or (len(rows) > 3 and k % len(rows) == 0):
            is_numeric = len(rows) >= k and all(map(_NUMBER.fullmatch, rows[-1]))
            parts = (rows, rows[1:], rows[:-1]) if len(rows) > k else (rows,)
            if any(_has_few_symbols(x, k) for x in parts) or (
                is_numeric and not _is_diagonal(rows)
            ):
                return True
    return False


def _blocks(lines: Sequence[list[str]]) -> Iterator[tuple[int, list[list[str]]]]:
    """Yield the runs of lines that are about as long, and share their symbols or hold numbers."""
    start = 0
    block: list[list[str]] = []
    for i, line in enumerate(lines):
        if len(line) < 2 or not "".join(line).strip("-=+") and len(line[0]) > 2:
            continue  # a ruler may stand between two rows
        above = block[-1] if block else []
        known, pair = set(above) & set(line), (above, line)
        shared = max(sum(x in known for x in cells) for cells in pair)
        numbers = min(len(list(filter(_NUMBER.fullmatch, cells))) for cells in pair)
        shorter, longer = sorted(map(len, pair))
        if (
            not above
            or longer - shorter > min(4, shorter - 1)
            or 2 * max(shared, numbers) < shorter
        ):
            yield start, block
            start, block = i, []
        block.append(line)
    yield start, block


def first_square(lines: Sequence[str], orders: set[int]) -> int | None:
    """Return where a square begins in consecutive lines. Arrays of these ``orders`` were read."""
    fine = [cells_of(line) for line in lines]
    for i, (line, cells) in enumerate(zip(lines, fine)):
        parts = [cells_of(part) for part in _ROW_END.split(line)]
        if (
            _among_words(cells)
            or any(_is_flat(x, orders) for x in (cells, cells_of(line, _COARSE)))
            or any(_is_flat(word, set()) for word in cells if len(word) > 8)
            or (len(parts) > 1 and any(_is_block(block) for _, block in _blocks(parts)))
        ):
            return i
    for reading in (fine, [cells_of(line, _COARSE) for line in lines]):
        for start, block in _blocks(reading):
            wrapped = [cell for line in block for cell in line]
            if len(block) > 1 and (_is_block(block) or _is_flat(wrapped, set())):
                return start
    filled = [i for i, cells in enumerate(fine) if cells]
    for word_of in (lambda i: fine[i][-1], lambda i: max(fine[i], key=len)):
        for _, run in groupby(filled, lambda i: len(word_of(i))):  # noqa: B023
            if len(same := list(run)) > 1 and _among_words(list(map(word_of, same))):
                return same[0]
    return None
