"""Arrays and tabulars pasted from a paper."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..hadamard._orthogonality import non_orthogonal_rows
from ._leftovers import pass_over
from ._lines import side_by_side
from ._text import MAX_NESTING, FormatError, TextRow, shown

_BOUNDARY = re.compile(r"\\(begin|end)\s*\{(array|tabular|(?:[pbBvV]|p?small)?matrix\*?)\}")
_COMMENT = re.compile(r"\\.|(%[^\n]*)")
_OPTIONS = re.compile(r"\s*(?:\[\w\]\s*)?")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\cr\b")
_CELL_END = re.compile(r"(?<!\\)&")
_LAYOUT = re.compile(
    r"\\(?:hline|hdashline|toprule|midrule|bottomrule|q?quad)\b|\\[,;:! ]|(?<!\\)[$~]"
    r"|\\multicolumn\{1\}\{[^{}]{0,40}\}|\\(?:cline|[hv]?phantom|hspace)\{[^{}]{0,40}\}"
)
_FONT = re.compile(r"\\(?:math(?:bf|rm|it|tt|sf)|text(?:bf|rm|it|tt)?|bf|mbox)\b")
_NAMED = {"textbackslash": "\\", "textasciicircum": "^", "textasciitilde": "~"}
_NAMED |= {"textless": "<", "textgreater": ">", "textbar": "|"}
_ACCENTS = "bar|overline|underline|hat|widehat|tilde|widetilde|dot|ddot|check|breve|acute|grave|vec"
# An accent keeps its braces, which tell \bar{a}b from \bar{ab}.
_ESCAPE = re.compile(
    rf"\\({'|'.join(_NAMED)})|\\([&%$#_{{}}])|[{{}}]"
    rf"|(?P<accent>\\(?:{_ACCENTS}))(?![A-Za-z]) *+(?:\{{(?P<group>[^{{}}]*+)\}}|(?P<letter>\w))"
)
_DELIMITER = r"(?:\\(?:left|right|[bB]igg?[lr]?)\s*+)?(?:[][().|]|\\[{}|])"
_BLOCK = re.compile(rf"([-+]?)\s*+(?:{_DELIMITER})?\s*+\0(\d++)\0\s*+(?:{_DELIMITER})?")
_OPENED = re.compile(r"(?:\(|(?<!\\)\[)\s*+\Z")
_NEGATED = {"1": "-1", "+1": "-1", "-1": "1", "+": "-", "-": "+", r"\bar{1}": "1"}


# Between an array and the relation or the start of the formula before it, and right after it.
_FORMULA_START = re.compile(
    r"=|\$|\\\[|&|\\\\|\\equiv|\\sim|\\q?quad|\\begin\{\w+\*?\}|\n\n|[,.:;] "
)
_OPERATOR_BEFORE = re.compile(r"(?<![A-Za-z])-|-\s*+\\|\\otimes|\\oplus")
_OPERATOR_AFTER = re.compile(
    r"\s*+(?:\\right\s*+\\?\S|[)\]])?+\s*+(\^|'|\\otimes|\\oplus|\\cdot|\\times)"
)


def has_latex(text: str) -> bool:
    return bool(_BOUNDARY.search(text))


def _unescaped(match: re.Match[str]) -> str:
    if match["accent"]:
        return f"{match['accent']}{{{(match['letter'] or match['group']).strip()}}}"
    return _NAMED.get(match[1]) or match[2] or ""


def _cell(source: str) -> str:
    text = _ESCAPE.sub(_unescaped, _FONT.sub("", _LAYOUT.sub("", source))).strip()
    return "-1" if re.fullmatch(r"- +1", text) else text


def _skip_columns(text: str, position: int, end: int) -> int:
    """Return the position after a column specification such as ``{c|*{4}{c}}``."""
    level = 0
    for index in range(position, end):
        level += {"{": 1, "}": -1}.get(text[index], 0)
        if not level:
            return index + 1 if index > position else position
    return end


def _rows(body: str, line: int) -> Iterator[TextRow]:
    for source in _ROW_END.split(body):
        cells = [_cell(cell) for cell in _CELL_END.split(source)]
        if cells != [""]:
            yield TextRow(line + source.rstrip().count("\n"), cells)
        line += source.count("\n")


def _check_expression(text: str, start: int, end: int, line: int) -> None:
    """Refuse a sign, a power or a product around an array, since its value is then another."""
    before = _FORMULA_START.split(text[max(start - 60, 0) : start])[-1]
    before = before.rpartition("\n")[2] or before
    is_formula = not re.search(r"(?<![\\A-Za-z])[A-Za-z]{3}", before)
    if is_formula and _OPERATOR_BEFORE.search(before):
        raise FormatError(line, f"{shown(before)} before the array changes its value")
    if after := _OPERATOR_AFTER.match(text, end):
        raise FormatError(line, f"{shown(after[1])} after the array changes its value")


class _Array(NamedTuple):
    rows: list[TextRow]  # a cell names each array inside it, by its number between two zero bytes
    inner: list["_Array"]
    is_bracketed: bool
    span: tuple[int, int, int]  # its start, its end and its first line


def _block(cell: str, array: _Array, line: int) -> list[TextRow]:
    if "\0" not in cell:
        return [TextRow(line, [cell])]
    if not (match := _BLOCK.fullmatch(cell)):
        raise FormatError(line, "a block has something other than a sign beside it")
    rows = _assembled(array.inner[int(match[2])])
    if match[1] != "-":
        return rows
    return [TextRow(row.line, [_NEGATED.get(c, f"-({c})") for c in row.cells]) for row in rows]


def _assembled(array: _Array) -> list[TextRow]:
    """Return the rows of an array, with its blocks in their places."""
    rows = []
    for line, cells in array.rows:
        blocks = [_block(cell, array, line) for cell in cells]
        if len({len(block) for block in blocks}) > 1:
            raise FormatError(line, "the blocks of this row are not equally tall")
        rows += side_by_side(blocks)
    return rows


def _is_block_matrix(array: _Array) -> bool:
    """Without brackets, an array may only lay out others. Orthogonal rows show that it does not."""
    if array.is_bracketed:
        return True
    try:
        rows = [row.cells for row in _assembled(array)]
    except FormatError:
        return False
    if any(len(row) != len(rows) or not set(row) <= set(_NEGATED) for row in rows):
        return False
    signs = [[-1 if _NEGATED[cell] in "+1" else 1 for cell in row] for row in rows]
    return non_orthogonal_rows(np.array(signs)) is None


def _tables(array: _Array, text: str) -> Iterator[list[TextRow]]:
    _check_expression(text, *array.span)
    if not array.inner or _is_block_matrix(array):
        yield _assembled(array)
    else:
        for line, cells in array.rows:
            pass_over(" & ".join(cell for cell in cells if "\0" not in cell), line)
        for inner in array.inner:
            yield from _tables(inner, text)


def _closed(opening: re.Match[str], line: int, end: re.Match[str], inner: list[_Array]) -> _Array:
    text, kind = opening.string, opening[2]
    options = _OPTIONS.match(text, opening.end())
    start = options.end() if options else opening.end()
    if kind in ("array", "tabular"):
        start = _skip_columns(text, start, end.start())
    first_line, body = line + text.count("\n", opening.start(), start), []
    for k, (inner_start, inner_end, _) in enumerate(array.span for array in inner):
        line_ends = "\n" * text.count("\n", inner_start, inner_end)
        body += [text[start:inner_start], f"\0{k}\0", line_ends]
        start = inner_end
    if not (rows := list(_rows("".join([*body, text[start : end.start()]]), first_line))):
        raise FormatError(first_line, "the array is empty")
    before = text[max(opening.start() - 40, 0) : opening.start()]
    is_bracketed = kind[0] in "pbBvV" or _OPENED.search(before)
    return _Array(rows, inner, bool(is_bracketed), (opening.start(), end.end(), line))


def environments(source: str) -> Iterator[list[TextRow]]:
    """Yield the rows of each array. A block matrix is one array."""
    text = _COMMENT.sub(lambda match: "" if match[1] else match[0], source)
    stack: list[tuple[re.Match[str], int, list[_Array]]] = []
    line, position, outside = 1, 0, 0
    for match in _BOUNDARY.finditer(text):
        line, position = line + text.count("\n", position, match.start()), match.start()
        if match[1] == "begin":
            if len(stack) == MAX_NESTING:
                raise FormatError(line, f"arrays are nested more than {MAX_NESTING} deep")
            if not stack:
                pass_over(text[outside:position], line - text.count("\n", outside, position))
            stack.append((match, line, []))
        elif not stack or stack[-1][0][2] != match[2]:
            raise FormatError(line, f"{match[0]} has no beginning")
        else:
            opening, first_line, inner = stack.pop()
            array = _closed(opening, first_line, match, inner)
            if stack:
                stack[-1][2].append(array)
            else:
                outside = match.end()
                yield from _tables(array, text)
    if stack:
        raise FormatError(stack[-1][1], f"{stack[-1][0][0]} is never closed")
    pass_over(text[outside:], 1 + text.count("\n", 0, outside))
