"""Nested lists as GAP, Python, numpy and Mathematica write them. Nothing is evaluated."""

import re
from collections.abc import Iterator
from itertools import pairwise

from .._support._types import Json
from ._leftovers import pass_over
from ._lines import refuse_gaps
from ._text import MAX_NESTING, FormatError, TextRow, shown

_OPENS_TWICE = re.compile(r"[\[{]\s*[\[{]")
_COMMENT = re.compile(
    r""""[^"\n]*"|'[^'\n]*'|\(\*.*?(?:\*\)|\Z)|/\*.*?(?:\*/|\Z)|(?:#|%|//)[^\n]*""", re.DOTALL
)
_TOKEN = re.compile(r"""\s*("[^"\n]*"|'[^'\n]*'|[\[\]{},]|(?:[-+] *)?[^\s\[\]{},]+|\Z)""")
# Around a list only what leaves its value alone may stand: a name, and a plain constructor.
_TYPE = (
    r"(?:ZZ|QQ|RR|RDF|(?:Integers|Rationals|IntegerRing|RationalField)(?:\(\))?"
    r"|(?:\w++\.)?(?i:u?int|float|double|long|short|s?byte|char)\d*+_?)"
)
_SIZES = rf"(?: *+(?:{_TYPE}|(?:nrows?=|ncols?=)?\d++) *+(?:,|(?=\))))*+"
_BEFORE = re.compile(
    r"(?:(?:\w++(?:\[\])*+ ++){1,5}\w++ *+(?:\[\w*+\] *+)*+= *+"  # a declaration in C or Java
    r"|(?:(?:return|gap>|sage:|>>>|>|In ?\[\d++\]:=?|Out\[\d++\][:=]"
    r"|[\w.]++ *+(?::?=|<-|:(?= *+matrix))) *+)*+)"
    rf"(?:Add *+\( *+\w++ *+,|new {_TYPE}(?: *+\[,*+\])++|{_TYPE}"
    rf"|R?Matrix(?:Space|Algebra|Ring)\({_SIZES}\) *+[(!]|\w++ *+!"
    r"|(?:(?:\w++\.)*+(?:(?:as_?|nd|Immutable|Mutable|Dense|Int|Long|Float|Double|Char|Sign)*"
    r"(?:[mM]atrix|[aA]rray|[tT]ensor)|mat|constant|DataFrame|Loop|LatinSquare"
    rf"|\w+By(?:Cayley|Multiplication)Table|{_TYPE})(?:\{{\w++\}})? *+\({_SIZES} *+(?:data ?=)? *+)*+)"
)
_SIDE = re.compile(r"(?<=[\[(,=]) *+(\d++) *+(?=[\]),])(?!\][:=])")
_AFTER = re.compile(
    r"(?:,\s*+(?:(?:dtype|datatype|storage|order|shape|device|sparse|immutable|nrow|ncol|byrow) ?= ?"
    rf"(?:[\w.]++|'[\w:]*+'|\"[\w:]*+\"|\[\]|\([\d, ]*+\))|{_TYPE}|\d++(?= *+[,)])))*+"
    r"[ )]*+(?:\.(?:astype\([\w.]++\)|(?:reshape|view)\([-\d, ()]++))*+ *+(?:;++|[,:$]|(?=\n)|\Z)"
)
_CLOSING = {"[": "]", "{": "}"}


class Node(list[Json]):
    """A list of nodes or of strings, with the line on which it opens."""

    def __init__(self, line: int) -> None:
        super().__init__()
        self.line = line
        self.commas: list[int] = []  # how many items stand before each


def _grouped(node: Node) -> Node:
    """Rows that touch make a matrix, where commas stand between some rows only, as in Magma."""
    cuts = [0, *node.commas, len(node)]
    is_of_rows = all(isinstance(x, Node) and depth(x) == 1 and not x.commas for x in node)
    if not (is_of_rows and node.commas and all(b - a > 1 for a, b in pairwise(cuts))):
        return node
    whole = Node(node.line)
    for start, end in pairwise(cuts):
        whole.append(Node(node[start].line))
        whole[-1].extend(node[start:end])
    return whole


def without_list_comments(text: str) -> str:
    return _COMMENT.sub(lambda m: m[0] if m[0][0] in "\"'" else "\n" * m[0].count("\n"), text)


def has_lists(text: str) -> bool:
    return bool(_OPENS_TWICE.search(text) and _OPENS_TWICE.search(without_list_comments(text)))


