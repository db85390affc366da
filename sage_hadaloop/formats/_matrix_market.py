"""Matrix Market files. scipy's reader would make up missing entries, and cut ``0.1E+01`` to 0."""

import io

import numpy as np

from .._support._limits import within_limit
from .._support._types import Array
from ._text import MAX_FILE_BYTES, FormatError, shown


def is_matrix_market(text: str) -> bool:
    return text.lstrip().lower().startswith("%%matrixmarket")


def matrix_in_market(text: str) -> Array:
    try:
        return _matrix(text)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise ValueError(f"this Matrix Market file cannot be read: {error}") from None


def _matrix(text: str) -> Array:
    from scipy.io import mminfo

    n, columns, count, layout, field, symmetry = mminfo(io.BytesIO(text.strip().encode() + b"\n"))
    within_limit(max(n * columns, count), MAX_FILE_BYTES, "the matrix", "entries")
    if not n or n != columns:
        raise ValueError(f"it has {n} rows and {columns} columns")
    sign = {"general": 0, "skew-symmetric": -1}.get(symmetry, 1)  # of the mirrored entry
    if layout == "array" and sign:
        count = n * (n + sign) // 2
    numbered = enumerate(map(str.split, text.split("\n")), 1)
    _, *lines = [(k, words) for k, words in numbered if words and words[0][0] != "%"]
    if len(lines) != count:
        raise ValueError(f"the header asks for {count} entries, and there are {len(lines)}")
    dense = ((i, j) for j in range(n) for i in range(j + (sign < 0) if sign else 0, n))
    indices = 2 * (layout == "coordinate")
    width = indices + {"pattern": 0, "complex": 2}.get(field, 1)
    matrix, is_given = np.zeros((n, n)), np.zeros((n, n), bool)
    for line, words in lines:
        if len(words) != width:
            cause = f"there are {len(words)} numbers, and the header asks for {width}"
            raise FormatError(line, cause)
        numbers = list(map(_number, words))
        value, *imaginary = numbers[indices:] or [1.0]
        is_inside = all(1 <= x <= n for x in numbers[:indices])
        if not (is_inside and all(x.is_integer() for x in numbers)) or any(imaginary):
            raise FormatError(line, f"{shown(' '.join(words))} is not an entry")
        i, j = (int(x) - 1 for x in numbers[:2]) if indices else next(dense)
        if is_given[i, j]:
            raise FormatError(line, f"the entry at ({words[0]}, {words[1]}) is given twice")
        if sign:
            matrix[j, i], is_given[j, i] = sign * value, True
        matrix[i, j], is_given[i, j] = value, True
    return matrix


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan
