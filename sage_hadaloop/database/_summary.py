"""
A census of groups with too many orbits to ship.

It holds all about the classes of matrices, and each group's number of classes of cubes. A group is
searched again when one of its cubes is asked for.
"""

from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from .._support._arguments import Array, Json
from .._support._packing import decode_integers, encode_integers
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._catalogue import Catalogue, Cell, Hit
from ..classification._numbering import FullNumbering, Incidence, Numbering
from ..classification._orbit_table import OrbitTable, decode_orbits, encode_orbits
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ._contents import FullContents

_SECONDS_PER_STEP = 2.0  # of the bar, while a group is searched again


class _Matrices(Numbering):
    """Its table holds the first orbit of each class alone."""

    def __init__(self, table: OrbitTable, firsts: Array, incidence: Incidence) -> None:
        super().__init__(table, firsts)
        self._incidence = incidence

    @property
    def incidence(self) -> Incidence:
        return self._incidence

    def data(self) -> tuple[str, Json]:
        return "AtlasClassification", (len(self.loops[0]),)


class Summary:
    """For each group, ``numbers`` and ``cocycles`` have an entry for each class of its matrices."""

    def __init__(
        self, firsts: OrbitTable, orbits: list[int], numbers: list[Array], cocycles: list[Array]
    ) -> None:
        self.loops, self.orbits = firsts.loops, orbits
        self.dimensions: tuple[int, ...] = (2, 3)
        self._firsts, self._numbers, self._cocycles = firsts, numbers, cocycles

    @classmethod
    def of(cls, full: FullContents) -> "Summary":
        planar, table, numbers, cocycles = full.numbering(2), full.table, [], []
        for position, (start, end) in enumerate(pairwise(table.starts)):
            own, first, entry = np.unique(planar.classes_of(slice(start, end)), True, True)
            totals = np.zeros(len(own), dtype=np.int64)
            np.add.at(totals, entry, table.sizes(position))
            numbers.append(own[np.argsort(first)])
            cocycles.append(totals[np.argsort(first)])
        summary = cls(
            table.chosen(planar.firsts), np.diff(table.starts).tolist(), numbers, cocycles
        )
        summary.planar.learn_from(full.planar)
        summary.planar.learn(
            "difference_set", slice(None), planar.developed(np.arange(len(planar)))
        )
        return summary

    @classmethod
    def from_data(cls, loops: list[Loop], data: Json) -> "Summary":
        entries, numbers, count = data["loops"], [], 0
        for entry in entries:
            codes = decode_integers(entry["class_numbers"]).astype(np.int32)
            numbers.append(np.where(codes > 0, codes - 1, count + np.cumsum(codes == 0) - 1))
            count += int(np.count_nonzero(codes == 0))
        cosets = [decode_orbits(entry["representatives"], data["order"]) for entry in entries]
        cocycles = [decode_integers(entry["class_cocycles"]).astype(np.int64) for entry in entries]
        return cls(OrbitTable(loops, cosets), [e["orbits"] for e in entries], numbers, cocycles)

    def data(self, loops: list[Json]) -> Json:
        """A class that no earlier group has takes the next number, so its code is 0."""
        entries = []
        for position, (loop, numbers) in enumerate(zip(loops, self._numbers)):
            codes = np.where(numbers < self._firsts.starts[position], numbers + 1, 0)
            own = {
                "cocycles": int(self._cocycles[position].sum()),
                "orbits": self.orbits[position],
                "class_numbers": encode_integers(codes),
                "class_cocycles": encode_integers(self._cocycles[position]),
                "representatives": encode_orbits(self._firsts.cosets[position]),
            }
            entries.append(loop | own)
        return {"summary": True, "loops": entries}

    def totals(self) -> list[int]:
        return [int(cocycles.sum()) for cocycles in self._cocycles]

    def classes_per_loop(self, dimension: int) -> list[int]:
        return list(map(len, self._numbers)) if dimension == 2 else list(self.orbits)

    def _matrices(self, leaders: Array, permute_axes: bool) -> Catalogue:
        """Return the classes of matrices, once each has been merged into its leader."""
        firsts, merged = np.unique(leaders, return_inverse=True)
        positions = np.arange(len(self.loops)).repeat(self.classes_per_loop(2))
        numbers, cocycles = np.concatenate(self._numbers), np.concatenate(self._cocycles)
        incidence = Incidence.of(merged[numbers], positions, cocycles)
        return Catalogue(_Matrices(self._firsts, firsts, incidence), 2, permute_axes)

    @cached_property
    def planar(self) -> Catalogue:
        return self._matrices(np.arange(len(self._firsts)), False)

    def _up_to_transposing(self, runner: Runner) -> Catalogue:
        numbers = np.arange(len(self._firsts))
        leaders = np.minimum(numbers, np.array(self.planar.cells("transpose", numbers, runner)))
        found, firsts = self._matrices(leaders, True), np.unique(leaders)
        for name in ("difference_set", "name", "rank_2"):
            found.learn(name, slice(None), self.planar.cells(name, firsts, runner))
        orders, doubled = (
            np.array(self.planar.cells(name, firsts, runner), dtype=object)
            for name in ("automorphisms", "self_transposed")
        )
        found.learn("automorphisms", slice(None), orders * (1 + doubled))
        return found

    def catalogue(self, dimension: int, permute_axes: bool, runner: Runner) -> Catalogue:
        if dimension == 2:
            return self._up_to_transposing(runner) if permute_axes else self.planar
        if permute_axes:
            n = len(self.loops[0])
            raise ValueError(
                f"the atlas has no cubes of order {n}. For permute_axes in dimension {dimension}, "
                f"classify the groups that you need"
            )
        return _CubeCatalogue(_Cubes(self, runner), dimension)


