"""The Hadamard 2-cocycles or loop-cocycles of a loop, as orbits under moves that keep the class."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .._support._arguments import MAX_SEARCH_ORDER, Array, within_limit
from .._support._parallel import Runner
from ..cohomology import _operators
from ..loop._interface import table_of
from ..loop._parent import Loop
from . import _kernel
from ._affine_maps import DEFAULT_MEMORY, Settings
from ._coset import Coset, candidates
from ._coset_space import CosetSpace
from ._strategy import (
    SearchUnit,
    construction_advice,
    plan,
    search_together,
    together,
)

_LISTED_AT_ONCE = 4096


class CosetOrbits(NamedTuple):
    """Orbit i is the cochain ``base + δ(words[i])``. It stands for ``sizes[i]``, normalized or not."""

    base: Array
    words: Array
    sizes: Array

    def values(self, table: Array, orbit: int) -> Array:
        return candidates(table, self.base, self.words[orbit : orbit + 1])[0]


def representatives(loop: Loop, cosets: Sequence[CosetOrbits]) -> Iterator[Array]:
    return (orbits.values(table_of(loop), k) for orbits in cosets for k in range(len(orbits.sizes)))


def admits_hadamard_matrices(order: int) -> bool:
    return order <= 2 or order % 4 == 0


def check_search_order(order: int) -> None:
    if admits_hadamard_matrices(order):
        within_limit(
            order, MAX_SEARCH_ORDER, "a row of the search", "bits", construction_advice(order)
        )


def merged(coset: Coset, results: Sequence[Sequence[Array]]) -> CosetOrbits:
    """Unite the parts of a coset. Each reports whole orbits, so those that meet one agree on it."""
    words, sizes = (np.concatenate(column) for column in zip(*results))
    if len(results) > 1:
        _, first = np.unique(words[:, ::-1], axis=0, return_index=True)
        words, sizes = words[first], sizes[first]
    # Adding the constant 1 gives the half that is not normalized.
    return CosetOrbits(coset.base, words, sizes.astype(np.int64) * (2 * coset.orbit_length))


def by_coset(units: Sequence[SearchUnit]) -> list[list[SearchUnit]]:
    return [list(parts) for _, parts in groupby(units, key=lambda unit: unit.coset)]


class LoopSearch:
    """The units of work for one loop. They run when their results are first asked for."""

    def __init__(
        self,
        loop: Loop,
        kind: str = "cocycles",
        memory: int = DEFAULT_MEMORY,
        row_sums_only: bool = False,
    ) -> None:
        self.runner = Runner(workers=1)
        self.units: list[SearchUnit] = []
        self._results: dict[SearchUnit, tuple[Array, Array]] = {}
        if admits_hadamard_matrices(len(loop)) or (row_sums_only and len(loop) % 2 == 0):
            check_search_order(len(loop))
            self._space = CosetSpace(loop, kind, row_sums_only)
            self.units = plan(self._space, memory)

    def _run(self, units: list[SearchUnit]) -> list[tuple[Array, Array]]:
        missing = [unit for unit in units if unit not in self._results]
        groups = [[missing[k] for k in group] for group in together(missing)]
        seconds = [sum(unit.seconds for unit in group) for group in groups]
        for group, found in zip(
            groups, self.runner.run(search_together, groups, seconds, "searching")
        ):
            self._results.update(zip(group, found))
        return [self._results[unit] for unit in units]

    def orbits(self) -> list[CosetOrbits]:
        self._run(self.units)
        found = (merged(parts[0].coset, self._run(parts)) for parts in by_coset(self.units))
        return [orbits for orbits in found if len(orbits.words)]

    def normalized_solutions(self) -> Iterator[Array]:
        """Yield every normalized solution once, in stacks. Each coset is searched when reached."""
        for parts in by_coset(self.units):
            coset = parts[0].coset
            problem = coset.problem()
            orbits = merged(coset, self._run(parts)).words
            for words in _batches(_kernel.members(problem, word, Settings()) for word in orbits):
                stack = candidates(coset.table, coset.base, words)
                for permutation in self._space.transversal(coset):
                    yield _operators.act(permutation, stack)


def _batches(lists: Iterator[Array]) -> Iterator[Array]:
    """Yield the rows of the lists in batches of one length."""
    rest = None
    for rows in lists:
        rest = rows if rest is None else np.concatenate([rest, rows])
        while len(rest) >= _LISTED_AT_ONCE:
            yield rest[:_LISTED_AT_ONCE]
            rest = rest[_LISTED_AT_ONCE:]
    if rest is not None and len(rest):
        yield rest
