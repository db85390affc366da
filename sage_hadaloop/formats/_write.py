"""Writers. Each replaces its file in one step, and what it writes reads back the same."""

from __future__ import annotations

import csv
import io
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike

from .._support._arguments import one_of
from .._support._compression import packed
from .._support._files import Bytes, PathLike, check_target, write_atomically
from .._support._latex import latex_math
from .._support._limits import within_limit
from .._support._parallel import Runner
from .._support._reports import csv_text
from .._support._types import Array
from ..classification._classification import Classification
from ..classification._equivalence_class import EquivalenceClass
from ..classification._interface import marks_of, source_of
from ..cohomology._cochain import Cochain
from ..cohomology._pairs import CompatiblePair
from ..hadamard._display import slice_name, slices
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop._interface import symbols_of, table_of
from ..loop._parent import Loop, LoopLike, latex_table
from . import _cayley, _containers, _json, _lists, _mace4, _text
from ._hexadecimal import is_hexadecimal, refuse_cayley_table
from ._read import parse_loops
from ._table import ARRAY_FORMATS, FORMATS, LISTS, LOOP_FORMATS, NUMERIC_FORMATS, hexadecimal
from ._text import MAX_NESTING

_TO_READ_BACK = "the file, to be read back,"
_USE_HEX = 'A list of matrices in the format "hex" may have any length'
_NUMBER_TYPES = ("int8", "int16", "int32", "int64", "float32", "float64")
_WORTH_STREAMING = 2**23  # bytes


def _comment(text: str, format: str) -> str:
    words = " ".join(text.replace("*", " ").split())
    return FORMATS[format].comment.format(words) + "\n" if text else ""


def _as_lists(format: str, name: str, items: list[Array], comments: list[str]) -> str:
    """Write a statement for each item, since a list of n matrices would look like a cube."""
    brackets = "{}" if format == "mathematica" else "[]"
    texts = [_lists.written(item.tolist(), brackets) for item in items]
    if statements := FORMATS[format].statements:
        letter = "T" if name == "tables" else "H"
        texts = [
            statements[item.ndim == 2 and letter == "H"].format(f"{letter}{k}", text)
            for k, (item, text) in enumerate(zip(items, texts), 1)
        ]
    if format != "gap":
        return "\n\n".join(map(str.__add__, comments, texts)) + "\n"
    added = (f"{comment}Add({name},\n{text});;\n" for comment, text in zip(comments, texts))
    return f"{name} := [];;\n" + "".join(added)


def _matrix_blocks(arrays: list[SignArray], marks: list[str], format: str) -> Iterator[str]:
    comment, written = FORMATS[format].comment, cast(Callable[[Array], str], FORMATS[format].matrix)
    # A reader cannot tell n matrices of order n from the slices of a cube.
    is_plain = all(dimension_of(a) == 2 for a in arrays) and (
        len(arrays) == 1
        or all(len(arrays) % order_of(a) or (format == "hex" and order_of(a) > 1) for a in arrays)
    )
    for array, mark in zip(arrays, marks):
        heading = _comment(mark.replace(",", "") if format == "csv" else mark, format)
        heading += "" if is_plain else comment.format(f"axes: {dimension_of(array)}\n")
        for index, matrix in slices(entries_of(array)):
            heading += comment.format(f"{slice_name(index)}\n") if index else ""
            yield f"{heading}{written(matrix)}\n"
            heading = ""


def _number_type(dtype: DTypeLike | None, format: str) -> np.dtype[Any]:
    """By default 64 bits, which are safe to compute with. MATLAB multiplies no matrices of integers."""
    if dtype is None:
        return np.dtype(np.float64 if format == "mat" else np.int64)
    if format not in NUMERIC_FORMATS:
        raise ValueError(f"dtype= goes with the formats npy, npz and mat, not {format}")
    if (kind := np.dtype(dtype)).name not in _NUMBER_TYPES:
        raise ValueError(f"dtype must hold -1, as do {', '.join(_NUMBER_TYPES)}; not {kind}")
    return kind


def _numeric_content(
    items: list[Array], marks: list[str], format: str, kind: np.dtype[Any]
) -> Bytes:
    labels = [mark.split("PARTIAL")[0].rstrip("; ") for mark in marks]
    note = "; ".join({mark[mark.index("PARTIAL") :]: 0 for mark in marks if "PARTIAL" in mark})
    if note and format == "npy":
        warnings.warn(f"the format npy cannot hold the note {note!r}, but npz can", stacklevel=4)
    notes = {key: np.array(x) for key, x in (("labels", labels), ("note", note)) if any(x)}
    return _containers.written((x.astype(kind, copy=False) for x in items), notes, format)


def _workbook(text: str) -> bytes:
    """The CSV has guarded every cell that looks like a formula."""
    return _containers.workbook(list(csv.reader(io.StringIO(text))))


