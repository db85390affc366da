"""Turns a user's nested lists, numpy array or Sage matrix into a checked cubical array."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from sage.libs.gap.element import GapElement
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix, Vector

from .._support._limits import MAX_ENTRIES, most_entries, within_limit
from .._support._types import Array, SageElement

_MAX_NESTING, _AT_ONCE = 32, 2**22
_SIGNS = {"+": 1, "-": -1, "1": 1, "+1": 1, "-1": -1}


def _place(path: Sequence[int]) -> str:
    if len(path) == 1:
        return f"row {path[0]}"
    return f"position {tuple(map(int, path))}"


def _signs_in(text: str) -> list[Any]:
    """Read a row of + and -, or several rows that spaces, commas or new lines separate."""
    words = text.replace(",", " ").replace("−", "-").split()
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) > 1:
        return lines
    if len(words) > 1 and all(len(word) == len(words) and not word.strip("+-") for word in words):
        return [_signs_in(word) for word in words]
    if any(character.isdigit() for character in text):
        return [_SIGNS.get(word, word) for word in words]
    return [_SIGNS.get(character, character) for character in "".join(words)]


def _children(item: object) -> list[Any] | None:
    if isinstance(item, str):
        return _signs_in(item) if len(item) > 1 and item not in _SIGNS else None
    if isinstance(item, GapElement):
        return item.sage() if item.IsList() else None
    if isinstance(item, Matrix):
        return item.rows()
    if isinstance(item, np.ndarray):
        return item.tolist() if item.ndim else None
    if isinstance(item, list | tuple | range | Vector):
        return list(item)
    return item.list() if hasattr(item, "is_proper") and hasattr(item, "list") else None


def _nested(data: SageElement) -> Array:
    level = _signs_in(data) if isinstance(data, str) else _children(data)
    if level is None:
        raise TypeError(
            "expected nested lists, strings of signs, a numpy array or a Sage matrix, "
            f"not {type(data).__name__}"
        )
    shape = [n := len(level)]
    while level and _children(level[0]) is not None:
        within_limit(len(shape) + 1, _MAX_NESTING, "the array", "levels of nesting")
        within_limit(len(level) * n, MAX_ENTRIES, "the array", "entries")
        deeper = []
        for position, item in enumerate(level):
            children = _children(item)
            if children is None or len(children) != n:
                found = "is not a list" if children is None else f"has {len(children)} entries"
                where = _place(np.unravel_index(position, shape))  # type: ignore[arg-type]
                raise ValueError(f"{where} {found}, but every side must have {n} entries")
            deeper += children
        level = deeper
        shape.append(n)
    entries = (_SIGNS.get(item, item) if isinstance(item, str) else item for item in level)
    return np.fromiter(entries, dtype=object, count=len(level)).reshape(shape)


def cubical(data: SageElement) -> Array:
    """Return the data as an array whose sides are equal and not empty."""
    if isinstance(data, Matrix) and data.base_ring() is ZZ and data.nrows() and data.ncols():
        with suppress(OverflowError):
            data = np.array(list(map(int, data.list())), dtype=np.int64).reshape(data.dimensions())
    is_numeric = isinstance(data, np.ndarray) and data.dtype.kind != "U"
    array = np.asarray(data) if is_numeric else _nested(data)
    if array.size == 0 or array.ndim == 0:
        raise ValueError("the array is empty")
    if len(set(array.shape)) > 1:
        raise ValueError(f"all sides must be equal, but the shape is {array.shape}")
    within_limit(array.size, most_entries(array.ndim), "the array", "entries")
    return array


def two_valued(data: SageElement, zero: int, one: int) -> Array:
    """Return a cubical array of bits that says where the data is ``one`` rather than ``zero``."""
    array = cubical(data)
    if array.dtype.kind not in "biufcO":
        raise ValueError(f"entries must be {zero} or {one}, not of type {array.dtype}")
    bits, step = np.empty(array.shape, dtype=np.int8), max(1, _AT_ONCE // array[:1].size)
    for start in range(0, len(array), step):
        part = array[start : start + step]
        is_zero, is_one = np.asarray(part == zero, dtype=bool), np.asarray(part == one, dtype=bool)
        if (is_zero == is_one).any():
            first, *rest = map(int, np.argwhere(is_zero == is_one)[0])
            entry = array[path := (start + first, *rest)]
            shown = entry.item() if isinstance(entry, np.generic) else entry
            ring = " in characteristic 2" if is_zero[first, *rest] else ""
            raise ValueError(
                f"the entry at {path} is {shown!r}{ring}; entries must be {zero} or {one}"
            )
        bits[start : start + step] = is_one
    return bits


def signs_in_place(bits: Array) -> Array:
    """Turn 0 and 1 into 1 and -1, with no second array."""
    bits *= -2
    bits += 1
    return bits


def normalized_bits(bits: Array) -> Array:
    """Change the signs of an array of bits along each axis, so that each line through its start is 0."""
    for axis in range(bits.ndim):
        bits = bits ^ bits[tuple(slice(None if k == axis else 1) for k in range(bits.ndim))]
    return bits
