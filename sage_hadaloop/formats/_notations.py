"""Rewrites other notations for an array as nested lists. Line numbers stay as they are."""

import math
import re

import numpy as np

from .._support._types import Array
from ._side_by_side import one_after_another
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
_FLAT = re.compile(r"(\[|\bc\()((?:\s*+[-+]?\d[\d.]*+\s*+,)++\s*+[-+]?\d[\d.]*+\s*+)[\])]")
_WORD = re.compile(r"[-+\w]++")
_QUOTED_WORD = r"""(?:"[-+\w]++"|'[-+\w]++'|[-+]++)"""
_WORDS = re.compile(rf"[\[{{(]((?:\s*+{_QUOTED_WORD}\s*+,)++\s*+{_QUOTED_WORD}?+\s*+)[\]}})]")
_MAPLE_ENTRY = re.compile(r"\(\s*+(\d{1,4}),\s*+(\d{1,4})\s*+\)\s*+=\s*+([-\w]++)")

_TYPED = re.compile(r"\b(?:U?Int|Float|BigInt|Bool)\d{0,3}(?=\[[-+\d\s])")  # as in Julia
_RANGE = re.compile(r"\[ *+(\d{1,3})(?: *+, *+(\d{1,3}))? *+\.\. *+(\d{1,3}) *+\]")
_ROW_ARGUMENT = r"(?:\[[^][()]*+\]|c\([^][()]*+\))"
_ROW_ARGUMENTS = re.compile(
    rf"\b(matrix|rbind|cbind)\(((?:\s*+{_ROW_ARGUMENT}\s*+,)++\s*+{_ROW_ARGUMENT}\s*+)\)"
)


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
    return "Matrix([[" + "\n" * match[0].count("\n") + _listed(np.array(rows, object), "")[2:]


def _by_semicolons(match: re.Match[str]) -> str:
    body = re.sub(r"%[^\n]*+", "", match[1])
    body = re.sub(r"\.\.\.[ \t]*+\n", " ", body)
    if sum(bool(row.strip(" \t,")) for row in _MATLAB_ROW.findall(body)) < 2:
        return match[0]
    rows = _MATLAB_ROW.sub(lambda row: f"[{row[0]}]" if row[0].strip(" \t,") else "", body)
    return f"[{rows.replace(';', ' ')}" + "\n" * (match[1].count("\n") - body.count("\n")) + "]"


def _with_its_size(match: re.Match[str]) -> str:
    """Cut a flat list of n² entries into rows, if its statement gives n."""
    text, entries = match.string, match[2].replace(",", " ").split()
    before = text[max(match.start() - 120, 0) : match.start()].rpartition("\n")[2]
    after = text[match.end() : match.end() + 120].partition("\n")[0]
    n, call = math.isqrt(len(entries)), before + after
    is_a_row = before.rstrip().endswith(("[", "{", "],", "},")) or after.lstrip()[:1] in ("]", "}")
    has_size = before.rstrip().endswith("!") or re.search(rf"[(,=] *+{n} *+[,)]", call)
    if n < 2 or n * n != len(entries) or is_a_row or not has_size:
        return match[0]
    # R fills by columns unless it is told otherwise, and so does numpy in Fortran's order.
    in_r = match[1] == "c(" and not re.search(r"byrow *+= *+T", call)
    by_columns = in_r or re.search(r"order *+= *+.F", call)
    square = np.array(entries, dtype=object).reshape(n, n, order="F" if by_columns else "C")
    return "[" + "\n" * match[0].count("\n") + _listed(square, "")[1:]


def _of_words(match: re.Match[str], of_signs: bool) -> str:
    """Spell out a list of n words of n characters."""
    words = _WORD.findall(match[1])
    before = match.string[max(match.start() - 40, 0) : match.start()]
    is_inner = before.rstrip().endswith(("[", "{", ","))
    is_table = all(len(word) == len(words) for word in words) or not "".join(words).strip("+-")
    is_quoted = match[1].lstrip()[0] in "\"'"
    if of_signs:
        is_table = is_table and not "".join(words).strip("+-01" if is_quoted else "+-")
    if not is_table or min(map(len, words)) < 2 or not (of_signs or is_quoted and not is_inner):
        return match[0]
    rows = _WORD.sub(lambda word: f"[{', '.join(word[0])}]", match[1])
    return "[" + rows.replace('"', "").replace("'", "") + "]"


def _spelled_range(match: re.Match[str]) -> str:
    first, last = int(match[1]), int(match[3])
    step = int(match[2]) - first if match[2] else 1
    return str(list(range(first, last + (1 if step > 0 else -1), step))) if step else match[0]


def _of_arguments(match: re.Match[str]) -> str:
    """Read a call whose arguments are the rows, or for ``cbind`` the columns."""
    listed = "[" + match[2].replace("c(", "[").replace(")", "]") + "]"
    if match[1] == "cbind":
        columns = [re.findall(r"[^\s,]++", row) for row in re.findall(r"\[([^][]*+)\]", listed)]
        if len(set(map(len, columns))) > 1:
            raise _fail(match, "the columns differ in length")
        listed = "[" + "\n" * match[0].count("\n") + _listed(np.array(columns, object).T, "")[1:]
    return f"matrix({listed})"


def _rewritten(text: str, of_signs: bool) -> str:
    text = _SCALAR.sub(r"\1", text)
    if "\\begin" in text:
        return text
    text = _RANGE.sub(_spelled_range, _TYPED.sub("", one_after_another(text)))
    text = _ROW_ARGUMENTS.sub(_of_arguments, _OCTAVE.sub(_by_columns, _R.sub(_by_columns, text)))
    text = _WORDS.sub(lambda match: _of_words(match, of_signs), text)
    if not re.search(r"[\[{]\s*+[\[{]", text):
        text = _MATLAB.sub(_by_semicolons, _FLAT.sub(_with_its_size, text))
    text = _MAPLE.sub(_by_indices, text)
    return _TUPLES.sub(lambda match: match[0].translate({40: "[", 41: "]"}), text)


def as_nested_lists(text: str, of_signs: bool, lines_before: int = 0) -> str:
    try:
        return _rewritten(text, of_signs)
    except FormatError as error:
        raise FormatError(error.line + lines_before, error.cause) from None
