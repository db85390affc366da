"""Which class each orbit lies in. Classes are numbered in the order of their first orbits."""

from functools import cached_property
from typing import Protocol

import numpy as np

from .._support._arguments import Array, Json
from .._support._packing import decode_integers, encode_integers
from ..loop._parent import Loop
from ._orbit_table import OrbitTable, decode_orbits, encode_orbits


class Numbering(Protocol):
    """All that a list of classes needs. The orbits behind it may be computed only on demand."""

    loops: list[Loop]
    kind: str

    def __len__(self) -> int: ...

    def total(self) -> int:
        """Return the number of cocycles in all classes."""

    def positions(self, number: int) -> list[int]:
        """Return the positions of the loops that give a class."""

    def orbits(self, number: int, position: int) -> tuple[OrbitTable, Array]:
        """Return the orbits of one loop, and which of them lie in a class."""

    def size(self, number: int) -> int | None:
        """Return the number of cocycles in a class, if that is known without a search."""

    def data(self) -> tuple[str, Json]:
        """Return the kind and the contents of its pickle."""


def encode_leaders(leaders: Array) -> str:
    """Distances compress well, since most are 0."""
    return encode_integers(np.arange(len(leaders)) - leaders)


def decode_leaders(distances: Json) -> Array:
    steps = decode_integers(distances) if isinstance(distances, str) else np.array(distances)
    return np.arange(len(steps), dtype=np.int32) - steps.astype(np.int32)


class FullNumbering:
    def __init__(self, table: OrbitTable, leaders: Array) -> None:
        self.table, self.leaders = table, leaders
        self.loops, self.kind = table.loops, table.kind

    @classmethod
    def from_data(
        cls, loops: list[Loop], orbits: Json, kind: str, leaders: Json
    ) -> "FullNumbering":
        cosets = [decode_orbits(data, len(loop)) for loop, data in zip(loops, orbits)]
        # Version 1 of the pickles lists the leaders themselves.
        found = (
            decode_leaders(leaders)
            if isinstance(leaders, str)
            else np.array(leaders, dtype=np.int32)
        )
        return cls(OrbitTable(loops, cosets, kind), found)

    def data(self) -> tuple[str, Json]:
        orbits = [encode_orbits(cosets) for cosets in self.table.cosets]
        return "Classification", (self.loops, orbits, self.kind, encode_leaders(self.leaders))

    @cached_property
    def firsts(self) -> Array:
        return np.flatnonzero(self.leaders == np.arange(len(self.leaders), dtype=np.int32))

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        order = np.argsort(self.leaders, kind="stable").astype(np.int32)
        return order, self.leaders[order]

    @cached_property
    def _sizes(self) -> Array:
        return np.concatenate([self.table.sizes(i) for i in range(len(self.loops))])

    def members(self, number: int) -> Array:
        order, leaders = self._sorted
        first = self.firsts[number]
        return order[slice(*np.searchsorted(leaders, np.array([first, first + 1], dtype=np.int32)))]

    def __len__(self) -> int:
        return len(self.firsts)

    def total(self) -> int:
        return sum(int(orbits.sizes.sum()) for cosets in self.table.cosets for orbits in cosets)

    def positions(self, number: int) -> list[int]:
        return np.unique(
            np.searchsorted(self.table.starts, self.members(number), "right") - 1
        ).tolist()

    def orbits(self, number: int, position: int) -> tuple[OrbitTable, Array]:
        (start, end), members = self.table.starts[position : position + 2], self.members(number)
        own = OrbitTable([self.loops[position]], [self.table.cosets[position]], self.kind)
        return own, members[(start <= members) & (members < end)] - start

    def size(self, number: int) -> int | None:
        return int(self._sizes[self.members(number)].sum())
