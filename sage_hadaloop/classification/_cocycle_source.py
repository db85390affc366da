"""The classes of the arrays of Hadamard cocycles. They are numbered in the order of their first orbits."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from .._pickles import Reduction, reduction
from .._support._label import Label
from .._support._parallel import LazyList
from .._support._reports import Names, Table, counted
from .._support._resumable import checksum
from .._support._types import Array
from ..cohomology._cochain import Cochain
from ..cohomology._interface import element_of
from ..hadamard._sign_array import SignArray
from ..loop._names import distinct_loops, labels
from ..loop._parent import Loop
from ..search._orders import admits_hadamard_matrices
from ._orbit_batch import OrbitBatch
from ._orbit_table import OrbitTable
from ._source import Coverage, Source
from ._stored_orbits import encode_leaders, encode_orbits

_PROPERTIES = (
    "class",
    "loops",
    "cocycles",
    "automorphisms",
    "difference_set",
    "self_transposed",
    "name",
    "rank_2",
    "transpose",
    "symmetric",
    "skew",
    "regular",
    "label",
)


def _may_have_more(loop: Loop) -> bool:
    return admits_hadamard_matrices(len(loop)) and not loop.is_associative()


class Incidence(NamedTuple):
    """
    Which loops give which classes, and with how many cocycles.

    It has an entry for each class and loop that gives it. Those of class k begin at ``starts[k]``.
    """

    starts: Array
    positions: Array  # of the loop
    cocycles: Array

    @classmethod
    def of(cls, numbers: Array, positions: Array, cocycles: Array) -> Incidence:
        """Sort the entries, and add up those of one class and loop."""
        width = int(positions.max(initial=0)) + 1
        keys, entry = np.unique(numbers.astype(np.int64) * width + positions, return_inverse=True)
        totals = np.zeros(len(keys), dtype=np.int64)
        np.add.at(totals, entry, cocycles)
        starts = np.r_[0, np.cumsum(np.bincount(keys // width))]
        return cls(starts, keys % width, totals)

    def numbers(self) -> Array:
        return np.arange(len(self.starts) - 1).repeat(np.diff(self.starts))


class CocycleSource(Source):
    """The classes of the arrays of the Hadamard cocycles, or loop-cocycles, over a list of loops."""

    properties, further = _PROPERTIES, ("loop",)
    improper = 0  # how many loop-cocycles are left out, since their arrays are not proper

    def __init__(
        self, loops: list[Loop], kind: str, dimension: int, permute_axes: bool, coverage: Coverage
    ) -> None:
        super().__init__(dimension, permute_axes, coverage)
        self.loops, self.kind, self._orders = loops, kind, set(map(len, loops))

    @abstractmethod
    def total(self) -> int:
        """Return the number of cocycles in all classes."""

    @abstractmethod
    def positions(self, number: int) -> list[int]:
        """Return the positions of the loops that give a class."""

    @abstractmethod
    def counts(self, number: int) -> list[int]:
        """Return the number of cocycles in a class, over each of its loops."""

    @abstractmethod
    def over(self, positions: list[int]) -> Array:
        """Return the classes that some loops give."""

    @abstractmethod
    def values(self, number: int, position: int) -> Array:
        """Return a cocycle of a class over one of its loops. That over the first represents it."""

    @abstractmethod
    def extensions(self, numbers: Array) -> list[Loop]:
        """Return the extensions by the cocycles of some classes, up to isomorphism."""

    def size(self, number: int) -> int | None:
        """Return the number of cocycles in a class, if that is known without a search."""
        return sum(self.counts(number))

    def cocycle(self, number: int, position: int | None = None) -> Cochain:
        place = self.positions(number)[0] if position is None else position
        return element_of(self.loops[place].cochains(2), self.values(number, place))

    def orders(self) -> set[int]:
        return self._orders

    def order(self, number: int) -> int:
        if len(self._orders) == 1:
            return len(self.loops[0])
        return len(self.loops[self.positions(number)[0]])

    def new_array(self, number: int) -> SignArray:
        return self.cocycle(number).array(self.dimension)

    def plane(self, number: int) -> SignArray:
        return self.array(number) if self.dimension == 2 else self.cocycle(number).signs()

    @cached_property
    def _names(self) -> list[Label]:
        return labels(self.loops)

    def where(self, number: int) -> Names:
        return Names(self._names[position] for position in self.positions(number))

    def title(self) -> str:
        start = "" if self.coverage.missing is None else "PARTIAL: "
        axes = " with axes permuted" if self.permute_axes else ""
        rest = f"; the arrays of {self.improper} more are not proper" if self.improper else ""
        if not len(self) and self.kind == "cocycles" and any(map(_may_have_more, self.loops)):
            rest = "; for the loop-cocycles of a loop L, use classify(L.hadamard_loop_cocycles())"
        return (
            f"{start}{counted(len(self), 'class', 'classes')} in dimension {self.dimension}{axes}, "
            f"from {self.total()} Hadamard {self.kind}{rest}"
        )

    def table(self, numbers: Sequence[int]) -> Table:
        def row(place: int) -> list[object]:
            k = numbers[place]
            return [k, self.where(k), self.size(k), self.shown_label(k)][: len(header)]

        header = ["class", "loop", self.kind, "label"][: 4 if self.atlas_family else 3]
        return header, LazyList(len(numbers), row)


class OrbitSource(CocycleSource):
    """A source that holds the first orbit of each class, so that a representative needs no search."""

    def __init__(
        self,
        orbits: OrbitTable,
        firsts: Array,
        dimension: int,
        permute_axes: bool,
        coverage: Coverage,
    ) -> None:
        super().__init__(orbits.loops, orbits.kind, dimension, permute_axes, coverage)
        self.orbits, self.firsts = orbits, firsts

    @abstractmethod
    def count_incidence(self) -> Incidence: ...

    @cached_property
    def incidence(self) -> Incidence:
        return self.count_incidence()

    def __len__(self) -> int:
        return len(self.firsts)

    def has_cocyclic_matrices(self) -> bool:
        """Return whether the kernel can label its classes, since their rows are all alike."""
        return self.kind == "cocycles" and self.has_plain_matrices()

    def total(self) -> int:
        return int(self.incidence.cocycles.sum())

    def positions(self, number: int) -> list[int]:
        starts, positions, _ = self.incidence
        return positions[starts[number] : starts[number + 1]].tolist()

    def counts(self, number: int) -> list[int]:
        starts, _, cocycles = self.incidence
        return cocycles[starts[number] : starts[number + 1]].tolist()

    def sizes(self, numbers: Array) -> list[int]:
        totals = np.r_[0, np.cumsum(self.incidence.cocycles)][self.incidence.starts]
        return np.diff(totals)[numbers].tolist()

    def over(self, positions: list[int]) -> Array:
        return np.unique(self.incidence.numbers()[np.isin(self.incidence.positions, positions)])

    def first_values(self, number: int) -> Array:
        position = self.positions(number)[0]
        return self.orbits.values(position, self.firsts[number] - self.orbits.starts[position])

    @cached_property
    def _representatives(self) -> list[tuple[OrbitBatch, Array]]:
        return [
            (
                batch.chosen(np.flatnonzero(np.isin(orbits, self.firsts))),
                np.flatnonzero(np.isin(self.firsts, orbits)),
            )
            for batch, orbits in self.orbits.by_order()
        ]

    def representatives(self, numbers: Array) -> Iterator[tuple[OrbitBatch, Array]]:
        """Yield the first orbits of some classes in one batch for each order, with the classes' numbers."""
        for batch, classes in self._representatives:
            places = np.minimum(np.searchsorted(classes, numbers), len(classes) - 1)
            if len(places := places[classes[places] == numbers]):
                yield batch.chosen(places), classes[places]

    def fingerprint(self) -> Hashable:
        """
        Return the loops and the classes. Orbits are left out, since older files may hold smaller ones.
        """
        incidence = checksum(column.astype(np.int64) for column in self.incidence)
        chosen = tuple(batch.key() for batch, _ in self._representatives)
        return tuple(self.loops), self.kind, self.improper, incidence, chosen


