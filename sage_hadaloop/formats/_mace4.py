"""Models in every form that Mace4 and its interpformat print."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from .._support._types import Array
from ..loop._sage_groups import check_order
from ._grid import Grid
from ._leftovers import pass_over
from ._text import FormatError, TextRow

_SIZE_COMMENT = r"^% Interpretation of size (\d{1,9})"
_MODEL_END = re.compile(r"\]\s*+\)\s*+\.")
_NUMBERS = r"[-\d\s,]"


class _Form(NamedTuple):
    start: str  # of a model, with its size
    binary: str  # an operation, with its ``name`` and ``values``
    rows: Callable[[str], list[list[str]]]  # the values on each line
    marks_relations: bool = True


def _numbers(text: str) -> list[list[str]]:
    return [re.findall(r"[^\s,\][]++", line) for line in text.split("\n")]


def _tabular(text: str) -> list[list[str]]:
    """Each value takes two characters, so from order 11 on they run together."""
    lines = [line.partition("|")[2].rstrip() for line in text.split("\n")]
    is_spaced = all(len(value) <= 2 for line in lines for value in line.split())
    return [
        line.split() if is_spaced else [line[i : i + 2].strip() for i in range(0, len(line), 2)]
        for line in lines
    ]


def _tex(text: str) -> list[list[str]]:
    return [[cell.strip(" \\") for cell in line.split("&")[1:]] for line in text.split("\n")]


def _xml(text: str) -> list[list[str]]:
    return [re.findall(r"<v>([^<]*+)</v>", line) for line in text.split("\n")]


_STANDARD = _Form(
    r"\binterpretation\s*+\(\s*+(\d{1,9})\s*+,",
    r"\bfunction\s*+\(\s*+(?P<name>[^\s(),]{1,80})\s*+\(\s*+_\s*+,\s*+_\s*+\)"
    r"\s*+,\s*+\[(?P<values>[^\][]*+)",
    _numbers,
)
_RAW = _Form(_SIZE_COMMENT, r"^% Function (?P<name>\S{1,80}) / 2 :(?P<values>[^%=]*+)", _numbers)
_FORMS = [
    _Form(  # portable
        r"\[ *+(\d{1,9}),\s*+\[(?: *+\"[^\"\n]*+\" *+,?+)*+\s*+\],\s*+\[\s*+\[\"(?:function|relation)",
        rf"\[\"function\", *+\"(?P<name>[^\n]{{1,80}}?)\", *+2,"
        rf"(?P<values>(?:{_NUMBERS}|\[(?!\")|\](?!,\s*+\[ *+\d++,\s*+\[))*+)",
        _numbers,
    ),
    _RAW,
    _Form(  # tabular
        _SIZE_COMMENT,
        r"^ *+(?P<name>\S{1,80}) : *+\n\s*+\|[ \d]*+\n\s*+-++\+-++(?P<values>(?:\s*+\d++ \|[^\n]*+)*+)",
        _tabular,
        marks_relations=False,
    ),
    _Form(
        r"\\begin\{table\}\[H\] *+\\centering % size (\d{1,9})",
        r"^(?P<name>\S{1,80}): &[^\n]*+\n\s*+\\hline(?P<values>(?:\s*+\d++ &[^\n]*+)++)",
        _tex,
        marks_relations=False,
    ),
    _Form(
        r"<interp size=\"(\d{1,9})\"",
        r"<op2 type=\"function\">\s*+<sym><!\[CDATA\[(?P<name>[^\n]{1,80}?)\]\]>"
        r"(?P<values>(?:[^<]|<(?!/?op))*+)",
        _xml,
    ),
]
_COOKED = re.compile(r"^(\S{1,80}?)\((\d{1,9}),(\d{1,9})\) = (\S{1,9})\.$", re.MULTILINE)


def _uncooked(text: str) -> str:
    """Rewrite the lines ``*(0,1) = 1.`` in the raw form. Mace4 prints them in order."""
    if not re.search(_SIZE_COMMENT, text, re.MULTILINE) or not _COOKED.search(text):
        return text
    kept = "\n".join(x if x[:1] == "%" or _COOKED.fullmatch(x) else "" for x in text.split("\n"))
    return _COOKED.sub(lambda m: f"% Function {m[1]} / 2 : " * (m[2] == m[3] == "0") + m[4], kept)


def _form(text: str) -> _Form | None:
    if re.search(_STANDARD.start, re.sub(r"%[^\n]*+", "", text)):
        return _STANDARD
    # The raw form shows itself even without the line that gives the size.
    started = (form for form in _FORMS if form is _RAW or re.search(form.start, text, re.MULTILINE))
    return next((form for form in started if re.search(form.binary, text, re.MULTILINE)), None)


def has_models(text: str) -> bool:
    return _form(_uncooked(text)) is not None


def _chosen(names: list[str], operation: str | None, line: int) -> str:
    products = [name for name in names if name not in ("/", "\\")] or names
    if operation is None and len(products) == 1:
        return products[0]
    if operation is not None and operation in names:
        return operation
    if not names:
        raise FormatError(line, "the model has no binary operation")
    listed = ", ".join(names)
    raise FormatError(line, f"the model has the operations {listed}; choose one with operation=")


def _check_between(text: str, line: int) -> None:
    if stray := re.search(_STANDARD.binary, text):
        line += text.count("\n", 0, stray.start())
        raise FormatError(line, "this operation is in no model")
    pass_over(text, line)


def _model(form: _Form, text: str, line: int, operation: str | None) -> Grid:
    size = re.match(form.start, text)
    check_order(int(size[1]) if size else 1)
    if form is _STANDARD:
        if not (closing := _MODEL_END.search(text)):
            raise FormatError(line, "the model that starts here is cut short")
        _check_between(text[closing.end() :], line + text.count("\n", 0, closing.end()))
    functions = {}
    for match in re.finditer(form.binary, text, re.MULTILINE):
        rows = form.rows(match["values"])
        values = {value for row in rows for value in row}
        if form.marks_relations or not (values <= {"0", "1"} and sum(map(len, rows)) > 4):
            if (name := match["name"].replace("\\\\", "\\")) in functions:
                raise FormatError(line, f"the model has the operation {name} twice")
            functions[name] = match.start("values"), rows
        end = match.end()
    name = _chosen(list(functions), operation, line)
    if form is not _STANDARD and not re.search("elation|unction", text[end:]):
        pass_over(text[end:], line + text.count("\n", 0, end))
    first = line + text.count("\n", 0, functions[name][0])
    cells = [(k, value) for k, row in enumerate(functions[name][1], first) for value in row]
    n = int(size[1]) if size else round(len(cells) ** 0.5)
    if not n or len(cells) != n * n:
        raise FormatError(first, f"{name} has {len(cells)} values, not {n * n}")
    domain = set(map(str, range(n)))
    for number, value in cells:
        if value not in domain:
            raise FormatError(number, f"{value[:40]!r} is not in a domain of size {n}")
    parts = (cells[i : i + n] for i in range(0, n * n, n))
    return Grid([TextRow(part[0][0], [value for _, value in part]) for part in parts])


def models(source: str, operation: str | None) -> Iterator[Grid]:
    text = _uncooked(source)
    if (form := _form(text)) is None:
        return
    if form is _STANDARD:
        text = re.sub(r"%[^\n]*+", "", text)
    starts = [match.start() for match in re.finditer(form.start, text, re.MULTILINE)] or [0]
    line = 1 + text.count("\n", 0, starts[0])
    _check_between(text[: starts[0]], 1)
    for start, end in pairwise([*starts, len(text)]):
        yield _model(form, text[start:end], line, operation)
        line += text.count("\n", start, end)


def written(table: Array, number: int) -> str:
    rows = ",\n".join(" " * 8 + ",".join(map(str, row)) for row in table)
    heading = f"interpretation( {len(table)}, [number={number}], ["
    return f"{heading}\n    function(*(_,_), [\n{rows}])]).\n"
