"""Detects a file's format, and reads it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import Literal, SupportsIndex, TypeVar, overload

import numpy as np

from .._support._arguments import checked, integer, one_of
from .._support._compression import unpacking
from .._support._files import PathLike
from .._support._limits import within_limit
from .._support._types import Array
from ..hadamard._entries import cubical
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ..loop._sage_groups import check_order
from . import _cayley, _containers, _hexadecimal, _json, _latex, _lists, _mace4, _sign_rows, _stream
from ._accounting import refuse_changes, refuse_hidden_data, refuse_printed_comments
from ._assembly import as_signs, assemble
from ._grid import Grid, whole_grid
from ._headings import Headings
from ._leftovers import accounted, refuse_squares
from ._matrix_market import is_matrix_market, matrix_in_market
from ._notations import as_nested_lists
from ._sessions import IsData, are_signs, are_symbols, arrays_of_session, entries_in
from ._sign_rows import FOUR_SEQUENCES, ReadArray
from ._stacks import are_hadamard, are_latin, layers
from ._table import ARRAY_FORMATS, LISTS, LOOP_FORMATS, NUMERIC_FORMATS, SHEETS
from ._text import MAX_NESTING, FormatError, TextRow, decode, naming, plain_typography

_BINARY = NUMERIC_FORMATS + SHEETS
_SIGN_CELLS = frozenset(["+", "-", "1", "-1", "+1", "0", "1.0", "-1.0", "True", "False"])

Item = TypeVar("Item")


def _common_format(text: str) -> str | None:
    if stated := re.match(r"# format: (hex|mckay)\n", text):
        return stated[1]
    return "latex" if _latex.has_latex(text) else "gap" if _lists.has_lists(text) else None


def _from_json(
    text: str,
    ours: Callable[[str], list[Item]],
    parse: Callable[[str], list[Item]],
    is_data: IsData,
) -> list[Item]:
    """Read our own JSON, or whatever other JSON holds under its keys."""
    if (lists := _json.foreign_lists(text)) is None:
        return ours(text)
    parts = [(key, as_nested_lists(value, is_data is are_signs)) for key, value in lists]
    nested = [item for item in parts if _lists.has_lists(item[1])]
    if not nested:
        rows = [word for _, x in parts for word in re.findall(r"[-+]{2,}|\[[-1, ]++\]", x)]
        advice = FOUR_SEQUENCES * (len(rows) == 4)
        cause = 'this JSON has no list of rows under any key, and no "format" of ours'
        raise ValueError(cause + advice)
    found = []
    chosen = [item for item in nested if is_data(entries_in(item[1]))] or nested
    for is_used, run in groupby(parts, set(chosen).__contains__):
        unused = [] if is_used else [(key, x) for key, value in run for x in value.split("\n")]
        try:
            refuse_squares(list(enumerate(x for _, x in unused)))
        except FormatError as error:
            raise ValueError(f"under the key {unused[error.line][0]!r}: {error.cause}") from None
    for key, value in chosen:
        with naming(f"under the key {key!r}"):
            found += parse(value)
    return found


def _arrays_in_list(node: _lists.Node, dimension: int | None) -> Iterator[ReadArray]:
    depth = _lists.depth(node)
    # With all sides equal, it is one array and no list of arrays.
    if depth > 2 and (depth > dimension if dimension else len(node) != len(node[0])):
        for item in node:
            if not isinstance(item, _lists.Node):
                raise FormatError(node.line, "lists and entries are mixed at one level")
            yield from _arrays_in_list(item, dimension)
        return
    rows = [TextRow(row.line, row) for row in _lists.innermost(node, depth)]
    if depth < 2:
        raise FormatError(node.line, "a list of entries is not a matrix")
    if depth == 2 and len(rows) == 4 and {len(row.cells) for row in rows} == {len(node[0])} != {4}:
        raise FormatError(node.line, f"there are 4 rows of {len(node[0])} entries{FOUR_SEQUENCES}")
    _lists.check_sides(node, len(node))
    values = np.frombuffer(b"".join(map(_sign_rows.row_values, rows)), np.int8)
    yield ReadArray([row.line for row in rows], values.reshape((len(node),) * depth))


def _numeric_arrays(
    named: _containers.Named, dimension: int | None, is_matlab: bool
) -> Iterator[ReadArray]:
    for name, array in named:
        with naming(name):
            if array.dtype.kind == "U":
                raise ValueError("it holds text; only plain numbers are read")
            is_cubical = len(set(array.shape)) == 1 and array.ndim <= (dimension or array.ndim)
            is_one = array.ndim < 3 or is_cubical
            for values in [array] if is_one else layers(array, are_hadamard, is_matlab):
                is_narrow = values.dtype == np.int8 and values.ndim > 2
                if is_narrow and all((abs(x) == 1).all() for x in cubical(values)):
                    yield ReadArray([0], values)  # a large cube leaves no room for a copy
                    continue
                is_bits = all(((x == 0) | (x == 1)).all() for x in np.atleast_1d(values))
                signs = SignArray(2 * values.real.astype(np.int8) - 1 if is_bits else values)
                yield ReadArray([0], values.real.astype(np.int8) if is_bits else entries_of(signs))


def _text_arrays(text: str, format: str | None, dimension: int | None) -> Iterator[ReadArray]:
    if format in LISTS:
        nodes = _lists.top_level_lists(text)
        return (array for node in nodes for array in _arrays_in_list(node, dimension))
    headings = Headings(text)
    if format == "latex":
        grids = (whole_grid(rows, _sign_rows.SIGNS) for rows in _latex.environments(text))
        matrices = list(map(_sign_rows.matrix_of, grids))
    elif format == "hex":
        matrices = list(_hexadecimal.hexadecimal_matrices(text))
    else:
        matrices = _sign_rows.plain_matrices(text, headings, dimension)
    return assemble(matrices, headings, dimension, may_be_slices=format != "hex")


def parse_arrays(
    source: str, format: str | None, dimension: int | None, zero: int
) -> list[SignArray]:
    if format == "json" or (format is None and _json.is_json(source)):
        parse = partial(parse_arrays, format="python", dimension=dimension, zero=zero)
        return _from_json(source, _json.arrays_in, parse, are_signs)
    if format is None and len(parts := _json.between_fences(source)) > 1:
        return [array for part in parts for array in parse_arrays(part, None, dimension, zero)]
    refuse_printed_comments(text := plain_typography(source))
    if not _latex.has_latex(text):
        refuse_changes(text)
    read = partial(_arrays_of_text, text, format, dimension, zero)
    return accounted(text, read, lambda array: (order_of(array), _SIGN_CELLS))


def _arrays_of_text(
    text: str, format: str | None, dimension: int | None, zero: int
) -> list[SignArray]:
    text = arrays_of_session(text, are_signs)
    text = as_nested_lists(text, True) if format in (None, *LISTS) else text
    format = format or _common_format(text)
    if format is None and _hexadecimal.is_hexadecimal(text):
        _hexadecimal.refuse_cayley_table(text)
        format = "hex"
    return as_signs(list(_text_arrays(text, format, dimension)), zero, format == "binary")


def _tables_in_list(node: _lists.Node) -> Iterator[list[TextRow]]:
    depth = _lists.depth(node)
    if depth < 2 or not all(isinstance(item, _lists.Node) for item in node):
        raise FormatError(node.line, "this is neither a table nor a list of tables")
    if depth > 2:
        yield from (rows for item in node for rows in _tables_in_list(item))
        return
    rows = [TextRow(row.line, row) for row in _lists.innermost(node, 2)]
    if not all(row.cells for row in rows):
        raise FormatError(node.line, "the table or one of its rows is empty")
    yield rows


def _numeric_loops(name: str, array: Array, isotope: bool, is_matlab: bool) -> Iterator[Loop]:
    with naming(name):
        tables = layers(array, are_latin, is_matlab) if array.ndim == 3 else array[None]
        if tables.ndim != 3 or tables.shape[-1] != tables.shape[-2]:
            raise ValueError(f"the shape {array.shape} is neither a table's nor a list of tables'")
        check_order(tables.shape[-1])
        for table in tables:
            rows = [TextRow(i, list(map(str, row))) for i, row in enumerate(table.tolist(), 1)]
            yield _cayley.loop_of(Grid(rows), isotope)


def parse_loops(
    source: str, format: str | None, operation: str | None, isotope: bool
) -> list[Loop]:
    text = plain_typography(source)
    if format is None and not _json.is_json(text) and _mace4.has_models(text):
        format = "mace4"
    if operation is not None and format != "mace4":
        raise ValueError("operation= goes with Mace4 models, and this file has none")
    if format == "json" or (format is None and _json.is_json(text)):
        parse = partial(parse_loops, format="python", operation=None, isotope=isotope)
        return _from_json(source, _json.loops_in, parse, are_symbols)
    if format is None and len(parts := _json.between_fences(source)) > 1:
        return [loop for part in parts for loop in parse_loops(part, None, None, isotope)]
    if format != "mace4" and _lists.has_lists(as_nested_lists(text, False)):
        refuse_changes(text)
    read = partial(_loops_of_text, text, format, operation, isotope)
    return accounted(text, read, lambda loop: (len(loop), frozenset(map(str, loop))))


def _loops_of_text(
    text: str, format: str | None, operation: str | None, isotope: bool
) -> list[Loop]:
    stated = format is not None
    text = text if format == "mace4" else arrays_of_session(text, are_symbols)
    text = as_nested_lists(text, False) if format in (None, *LISTS) else text
    format = format or _common_format(text) or ("mckay" if _cayley.has_squares(text) else "table")
    tables: Iterator[Grid]
    if format in LISTS:
        lists = (rows for node in _lists.top_level_lists(text) for rows in _tables_in_list(node))
        tables = (whole_grid(rows, _cayley.SYMBOLS) for rows in lists)
    elif format == "latex":
        tables = (whole_grid(rows, _cayley.SYMBOLS) for rows in _latex.environments(text))
    elif format == "mace4":
        tables = _mace4.models(text, operation)
    else:
        tables = _cayley.squares(text) if format == "mckay" else _cayley.plain_tables(text, stated)
    return [_cayley.loop_of(grid, isotope) for grid in tables]


def _whole(path: PathLike) -> bytes:
    with unpacking(path) as (start, _, file):
        most = _containers.most_bytes(start.startswith(_containers.BINARY_STARTS))
        within_limit(os.stat(os.path.expanduser(path)).st_size, most, "the input", "bytes")
        return _containers.whole(start, file)


def _opened(
    content: bytes, format: str | None, encoding: str | None
) -> tuple[str | _containers.Named, str | None]:
    """Return a file as text or as arrays of numbers, and the format that is left to read."""
    binary = format if format in _BINARY else _containers.binary_format(content)
    if binary is None:
        text = decode(content, encoding)
        return [("the matrix", matrix_in_market(text))] if is_matrix_market(text) else text, format
    if binary == "xlsx":
        return _containers.sheets_as_csv(content), "binary" if format == "binary" else "csv"
    return _containers.numeric_arrays(content, binary), binary


def _explained(text: str, parse: Callable[[], list[Item]]) -> list[Item]:
    """Where a text shows no array at all, say where the data went rather than how the reading failed."""
    try:
        found = parse()
    except FormatError:
        refuse_hidden_data(text)
        raise
    if not found:
        refuse_hidden_data(text)
    return found


def _all_arrays(
    content: bytes, format: str | None, d: int | None, zero: int, encoding: str | None
) -> list[SignArray]:
    is_bits = format == "binary"
    source, format = _opened(content, format, encoding)
    if not isinstance(source, str):
        found = as_signs(list(_numeric_arrays(source, d, format == "mat")), zero, is_bits)
    else:
        found = _explained(source, partial(parse_arrays, source, format, d, zero))
        if not found and _json.is_json(source):
            return found
    if not found:
        raise ValueError("found no matrix")
    if other := next((array for array in found if d not in (None, dimension_of(array))), None):
        raise ValueError(f"found an array of dimension {dimension_of(other)}, not {d}")
    return found


def _lazily(
    path: PathLike, format: str | None, d: int | None, zero: int, encoding: str | None
) -> Iterator[SignArray]:
    def parse(line: str, format: str | None) -> list[SignArray]:
        return parse_arrays(line, format, 2, zero)

    with naming(path), unpacking(path) as (start, is_whole, file):
        is_binary = format in _BINARY or start.startswith(_containers.BINARY_STARTS)
        is_text = not is_binary and d in (None, 2)
        kind = is_text and _stream.format_of_lines(start, format, encoding, parse)
        if not kind:
            yield from _all_arrays(_containers.whole(start, file), format, d, zero, encoding)
            return
        # What is small and sound is read as without lazy, whose rules can look at all lines.
        if is_whole:
            with suppress(ValueError):
                yield from _all_arrays(start, format, d, zero, encoding)
                return
        yield from _stream.matrices_by_line(start, file, str(kind), format, encoding, parse)


@overload
def read_arrays(
    path: PathLike,
    format: str | None = None,
    *,
    dimension: SupportsIndex | None = None,
    zero: int = -1,
    encoding: str | None = None,
    lazy: Literal[False] = False,
) -> list[SignArray]: ...


@overload
def read_arrays(
    path: PathLike,
    format: str | None = None,
    *,
    dimension: SupportsIndex | None = None,
    zero: int = -1,
    encoding: str | None = None,
    lazy: Literal[True],
) -> Iterator[SignArray]: ...


@checked
def read_arrays(
    path: PathLike,
    format: str | None = None,
    *,
    dimension: SupportsIndex | None = None,
    zero: int = -1,
    encoding: str | None = None,
    lazy: bool = False,
) -> list[SignArray] | Iterator[SignArray]:
    r"""
    Return the matrices and higher arrays in a file.

    INPUT:

    - ``path`` -- the file to read
    - ``format`` -- by default detected; or ``"signs"``, ``"numbers"``, ``"binary"``, ``"csv"``,
      ``"hex"``, ``"gap"``, ``"python"``, ``"mathematica"``, ``"magma"``, ``"sage"``,
      ``"latex"``, ``"json"``, ``"npy"``, ``"npz"``, ``"mat"`` or ``"xlsx"``.
      Files from gzip and xz are unpacked.
    - ``dimension`` -- (optional) the dimension of the arrays, where the file does not say whether
      its matrices are slices
    - ``zero`` -- (default: ``-1``) the sign that 0 stands for in a matrix of 0 and 1
    - ``encoding`` -- (optional) for text that is neither UTF-8 nor UTF-16
    - ``lazy`` -- (default: ``False``) whether to return an iterator. A file with one matrix to a line
      may then have any length, and the matrices before a bad line are delivered before its error.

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
    if lazy:
        os.stat(os.path.expanduser(path))  # a missing file is an error of this call
        return _lazily(path, format, d, int(zero), encoding)
    with naming(path):
        return _all_arrays(_whole(path), format, d, int(zero), encoding)


@checked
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

    - ``path`` -- the file to read
    - ``format`` -- by default detected; or ``"table"``, ``"csv"``, ``"mckay"``, ``"mace4"``,
      ``"gap"``, ``"python"``, ``"mathematica"``, ``"magma"``, ``"sage"``, ``"latex"``,
      ``"json"``, ``"npy"``, ``"npz"``, ``"mat"`` or ``"xlsx"``. Files from gzip and xz are unpacked.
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
    with naming(path):
        source, format = _opened(_whole(path), format, encoding)
        if isinstance(source, str):
            found = _explained(source, partial(parse_loops, source, format, operation, isotope))
        else:
            stacks = (_numeric_loops(*item, isotope, format == "mat") for item in source)
            found = [loop for stack in stacks for loop in stack]
        if not found and not (isinstance(source, str) and _json.is_json(source)):
            raise ValueError("found no Cayley table")
        return found
