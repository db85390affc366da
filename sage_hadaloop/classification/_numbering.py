"""Which class each orbit lies in. Classes are numbered in the order of their first orbits."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array, Json
from .._support._packing import decode_integers, encode_integers
from ..loop._parent import Loop
from ._members import Members
from ._orbit_table import OrbitTable, decode_orbits, encode_orbits


class Incidence(NamedTuple):
    """An entry for each class and loop that gives it. Those of class k run from ``starts[k]``."""

    starts: Array
    positions: Array  # of the loop
    cocycles: Array

    @classmethod
    def of(cls, numbers: Array, positions: Array, cocycles: Array) -> "Incidence":
        """Sort the entries, and add up those of one class and loop."""
        width = int(positions.max(initial=0)) + 1
        keys, entry = np.unique(numbers.astype(np.int64) * width + positions, return_inverse=True)
        totals = np.zeros(len(keys), dtype=np.int64)
        np.add.at(totals, entry, cocycles)
        starts = np.r_[0, np.cumsum(np.bincount(keys // width))]
        return cls(starts, keys % width, totals)

    def numbers(self) -> Array:
        return np.arange(len(self.starts) - 1).repeat(np.diff(self.starts))


class Numbering:
    """All that a list of classes needs: an orbit that represents each, and their incidence."""

    def __init__(self, table: OrbitTable, firsts: Array) -> None:
        self.table, self.firsts = table, firsts
        self.loops, self.kind = table.loops, table.kind

    @property
    def incidence(self) -> Incidence:
        raise NotImplementedError

    def data(self) -> tuple[str, Json]:
        """Return the kind and the contents of its pickle."""
        raise NotImplementedError

    def developed(self, numbers: Array) -> list[bool]:
        """Return which classes hold a coboundary over a group."""
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self.firsts)

    def total(self) -> int:
        """Return the number of cocycles in all classes."""
        return int(self.incidence.cocycles.sum())

    def positions(self, number: int) -> list[int]:
        """Return the positions of the loops that give a class."""
        starts, positions, _ = self.incidence
        return positions[starts[number] : starts[number + 1]].tolist()

    def counts(self, number: int) -> list[int]:
        """Return the number of cocycles in a class, over each of its loops."""
        starts, _, cocycles = self.incidence
        return cocycles[starts[number] : starts[number + 1]].tolist()

    def size(self, number: int) -> int | None:
        """Return the number of cocycles in a class, if that is known without a search."""
        return sum(self.counts(number))

    def sizes(self, numbers: Array) -> list[int]:
        totals = np.r_[0, np.cumsum(self.incidence.cocycles)][self.incidence.starts]
        return np.diff(totals)[numbers].tolist()

    def over(self, positions: list[int]) -> Array:
        """Return the classes that some loops give."""
        return np.unique(self.incidence.numbers()[np.isin(self.incidence.positions, positions)])

    def values(self, number: int) -> Array:
        """Return the representative."""
        position = self.positions(number)[0]
        return self.table.values(position, self.firsts[number] - self.table.starts[position])

    @cached_property
    def _representatives(self) -> list[tuple[Members, Array]]:
        return [
            (
                members.chosen(np.flatnonzero(np.isin(orbits, self.firsts))),
                np.flatnonzero(np.isin(self.firsts, orbits)),
            )
            for members, orbits in self.table.by_order()
        ]

    def representatives(self, numbers: Array) -> Iterator[tuple[Members, Array]]:
        """Yield those of some classes order by order, each time with the classes' numbers."""
        for members, own in self._representatives:
            places = np.minimum(np.searchsorted(own, numbers), len(own) - 1)
            if len(places := places[own[places] == numbers]):
                yield members.chosen(places), own[places]


def encode_leaders(leaders: Array) -> str:
    """Distances compress well, since most are 0."""
    return encode_integers(np.arange(len(leaders)) - leaders)


def decode_leaders(distances: Json) -> Array:
    steps = decode_integers(distances) if isinstance(distances, str) else np.array(distances)
    return np.arange(len(steps), dtype=np.int32) - steps.astype(np.int32)


class FullNumbering(Numbering):
    """It has every orbit, and the first orbit of each one's class."""

    def __init__(self, table: OrbitTable, leaders: Array) -> None:
        super().__init__(table, np.flatnonzero(leaders == np.arange(len(leaders), dtype=np.int32)))
        self.leaders = leaders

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

    def classes_of(self, orbits: Array | slice) -> Array:
        return np.searchsorted(self.firsts, self.leaders[orbits])

    @cached_property
    def incidence(self) -> Incidence:
        positions = np.arange(len(self.loops), dtype=np.int32).repeat(np.diff(self.table.starts))
        sizes = [np.zeros(0, dtype=np.int64), *map(self.table.sizes, range(len(self.loops)))]
        return Incidence.of(self.classes_of(slice(None)), positions, np.concatenate(sizes))

    def total(self) -> int:
        return self.table.total()

    @cached_property
    def _developed(self) -> Array:
        found, start = np.zeros(len(self), dtype=bool), 0
        for loop, cosets in zip(self.loops, self.table.cosets):
            for base, _, sizes in cosets:
                if loop.is_associative() and loop.cochains(2)._element(base).is_coboundary():
                    found[self.classes_of(slice(start, start + len(sizes)))] = True
                start += len(sizes)
        return found

    def developed(self, numbers: Array) -> list[bool]:
        orders = np.array(list(map(len, self.loops)))[self.incidence.positions]
        roots = np.sqrt(orders[self.incidence.starts[numbers]])
        is_square = roots == roots.round()
        return (is_square & (is_square.any() and self._developed[numbers])).tolist()
