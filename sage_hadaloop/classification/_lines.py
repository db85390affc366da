"""Tells one line of a table or matrix from a whole one."""

from sage.structure.element import Vector


def is_row(item: object) -> bool:
    """Return whether this is one line of a table or of a matrix."""
    if isinstance(item, list | tuple):
        return bool(item) and not (isinstance(item[0], list | tuple) or _is_line(item[0]))
    return _is_line(item) or isinstance(item, str)


def _is_line(item: object) -> bool:
    is_signs = isinstance(item, str) and len(item) > 1 and not item.strip("+- ")
    return is_signs or isinstance(item, Vector) or getattr(item, "ndim", None) == 1
