"""Refuses a text whose arrays are not what they seem: changed by a later statement, or hidden."""

import re

from ._text import FormatError, shown, without_comments

_PROMPT = r"(?:sage:|gap>|julia>|>+|\.{3,4}:?|In ?\[\d++\]:=?)"
_BOUND = re.compile(
    r"(?<![\w.])([A-Za-z_]\w{0,60}+) *+(?::?=|<-|:(?= *+matrix))(?!=)[^\n=;]{0,80}?(?:[\[{]|\bc\()"
)
_IN_PLACE = (
    r"(?:(?:rescale|swap|permute|set|add_multiple_of)_\w++|(?:transpose|t|neg|mul)_"
    r"|__setitem__|echelonize|fill|sort|reverse|pop|append|insert|remove|extend|resize|put)"
)
_CHANGERS = (
    r"(?:[\w.]*(?:shuffle|fill_diagonal)|Swap\w++|Sort\w*+|Remove|Unbind|\w++(?:Destructive|!)"
    r"|Mult(?:Matrix|Vector)\w*+)"
)
_KEEPERS = r"(?:\w++\.)?(?:(?:as|Immutable)?(?:[mM]atrix|array|tensor)|SignArray|Loop)"


def _changes(name: str) -> re.Pattern[str]:
    name, index = re.escape(name), r"(?:\[[^=\n]{0,80}\]|\([^=\n]{0,80}\)|\{[^=\n]{0,80}\})"
    kept = rf"{_KEEPERS}\((?:\w++, *+)?{name}(?:, *+[\w=.]++)?\)"
    kept += rf"|{name}\.(?:astype|copy|change_ring)\([\w.]*+\)"
    return re.compile(
        rf"(?:^|[;:]|\bdo\b|\bthen\b) *+(?:{_PROMPT} *+)?(?:"
        rf"{name} *+(?::?=|<-|:)(?!=) *+(?!(?:{kept}) *+(?:;|$))[^;\n]*?(?<![\w.]){name}(?!\w)"
        rf"|{name} *+{index}? *+\.?[-+*/^@%]:?="
        rf"|{name} *+{index} *+(?::?=|<-|:)(?!=)"
        rf"|{name}{index}?\.{_IN_PLACE} *+\("
        rf"|{_CHANGERS} *+\( *+~?{name}(?!\w)|\w++ *+\( *+~{name}(?!\w))"
    )


def refuse_changes(text: str) -> None:
    """Refuse a statement that changes an array after it was typed, since nothing here is evaluated."""
    patterns: dict[str, re.Pattern[str]] = {}
    for number, source in enumerate(without_comments(text).split("\n"), 1):
        for name in patterns.keys() & re.findall(r"\w+", source) if patterns else ():
            if len(source) < 1000 and patterns[name].search(source):
                cause = f"{shown(source)} changes {name}, and no statement is evaluated"
                raise FormatError(number, cause)
        if "=" in source or "<-" in source or "matrix" in source:
            for name in _BOUND.findall(source[:1000]):
                if name not in patterns and len(patterns) < 1000:
                    patterns[name] = _changes(name)


_SIGNS = re.compile(r"(?<![\w.])-?1(?:[ \t,;&|]++-?1){3}|(?:\+-|-\+)[-+]{2}|[-+]{2}(?:\+-|-\+)")
_SUMMARY = re.compile(r"\d x \d++ (?:dense|sparse) matrix over")


def _is_graph6(line: str) -> bool:
    """Its first character gives the number of vertices, and so its length."""
    if not (match := re.fullmatch(r"(?:>>graph6<<)?([?-~]{8,}+)", line)):
        return False
    n = ord(match[1][0]) - 63
    return n == 63 or len(match[1]) == 1 - (-n * (n - 1) // 12)


def refuse_hidden_data(text: str) -> None:
    """If a text shows no signs, say where they went."""
    if _SIGNS.search(bare := without_comments(text)):
        return
    for number, (source, plain) in enumerate(zip(text.split("\n"), bare.split("\n")), 1):
        if "-" in source and _SIGNS.search(source):
            raise FormatError(number, "the signs stand in a comment; remove the marks before them")
        if _SUMMARY.search(plain):
            raise FormatError(number, "Sage printed the size but not the entries; print H.str()")
        if _is_graph6(plain):
            raise FormatError(number, "this looks like graph6, which holds no signs")


def refuse_printed_comments(text: str) -> None:
    """R's notebooks put their output behind marks, so that is no remark."""
    if match := re.search(r"^(?:##|#>) *+\[\d++,\]( ++-?1){4,}+ *+$", text, re.MULTILINE):
        line = 1 + text.count("\n", 0, match.start())
        raise FormatError(line, "a printed matrix stands in a comment; remove the marks before it")
