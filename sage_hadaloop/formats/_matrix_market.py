"""Matrix Market files, which scipy reads."""

import io

from .._support._limits import within_limit
from .._support._types import Array
from ._text import MAX_FILE_BYTES, FormatError, shown


def is_matrix_market(text: str) -> bool:
    return text.lstrip().lower().startswith("%%matrixmarket")


def numeric_arrays(text: str) -> list[tuple[str, Array]]:
    from scipy.io import mminfo, mmread

    content = text.strip().encode() + b"\n"
    try:
        rows, columns, count, *_ = mminfo(io.BytesIO(content))
        within_limit(max(rows * columns, count), MAX_FILE_BYTES, "the matrix", "entries")
        if not rows or rows != columns:
            raise ValueError(f"it has {rows} rows and {columns} columns")
        _check_numbers(text)
        found = mmread(io.BytesIO(content))
    except (ValueError, OverflowError, RuntimeError) as error:
        raise ValueError(f"this Matrix Market file cannot be read: {error}") from None
    return [("the matrix", found.toarray() if hasattr(found, "toarray") else found)]


def _check_numbers(text: str) -> None:
    """scipy passes over the rest of a line, and takes "1x" for 1."""
    width = None
    lines = [
        (k, x.split()) for k, x in enumerate(text.split("\n"), 1) if x.strip()[:1] not in ("", "%")
    ]
    for line, words in lines[1:]:
        if len(words) != (width := width or (1 if len(lines[0][1]) == 2 else len(words))):
            raise FormatError(line, f"there are {len(words)} numbers, not {width}")
        try:
            is_whole = all(float(word).is_integer() for word in words)
        except ValueError:
            is_whole = False
        if not is_whole:
            raise FormatError(line, f"{shown(' '.join(words))} is not an entry")
