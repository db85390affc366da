"""
Which matrices of block sums come from a group: S[x, y] = M_φ[x, y]·s(xy), up to signed permutations.

The sums of a Hadamard matrix of order n have S·Sᵀ = n. Their *magnitudes* are the sorted |s|.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .._support._bliss import ColouredGraph
from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._types import Array
from ..loop._catalog import groups
from ..loop._interface import table_of
from ..loop._parent import Loop
from ..search._coset_space import CosetSpace

_MAX_FUNCTIONS = 2**25

Magnitudes = tuple[int, ...]


class BlockType(NamedTuple):
    quotient: Loop
    phi: Array
    s: Array

    def sums(self) -> Array:
        return (1 - 2 * self.phi) * self.s[table_of(self.quotient)]


def all_magnitudes(n: int, q: int) -> list[Magnitudes]:
    """Return those for q blocks. The rational form n·I must be equivalent to I in dimension q."""
    squares = {k * k for k in range(math.isqrt(n) + 1)}
    if (q % 2 and n not in squares) or (q % 4 == 2 and not any(n - x in squares for x in squares)):
        return []

    def fill(count: int, rest: int, most: int) -> Iterator[Magnitudes]:
        if not count and not rest:
            yield ()
        for value in range(most, -1, -2) if count else ():
            if value**2 <= rest <= count * value**2:
                yield from ((value, *tail) for tail in fill(count - 1, rest - value**2, value))

    return list(fill(q, n, n // q))


def canonical_sums(sums: Array) -> tuple[bytes, Array]:
    """Return a key for the class of the sums, and the signed rows and columns that give it."""
    q, graph = len(sums), ColouredGraph()
    rows, columns = graph.add_cell(q, 2), graph.add_cell(q, 2)
    x, y = np.nonzero(sums)
    entries = graph.add_cells(np.abs(sums[x, y])[:, None].repeat(2, axis=1))
    for lines in (rows, columns):
        graph.join(lines[:, 0], lines[:, 1])
    graph.join(entries, rows[x])
    graph.join(entries, columns[y[:, None], (sums[x, y, None] < 0) ^ np.arange(2)])
    labels = graph.canonical_labels()[: 4 * q].reshape(2, q, 2)
    order = np.argsort(labels.min(axis=2), axis=1)
    lines = 2 * order + np.take_along_axis(labels.argmin(axis=2), order, axis=1)
    return rearranged(sums, lines).astype(np.int16).tobytes(), lines


def rearranged(matrix: Array, lines: Array) -> Array:
    """Return the matrix with the given signed rows and columns, each 2·line + negated."""
    signs = 1 - 2 * (lines & 1)
    return matrix[np.ix_(*(lines >> 1))] * np.outer(*signs)


def _arrangements(magnitudes: Magnitudes) -> Iterator[Magnitudes]:
    if not magnitudes:
        yield ()
        return
    count = magnitudes.count(magnitudes[0])
    for rest in _arrangements(magnitudes[count:]):
        for places in combinations(range(len(magnitudes)), count):
            others = iter(rest)
            yield tuple(
                magnitudes[0] if k in places else next(others) for k in range(len(magnitudes))
            )


def _functions(magnitudes: Magnitudes) -> Array:
    """Return all s with these magnitudes whose first value is the largest: translations allow that."""
    rest, nonzero = magnitudes[1:], np.count_nonzero(magnitudes[1:])
    count = math.factorial(len(rest)) // math.prod(math.factorial(rest.count(v)) for v in set(rest))
    within_limit(count << int(nonzero), _MAX_FUNCTIONS, "the list of block sums", "entries")
    listed = [arrangement for arrangement in _arrangements(rest) if seconds_left()]
    placed = np.array(listed, dtype=np.int8).reshape(count, 1, len(rest))
    choices = np.arange(2**nonzero, dtype=np.int32)[:, None]
    negated = (choices >> np.maximum((placed > 0).cumsum(axis=2, dtype=np.int32) - 1, 0)).astype(
        np.int8
    ) & 1
    signed = (placed * (1 - 2 * negated)).reshape(count << int(nonzero), len(rest))
    return np.pad(signed, ((0, 0), (1, 0)), constant_values=magnitudes[0])


class _Types:
    """The types with some magnitudes. It lists them only until the one asked for turns up."""

    def __init__(self, magnitudes: Magnitudes) -> None:
        self._functions = _functions(magnitudes)
        self._known: dict[bytes, tuple[BlockType, Array]] = {}
        self._groups = groups(len(magnitudes))[::-1]
        self._cocycles: list[Array] = []

    def _learn(self, group: Loop, phi: Array) -> None:
        found = self._functions
        for x, row in list(enumerate(table_of(group)))[1:]:
            seconds_left()
            found = found[(found * found[:, row].astype(np.int16)) @ (1 - 2 * phi[x]) == 0]
        seen: set[bytes] = set()
        for s in found:
            seconds_left()
            if s.tobytes() not in seen:
                block_type = BlockType(group, phi, s)
                key, lines = canonical_sums(block_type.sums())
                self._known.setdefault(key, (block_type, lines))
                # Each column of the sums is a translate of s, which gives the same type.
                seen.update(
                    (sign * column).astype(np.int8).tobytes()
                    for column in block_type.sums().T
                    for sign in (1, -1)
                )

    def find(self, key: bytes) -> tuple[BlockType, Array] | None:
        while key not in self._known and self._groups:
            seconds_left()
            self._cocycles = self._cocycles or list(
                CosetSpace(self._groups[0], "cocycles").representatives()
            )
            self._learn(self._groups[0], self._cocycles[-1])
            self._cocycles.pop()
            if not self._cocycles:
                self._groups.pop(0)
        return self._known.get(key)


_types_with = cache(_Types)


def type_of(sums: Array) -> tuple[BlockType, Array] | None:
    """Return a type, and the signed rows and columns of the sums that give the type's own."""
    magnitudes = np.sort(np.abs(np.vstack([sums, sums.T])))[:, ::-1]
    if (magnitudes != magnitudes[0]).any():
        return None
    key, lines = canonical_sums(sums)
    if (found := _types_with(tuple(magnitudes[0].tolist())).find(key)) is None:
        return None
    block_type, typical = found
    places = np.argsort(typical, axis=1)
    return block_type, np.take_along_axis(lines ^ (typical & 1), places, axis=1)
