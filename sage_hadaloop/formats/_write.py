"""Writers. Each replaces its file in one step, and what it writes reads back the same."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._support._arguments import Array, one_of, within_limit
from .._support._files import PathLike, write_atomically
from .._support._reports import csv_text
from ..classification._classes import Classification, HadamardClass
from ..hadamard._display import latex_matrix, sign_rows, slice_name, slices
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop, latex_table
from . import _cayley, _json, _lists, _mace4, _npy, _sign_rows
from ._read import ARRAY_FORMATS, LOOP_FORMATS, parse_loops
from ._text import MAX_FILE_BYTES, MAX_NESTING

_SUFFIXES = {
    ".csv": "csv",
    ".g": "gap",
    ".gap": "gap",
    ".hex": "hex",
    ".json": "json",
    ".m": "mathematica",
    ".model": "mace4",
    ".npy": "npy",
    ".py": "python",
    ".tex": "latex",
    ".wl": "mathematica",
}


def _numbers(matrix: Array, separator: str) -> str:
    return "\n".join(separator.join(map(str, row)) for row in matrix.tolist())


def _hexadecimal(matrix: Array) -> str:
    rows = (int(row.translate(str.maketrans("+-", "10")), 2) for row in sign_rows(matrix))
    return " ".join(f"{row:0{(len(matrix) + 3) // 4}x}" for row in rows)


_MATRIX_WRITERS: dict[str, Callable[[Array], str]] = {
    "signs": lambda matrix: "\n".join(sign_rows(matrix)),
    "numbers": lambda matrix: _numbers(matrix, " "),
    "binary": lambda matrix: _numbers((matrix + 1) // 2, " "),
    "csv": lambda matrix: _numbers(matrix, ","),
    "hex": _hexadecimal,
    "latex": latex_matrix,
}


def _as_lists(format: str, name: str, items: list[Array], titles: list[str] | None = None) -> str:
    """Write a statement for each item, since a list of n matrices would look like a cube."""
    brackets = "{}" if format == "mathematica" else "[]"
    texts = [_lists.written(item.tolist(), brackets) for item in items]
    if format != "gap":
        return "\n\n".join(texts) + "\n"
    comments = [f"# {title!a}\n" for title in titles] if titles else [""] * len(items)
    return f"{name} := [];;\n" + "".join(
        f"{c}Add({name},\n{t});;\n" for c, t in zip(comments, texts)
    )


def _matrix_blocks(arrays: list[SignArray], format: str) -> Iterator[str]:
    comment = "%" if format == "latex" else "#"
    # A reader cannot tell n matrices of order n from the slices of a cube.
    is_plain = all(a._dimension == 2 for a in arrays) and (
        format == "hex" or len(arrays) == 1 or all(len(arrays) % a._order for a in arrays)
    )
    for array in arrays:
        heading = "" if is_plain else f"{comment} axes: {array._dimension}\n"
        for index, matrix in slices(array._entries):
            heading += f"{comment} {slice_name(index)}\n" if index else ""
            yield f"{heading}{_MATRIX_WRITERS[format](matrix)}\n"
            heading = ""


def _array_content(arrays: list[SignArray], format: str) -> str | bytes:
    if format == "json":
        return _json.write_arrays(arrays)
    if format == "npy":
        return _npy.write([array.numpy() for array in arrays])
    if format not in _MATRIX_WRITERS:
        return _as_lists(format, "arrays", [array._entries for array in arrays])
    text = ("" if format == "hex" else "\n").join(_matrix_blocks(arrays, format))
    return (
        f"# format: hex\n{text}"
        if format == "hex" and not _sign_rows.is_hexadecimal(text)
        else text
    )


def _table_text(table: Array, symbols: list[Any], format: str) -> str:
    if format == "latex":
        return latex_table(table, symbols) + "\n"
    rows = [[symbols[i] for i in row] for row in table]
    if symbols not in (list(range(len(table))), list(range(1, len(table) + 1))):
        rows = [["*", *symbols], *([row[0], *row] for row in rows)]
    if format == "csv":
        return csv_text(rows)
    width = max(len(str(symbol)) for symbol in symbols)
    return "".join(" ".join(str(cell).rjust(width) for cell in row) + "\n" for row in rows)


def _with_symbols_if_possible(loop: Loop, format: str) -> str:
    """Write positions instead of symbols that this format cannot hold."""
    text = _table_text(loop._table, list(loop._symbols), format)
    try:
        (copy,) = parse_loops(text, None, None, False)
        if np.array_equal(copy._table, loop._table) and list(map(str, copy)) == list(
            map(str, loop)
        ):
            return text
    except ValueError:
        pass
    return _table_text(loop._table, list(range(len(loop))), format)


def _loop_content(loops: list[Loop], format: str) -> str:
    tables = [loop._table for loop in loops]
    if format == "json":
        return _json.write_loops(loops)
    if format == "mace4":
        return "".join(_mace4.written(table, i) for i, table in enumerate(tables, 1))
    if format == "mckay":
        within_limit(max(map(len, tables)), len(_cayley.DIGITS), "a square on one line", "symbols")
        lines = "".join("".join(_cayley.DIGITS[i] for i in table.flat) + "\n" for table in tables)
        return lines if _cayley.has_squares(lines) else f"# format: mckay\n{lines}"
    if format in ("table", "csv", "latex"):
        return "\n".join(_with_symbols_if_possible(loop, format) for loop in loops)
    first = int(format != "python")
    return _as_lists(format, "tables", [table + first for table in tables], list(map(repr, loops)))


def _arguments(
    items: Any, path: Any, format: str | None, formats: tuple[str, ...], build: Any
) -> tuple[list[Any], PathLike, str]:
    if isinstance(items, str | os.PathLike):  # either order is clear
        items, path = path, items
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"the path must be a string or a Path, not {type(path).__name__}")
    format = format or _SUFFIXES.get(Path(path).suffix.lower(), formats[0])
    one_of(format, "the format", formats)
    is_several = isinstance(items, list | tuple | set | Iterator | Classification)
    items = list(items) if is_several else [items]
    if not items and format != "json":
        raise ValueError("there is nothing to write; only JSON can hold an empty list")
    return [build(item) for item in items], path, format


def _write(path: PathLike, content: str | bytes) -> None:
    within_limit(len(content), MAX_FILE_BYTES, "the file, to be read back,", "bytes")
    write_atomically(path, content)


def _array(item: Any) -> SignArray:
    array = item.array() if isinstance(item, HadamardClass) else SignArray(item)
    within_limit(array._dimension, MAX_NESTING, "an array in a file", "axes")
    within_limit(array._order**array._dimension, MAX_FILE_BYTES, "an array in a file", "entries")
    return array


def write_arrays(arrays: Any, path: PathLike, format: str | None = None) -> None:
    r"""
    Write an array, a list of arrays, or the representatives of a classification.

    INPUT:

    - ``format`` -- as for :func:`read_arrays`; by default from the suffix, or else ``"signs"``.
      GAP input defines the list ``arrays``.

    EXAMPLES::

        sage: from sage_hadaloop import arrays, read_arrays, write_arrays
        sage: path = tmp_filename(ext=".json")
        sage: write_arrays([arrays.paley(7), arrays.paley_cube(5)], path)
        sage: read_arrays(path) == [arrays.paley(7), arrays.paley_cube(5)]
        True
    """
    items, path, format = _arguments(arrays, path, format, ARRAY_FORMATS, _array)
    _write(path, _array_content(items, format))


def write_loops(loops: Any, path: PathLike, format: str | None = None) -> None:
    r"""
    Write a loop, or a list of loops, as Cayley tables.

    Every format keeps the table. JSON also keeps names and symbols; ``"table"``, ``"csv"`` and
    ``"latex"`` keep the symbols that they can hold.

    INPUT:

    - ``format`` -- as for :func:`read_loops`; by default from the suffix, or else ``"table"``.
      GAP input defines the list ``tables``, whose items suit ``LoopByCayleyTable``.

    EXAMPLES::

        sage: from sage_hadaloop import loops, read_loops, write_loops
        sage: path = tmp_filename(ext=".json")
        sage: write_loops(loops.Alvarez(), path)
        sage: read_loops(path)
        [Alvarez loop]
    """
    items, path, format = _arguments(loops, path, format, LOOP_FORMATS, Loop)
    _write(path, _loop_content(items, format))
