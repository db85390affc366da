"""The Hadamard 2-cocycles or loop-cocycles of a loop, as orbits under moves that keep the class."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .._support._arguments import MAX_SEARCH_ORDER, Array, within_limit
from .._support._parallel import Runner
from ..cohomology import _operators
from ..loop._parent import Loop
from . import _kernel
from ._cosets import Coset, CosetSpace, candidates
from ._strategy import DEFAULT_MEMORY, SearchUnit, plan, search

_LISTED_AT_ONCE = 4096

Found = dict[Coset, list[tuple[int, int]]]  # the least word and the size of each orbit in a coset


class Orbit(NamedTuple):
    """The cochain ``base + δ(word)``, standing for ``size`` cochains, normalized or not."""

    base: Array
    word: int
    size: int

    def values(self, table: Array) -> Array:
        return candidates(table, self.base, [self.word])[0] if self.word else self.base


def admits_hadamard_matrices(order: int) -> bool:
    return order <= 2 or order % 4 == 0


class LoopSearch:
    """The units of work for one loop, and what to make of their results."""

    def __init__(
        self,
        loop: Loop,
        kind: str = "cocycles",
        memory: int = DEFAULT_MEMORY,
        row_sums_only: bool = False,
    ) -> None:
        self.units: list[SearchUnit] = []
        if admits_hadamard_matrices(len(loop)) or (row_sums_only and len(loop) % 2 == 0):
            within_limit(len(loop), MAX_SEARCH_ORDER, "a row of the search", "bits")
            self._space = CosetSpace(loop, kind, row_sums_only)
            self.units = plan(self._space, memory)

    def run(self) -> list[Any]:
        return Runner().run(search, self.units, [unit.seconds for unit in self.units], "searching")

    def _merged(self, results: Sequence[Sequence[Sequence[int]]]) -> Found:
        # Each part reports whole orbits, so parts that meet the same orbit agree on it.
        sizes: dict[Coset, dict[int, int]] = {}
        for unit, orbits in zip(self.units, results, strict=True):
            sizes.setdefault(unit.coset, {}).update((word, size) for word, size in orbits)
        return {coset: sorted(found.items()) for coset, found in sizes.items() if found}

    def orbits(self, results: Sequence[Sequence[Sequence[int]]]) -> list[Orbit]:
        # Adding the constant 1 gives the half that is not normalized.
        return [
            Orbit(coset.base, word, 2 * size * coset.orbit_length)
            for coset, found in self._merged(results).items()
            for word, size in found
        ]

    def normalized_solutions(self, results: Sequence[Sequence[Sequence[int]]]) -> Iterator[Array]:
        """Yield every normalized solution once, in stacks."""
        for coset, found in self._merged(results).items():
            problem = coset.problem()
            words = [w for word, _ in found for w in _kernel.members(problem, word, DEFAULT_MEMORY)]
            for start in range(0, len(words), _LISTED_AT_ONCE):
                stack = candidates(coset.table, coset.base, words[start : start + _LISTED_AT_ONCE])
                for permutation in self._space.transversal(coset):
                    yield _operators.act(permutation, stack)