def _array_content(
    arrays: list[SignArray], marks: list[str], format: str, kind: np.dtype[Any]
) -> str | Bytes:
    if format == "json":
        return _json.arrays_as_text(arrays, marks)
    entries = list(map(entries_of, arrays))
    if format in NUMERIC_FORMATS:
        return _numeric_content(entries, marks, format, kind)
    if format == "xlsx":
        return _workbook("\n".join(_matrix_blocks(arrays, marks, "csv")))
    if format in LISTS:
        return _as_lists(format, "arrays", entries, [_comment(mark, format) for mark in marks])
    between = {"hex": "", "latex": "\\quad\n"}.get(format, "\n")  # a blank line would end a formula
    text = between.join(_matrix_blocks(arrays, marks, format))
    return f"# format: hex\n{text}" if format == "hex" and not _is_guessed_right(text) else text


def _is_guessed_right(text: str) -> bool:
    try:
        refuse_cayley_table(text)
    except ValueError:
        return False
    return is_hexadecimal(text)


def _table_text(table: Array, symbols: list[Hashable], format: str) -> str:
    if format == "latex":
        return latex_table(table, list(map(latex_math, symbols))) + "\n"
    if len(table) == 1:
        row = csv_text([symbols]) if format == "csv" else f"{symbols[0]}\n"
        return f"{_cayley.ORDER_1}\n{row}"
    rows = [[symbols[i] for i in row] for row in table]
    if symbols not in (list(range(len(table))), list(range(1, len(table) + 1))):
        rows = [["*", *symbols], *([row[0], *row] for row in rows)]
    if format == "csv":
        return csv_text(rows)
    width = max(len(str(symbol)) for symbol in symbols)
    return "".join(" ".join(str(cell).rjust(width) for cell in row) + "\n" for row in rows)


def _with_symbols_if_possible(loop: Loop, format: str) -> str:
    """Write positions instead of symbols that this format cannot hold."""
    text, names = _table_text(table_of(loop), list(symbols_of(loop)), format), list(map(str, loop))
    with suppress(ValueError):
        (copy,) = parse_loops(text, None, None, False)
        is_same = np.array_equal(table_of(copy), table_of(loop)) and list(map(str, copy)) == names
        if is_same and all(map(str.isprintable, names)):
            return text
    return _table_text(table_of(loop), list(range(len(loop))), format)


def _loop_content(loops: list[Loop], format: str) -> str | Bytes:
    tables = [table_of(loop) for loop in loops]
    if format == "json":
        return _json.loops_as_text(loops)
    if format in NUMERIC_FORMATS:
        counted = [table + (format == "mat") for table in tables]
        return _numeric_content(counted, [], format, _number_type(None, format))
    if format == "xlsx":
        return _workbook("\n".join(_with_symbols_if_possible(loop, "csv") for loop in loops))
    if format == "mace4":
        return "".join(_mace4.written(table, i) for i, table in enumerate(tables, 1))
    if format == "mckay":
        within_limit(max(map(len, tables)), len(_cayley.DIGITS), "a square on one line", "symbols")
        lines = "".join("".join(_cayley.DIGITS[i] for i in table.flat) + "\n" for table in tables)
        return lines if _cayley.has_squares(lines) else f"# format: mckay\n{lines}"
    if format in ("table", "csv", "latex"):
        between = "\\quad\n" if format == "latex" else "\n"
        return between.join(_with_symbols_if_possible(loop, format) for loop in loops)
    first = int(format not in ("python", "sage"))
    comments = [f"# {repr(loop)!a}\n" if format == "gap" else "" for loop in loops]
    return _as_lists(format, "tables", [table + first for table in tables], comments)


def _arguments(
    items: object, path: object, format: str | None, formats: tuple[str, ...]
) -> tuple[Sequence[Any], PathLike, str]:
    if not isinstance(path, str | os.PathLike):
        call = "write_{0}({0}, path)".format("arrays" if formats is ARRAY_FORMATS else "loops")
        raise TypeError(f"the path comes second, as in {call}; got {type(path).__name__} there")
    name = Path(Path(path).name.lower().removesuffix(".gz").removesuffix(".xz"))
    by_suffix = (key for key, entry in FORMATS.items() if name.suffix in entry.suffixes.split())
    format = format or next(by_suffix, formats[0])
    one_of(format, "the format", formats)
    check_target(path)
    listed: Any = list(items) if isinstance(items, list | tuple | set | Iterator) else [items]
    if isinstance(items, Classification):
        listed = items  # it may be too long to list
    if not len(listed) and format != "json":
        raise ValueError("there is nothing to write; only JSON can hold an empty list")
    return listed, path, format


def _write(path: PathLike, content: str | Bytes, format: str) -> None:
    if isinstance(content, str):
        _text.check_parts(content, _TO_READ_BACK)
        content = content.encode()
    _check_bytes(len(content), format)
    write_atomically(path, packed([content], path))


