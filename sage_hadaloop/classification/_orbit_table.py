"""The Hadamard orbits over a list of loops, held in arrays, and their stored form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array, Json
from .._support._packing import decode_bits, decode_integers, encode_bits, encode_integers
from .._support._resumable import Columns, Work, digest
from ..loop._interface import table_of
from ..loop._parent import Loop
from ..search._affine_maps import DEFAULT_MEMORY
from ..search._coset import Coset
from ..search._coset_space import CosetSpace
from ..search._loop_search import (
    CosetOrbits,
    admits_hadamard_matrices,
    by_coset,
    check_search_order,
    merged,
)
from ..search._strategy import (
    SECONDS_PER_PART,
    SearchUnit,
    Ways,
    options,
    search_together,
    together,
    units_of,
)
from ._members import Members

# Any change to how a kernel divides a coset needs a new one, or a store could mix two divisions.
# A test pins a digest of some shares beside it.
SHARING_VERSION = 1


class _Plan(NamedTuple):
    table: Array
    name: str
    kind: str
    memory: int


def _options(unit: _Plan) -> list[tuple[Coset, Ways]]:
    if not admits_hadamard_matrices(len(unit.table)):
        return []
    return options(
        CosetSpace(Loop._from_positions(unit.table, name=unit.name), unit.kind), unit.memory
    )


def planned(
    loops: Sequence[Loop],
    work: Work,
    kind: str = "cocycles",
    memory: int = DEFAULT_MEMORY,
    step: float = SECONDS_PER_PART,
) -> list[list[SearchUnit]]:
    """Return the units of each loop. They are chosen for all loops at once, which may share pieces."""
    for loop in loops:
        check_search_order(len(loop))
    tables = [_Plan(table_of(loop).astype(np.uint8), repr(loop), kind, memory) for loop in loops]
    found = work.runner.run(_options, tables, [3e-5 * len(loop) ** 2 for loop in loops], "planning")
    units = units_of((option for own in found for option in own), memory, step)
    of_coset = {parts[0].coset: parts for parts in by_coset(units)}
    return [[unit for coset, _ in own for unit in of_coset[coset]] for own in found]


def _search(units: list[SearchUnit]) -> list[Columns]:
    return [(words.ravel(), sizes) for words, sizes in search_together(units)]


def _search_key(unit: SearchUnit) -> str:
    """A whole coset has one result. What a share meets depends on all that steers its search."""
    coset, settings, (pieces, chain) = unit.coset, unit.settings, unit.method
    way = pieces and digest(pieces.subgroup.key, pieces.points, settings.by_sums)
    share = (SHARING_VERSION, coset.stabilizer, way, chain, *settings[:3])
    whole = coset.table, coset.base, coset.rows_decide, *["translated"] * coset.is_moufang
    return "coset:" + digest(*whole, *share * (settings.parts > 1))


def duration(seconds: float) -> str:
    for length, name in ((86400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {name}"
    return f"{seconds:.0f} s"


def _limbs(words: Array, order: int) -> Array:
    return words.reshape(-1, -(-order // 64))


def encode_orbits(cosets: Sequence[CosetOrbits]) -> Json:
    none = [np.zeros(0, dtype=np.uint64)]
    return {
        "bases": [encode_bits(orbits.base) for orbits in cosets],
        "counts": [len(orbits.sizes) for orbits in cosets],
        "words": encode_integers(np.concatenate([c.words.ravel() for c in cosets] or none)),
        "sizes": encode_integers(np.concatenate([c.sizes for c in cosets] or none)),
    }


def decode_orbits(data: Json, order: int) -> list[CosetOrbits]:
    if isinstance(data, list):  # version 1: a dictionary of plain integers for each coset
        words = [np.array(run["words"], dtype=np.uint64) for run in data]
        sizes = [np.array(run["sizes"]) for run in data]
        bases = [run["base"] for run in data]
    else:
        cuts, bases = np.cumsum(data["counts"], dtype=int)[:-1], data["bases"]
        words = np.split(_limbs(decode_integers(data["words"]), order), cuts)
        sizes = np.split(decode_integers(data["sizes"]).view(np.int64), cuts)
    return [
        CosetOrbits(decode_bits(b, order), _limbs(w, order), s)
        for b, w, s in zip(bases, words, sizes)
    ]


@dataclass(eq=False)
class OrbitTable:
    """The orbits are numbered loop by loop, and within a loop coset by coset."""

    loops: list[Loop]
    cosets: list[list[CosetOrbits]]  # for each loop
    kind: str = "cocycles"
    is_fresh: bool = (
        False  # a stored orbit of loop-cocycles may be a part of one under translations
    )

    @classmethod
    def of(
        cls,
        loops: list[Loop],
        work: Work,
        kind: str = "cocycles",
        memory: int = DEFAULT_MEMORY,
        step: float = SECONDS_PER_PART,
    ) -> "OrbitTable":
        plans = planned(loops, work, kind, memory, step)
        units = [unit for plan in plans for unit in plan]
        seconds = [unit.seconds for unit in units]
        work.runner.announce(
            f"{len(units)} units of search over {len(loops)} loops: an estimated "
            f"{duration(sum(seconds))} on one core, before sorting",
            sum(seconds),
        )
        found = work.run_in_groups(_search, units, seconds, "searching", _search_key, together)
        results = dict(zip(units, found))
        del found

        def gathered(plan: list[SearchUnit]) -> Iterator[CosetOrbits]:
            for coset, parts in groupby(plan, key=lambda unit: unit.coset):
                found = [(_limbs(w, len(coset.table)), s) for w, s in map(results.pop, parts)]
                yield merged(coset, found)

        cosets = [[c for c in gathered(plan) if len(c.sizes)] for plan in plans]
        return cls(loops, cosets, kind, is_fresh=True)

    @cached_property
    def starts(self) -> Array:
        """The number of each loop's first orbit, and then the number of all."""
        return np.cumsum([0, *(sum(len(c.sizes) for c in cosets) for cosets in self.cosets)])

    def __len__(self) -> int:
        return int(self.starts[-1])

    def total(self) -> int:
        return sum(int(orbits.sizes.sum()) for cosets in self.cosets for orbits in cosets)

    def sizes(self, position: int) -> Array:
        """Return the sizes of the orbits of the loop at a position."""
        return np.concatenate(
            [np.zeros(0, dtype=np.int64), *(c.sizes for c in self.cosets[position])]
        )

    def values(self, position: int, orbit: int) -> Array:
        """Return the representative of an orbit, counted within the loop at a position."""
        for orbits in self.cosets[position]:
            if orbit < len(orbits.sizes):
                break
            orbit -= len(orbits.sizes)
        return orbits.values(table_of(self.loops[position]), orbit)

    def chosen(self, orbits: Array) -> "OrbitTable":
        """Return the table of some orbits alone."""
        is_kept = np.zeros(len(self), dtype=bool)
        is_kept[orbits] = True
        ends = np.cumsum([len(c.sizes) for cosets in self.cosets for c in cosets], dtype=int)
        masks = iter(np.split(is_kept, ends))
        kept = [
            [CosetOrbits(c.base, c.words[m], c.sizes[m]) for c, m in zip(cosets, masks) if m.any()]
            for cosets in self.cosets
        ]
        return OrbitTable(self.loops, kept, self.kind, self.is_fresh)

    def members(self, order: int) -> tuple[Members, Array]:
        """Return the orbits over the loops of one order, and their numbers."""
        positions = [i for i, loop in enumerate(self.loops) if len(loop) == order]
        cosets = [(k, c) for k, i in enumerate(positions) for c in self.cosets[i]]
        words = np.concatenate([c.words for _, c in cosets])
        members = Members(
            tables=np.array([table_of(self.loops[i]) for i in positions], dtype=np.uint8),
            bases=np.array([np.packbits(c.base) for _, c in cosets]),
            table_of_base=np.array([k for k, _ in cosets], dtype=np.int32),
            base_of=np.arange(len(cosets), dtype=np.int32).repeat(
                [len(c.sizes) for _, c in cosets]
            ),
            words=words,
            transposed=np.zeros(len(words), dtype=np.uint8),
        )
        spans = [np.arange(*self.starts[i : i + 2], dtype=np.int32) for i in positions]
        return members, np.concatenate(spans)

    def by_order(self) -> Iterator[tuple[Members, Array]]:
        orders = {len(loop) for loop, cosets in zip(self.loops, self.cosets) if cosets}
        return map(self.members, sorted(orders))
