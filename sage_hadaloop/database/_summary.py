"""
A census of groups without its representatives, for an atlas that could not hold them.

It has each group's totals, and the number of each of the group's classes of matrices. A group is
searched again when one of its representatives is asked for, which takes seconds or minutes.
"""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from .._support._arguments import Array, Json
from .._support._packing import decode_integers, encode_integers
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._numbering import Numbering
from ..classification._orbit_table import OrbitTable
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ..recognition._cocyclic_loops import some_group
from ._contents import FullContents


@lru_cache(maxsize=8)
def _searched(group: Loop) -> FullContents:
    work = Work(Runner())
    return FullContents.of(OrbitTable.of([group], work), (2, 3), work)


class Summary:
    def __init__(
        self, loops: list[Loop], totals: list[int], orbits: list[int], numbers: list[Array]
    ) -> None:
        self.loops, self._totals, self.orbits, self.numbers = loops, totals, orbits, numbers

    @classmethod
    def of(cls, full: FullContents) -> "Summary":
        planar, numbers = full.numbering(2, False), []
        for start, end in pairwise(full.table.starts):
            leaders, first = np.unique(planar.leaders[start:end], return_index=True)
            numbers.append(np.searchsorted(planar.firsts, leaders[np.argsort(first)]))
        return cls(full.loops, full.totals(), np.diff(full.table.starts).tolist(), numbers)

    @classmethod
    def from_data(cls, loops: list[Loop], data: Json) -> "Summary":
        entries, numbers, count = data["loops"], [], 0
        for entry in entries:
            codes = decode_integers(entry["class_numbers"]).astype(np.int32)
            numbers.append(
                np.where(codes > 0, codes - 1, count + np.cumsum(codes == 0) - 1).astype(np.int32)
            )
            count += int(np.count_nonzero(codes == 0))
        return cls(loops, [e["cocycles"] for e in entries], [e["orbits"] for e in entries], numbers)

    def data(self, loops: list[Json]) -> Json:
        """A class that no earlier group has takes the next number, so its code is 0."""
        entries, count = [], 0
        for loop, total, orbits, numbers in zip(loops, self._totals, self.orbits, self.numbers):
            codes = encode_integers(np.where(numbers < count, numbers + 1, 0))
            entries.append({**loop, "cocycles": total, "orbits": orbits, "class_numbers": codes})
            count += int(np.count_nonzero(numbers >= count))
        return {"summary": True, "loops": entries}

    def totals(self) -> list[int]:
        return list(self._totals)

    def classes_per_loop(self, dimension: int) -> list[int]:
        return list(map(len, self.numbers)) if dimension == 2 else list(self.orbits)

    def searched(self, position: int) -> FullContents:
        found = _searched(self.loops[position])
        figures = found.totals()[0], len(found.table), len(found.numbering(2, False))
        if figures != (self._totals[position], self.orbits[position], len(self.numbers[position])):
            raise ArithmeticError(f"the search over {self.loops[position]} differs from the atlas")
        return found

    @cached_property
    def _planar(self) -> "_Numbering":
        return _Numbering(self, np.concatenate(self.numbers), self.classes_per_loop(2))

    def numbering(self, dimension: int, permute_axes: bool) -> Numbering:
        if permute_axes:
            n = len(self.loops[0])
            raise ValueError(
                f"the atlas has no representatives of order {n}; permute_axes needs census({n})"
            )
        return self._planar if dimension == 2 else _Numbering(self, None, self.orbits)

    def candidates(
        self, plane: SignArray, dimension: int, group: int | None = None
    ) -> Iterable[int]:
        if dimension == 2:
            group = next((loop.small_group_id() for loop in some_group(plane)), None)
        if group is None:
            return []
        own = list(self.searched(group - 1).candidates(plane, dimension, group))
        if dimension == 2:
            return self.numbers[group - 1][own].tolist()
        return [sum(self.orbits[: group - 1]) + k for k in own]


class _Numbering:
    """Entry k is one class of one group. Its number is ``numbers[k]``, or above dimension 2, k."""

    kind = "cocycles"

    def __init__(self, summary: Summary, numbers: Array | None, counts: list[int]) -> None:
        self._summary, self.loops, self._numbers = summary, summary.loops, numbers
        self._starts = np.cumsum([0, *counts])
        self._count = int(self._starts[-1] if numbers is None else numbers.max(initial=-1) + 1)

    def _entries(self, number: int) -> Array:
        return (
            np.array([number]) if self._numbers is None else np.flatnonzero(self._numbers == number)
        )

    def __len__(self) -> int:
        return self._count

    def total(self) -> int:
        return sum(self._summary.totals())

    def positions(self, number: int) -> list[int]:
        return (np.searchsorted(self._starts, self._entries(number), "right") - 1).tolist()

    def orbits(self, number: int, position: int) -> tuple[OrbitTable, Array]:
        entry = self._entries(number)[self.positions(number).index(position)]
        own = self._summary.searched(position).numbering(3 if self._numbers is None else 2, False)
        return own.orbits(entry - self._starts[position], 0)

    def size(self, number: int) -> int | None:
        return None

    def data(self) -> tuple[str, Json]:
        return "AtlasClassification", (len(self.loops[0]),)
