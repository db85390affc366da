"""numpy's binary format. A file may hold several arrays, one after another."""

import io
import math
import tokenize
from collections.abc import Iterator

import numpy as np
from numpy.lib import format as npy

from .._support._types import Array

MAGIC = b"\x93NUMPY"


def read(content: bytes) -> Iterator[Array]:
    file = io.BytesIO(content)
    while file.tell() < len(content):
        try:
            first_version = npy.read_magic(file) == (1, 0)
            header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
            shape, is_fortran, dtype = header(file)
        except (ValueError, SyntaxError, TypeError, tokenize.TokenError) as error:
            raise ValueError(f"the .npy header is damaged: {str(error)[:80]}") from None
        if dtype.kind not in "biufU":
            raise ValueError(f"the .npy file holds the type {dtype}; only plain numbers are read")
        size = math.prod(shape) * dtype.itemsize
        if min(shape, default=1) < 1 or not size or size > len(content) - file.tell():
            raise ValueError(f"the .npy file does not hold an array of the shape {shape}")
        yield np.ndarray(shape, dtype, content, file.tell(), order="F" if is_fortran else "C")
        file.seek(size, io.SEEK_CUR)