@lru_cache(maxsize=8)
def _searches(group: Loop) -> list[FullNumbering]:
    """Return a place to keep the search of a group, for the last few groups."""
    return []


class _Cubes(Numbering):
    """By the orbit theorem each orbit is a class, so they are numbered group by group."""

    def __init__(self, summary: Summary, runner: Runner) -> None:
        self.loops, self.kind = summary.loops, "cocycles"
        self._summary, self._runner = summary, runner
        self.starts = np.cumsum([0, *summary.orbits])

    def searched(self, position: int) -> FullNumbering:
        group, summary = self.loops[position], self._summary
        if not (kept := _searches(group)):
            table = OrbitTable.of([group], Work(self._runner), step=_SECONDS_PER_STEP)
            found = FullNumbering(table, np.arange(len(table), dtype=np.int32))
            if (found.total(), len(found)) != (
                summary.totals()[position],
                summary.orbits[position],
            ):
                raise ArithmeticError(f"the search over {group} differs from the atlas")
            kept.append(found)
        return kept[0]

    def _own(self, number: int) -> tuple[FullNumbering, int]:
        (position,) = self.positions(number)
        return self.searched(position), int(number - self.starts[position])

    def data(self) -> tuple[str, Json]:
        return "AtlasClassification", (len(self.loops[0]),)

    def __len__(self) -> int:
        return int(self.starts[-1])

    def total(self) -> int:
        return sum(self._summary.totals())

    def positions(self, number: int) -> list[int]:
        return [int(np.searchsorted(self.starts, number, "right")) - 1]

    def counts(self, number: int) -> list[int]:
        return FullNumbering.counts(*self._own(number))

    def size(self, number: int) -> int | None:
        return None

    def over(self, positions: list[int]) -> Array:
        spans = (np.arange(self.starts[i], self.starts[i + 1]) for i in positions)
        return np.concatenate([np.arange(0), *spans])

    def values(self, number: int) -> Array:
        return FullNumbering.values(*self._own(number))


class _CubeCatalogue(Catalogue):
    """It passes each question on to the group concerned."""

    def __init__(self, cubes: _Cubes, dimension: int) -> None:
        super().__init__(cubes, dimension, False)
        self._cubes = cubes
        self._of_group = lru_cache(maxsize=2)(
            lambda position: Catalogue(cubes.searched(position), dimension, False)
        )

    def _by_group(self, numbers: Array) -> list[tuple[int, int, Array]]:
        starts = self._cubes.starts.tolist()
        parts = np.split(numbers, np.searchsorted(numbers, starts[1:-1]))
        return [(i, starts[i], part - starts[i]) for i, part in enumerate(parts) if len(part)]

    def cells(self, name: str, numbers: Array, runner: Runner) -> list[Cell]:
        if name in ("class", "loops"):
            return super().cells(name, numbers, runner)
        return [
            cell + start if name == "transpose" and isinstance(cell, int) else cell
            for position, start, own in self._by_group(numbers)
            for cell in self._of_group(position).cells(name, own, runner)
        ]

    def find(
        self,
        array: SignArray,
        runner: Runner,
        among: Array | None = None,
        likely: int | None = None,
    ) -> Hit | None:
        numbers = np.arange(len(self._cubes)) if among is None else among
        for position, start, own in self._by_group(numbers):
            if hit := self._of_group(position).find(array, runner, own):
                return start + hit[0], hit[1]
        return None
