"""Rewrites other notations for an array as nested lists. Line numbers stay as they are."""

import math
import re

import numpy as np

from .._support._arguments import Array
from ._text import MAX_NESTING, FormatError

_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float)\d{0,3}\(([-+.\de]{1,40})\)")
_TUPLES = re.compile(r"[(\[](?:\s*+\((?:\s*+[-+]?[\d.]++\s*+,?+)++\s*+\)\s*+,?+){2,}+\s*+[)\]]")
_MATLAB = re.compile(r"(?<![\w\]])\[((?:[-+.\de\s,;]|%[^\n\][]*+)++)\]")
_MATLAB_ROW = re.compile(r"[^;\n]++")
_R = re.compile(
    r"structure\(c\((?P<entries>[^()]*+)\),\s*+(?:dim|\.Dim) = c\((?P<sides>[\dL,\s]++)\)\s*+\)"
)
_OCTAVE = re.compile(
    r"^# ndims: \d++\n(?P<sides>[ \d]++)\n(?P<entries>(?: *+[-\d]++\n?+)++)", re.MULTILINE
)
_MAPLE = re.compile(r"Matrix\( *+(\d{1,4}), *+\1, *+(\{\s*+\([^{}]*+\})")
_MAPLE_ENTRY = re.compile(r"\(\s*+(\d{1,4}),\s*+(\d{1,4})\s*+\)\s*+=\s*+([-\w]++)")


def _fail(match: re.Match[str], cause: str) -> FormatError:
    return FormatError(1 + match.string.count("\n", 0, match.start()), cause)


def _listed(entries: Array, source: str) -> str:
    return str(entries.tolist()).replace("'", "") + "\n" * source.count("\n")


def _by_columns(match: re.Match[str]) -> str:
    sides = [int(side) for side in re.findall(r"\d{1,9}", match["sides"])]
    entries = re.findall(r"[^\s,L]++", match["entries"])
    if len(sides) > MAX_NESTING or math.prod(sides) != len(entries):
        raise _fail(match, f"{len(entries)} entries do not fill the sides {sides[:MAX_NESTING]}")
    return _listed(np.array(entries, dtype=object).reshape(sides, order="F"), match[0])


def _by_indices(match: re.Match[str]) -> str:
    n = int(match[1])
    given = {(int(i) - 1, int(j) - 1): entry for i, j, entry in _MAPLE_ENTRY.findall(match[2])}
    # Maple leaves out zeros. A binary Hadamard matrix still has a quarter of its entries.
    if any(not 0 <= k < n for place in given for k in place) or n * n > 4 * len(given):
        raise _fail(match, f"the indices do not fill a matrix of order {n}")
    rows = [[given.get((i, j), "0") for j in range(n)] for i in range(n)]
    return "Matrix(" + _listed(np.array(rows, dtype=object), "").replace(
        "[[", "[[" + "\n" * match[0].count("\n")
    )


def _by_semicolons(match: re.Match[str]) -> str:
    body = re.sub(r"%[^\n]*+", "", match[1])
    body = re.sub(r"\.\.\.[ \t]*+\n", " ", body)
    if sum(bool(row.strip(" \t,")) for row in _MATLAB_ROW.findall(body)) < 2:
        return match[0]
    rows = _MATLAB_ROW.sub(lambda row: f"[{row[0]}]" if row[0].strip(" \t,") else "", body)
    return f"[{rows.replace(';', ' ')}" + "\n" * (match[1].count("\n") - body.count("\n")) + "]"


def as_nested_lists(text: str) -> str:
    text = _SCALAR.sub(r"\1", text)
    if "\\begin" in text:
        return text
    if not re.search(r"\[\s*+\[", text):
        text = _MATLAB.sub(_by_semicolons, text)
    text = _OCTAVE.sub(_by_columns, _R.sub(_by_columns, text))
    text = _MAPLE.sub(_by_indices, text)
    return _TUPLES.sub(lambda match: match[0].translate({40: "[", 41: "]"}), text)
