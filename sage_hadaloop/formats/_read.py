"""Detects a file's format, and reads it."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .._support._arguments import integer, one_of
from .._support._files import PathLike
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from . import _cayley, _json, _latex, _lists, _mace4, _npy, _sign_rows
from ._assembly import assemble, signs
from ._text import MAX_NESTING, FormatError, Row, decode, plain_typography, read_bytes

_LISTS = ("gap", "python", "mathematica")
ARRAY_FORMATS = ("signs", "numbers", "binary", "csv", "hex", *_LISTS, "latex", "npy", "json")
LOOP_FORMATS = ("table", "csv", "mckay", "mace4", *_LISTS, "latex", "json")
_TABLE_READERS: dict[str, Callable[[str], Iterator[list[Row]]]] = {
    "latex": _latex.environments,
    "mckay": _cayley.squares,
}


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _common_format(text: str) -> str | None:
    if stated := re.match(r"# format: (hex|mckay)\n", text):
        return stated[1]
    if _json.is_json(text):
        return "json"
    return "latex" if _latex.has_latex(text) else "gap" if _lists.has_lists(text) else None


def _is_one_array(depth: int, length: int, order: int, dimension: int | None) -> bool:
    """Tell an array from a list of arrays. With all sides equal, it is one array."""
    return depth <= 2 or (depth <= dimension if dimension else length == order)


def _arrays_in_list(node: _lists.Node, dimension: int | None, zero: int) -> Iterator[SignArray]:
    depth = _lists.depth(node)
    if depth > 2 and not _is_one_array(depth, len(node), len(node[0]), dimension):
        for item in node:
            if not isinstance(item, _lists.Node):
                raise FormatError(node.line, "lists and entries are mixed at one level")
            yield from _arrays_in_list(item, dimension, zero)
        return
    rows = list(_lists.innermost(node, depth))
    if depth < 2:
        raise FormatError(node.line, "a list of entries is not a matrix")
    _lists.check_sides(node, len(node))
    values = np.frombuffer(b"".join(_sign_rows.entries(row, row.line) for row in rows), np.int8)
    yield signs(values.reshape((len(node),) * depth), [row.line for row in rows], zero)


def _arrays_in_npy(content: bytes, dimension: int | None, zero: int) -> Iterator[SignArray]:
    for array in _npy.read(content):
        is_one = _is_one_array(array.ndim, len(array), array.shape[-1], dimension)
        for values in [array] if is_one else array:
            is_binary = (values == 0).any() and np.isin(values, (0, 1)).all()
            yield SignArray(np.where(values == 0, zero, -zero) if is_binary else values)


def parse_arrays(
    source: str, format: str | None, dimension: int | None, zero: int
) -> list[SignArray]:
    text = plain_typography(source)
    format = format or _common_format(text) or ("hex" if _sign_rows.is_hexadecimal(text) else None)
    if format == "json":
        return _json.read_arrays(source)
    if format in _LISTS:
        nodes = _lists.top_level_lists(text)
        return [array for node in nodes for array in _arrays_in_list(node, dimension, zero)]
    if format == "latex":
        matrices = [
            _sign_rows.square([(row.line, _sign_rows.entries(row.cells, row.line)) for row in rows])
            for rows in _latex.environments(text)
        ]
    elif format == "hex":
        matrices = list(_sign_rows.hexadecimal_matrices(text))
    else:
        matrices = list(_sign_rows.plain_matrices(text))
    return list(assemble(matrices, text, dimension, zero, may_be_slices=format != "hex"))


def _tables_in_list(node: _lists.Node) -> Iterator[list[Row]]:
    depth = _lists.depth(node)
    if depth not in (2, 3) or not all(isinstance(item, _lists.Node) for item in node):
        raise FormatError(node.line, "this is neither a table nor a list of tables")
    for table in [node] if depth == 2 else node:
        rows = [Row(row.line, row) for row in _lists.innermost(table, 2)]
        if not rows or not all(row.cells for row in rows):
            raise FormatError(table.line, "the table or one of its rows is empty")
        yield rows


def parse_loops(
    source: str, format: str | None, operation: str | None, isotope: bool
) -> list[Loop]:
    text = plain_typography(source)
    if format is None and not _json.is_json(text) and _mace4.has_models(text):
        format = "mace4"
    format = format or _common_format(text) or ("mckay" if _cayley.has_squares(text) else "table")
    if operation is not None and format != "mace4":
        raise ValueError("operation= goes with Mace4 models, and this file has none")
    if format == "json":
        return _json.read_loops(source)
    tables: Iterator[list[Row]]
    if format in _LISTS:
        tables = (rows for node in _lists.top_level_lists(text) for rows in _tables_in_list(node))
    elif format == "mace4":
        tables = _mace4.models(text, operation)
    else:
        tables = _TABLE_READERS.get(format, _cayley.plain_tables)(text)
    return [_cayley.loop_of(rows, isotope) for rows in tables]


def read_arrays(
    path: PathLike,
    format: str | None = None,
    *,
    dimension: Any = None,
    zero: Any = -1,
    encoding: str | None = None,
) -> list[SignArray]:
    r"""
    Return the matrices and higher arrays in a file.

    INPUT:

    - ``format`` -- by default detected; or ``"signs"``, ``"numbers"``, ``"binary"``, ``"csv"``,
      ``"hex"``, ``"gap"``, ``"python"``, ``"mathematica"``, ``"latex"``, ``"npy"`` or ``"json"``
    - ``dimension`` -- (optional) the dimension of the arrays, where the file does not say whether
      its matrices are slices
    - ``zero`` -- (default: ``-1``) the sign that 0 stands for in a matrix of 0 and 1
    - ``encoding`` -- (optional) for text that is neither UTF-8 nor UTF-16

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_hadaloop import read_arrays
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("Two of order 4\nf a c 9\n7 b d e\n")
        sage: [A.is_hadamard() for A in read_arrays(path)]
        [True, True]
        sage: _ = path.write_text("++\n+-+\n")
        sage: read_arrays(path)
        Traceback (most recent call last):
        ...
        ValueError: ...: line 2: the row has 3 entries, where others have 2
    """
    one_of(format, "format", (None, *ARRAY_FORMATS))
    one_of(zero, "zero", (1, -1))
    d = None if dimension is None else integer(dimension, "the dimension", 2, MAX_NESTING)
    with _naming(path):
        content = read_bytes(path)
        if format == "npy" or (format is None and content.startswith(_npy.MAGIC)):
            found = list(_arrays_in_npy(content, d, int(zero)))
        else:
            text = decode(content, encoding)
            found = parse_arrays(text, format, d, int(zero))
            if not found and _json.is_json(text):
                return found
        if not found:
            raise ValueError("found no matrix")
        if other := next((array for array in found if d not in (None, array._dimension)), None):
            raise ValueError(f"found an array of dimension {other._dimension}, not {d}")
        return found


def read_loops(
    path: PathLike,
    format: str | None = None,
    *,
    operation: str | None = None,
    isotope: bool = False,
    encoding: str | None = None,
) -> list[Loop]:
    r"""
    Return the loops whose Cayley tables are in a file.

    INPUT:

    - ``format`` -- by default detected; or ``"table"``, ``"csv"``, ``"mckay"``, ``"mace4"``,
      ``"gap"``, ``"python"``, ``"mathematica"``, ``"latex"`` or ``"json"``
    - ``operation`` -- which binary operation of a Mace4 model to read, if it has several products
    - ``isotope`` -- (default: ``False``) whether a Latin square without identity gives its principal
      loop isotope, rather than an error
    - ``encoding`` -- (optional) for text that is neither UTF-8 nor UTF-16

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_hadaloop import read_loops
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("*,a,e\na,e,a\ne,a,e\n")
        sage: read_loops(path)[0].list()
        [e, a]
    """
    one_of(format, "format", (None, *LOOP_FORMATS))
    with _naming(path):
        text = decode(read_bytes(path), encoding)
        found = parse_loops(text, format, operation, isotope)
        if not found and not _json.is_json(text):
            raise ValueError("found no Cayley table")
        return found
