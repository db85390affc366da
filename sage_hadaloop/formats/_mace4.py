"""Models as Mace4 and its isofilter print them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from .._support._arguments import Array
from ..loop._tables import check_order
from ._text import FormatError, Row

_MODEL = re.compile(r"\binterpretation\s*\(\s*(\d{1,9})\s*,")
_BINARY = re.compile(
    r"\bfunction\s*\(\s*([^\s(),]{1,80})\s*\(\s*_\s*,\s*_\s*\)\s*,\s*\[([^\][]*)(\]?)"
)
_MODEL_END = re.compile(r"\]\s*\)\s*\.")


def has_models(text: str) -> bool:
    return bool(_MODEL.search(text))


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
    if stray := _BINARY.search(text):
        raise FormatError(
            line + text.count("\n", 0, stray.start()), "this operation is in no model"
        )


def models(source: str, operation: str | None) -> Iterator[list[Row]]:
    text = re.sub(r"%[^\n]*", "", source)
    starts = [*(match.start() for match in _MODEL.finditer(text)), len(text)]
    line = 1 + text.count("\n", 0, starts[0])
    _check_between(text[: starts[0]], 1)
    for start, end in pairwise(starts):
        model = text[start:end]
        n = int(_MODEL.findall(model)[0])
        check_order(n)
        if not (closing := _MODEL_END.search(model)):
            raise FormatError(line, "the model that starts here is cut short")
        _check_between(model[closing.end() :], line + model.count("\n", 0, closing.end()))
        functions = {match[1]: match for match in _BINARY.finditer(model)}
        function = functions[_chosen(list(functions), operation, line)]
        entries: list[str] = []
        lines: list[int] = []
        first = line + model.count("\n", 0, function.start(2))
        for number, part in enumerate(function[2].split("\n"), first):
            entries += part.replace(",", " ").split()
            lines += [number] * (len(entries) - len(lines))
        if not n or len(entries) != n * n or not function[3]:
            raise FormatError(first, f"{function[1]} has {len(entries)} values, not {n * n}")
        domain = set(map(str, range(n)))
        for entry, number in zip(entries, lines):
            if entry not in domain:
                raise FormatError(number, f"{entry[:40]!r} is not in a domain of size {n}")
        yield [Row(lines[i], entries[i : i + n]) for i in range(0, n * n, n)]
        line += model.count("\n")


def written(table: Array, number: int) -> str:
    rows = ",\n".join(" " * 8 + ",".join(map(str, row)) for row in table)
    return (
        f"interpretation( {len(table)}, [number={number}], [\n    function(*(_,_), [\n{rows}])]).\n"
    )
