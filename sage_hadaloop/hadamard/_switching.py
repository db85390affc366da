"""Orrick's switching, which takes a Hadamard matrix to its neighbours."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from .._support._types import Array


def _switch_closed_quadruple(matrix: Array, rows: Array) -> Array:
    """The four rows fall into four equal fields of columns. Negate them on one field."""
    patterns = matrix[rows] * matrix[rows[0]]
    switched = matrix.copy()
    switched[np.ix_(rows, (patterns == patterns[:, :1]).all(axis=0))] *= -1
    return switched


def _switch_hall_set(matrix: Array, rows: Array) -> Array:
    """Negate one field of the four rows, and the block of the four Hall columns that it meets."""
    n = len(matrix)
    product = matrix[rows].prod(axis=0)
    hall_columns = product != np.sign(product.sum())
    patterns = matrix[rows] * matrix[rows[0]]
    first = np.flatnonzero(~hall_columns)[0]
    field = (patterns == patterns[:, [first]]).all(axis=0)
    switched = matrix.copy()
    switched[np.ix_(rows, field)] *= -1
    # The rows whose orthogonality that breaks are those to mend on the Hall columns.
    broken = (switched.astype(int) @ switched[rows].T).any(axis=1) & ~np.isin(np.arange(n), rows)
    switched[np.ix_(broken, hall_columns)] *= -1
    return switched


def switchable(matrix: Array) -> Array:
    """Return the closed quadruples of rows, or for order 4 mod 8, the Hall sets."""
    n = len(matrix)
    quadruples = np.array(list(combinations(range(n), 4)))
    sums = np.abs(matrix[quadruples].prod(axis=1, dtype=np.int8).sum(axis=1))
    return quadruples[sums == (n if n % 8 == 0 else n - 8)]


def switch(matrix: Array, rows: Array) -> Array:
    return (_switch_closed_quadruple if len(matrix) % 8 == 0 else _switch_hall_set)(matrix, rows)


def neighbours(matrix: Array) -> Iterator[Array]:
    return (switch(matrix, rows) for rows in switchable(matrix))
