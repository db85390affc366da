"""
Compressed and binary files, through libraries. Nothing is evaluated or unpickled.

The limit on the size of a file holds after unpacking, and is checked before the memory is spent.
"""

import csv
import io
import math
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np
from numpy.lib.format import MAGIC_PREFIX, read_array

from .._support._limits import LimitError, within_limit
from .._support._types import Array
from . import _text
from ._leftovers import refuse_squares

_ZIP = b"PK\x03\x04"
_MAT_HEADER, _MAT_COMPRESSED = 128, 15
_MAT_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # the types of data that scipy knows
_MAT_TEXT, _MAT_SPARSE, _MAT_LAST_NUMERIC, _MAT_COMPLEX = 4, 5, 15, 1 << 11
_MAX_SHEET_CELLS = 2**22
_MAX_NOTE = 2**20  # entries

BINARY_STARTS = (MAGIC_PREFIX, b"MATLAB ", _ZIP)

Named = list[tuple[str, Array]]


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    """The libraries raise all sorts of errors on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (LimitError, ImportError):
        raise
    except Exception as error:
        raise ValueError(f"this {kind} file cannot be read: {str(error)[:120]}") from None


def most_bytes(is_numeric: bool) -> int:
    """A file of numbers holds as many entries in 64 bits as a text has bytes, or a large cube in 8."""
    return _text.MAX_FILE_BYTES * (17 if is_numeric else 1)


def _check_unpacked(size: int, is_numeric: bool = True) -> None:
    within_limit(size, most_bytes(is_numeric), "the unpacked input", "bytes or more")


def whole(start: bytes, file: IO[bytes]) -> bytes:
    is_numeric, content = start.startswith(BINARY_STARTS), io.BytesIO()
    with _reading("packed"):
        while part := file.read(2**20):
            content.write(part)
            _check_unpacked(content.tell(), is_numeric)
    return content.getvalue()


def binary_format(content: bytes) -> str | None:
    if content.startswith(MAGIC_PREFIX):
        return "npy"
    if content.startswith(b"MATLAB ") and content[126:128] in (b"IM", b"MI"):
        return "mat"
    if not content.startswith(_ZIP):
        return None
    with _reading("zip"):
        return "xlsx" if "[Content_Types].xml" in _archive(content).namelist() else "npz"


def _archive(content: bytes) -> zipfile.ZipFile:
    # A member never yields more than its stated size.
    archive = zipfile.ZipFile(io.BytesIO(content))
    stated = struct.unpack_from("<H", content, content.rindex(b"PK\x05\x06") + 10)[0]
    if stated not in (len(archive.infolist()), 0xFFFF):
        raise ValueError("its directory is damaged")
    size = sum(member.file_size for member in archive.infolist())
    _check_unpacked(size, "[Content_Types].xml" not in archive.namelist())
    return archive


def _check_variable(data: bytes | memoryview, tag: struct.Struct) -> None:
    """scipy crashes on numbers of an unknown type, and on a part that is missing."""
    flags = tag.unpack_from(data, tag.size)[0]
    if not _MAT_TEXT <= flags & 255 <= _MAT_LAST_NUMERIC:
        return  # it is never loaded
    position = 2 * tag.size
    for _ in range(3 + bool(flags & _MAT_COMPLEX) + 2 * (flags & 255 == _MAT_SPARSE)):
        kind, size = tag.unpack_from(data, position)
        if kind & 0xFFFF not in _MAT_NUMBERS:
            raise ValueError("a variable has an unknown type of numbers")
        position += tag.size + (0 if kind >> 16 else size + -size % 8)  # a short part is in its tag


def _check_matlab(content: bytes) -> None:
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("version 7.3 is HDF5; save it with the option -v7")
    tag = struct.Struct("<II" if content[126:128] == b"IM" else ">II")
    position, total = _MAT_HEADER, 0
    while position < len(content):
        kind, size = tag.unpack_from(content, position)
        position += tag.size + size
        if position > len(content):
            raise ValueError("it is cut short")
        data: bytes | memoryview = memoryview(content)[position - size : position]
        if kind == _MAT_COMPRESSED:
            data = zlib.decompressobj().decompress(data, most_bytes(True) + 1)
        _check_unpacked(total := total + len(data))
        _check_variable(data[tag.size :] if kind == _MAT_COMPRESSED else data, tag)


def _matlab(content: bytes) -> Named:
    from scipy.io import loadmat, whosmat

    _check_matlab(content)
    variables = whosmat(io.BytesIO(content))
    numeric = ("double", "single", "logical", "int", "uint")
    if other := next((v for v in variables if not v[2].startswith((*numeric, "char"))), None):
        raise ValueError(f"{other[0]} is a {other[2]}; only arrays of numbers are read")
    names, loaded = [name for name, _, _ in variables], loadmat(io.BytesIO(content))
    for name in names:
        if hasattr(loaded[name], "toarray"):  # a sparse logical, which whosmat calls logical
            _check_unpacked(math.prod(loaded[name].shape))
            loaded[name] = loaded[name].toarray()
    return [(name, loaded[name]) for name in names]


def _in_a_row(content: bytes) -> Iterator[Array]:
    file = io.BytesIO(content)
    while file.tell() < len(content):
        array = read_array(file, allow_pickle=False)
        if array.dtype.kind not in "biufU" or not array.nbytes:
            raise ValueError(f"it holds no plain numbers, but {array.dtype} of shape {array.shape}")
        yield array


def numeric_arrays(content: bytes, format: str) -> Named:
    """Return the arrays by name. Text is a note, and so is a scalar or vector beside a larger array."""
    with _reading(f".{format}"):
        if format == "npy":
            return [(f"array {i}", array) for i, array in enumerate(_in_a_row(content))]
        if format == "mat":
            found = _matlab(content)
        else:
            archive = _archive(content)
            found = [(x, array) for x in archive.namelist() for array in _in_a_row(archive.read(x))]
    numeric = [(name, a) for name, a in found if a.dtype.kind != "U"]
    kept = {n: a for n, a in numeric if n.startswith("array_") or sum(x > 1 for x in a.shape) > 1}
    for name, array in found if kept else ():
        if name not in kept and name.removesuffix(".npy") != "labels":
            with _text.naming(name):
                refuse_squares([(1, " ".join(map(str, array.flat[:_MAX_NOTE])))])
    return [item for item in numeric if item[0] in kept] or numeric


def sheets_as_csv(content: bytes) -> str:
    """Return the cells of a workbook. A formula gives the value that was saved with it."""
    from openpyxl import load_workbook

    with _reading(".xlsx"):
        _archive(content)
        rows: list[tuple[object, ...]] = []
        cells = 0
        for sheet in load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            for row in sheet.iter_rows(values_only=True):
                cells += len(row) + 1
                within_limit(cells, _MAX_SHEET_CELLS, "the workbook", "cells")
                rows.append(row if any(cell is not None for cell in row) else ())
            rows.append(())
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def written(arrays: Iterable[Array], notes: dict[str, Array], format: str) -> memoryview:
    file, named = io.BytesIO(), {f"array_{i}": array for i, array in enumerate(arrays)}
    if format == "npy":
        for array in named.values():
            np.save(file, array)
    elif format == "npz":
        np.savez(file, **named, **notes)  # type: ignore[arg-type]
    else:
        from scipy.io import savemat

        savemat(file, named | notes)
    return file.getbuffer()


def workbook(rows: list[list[str]]) -> bytes:
    from openpyxl import Workbook

    within_limit(sum(map(len, rows)) + len(rows), _MAX_SHEET_CELLS, "the workbook", "cells")
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([int(c) if re.fullmatch("0|-?[1-9][0-9]{0,14}", c) else c for c in row])
    book.save(file)
    _archive(file.getvalue())
    return file.getvalue()