def _parse(text: str, position: int, line: int) -> tuple[Node, int, int]:
    """Return the list that opens at ``position``, and the position and line of its end."""
    stack: list[tuple[Node, str]] = []
    previous = ""
    for match in _TOKEN.finditer(text, position):
        token = match[1]
        line += match[0].count("\n")
        if token in _CLOSING:
            if len(stack) == MAX_NESTING:
                raise FormatError(line, f"lists are nested more than {MAX_NESTING} deep")
            stack.append((Node(line), _CLOSING[token]))
        elif token in ("]", "}"):
            node, closing = stack.pop()
            if token != closing:
                raise FormatError(line, f"{token!r} closes a list that needs {closing!r}")
            if not stack:
                return _grouped(node), match.end(), line
            stack[-1][0].append(node)
        elif token == ",":
            if previous in (",", "[", "{"):
                raise FormatError(line, "an entry is missing before a comma")
            stack[-1][0].commas.append(len(stack[-1][0]))
        elif token:
            refuse_gaps(TextRow(line, [token]))
            quoted = len(token) > 1 and token[0] == token[-1] and token[0] in "\"'"
            stack[-1][0].append(token[1:-1] if quoted else token.replace(" ", ""))
        previous = token
    raise FormatError(stack[-1][0].line, "a list that opens here is never closed")


def _declared_sides(between: str, line: int) -> list[int]:
    """Read what stands before a list. Refuse ``-[[...]]`` and the like, whose value it is not."""
    *earlier, last = between.split("\n")
    before = last.strip()
    above = next((text.strip() for text in reversed(earlier) if text.strip()), "")
    if not before and above.endswith(("(", "*", "^", "=-", "= -")) and above.count("=") < 2:
        before = above
    if len(before) > 200 or not _BEFORE.fullmatch(before):
        raise FormatError(line, f"{shown(before)} before the list is not understood")
    return [int(side) for side in _SIDE.findall(before)]


def _check_gap(between: str, line: int) -> None:
    for offset, text in enumerate(between.split("\n")):
        if re.match(r"\s*+(?:[\]}]|[\[{]\s*+[-+\d])", text):
            raise FormatError(line + offset, f"{shown(text)} stands outside any list of lists")
        if re.search(r"\[[-+\d\s,;.]{8,}+$", text) and between.count("[") > between.count("]"):
            raise FormatError(line + offset, "a list that opens here is never closed")
    pass_over(between, line)


def top_level_lists(source: str) -> Iterator[Node]:
    text, position, line = without_list_comments(source), 0, 1
    while start := _OPENS_TWICE.search(text, position):
        between = text[position : start.start()]
        _check_gap(between.rpartition("\n")[0], line)
        line += between.count("\n")
        sides = _declared_sides(between, line)
        node, end, line = _parse(text, start.start(), line)
        # C and Maple would fill up with zeros.
        if set(sides) - {len(node), len(node[0]) if node else 0}:
            raise FormatError(node.line, f"the list does not have the declared sides {sides}")
        if not (after := _AFTER.match(text, end)):
            rest = text[end : end + 60].split("\n")[0]
            raise FormatError(line, f"{shown(rest)} after the list is not understood")
        position = after.end()
        yield node
    _check_gap(text[position:], line)


def depth(node: Node) -> int:
    return 1 + depth(node[0]) if node and isinstance(node[0], Node) else 1


def innermost(node: Node, levels: int) -> Iterator[Node]:
    """Yield the rows of a node that has ``levels`` levels."""
    if any(isinstance(item, Node) != (levels > 1) for item in node):
        raise FormatError(node.line, "lists and entries are mixed at one level")
    if levels == 1:
        yield node
    else:
        for item in node:
            yield from innermost(item, levels - 1)


def check_sides(node: Node, order: int) -> None:
    if len(node) != order:
        raise FormatError(node.line, f"a list has {len(node)} entries, where {order} are needed")
    for item in node:
        if isinstance(item, Node):
            check_sides(item, order)


def written(rows: Json, brackets: str = "[]", indent: str = "") -> str:
    if not isinstance(rows[0], list):
        return brackets[0] + ", ".join(map(str, rows)) + brackets[1]
    items = (written(row, brackets, indent + " ") for row in rows)
    return brackets[0] + f",\n{indent} ".join(items) + brackets[1]
