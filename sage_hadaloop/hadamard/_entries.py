"""Turns a user's nested lists, numpy array or Sage matrix into a checked cubical array."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.structure.element import Matrix, Vector

from .._support._arguments import MAX_ENTRIES, Array, SageElement, within_limit

_MAX_NESTING = 32


def _place(path: Sequence[int]) -> str:
    if len(path) == 1:
        return f"row {path[0]}"
    return f"position {tuple(map(int, path))}"


def _children(item: object) -> list[Any] | None:
    if isinstance(item, Matrix):
        return item.rows()
    if isinstance(item, np.ndarray):
        return item.tolist() if item.ndim else None
    if isinstance(item, list | tuple | range | Vector):
        return list(item)
    return item.list() if hasattr(item, "is_proper") and hasattr(item, "list") else None


def _nested(data: SageElement) -> Array:
    level = _children(data)
    if level is None:
        raise TypeError(
            f"expected nested lists, a numpy array or a Sage matrix, not {type(data).__name__}"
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
    return np.fromiter(level, dtype=object, count=len(level)).reshape(shape)


def cubical(data: SageElement) -> Array:
    """Return the data as an array whose sides are equal and not empty."""
    array = np.asarray(data) if isinstance(data, np.ndarray) else _nested(data)
    if array.size == 0 or array.ndim == 0:
        raise ValueError("the array is empty")
    if len(set(array.shape)) > 1:
        raise ValueError(f"all sides must be equal, but the shape is {array.shape}")
    within_limit(array.size, MAX_ENTRIES, "the array", "entries")
    return array


def two_valued(data: SageElement, zero: int, one: int) -> Array:
    """Return a cubical array of bits that says where the data is ``one`` rather than ``zero``."""
    array = cubical(data)
    if array.dtype.kind not in "biufcO":
        raise ValueError(f"entries must be {zero} or {one}, not of type {array.dtype}")
    is_zero, is_one = np.asarray(array == zero, dtype=bool), np.asarray(array == one, dtype=bool)
    if (is_zero == is_one).any():
        path = tuple(map(int, np.argwhere(is_zero == is_one)[0]))
        entry = array[path]
        shown = entry.item() if isinstance(entry, np.generic) else entry
        ring = " in characteristic 2" if is_zero[path] else ""
        raise ValueError(f"the entry at {path} is {shown!r}{ring}; entries must be {zero} or {one}")
    return is_one.astype(np.int8)
