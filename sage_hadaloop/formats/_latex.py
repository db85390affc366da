"""Arrays and tabulars pasted from a paper."""

import re
from collections.abc import Iterator

from ._text import FormatError, Row, shown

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
_NAMED = {
    "textbackslash": "\\",
    "textasciicircum": "^",
    "textasciitilde": "~",
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
}
_ESCAPE = re.compile(rf"\\({'|'.join(_NAMED)})|\\([&%$#_{{}}])|[{{}}]")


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


def _cell(source: str) -> str:
    text = _FONT.sub("", _LAYOUT.sub("", source))
    text = _ESCAPE.sub(lambda match: _NAMED.get(match[1]) or match[2] or "", text).strip()
    return "-1" if re.fullmatch(r"\\(bar|overline) *1|- +1", text) else text


def _skip_columns(text: str, position: int, end: int) -> int:
    """Return the position after a column specification such as ``{c|*{4}{c}}``."""
    level = 0
    for index in range(position, end):
        level += {"{": 1, "}": -1}.get(text[index], 0)
        if not level:
            return index + 1 if index > position else position
    return end


def _rows(body: str, line: int) -> Iterator[Row]:
    for source in _ROW_END.split(body):
        cells = [_cell(cell) for cell in _CELL_END.split(source)]
        if cells != [""]:
            yield Row(line + source.rstrip().count("\n"), cells)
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


def environments(source: str) -> Iterator[list[Row]]:
    """Yield the rows of each innermost array."""
    text = _COMMENT.sub(lambda match: "" if match[1] else match[0], source)
    stack: list[tuple[re.Match[str], int]] = []
    line, position, is_innermost = 1, 0, False
    for match in _BOUNDARY.finditer(text):
        line, position = line + text.count("\n", position, match.start()), match.start()
        if match[1] == "begin":
            stack.append((match, line))
        elif not stack or stack[-1][0][2] != match[2]:
            raise FormatError(line, f"{match[0]} has no beginning")
        else:
            opening, first_line = stack.pop()
            _check_expression(text, opening.start(), match.end(), first_line)
            if is_innermost:
                options = _OPTIONS.match(text, opening.end())
                start = options.end() if options else opening.end()
                if match[2] in ("array", "tabular"):
                    start = _skip_columns(text, start, match.start())
                first_line += text.count("\n", opening.start(), start)
                if not (rows := list(_rows(text[start : match.start()], first_line))):
                    raise FormatError(first_line, "the array is empty")
                yield rows
        is_innermost = match[1] == "begin"
    if stack:
        raise FormatError(stack[-1][1], f"{stack[-1][0][0]} is never closed")
