"""The Hadamard orbits over a list of loops, and their partition into classes."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import Any

import numpy as np

from .._support._arguments import Array, array_dimension
from .._support._resumable import Work, digest
from ..loop._parent import Loop
from ..search._loop_search import LoopSearch, Orbit
from ..search._strategy import DEFAULT_MEMORY, SearchUnit, search
from ._labelling import Member, leaders


def _search_key(unit: SearchUnit) -> str:
    coset = unit.coset
    return "orbits:" + digest(
        coset.table, coset.base, coset.rows_decide, unit.subgroup, unit.part, unit.parts
    )


def duration(seconds: float) -> str:
    for length, name in ((86400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {name}"
    return f"{seconds:.0f} s"


def checked_dimension(kind: str, dimension: Any) -> int:
    """Return the dimension to classify in: by default 3, or 2 for loop-cocycles."""
    d = array_dimension((3 if kind == "cocycles" else 2) if dimension is None else dimension)
    if kind != "cocycles" and d != 2:
        raise ValueError("loop-cocycles are classified in dimension 2 only")
    return d


def encode_bits(matrix: Array) -> str:
    return np.packbits(matrix).tobytes().hex()


def decode_bits(text: str, order: int) -> Array:
    bits = np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=order**2)
    return bits.astype(np.int8).reshape(order, order)


def encode_orbits(orbits: Sequence[Orbit]) -> list[dict[str, Any]]:
    """Return the stored form: for each run of orbits with one base, its bits, words and sizes."""
    runs = [list(run) for _, run in groupby(orbits, key=lambda orbit: orbit.base.tobytes())]
    return [
        {
            "base": encode_bits(run[0].base),
            "words": [orbit.word for orbit in run],
            "sizes": [orbit.size for orbit in run],
        }
        for run in runs
    ]


def decode_orbits(runs: list[dict[str, Any]], order: int) -> list[Orbit]:
    orbits = []
    for run in runs:
        base = decode_bits(run["base"], order)
        orbits += [Orbit(base, word, size) for word, size in zip(run["words"], run["sizes"])]
    return orbits


@dataclass
class Survey:
    loops: list[Loop]
    orbits: list[list[Orbit]]  # for each loop
    kind: str = "cocycles"

    @classmethod
    def of(
        cls, loops: list[Loop], work: Work, kind: str = "cocycles", memory: int = DEFAULT_MEMORY
    ) -> "Survey":
        searches = [LoopSearch(loop, kind, memory) for loop in work.runner.shown(loops, "planning")]
        units = [unit for loop_search in searches for unit in loop_search.units]
        seconds = [unit.seconds for unit in units]
        work.runner.announce(
            f"{len(units)} units of search over {len(loops)} loops: an estimated "
            f"{duration(sum(seconds))} on one core, before labelling",
            sum(seconds),
        )
        results = iter(work.run(search, units, seconds, "searching", _search_key))
        return cls(loops, [s.orbits(list(islice(results, len(s.units)))) for s in searches], kind)

    @cached_property
    def entries(self) -> list[tuple[int, Orbit]]:
        """All orbits in order, each with the position of its loop."""
        return [(i, orbit) for i, orbits in enumerate(self.orbits) for orbit in orbits]

    def members(self) -> list[Member]:
        tables = [loop._table.astype(np.uint8) for loop in self.loops]
        return [Member(tables[i], orbit, self.kind == "cocycles") for i, orbit in self.entries]

    def _kinds(self, dimension: int, permute_axes: bool, trust_orbits: bool) -> list[Hashable]:
        """Say for each loop which others it may share a class with; ``None`` if orbits decide."""
        if dimension == 2 or permute_axes or not trust_orbits:
            return [len(loop) for loop in self.loops]
        # The orbit theorem: a group shares classes only with its own copies, and its orbits are
        # its classes.
        names = [(len(L), L._id if found else None) for L, found in zip(self.loops, self.orbits)]
        copies = Counter(names)
        return [name if name[1] is None or copies[name] > 1 else None for name in names]

    def partition(
        self,
        dimension: int,
        permute_axes: bool,
        work: Work,
        trust_orbits: bool = True,
        coarser: list[int] | None = None,
        finer: list[int] | None = None,
    ) -> list[int]:
        """
        Return, for each entry, the first entry of its class.

        The sections of an array are equivalent to the array of one dimension less. So the partition
        in a lower dimension is ``coarser``, and only entries that it leaves together are compared.
        Of a ``finer`` partition, only the leaders are compared.
        """
        by_loop = self._kinds(dimension, permute_axes, trust_orbits)
        kinds = [by_loop[i] for i, _ in self.entries]
        if coarser is not None:
            kinds = [kind and (kind, leader) for kind, leader in zip(kinds, coarser)]
        finer = finer or list(range(len(kinds)))
        kinds = [kind if finer[i] == i else None for i, kind in enumerate(kinds)]
        merged = leaders(self.members(), kinds, dimension, permute_axes, work)
        return [merged[leader] for leader in finer]
