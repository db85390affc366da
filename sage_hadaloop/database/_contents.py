"""What a census holds about its loops, and the stored form of that."""

from itertools import pairwise
from typing import Protocol

import numpy as np

from .._support._parallel import Runner
from .._support._resumable import Work
from .._support._types import Array, Json
from ..classification._cocycle_source import CocycleSource, ComputedSource, OrbitSource
from ..classification._orbit_table import OrbitTable
from ..classification._partition import deciding_dimension, partition
from ..classification._source import Coverage
from ..classification._stored_orbits import (
    decode_leaders,
    decode_orbits,
    encode_leaders,
    encode_orbits,
)
from ..loop._interface import loop_of_table, renamed_if_old, table_of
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
    return renamed_if_old(loop_of_table(table, symbols, data["name"]))


class Contents(Protocol):
    loops: list[Loop]
    coverage: Coverage
    dimensions: tuple[int, ...]  # in which it holds the classes

    def totals(self) -> list[int]:
        """Return the number of Hadamard cocycles over each loop."""

    def classes_per_loop(self, dimension: int) -> list[int]: ...

    @property
    def matrices(self) -> OrbitSource:
        """The classes of matrices."""

    def source(self, dimension: int, permute_axes: bool, runner: Runner) -> CocycleSource: ...

    def data(self, loops: list[Json]) -> Json:
        """Return its keys of the stored form, given the start of each loop's entry."""


class FullContents:
    """Every orbit, and the partitions in some dimensions. Others are computed when asked for."""

    def __init__(self, table: OrbitTable, stored: dict[int, Array], coverage: Coverage) -> None:
        self.table, self.loops, self.coverage, self._stored = table, table.loops, coverage, stored
        self.dimensions = tuple(sorted(stored))
        self._sources: dict[tuple[int, bool], ComputedSource] = {}
        for dimension in self.dimensions:
            self._add(dimension, False, stored[dimension])

    def _add(self, dimension: int, permute_axes: bool, leaders: Array) -> None:
        key, matrices = (dimension, permute_axes), self._sources.get((2, False))
        self._sources[key] = ComputedSource(self.table, leaders, *key, self.coverage, matrices)

    @classmethod
    def of(
        cls, table: OrbitTable, dimensions: tuple[int, ...], coverage: Coverage, work: Work
    ) -> "FullContents":
        stored: dict[int, Array] = {}
        for d in dimensions:
            if (lower := deciding_dimension(table, d)) in stored:
                stored[d] = stored[lower]
            else:
                stored[d] = partition(table, d, False, work, coarser=stored.get(d - 1))
        return cls(table, stored, coverage)

    @classmethod
    def from_data(
        cls, loops: list[Loop], kind: str, data: Json, coverage: Coverage
    ) -> "FullContents":
        cosets = [decode_orbits(loop["cosets"], data["order"]) for loop in data["loops"]]
        stored = {
            p["dimension"]: decode_leaders(p["distance_to_leader"]) for p in data["partitions"]
        }
        return cls(OrbitTable(loops, cosets, kind), stored, coverage)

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
    def matrices(self) -> ComputedSource:
        return self._sources[2, False]

    def source(self, dimension: int, permute_axes: bool, runner: Runner) -> ComputedSource:
        key = dimension, permute_axes
        lower = deciding_dimension(self.table, dimension)
        if self.coverage.is_shipped and self.table.kind == "cocycles":
            lower = min(lower, max(self._stored))  # an atlas goes up to its stable dimension
        if key not in self._sources and not permute_axes and lower in self._stored:
            self._add(*key, self._stored[lower])
        if key not in self._sources:
            finer = coarser = None
            if permute_axes:
                finer = self.source(dimension, False, runner).leaders
            else:
                coarser = self._stored[max(self._stored)]
            self._add(*key, partition(self.table, *key, Work(runner), coarser=coarser, finer=finer))
        return self._sources[key]

    def with_loops_in(self, loops: list[Loop]) -> "FullContents":
        """Return the same with its loops in another order, which renumbers the classes."""
        positions, table = [self.loops.index(loop) for loop in loops], self.table
        olds = np.concatenate([np.arange(*table.starts[i : i + 2]) for i in positions])
        stored = {}
        for dimension, leaders in self._stored.items():
            _, firsts, classes = np.unique(leaders[olds], return_index=True, return_inverse=True)
            stored[dimension] = firsts[classes].astype(np.int32)
        moved = OrbitTable(loops, [table.cosets[i] for i in positions], table.kind, table.is_fresh)
        return FullContents(moved, stored, self.coverage)