class ComputedSource(OrbitSource):
    """
    A source that holds every orbit, and each one's leader: the first orbit of its class.

    ``matrices`` may give the classes of the same orbits in dimension 2.
    """

    def __init__(
        self,
        orbits: OrbitTable,
        leaders: Array,
        dimension: int,
        permute_axes: bool = False,
        coverage: Coverage = Coverage(),  # noqa: B008
        matrices: ComputedSource | None = None,
    ) -> None:
        firsts = np.flatnonzero(leaders == np.arange(len(leaders), dtype=np.int32))
        super().__init__(orbits, firsts, dimension, permute_axes, coverage)
        self.leaders, self._of_matrices = leaders, matrices

    def reduction(self, classes: Iterable[object]) -> Reduction:
        cosets = list(map(encode_orbits, self.orbits.cosets))
        data = self.loops, cosets, self.kind, encode_leaders(self.leaders)
        shape = self.dimension, self.permute_axes
        family, missing, _ = self.coverage
        return reduction("Classification", *data, *shape, missing, self.improper, family)

    def classes_of(self, orbits: Array | slice) -> Array:
        return np.searchsorted(self.firsts, self.leaders[orbits])

    def planes(self, numbers: Array) -> tuple[Source, Array] | None:
        if self._of_matrices is None:
            return None
        return self._of_matrices, self._of_matrices.classes_of(self.firsts[numbers])

    def count_incidence(self) -> Incidence:
        positions = np.arange(len(self.loops), dtype=np.int32).repeat(np.diff(self.orbits.starts))
        sizes = [np.zeros(0, dtype=np.int64), *map(self.orbits.sizes, range(len(self.loops)))]
        return Incidence.of(self.classes_of(slice(None)), positions, np.concatenate(sizes))

    def total(self) -> int:
        return self.orbits.total()

    def values(self, number: int, position: int) -> Array:
        if position == self.positions(number)[0]:
            return self.first_values(number)
        leaders = self.leaders[slice(*self.orbits.starts[position : position + 2])]
        return self.orbits.values(position, int(np.argmax(leaders == self.firsts[number])))

    def cosets(self) -> Iterator[tuple[Cochain, slice]]:
        """Yield a cocycle from each coset that has solutions, and the numbers of its orbits."""
        start = 0
        for loop, cosets in zip(self.loops, self.orbits.cosets):
            for base, _, sizes in cosets:
                yield element_of(loop.cochains(2), base), slice(start, start + len(sizes))
                start += len(sizes)

    def extensions(self, numbers: Array) -> list[Loop]:
        is_wanted = np.isin(self.leaders, self.firsts[numbers])
        return distinct_loops(
            cast(Loop, base.extension()) for base, span in self.cosets() if is_wanted[span].any()
        )

    @cached_property
    def developed(self) -> Array:
        """Which classes hold a coboundary over a group."""
        found = np.zeros(len(self), dtype=bool)
        for base, span in self.cosets():
            loop = base.loop()
            is_square = math.isqrt(len(loop)) ** 2 == len(loop)
            if is_square and loop.is_associative() and base.is_coboundary():
                found[self.classes_of(span)] = True
        return found
