"""What stands behind a list of classes. It may be computed, or ship with the package."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._pickles import Reduction
from .._support._later import later
from .._support._reports import Table
from .._support._types import Array
from ..hadamard._interface import dimension_of, order_of
from ..hadamard._sign_array import SignArray

if TYPE_CHECKING:
    from ._classification import Classification
    from ._equivalence_class import EquivalenceClass

_ARRAYS_KEPT = 64


class Coverage(NamedTuple):
    """What was searched for a list of classes."""

    family: str | None = None  # of the loops, if the list is part of a census
    missing: str | None = None  # in words, if it is not known to be complete
    is_shipped: bool = False

    def notes(self) -> list[str]:
        return [] if self.missing is None else [f"PARTIAL: {self.missing}"]


class KnownCells(NamedTuple):
    """The cells of one column that are shipped, or were computed before."""

    values: Array
    is_known: Array


class Source(ABC):
    """The classes are numbered from 0. ``_columns`` computes all else from this interface."""

    properties: tuple[str, ...]  # the columns of its rows
    further: tuple[str, ...] = ()  # those that only select takes

    def __init__(self, dimension: int, permute_axes: bool, coverage: Coverage) -> None:
        self.dimension, self.permute_axes, self.coverage = dimension, permute_axes, coverage
        self.columns: dict[str, KnownCells] = {}
        # An array remembers its canonical form, so the last few are kept.
        self.array = lru_cache(_ARRAYS_KEPT)(self.new_array)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def new_array(self, number: int) -> SignArray:
        """Return the representative."""

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def table(self, numbers: Sequence[int]) -> Table:
        """Return the header and the rows that the list prints for some classes."""

    @abstractmethod
    def item(self, classes: Classification[Any], number: int) -> EquivalenceClass:
        """Return the object that a user sees for a class."""

    @abstractmethod
    def reduction(self) -> Reduction:
        """Return the pickle of the list."""

    @abstractmethod
    def fingerprint(self) -> Hashable:
        """Return what makes two lists equal."""

    def orders(self) -> set[int]:
        return {self.order(0)} if len(self) else set()

    def order(self, number: int) -> int:
        return order_of(self.array(number))

    def plane(self, number: int) -> SignArray:
        return plane_of(self.array(number))

    def planes(self, numbers: Array) -> tuple[Source, Array] | None:
        """Return a list of matrices and the classes of some planes in it, if that is at hand."""
        return None

    def parts(self, numbers: Array) -> Iterator[tuple[Source, int, Array]]:
        """Yield the lists that answer for some classes, each with its offset and its numbers."""
        yield self, 0, numbers

    @cached_property
    def identity(self) -> Hashable:
        return self.dimension, self.permute_axes, self.coverage.missing is None, self.fingerprint()

    def equals(self, other: Source) -> bool:
        return other is self or (len(other) == len(self) and other.identity == self.identity)

    @cached_property
    def atlas_family(self) -> str | None:
        """The family of the atlas that has these very classes and numbers, if this is a census."""
        if self.coverage.family is None or self.permute_axes:
            return None
        is_listed = self.coverage.is_shipped or later("database._labels").is_in_atlas(
            self, self.coverage.family
        )
        return self.coverage.family if is_listed else None

    def shown_label(self, number: int) -> str | None:
        """Return the permanent label of a class, if that needs no search."""
        family = self.atlas_family
        return family and f"{family}-{self.order(number)}-{self.dimension}-{number}"

    def known(self, name: str) -> KnownCells:
        if name not in self.columns:
            self.columns[name] = KnownCells(np.empty(len(self), object), np.zeros(len(self), bool))
        return self.columns[name]

    def learn(self, name: str, numbers: Array | slice, values: object) -> None:
        column = self.known(name)
        column.values[numbers], column.is_known[numbers] = values, True


def plane_of(array: SignArray) -> SignArray:
    while dimension_of(array) > 2:
        array = array.section(0, 0)
    return array