def _check_bytes(least: float, format: str, are_matrices: bool = True) -> None:
    most = _containers.most_bytes(format in NUMERIC_FORMATS)
    advice = _USE_HEX if are_matrices else 'Write fewer arrays, or use npy with dtype="int8"'
    within_limit(int(least), most, _TO_READ_BACK, "bytes or more", lambda: advice)


def _array(item: ArrayLike | EquivalenceClass) -> SignArray:
    if isinstance(item, Cochain | CompatiblePair):
        is_pair = isinstance(item, CompatiblePair)
        call = "pair.array(3)" if is_pair else "psi.signs() for its matrix, or psi.array(3)"
        raise TypeError(f"write_arrays takes arrays, not cochains. Pass {call} for its cube")
    array = item.array() if isinstance(item, EquivalenceClass) else SignArray(item)
    within_limit(dimension_of(array), MAX_NESTING, "an array in a file", "axes")
    return array


def _fits_a_line(array: SignArray) -> bool:
    return dimension_of(array) == 2 < order_of(array)


def _line(array: SignArray, mark: str) -> bytes:
    if not _fits_a_line(array):
        raise ValueError(f"a long list in hex takes matrices of order 3 or more, not {array!r}")
    return f"{_comment(mark, 'hex')}{hexadecimal(entries_of(array))}\n".encode()


def write_arrays(
    arrays: ArrayLike | EquivalenceClass | Iterable[ArrayLike | EquivalenceClass],
    path: PathLike,
    format: str | None = None,
    *,
    dtype: DTypeLike | None = None,
) -> None:
    r"""
    Write an array, a list of arrays, or the representatives of some classes.

    A class is written with its label, and with a note if its list is partial: as a comment, in JSON as
    keys, and in npz and mat as the variables ``labels`` and ``note``. The format npy holds neither.

    INPUT:

    - ``arrays`` -- an array or a class, or a list or iterator of them
    - ``path`` -- the file to write
    - ``format`` -- as for :func:`read_arrays`; by default from the suffix, or else ``"signs"``.
      A further suffix ``.gz`` or ``.xz`` compresses the file.
      GAP input defines the list ``arrays``, and input for Magma or Sage defines ``H1``, ``H2`` and so on.
      Only ``"hex"`` takes a list of any length.
    - ``dtype`` -- for npy, npz and mat: the type of the entries, such as ``"int8"``; by default 64 bits

    EXAMPLES::

        sage: from sage_hadaloop import arrays, read_arrays, write_arrays
        sage: path = tmp_filename(ext=".json")
        sage: write_arrays([arrays.paley(7), arrays.paley_cube(5)], path)
        sage: read_arrays(path) == [arrays.paley(7), arrays.paley_cube(5)]
        True
    """
    items, path, format = _arguments(arrays, path, format, ARRAY_FORMATS)
    kind = _number_type(dtype, format)
    each = kind.itemsize if format in NUMERIC_FORMATS else FORMATS[format].least_bytes
    d = source_of(items).dimension if isinstance(items, Classification) else 0
    if isinstance(items, Classification) and (d > 2 or format != "hex"):
        # Refuse the list before any of its classes is searched for or formed.
        order = min(source_of(items).orders(), default=0)
        _check_bytes(len(items) * order**d * each, format, d == 2)
    marks, found, least = marks_of(items), [], 0.0
    remaining = map(_array, Runner(workers=1).shown(items, "writing"))
    for array in remaining:
        found.append(array)
        least += order_of(array) ** dimension_of(array) * each
        if format == "hex" and least > _WORTH_STREAMING and all(map(_fits_a_line, found)):
            lines = map(_line, chain(found, remaining), marks)
            return write_atomically(path, packed(lines, path))
        _check_bytes(least, format, dimension_of(array) == 2)
    _write(path, _array_content(found, marks, format, kind), format)


def write_loops(
    loops: LoopLike | Iterable[LoopLike], path: PathLike, format: str | None = None
) -> None:
    r"""
    Write a loop, or a list of loops, as Cayley tables.

    Every format keeps the table. JSON also keeps names and symbols; ``"table"``, ``"csv"`` and
    ``"latex"`` keep the symbols that they can hold.

    INPUT:

    - ``loops`` -- a loop or a list of loops
    - ``path`` -- the file to write
    - ``format`` -- as for :func:`read_loops`; by default from the suffix, or else ``"table"``.
      GAP input defines the list ``tables``, whose items suit ``LoopByCayleyTable``.

    EXAMPLES::

        sage: from sage_hadaloop import loops, read_loops, write_loops
        sage: path = tmp_filename(ext=".json")
        sage: write_loops(loops.Alvarez(), path)
        sage: read_loops(path)
        [Alvarez loop]
    """
    items, path, format = _arguments(loops, path, format, LOOP_FORMATS)
    _write(path, _loop_content(list(map(Loop, items)), format), format)
