"""The versioned JSON files, which keep everything."""

import json
import math
import re
from collections.abc import Callable, Hashable, Iterator
from itertools import pairwise

import numpy as np

from .._support._arguments import array_dimension, integer
from .._support._limits import within_limit
from .._support._shipped import check_version
from .._support._types import Json
from ..hadamard._display import sign_rows
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._sign_array import SignArray
from ..loop._interface import name_of, restored_loop, symbols_of, table_of
from ..loop._parent import Loop
from ._text import MAX_NESTING, FormatError, check_decoded, shown

VERSION = 1
_SPACE = re.compile(r"\s*+")
_OPENING = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"[^"]*+(?:"\s*+(?::|\Z)|\Z)')
_OURS_BELOW_COMMENTS = re.compile(r'(?:\s*+(?://|#).*+)++\s*+\{\s*+"format": *+"sage-hadaloop')
_FENCED = re.compile(r"^```\w*+[ \t]*+\n(\s*+(?:\[\s*+)?\{\s*+\".*?)^```", re.MULTILINE | re.DOTALL)


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text) or _OURS_BELOW_COMMENTS.match(text))


def between_fences(text: str) -> list[str]:
    """Cut Markdown at its blocks of JSON. Each part keeps the numbers of its lines."""
    cuts = [place for match in _FENCED.finditer(text) for place in match.span(1)][:200]
    return ["\n" * text.count("\n", 0, a) + text[a:b] for a, b in pairwise([0, *cuts, len(text)])]


def _written(kind: str, items: list[Json]) -> str:
    body = ",\n".join(f" {json.dumps(item)}" for item in items)
    return f'{{"format": "sage-hadaloop {kind}", "version": {VERSION}, "{kind}": [\n{body}\n]}}\n'


def _parsed(text: str) -> Json:
    for line, source in enumerate(text.split("\n"), 1):
        check_decoded(source, line)
    try:
        # Several values, such as one to a line, make a list.
        values: list[Json] = []
        end, decoder = 0, json.JSONDecoder()
        while (start := _SPACE.match(text, end).end()) < len(text) or not values:  # type: ignore[union-attr]
            value, end = decoder.raw_decode(text, start)
            values.append(value)
        return values[0] if len(values) == 1 else values
    except json.JSONDecodeError as error:
        cause = "it allows no comments" if text.startswith(("//", "#"), error.pos) else error.msg
        raise FormatError(error.lineno, f"this is not valid JSON: {cause}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def _is_word(value: Json) -> bool:
    return not isinstance(value, dict | list) and not re.search(r"[\s\[,]", str(value))


def _parts_of(data: Json, key: str, sizes: set[int], depth: int) -> Iterator[tuple[str, str]]:
    """Yield each list and each string with its key. The plain values of an object make one line."""
    within_limit(depth, MAX_NESTING, "the JSON", "levels of nesting")
    if isinstance(data, dict):
        shapes = (v if isinstance(v, list) and len(v) == 2 else [v] for v in data.values())
        sizes = {x for shape in shapes for x in shape if type(x) is int}
        yield key, " ".join(str(value) for value in data.values() if _is_word(value))
        for name, value in data.items():
            if not _is_word(value):
                yield from _parts_of(value, f"{key}.{name}" if key else name, sizes, depth + 1)
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        for item in data:
            yield from _parts_of(item, key, set(), depth + 1)
    elif isinstance(data, list) and data:
        n = math.isqrt(len(data))
        is_flat = n * n == len(data) > 1 and n in sizes and isinstance(data[0], int | float)
        rows = [data[i : i + n] for i in range(0, n * n, n)] if is_flat else data
        yield key, json.dumps(rows, ensure_ascii=False)
    else:
        yield key, str(data)


def foreign_lists(text: str) -> list[tuple[str, str]] | None:
    """Return the keys, each with its value as text. For our own files, return None."""
    data = _parsed(text)
    if isinstance(data, dict) and str(data.get("format")).startswith("sage-hadaloop"):
        return None
    return list(_parts_of(data, "", set(), 0))


def _items(text: str, kind: str, build: Callable[[Json], Json]) -> Json:
    data = _parsed(text)
    if not isinstance(data, dict) or data.get("format") != f"sage-hadaloop {kind}":
        raise ValueError(f'this JSON does not have "format": "sage-hadaloop {kind}"')
    version = data.get("version")
    if type(version) is not int or version < 1 or not isinstance(data.get(kind), list):
        raise ValueError(f'this JSON needs a positive "version" and a list of "{kind}"')
    check_version(version, VERSION, "this JSON")
    found = []
    for i, item in enumerate(data[kind]):
        try:
            found.append(build(item))
        except KeyError as error:
            raise ValueError(f"item {i} of the {kind} has no {error}") from None
        except (TypeError, ValueError, RecursionError) as error:
            raise ValueError(f"item {i} of the {kind}: {error}") from None
    return found


def _array(item: Json) -> SignArray:
    n, d = integer(item["order"], "the order", 1), array_dimension(item["dimension"])
    rows = item["rows"]
    if any(len(row) != n for row in rows) or not rows or len(rows) != n ** (d - 1):
        raise ValueError(f"the rows do not fill an array of order {n} and dimension {d}")
    text = "".join(rows)
    if text.count("+") + text.count("-") != len(text):
        raise ValueError("a row holds something other than + and -")
    negative = np.frombuffer(text.encode(), np.uint8) == ord("-")
    return SignArray((1 - 2 * negative.astype(np.int8)).reshape((n,) * d))


def _symbol(value: Json) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_symbol, value))
    if type(value) not in (int, str):
        raise ValueError(f"a symbol must be an integer, a string or a list, not {shown(value)}")
    return value


def _loop(item: Json) -> Loop:
    plain, symbols = Loop(item["table"]), [_symbol(symbol) for symbol in item["symbols"]]
    if symbols_of(plain) != tuple(range(len(symbols))) or len(set(symbols)) != len(symbols):
        raise ValueError("the table must hold the positions of distinct symbols, the identity at 0")
    rows = [[symbols[i] for i in row] for row in table_of(plain)]
    return restored_loop(rows, symbols, item["name"])


def _storable(symbol: object) -> Json:
    if isinstance(symbol, tuple):
        return [_storable(part) for part in symbol]
    return symbol if isinstance(symbol, int | str) else str(symbol)


def arrays_in(text: str) -> list[SignArray]:
    return _items(text, "arrays", _array)


def loops_in(text: str) -> list[Loop]:
    return _items(text, "loops", _loop)


def _stored(array: SignArray, mark: str) -> Json:
    n, d = order_of(array), dimension_of(array)
    notes = {"note" if x.startswith("PARTIAL") else "label": x for x in mark.split("; ", 1) if x}
    return {"order": n, "dimension": d, "rows": sign_rows(entries_of(array).reshape(-1, n))} | notes


def arrays_as_text(arrays: list[SignArray], marks: list[str]) -> str:
    return _written("arrays", list(map(_stored, arrays, marks)))


def loops_as_text(loops: list[Loop]) -> str:
    items = [
        {"name": name_of(L), "symbols": _storable(symbols_of(L)), "table": table_of(L).tolist()}
        for L in loops
    ]
    return _written("loops", items)
