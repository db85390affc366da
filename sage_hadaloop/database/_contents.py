"""What a census holds about its loops, and the stored form of that."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np

from .._support._arguments import Array, Json
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._labelling import Comparison, profile_keys
from ..classification._members import Members
from ..classification._numbering import FullNumbering, Numbering, decode_leaders, encode_leaders
from ..classification._orbit_table import OrbitTable, decode_orbits, encode_orbits
from ..classification._partition import partition
from ..hadamard._interface import entries_of
from ..hadamard._sign_array import SignArray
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

    def totals(self) -> list[int]:
        """Return the number of Hadamard cocycles over each loop."""

    def classes_per_loop(self, dimension: int) -> list[int]: ...

    def numbering(self, dimension: int, permute_axes: bool) -> Numbering: ...

    def candidates(
        self, plane: SignArray, dimension: int, group: int | None = None
    ) -> Iterable[int]:
        """
        Return the classes whose planes may be equivalent to a Hadamard matrix.

        Above dimension 2, only those over the numbered group, or for ``None``, over other loops.
        """

    def data(self, loops: list[Json]) -> Json:
        """Return its keys of the stored form, given the start of each loop's entry."""


class FullContents:
    """Every orbit, and the partitions in some dimensions. Others are computed when asked for."""

    def __init__(self, table: OrbitTable, stored: dict[int, Array]) -> None:
        self.table, self.loops, self._stored = table, table.loops, stored
        self._numberings = {(d, False): FullNumbering(table, found) for d, found in stored.items()}

    @classmethod
    def of(cls, table: OrbitTable, dimensions: tuple[int, ...], work: Work) -> "FullContents":
        stored: dict[int, Array] = {}
        for d in dimensions:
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

    def numbering(self, dimension: int, permute_axes: bool) -> FullNumbering:
        key = dimension, permute_axes
        if key not in self._numberings:
            finer = self.numbering(dimension, False).leaders if permute_axes else None
            coarser = None if permute_axes else self._stored[max(self._stored)]
            found = partition(self.table, *key, Work(Runner()), coarser=coarser, finer=finer)
            self._numberings[key] = FullNumbering(self.table, found)
        return self._numberings[key]

    def _keys(self, members: Members) -> Array:
        # A cocyclic matrix has a transitive group, so any of its rows gives the same key.
        comparison = Comparison(are_cocycles=self.table.kind == "cocycles")
        return profile_keys(members, comparison, Work(Runner()))

    @cached_property
    def _index(self) -> Array:
        """The key of each class of matrices."""
        firsts = self.numbering(2, False).firsts
        return self._keys(self.table.members(len(self.loops[0]))[0].chosen(firsts))

    def candidates(
        self, plane: SignArray, dimension: int, group: int | None = None
    ) -> Iterable[int]:
        if not len(self.table):
            return []
        planar, classes = self.numbering(2, False), self.numbering(dimension, False)
        alike = planar.firsts[self._index == self._keys(Members.of_matrix(entries_of(plane)))]
        found = np.isin(planar.leaders[classes.firsts], alike)
        if dimension > 2:
            over = np.array([loop.small_group_id() == group for loop in self.loops])
            found &= over[np.searchsorted(self.table.starts, classes.firsts, "right") - 1]
        return np.flatnonzero(found).tolist()
