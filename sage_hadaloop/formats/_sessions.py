"""Finds the arrays in a pasted session, among other commands and answers. Lines keep their numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ._leftovers import pass_over
from ._lists import has_lists
from ._notations import as_nested_lists
from ._text import without_comments

_PROMPT = re.compile(r"\s*+(?:sage:|gap>|julia>|>>>|In ?\[\d++\]:=?|>>?+(?= *+#?[A-Za-z]))")
_CONTINUATION = re.compile(r"\s*+(?:\.{3,4}:?|>)(?= |$)")
_ANSWER_MARK = re.compile(r"\s*+Out\[\d++\][:=]")
_LABEL = re.compile(r"\[\d*+,\d*+\]")  # as R prints it
_ENTRY = re.compile(r"(?:-(?=\d))?\w++(?:\.\d*+)?|(?<!\w)[-+](?![\w>])")

IsData = Callable[[Sequence[str]], bool]


def are_signs(entries: Sequence[str]) -> bool:
    """Zeros do not count, so that neither H·Hᵀ nor a Smith form is taken for bits."""
    values = [entry.rstrip("0").rstrip(".") if "." in entry else entry for entry in entries]
    signs = sum(value in ("1", "-1", "+", "-", "True", "TRUE") for value in values)
    return signs > 1 and 2 * signs >= sum(x not in ("0", "", "False", "FALSE") for x in values)


def are_symbols(entries: Sequence[str]) -> bool:
    """A table has the square of its number of symbols as entries, and perhaps a few words more."""
    return len(entries) >= 4 and len(set(entries)) ** 2 <= 2 * len(entries) + 8


class _Part(NamedTuple):
    is_command: bool
    lines: list[str]


def _parts(text: str) -> Iterator[_Part]:
    part, depth = _Part(False, []), 0
    for line in text.split("\n"):
        mark = _CONTINUATION.match(line) if depth > 0 else None
        if mark is None and (mark := _PROMPT.match(line)):
            yield part
            part, depth = _Part(True, []), 0
        elif depth <= 0 and part.is_command:
            yield part
            part, mark = _Part(False, []), _ANSWER_MARK.match(line)
        part.lines.append(line[mark.end() :] if mark else line)
        if part.is_command:
            depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
    yield part


def entries_in(text: str) -> list[str]:
    """Return the entries of the nested lists, or if there are none, of all lines."""
    if has_lists(text):
        start = re.search(r"[\[{]\s*+[\[{]", text)
        text = text[start.start() if start else 0 : max(text.rfind("]"), text.rfind("}"))]
    return _ENTRY.findall(_LABEL.sub("", text))


def arrays_of_session(text: str, is_data: IsData) -> str:
    """Blank out all that holds no array, and each answer that repeats an array of a command."""
    parts = [part for part in _parts(text) if part.lines]
    if not any(part.is_command for part in parts):
        return text
    typed, kept, passed = set(), {}, []
    starts = accumulate((len(part.lines) for part in parts), initial=0)
    for k, (part, start) in enumerate(zip(parts, starts)):
        listed = as_nested_lists("\n".join(part.lines), is_data is are_signs, start)
        is_tall = not part.is_command and sum(bool(_ENTRY.search(line)) for line in part.lines) > 1
        entries = tuple(entries_in(listed))
        if (has_lists(listed) or is_tall) and is_data(entries) and entries not in typed:
            kept[k] = listed
            if part.is_command:
                typed.add(entries)
        elif entries not in typed:
            passed.append((start + 1, part))
    if not kept:
        return text
    for start, part in passed:
        pass_over(without_comments("\n".join(part.lines)), start)
    if any(map(has_lists, kept.values())):  # then rows in brackets make a list too
        kept = {k: listed if has_lists(listed) else f"[{listed}]" for k, listed in kept.items()}
    return "\n".join(kept.get(k, "\n" * (len(part.lines) - 1)) for k, part in enumerate(parts))
