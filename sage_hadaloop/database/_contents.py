"""What a census holds about its loops, and the stored form of that."""

from itertools import pairwise
from typing import Protocol

import numpy as np

from .._support._arguments import Array, Json
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._catalogue import Catalogue
from ..classification._numbering import FullNumbering, decode_leaders, encode_leaders
from ..classification._orbit_table import OrbitTable, decode_orbits, encode_orbits
from ..classification._partition import deciding_dimension, partition
from ..loop._interface import table_of
from ..loop._parent import Loop


def encode_loop(loop: Loop) -> Json:
    table = table_of(loop).astype(np.uint8).tobytes().hex()
    return {
        "name": repr(loop),
        "id": loop.small_group_id(),
        "first_symbol": loop[0].symbol(),
        "table": table,
    }


def decode_loop(data: Json, order: int) -> Loop:
    symbols = range(data["first_symbol"], data["first_symbol"] + order)
    table = np.frombuffer(bytes.fromhex(data["table"]), np.uint8).reshape(order, order)
    return Loop._from_positions(table, symbols, data["name"])


class Contents(Protocol):
    loops: list[Loop]
    dimensions: tuple[int, ...]  # in which it holds the classes

    def totals(self) -> list[int]:
        """Return the number of Hadamard cocycles over each loop."""

    def classes_per_loop(self, dimension: int) -> list[int]: ...

    @property
    def planar(self) -> Catalogue:
        """The classes of matrices."""

    def catalogue(self, dimension: int, permute_axes: bool, runner: Runner) -> Catalogue: ...

    def data(self, loops: list[Json]) -> Json:
        """Return its keys of the stored form, given the start of each loop's entry."""


class FullContents:
    """Every orbit, and the partitions in some dimensions. Others are computed when asked for."""

    def __init__(self, table: OrbitTable, stored: dict[int, Array]) -> None:
        self.table, self.loops, self._stored = table, table.loops, stored
        self.dimensions = tuple(sorted(stored))
        self._numberings: dict[int, FullNumbering] = {}
        self._catalogues: dict[tuple[int, bool], Catalogue] = {}
        for dimension in sorted(stored):
            self._add(dimension, False, stored[dimension])

    def _add(self, dimension: int, permute_axes: bool, leaders: Array) -> None:
        numbering, planar = FullNumbering(self.table, leaders), self._catalogues.get((2, False))
        self._catalogues[dimension, permute_axes] = Catalogue(
            numbering, dimension, permute_axes, planar
        )
        if not permute_axes:
            self._numberings[dimension] = numbering

    @classmethod
    def of(cls, table: OrbitTable, dimensions: tuple[int, ...], work: Work) -> "FullContents":
        stored: dict[int, Array] = {}
        for d in dimensions:
            if (lower := deciding_dimension(table, d)) in stored:
                stored[d] = stored[lower]
            else:
                stored[d] = partition(table, d, False, work, coarser=stored.get(d - 1))
        return cls(table, stored)

    @classmethod
    def from_data(cls, loops: list[Loop], kind: str, data: Json) -> "FullContents":
        cosets = [decode_orbits(loop["cosets"], data["order"]) for loop in data["loops"]]
        stored = {
            p["dimension"]: decode_leaders(p["distance_to_leader"]) for p in data["partitions"]
        }
        return cls(OrbitTable(loops, cosets, kind), stored)

    def data(self, loops: list[Json]) -> Json:
        return {
            "loops": [
                {**loop, "cosets": encode_orbits(c)} for loop, c in zip(loops, self.table.cosets)
            ],
            "partitions": [
                {"dimension": d, "permute_axes": False, "distance_to_leader": encode_leaders(found)}
                for d, found in self._stored.items()
            ],
        }

    def totals(self) -> list[int]:
        return [int(self.table.sizes(i).sum()) for i in range(len(self.loops))]

    def classes_per_loop(self, dimension: int) -> list[int]:
        leaders = self._stored[dimension]
        return [len(np.unique(leaders[start:end])) for start, end in pairwise(self.table.starts)]

    @property
    def planar(self) -> Catalogue:
        return self._catalogues[2, False]

    def numbering(self, dimension: int) -> FullNumbering:
        return self._numberings[dimension]

    def catalogue(self, dimension: int, permute_axes: bool, runner: Runner) -> Catalogue:
        key = dimension, permute_axes
        lower = deciding_dimension(self.table, dimension)
        if key not in self._catalogues and not permute_axes and lower in self._stored:
            self._add(*key, self._stored[lower])
        if key not in self._catalogues:
            finer = coarser = None
            if permute_axes:
                self.catalogue(dimension, False, runner)
                finer = self._numberings[dimension].leaders
            else:
                coarser = self._stored[max(self._stored)]
            self._add(*key, partition(self.table, *key, Work(runner), coarser=coarser, finer=finer))
        return self._catalogues[key]
