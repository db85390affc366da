"""Builds a Hadamard cocycle of a group G = AB from those of two subgroups; the manual has the proof."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple, cast

import numpy as np

from .._support._deadline import seconds_left
from .._support._types import Array
from ..cohomology._operators import delta
from ..loop._subgroups import soluble_subgroups, subgroups_of_index_2
from ..search._one_class import MAX_SCANNED_ORDER, Classes, remembered_classes
from ..search._orders import admits_hadamard_matrices
from ._class_space import Solution, cocycle_at, numbers_in, one_of_each, promising_classes
from ._from_a_quotient import from_a_quotient
from ._from_characters import from_characters


class Effort(NamedTuple):
    most: int  # the order of the largest factor that is searched
    seconds: float = 0  # for each of its classes, if it is too large to scan
    by_halves: bool = False  # whether only index 2 is tried, which needs no list of subgroups


EFFORTS = Effort(24, by_halves=True), Effort(24), Effort(32, 0.1), Effort(64, 0.1), Effort(96, 0.5)


class Factorizations:
    def __init__(self, table: Array) -> None:
        self._table, self._rows, self._space = table, table.tolist(), promising_classes(table)
        powers, self._orders = np.arange(len(table)), np.ones(len(table), dtype=int)
        while powers.any():
            self._orders += powers > 0
            powers = table[powers, np.arange(len(table))] * (powers > 0)
        self._listed, self._usable = cache(self._listed_subgroup), cache(self._usable_classes)

    @cached_property
    def _subgroups(self) -> tuple[Array, Array]:
        return soluble_subgroups(self._table)

    def _listed_subgroup(self, subgroup: bytes) -> tuple[Array, Classes]:
        """List it from generators of high order, so that its copies mostly get one table."""
        members, listed, generators = np.flatnonzero(list(subgroup)), {0: 0}, []
        for x in members[np.argsort(-self._orders[members], kind="stable")].tolist():
            if x not in listed:
                generators.append(x)
                for y in (queue := list(listed)):
                    for z in (self._rows[y][g] for g in generators):
                        if listed.setdefault(z, len(queue)) == len(queue):
                            queue.append(z)
        elements, places = np.array(queue), np.zeros(len(self._table), dtype=np.uint8)
        places[elements] = range(len(elements))
        table = places[self._table[elements[:, None], elements]]
        return elements, remembered_classes(len(table), table.tobytes())

    def _numbers(self, subgroup: bytes) -> Array:
        elements, classes = self._listed(subgroup)
        return numbers_in(classes, self._space[:, elements[:, None], elements])

    def _usable_classes(self, subgroup: bytes) -> Array:
        numbers, classes = self._numbers(subgroup), self._listed(subgroup)[1]
        met = np.flatnonzero(np.bincount(numbers)).tolist()
        return np.isin(numbers, [k for k in met if classes.hadamard(k, 0) is not None])

    def _searched(self, subgroup: bytes, wanted: Array, seconds: float) -> Solution | None:
        (elements, classes), f = self._listed(subgroup), np.zeros(len(self._table), dtype=np.int8)
        for number, position in one_of_each(self._numbers(subgroup), wanted):
            if (found := classes.hadamard(number, seconds)) is not None:
                psi = cocycle_at(self._space, position)[np.ix_(elements, elements)]
                f[elements] = classes.potential(found ^ psi)
                return Solution(position, f, (str(len(elements)),))
        return None

    def _joined(self, small: Array, large: Array, other: Solution) -> Solution:
        """Put h(ab) = f(a) + g(b) + ψ(a, b)."""
        wanted = np.arange(2 ** (len(self._space) - 1)) == other.position
        own = cast(Solution, self._searched(small.tobytes(), wanted, 0))
        a, b, h = np.flatnonzero(small)[:, None], np.flatnonzero(large), np.zeros_like(own.f)
        h[self._table[a, b]] = own.f[a] ^ other.f[b] ^ cocycle_at(self._space, own.position)[a, b]
        return Solution(own.position, h, own.factors + other.factors)

    def _halves(self, subgroup: Array) -> Iterator[tuple[Array, Array]]:
        involutions = np.eye(len(subgroup), dtype=bool)[subgroup & (self._orders == 2)]
        involutions[:, 0] = True
        for half in subgroups_of_index_2(self._table, subgroup) if subgroup.sum() % 8 == 0 else ():
            yield half, involutions[(involutions & half).sum(axis=1) == 1]

    def _pairs(self, subgroup: Array) -> Iterator[tuple[Array, Array]]:
        """Yield each large factor, with the small ones that complement it."""
        (every, are_first), size = self._subgroups, subgroup.sum()
        orders = every.sum(axis=1) * ~every[:, ~subgroup].any(axis=1)
        for k in [k for k in (16, 12, 8, 4, 2) if size % k == 0 and k * k <= size]:
            small = every[orders == k]
            weights, is_tried = small.astype(np.float32), are_first | (size < len(subgroup))
            for large in every[
                is_tried & (orders == size // k) & admits_hadamard_matrices(size // k)
            ]:
                yield large, small[weights @ large == 1]

    def first(self, effort: Effort) -> tuple[Array, str] | None:
        """Return a Hadamard cocycle and how it was found. ``None`` rules nothing out."""
        table, space, tried = self._table, self._space, dict[bytes, Array]()

        def solved(subgroup: Array, wanted: Array) -> Solution | None:
            seconds_left()
            key, size, is_thorough = subgroup.tobytes(), subgroup.sum(), not effort.by_halves
            wanted = wanted & ~tried.setdefault(key, np.zeros_like(wanted))
            tried[key] |= wanted
            if not wanted.any():
                return None
            if is_thorough and size in (64, 128, 256):  # noqa: SIM102
                if found := from_characters(table, space, subgroup, wanted, self._subgroups[0]):
                    return found
            pairs = self._pairs if is_thorough else self._halves
            for large, smalls in pairs(subgroup) if size > MAX_SCANNED_ORDER else ():
                for small in smalls:
                    if not (wanted > tried.get(large.tobytes(), False)).any():
                        break
                    if found := solved(large, wanted & self._usable(small.tobytes())):
                        return self._joined(small, large, found)
            if size <= min(effort.most, len(table) // 2):
                return self._searched(key, wanted, effort.seconds)
            if is_thorough and size % 16 == 0 and size <= 4 * effort.most:
                return from_a_quotient(table, space, subgroup, wanted, effort.seconds)
            return None

        if not (found := solved(np.ones(len(table), bool), np.ones(2 ** len(space) // 2, bool))):
            return None
        orders = ", ".join(found.factors)
        how = (
            f"subgroups of the orders {orders}"
            if found.factors[1:]
            else orders.partition(" by ")[2]
        )
        return cocycle_at(space, found.position) ^ delta(table, found.f[None])[0], how
