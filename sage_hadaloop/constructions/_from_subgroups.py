"""
Builds a Hadamard cocycle of a group G = AB from those of two subgroups; the manual has the proof.

The restriction of a class of H²(G) to a subgroup is linear, so it is computed for all classes at once.
A set of classes is an array of Booleans, and each factor strikes out those that it cannot use.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from .._support._deadline import seconds_left
from .._support._packing import pack, unpack
from .._support._types import Array
from ..cohomology import _operators
from ..cohomology._gf2 import Subspace, flat
from ..loop._subgroups import soluble_subgroups, subgroups_of_index_2
from ..search._affine_maps import span
from ..search._one_class import MAX_SCANNED_ORDER, Classes, remembered_classes
from ..search._orders import admits_hadamard_matrices
from ..search._parity import restricted
from ._from_characters import from_characters

_CLASSES_PER_SUBGROUP = 16
_MOST_BITS = 14  # of the space of classes that is tried


class Effort(NamedTuple):
    by_halves: bool  # whether only subgroups of index 2 are tried, which needs no list of subgroups
    most: int  # the order of the largest factor that is searched
    seconds: float  # for each of its classes


EFFORTS = (
    Effort(True, 24, 0),
    Effort(False, 24, 0),
    Effort(False, 32, 0.1),
    Effort(False, 64, 0.1),
    Effort(False, 64, 1),
)


class _Part(NamedTuple):
    """A class of the whole group, and an f that makes its restriction to a subgroup Hadamard."""

    position: int
    potential: Array
    orders: tuple[str, ...]


def _promising_classes(table: Array) -> Array | None:
    """Return an affine space of cocycles, as its offset and its basis, or ``None`` by parity."""
    n, basis = len(table), Classes(table).basis
    rows: Array | None = np.vstack([np.zeros((1, n * n), dtype=np.int8), flat(basis)])
    parities = np.vstack([basis.sum(axis=2)[:, 1:] & 1, np.full(n - 1, n // 2 & 1)])
    if parities.any():
        rows = restricted(rows, Subspace(parities.T).basis)
    # An involution with ψ(a, a) = 1 is a factor by itself. The last ones are the least central.
    for a in sorted(np.flatnonzero(table.diagonal() == 0), key=lambda a: a in table.diagonal()):
        if rows is not None and len(rows) > _MOST_BITS + 1 and rows[1:, a * n + a].any():
            equation = np.roll(rows[:, a * n + a], -1)
            equation[-1] ^= 1
            rows = restricted(rows, equation[None])
    return None if rows is None else rows[: _MOST_BITS + 1].reshape(-1, n, n)


class Factorizations:
    def __init__(self, table: Array) -> None:
        self._table, self._rows = table, table.tolist()
        self._space = _promising_classes(table)
        powers, self._orders = np.arange(len(table)), np.ones(len(table), dtype=int)
        while powers.any():
            self._orders += powers > 0
            powers = table[powers, np.arange(len(table))] * (powers > 0)
        self._restriction = cache(self._restrict)
        self._usable = cache(self._usable_classes)

    def _restrict(self, subgroup: bytes) -> tuple[Array, Classes, Array]:
        """List a subgroup from generators of high order, so that its copies mostly get one table."""
        members, listed, generators = np.flatnonzero(list(subgroup)), {0: 0}, []
        for x in members[np.argsort(-self._orders[members], kind="stable")].tolist():
            if x not in listed:
                generators.append(x)
                for y in (queue := list(listed)):
                    for g in generators:
                        if (z := self._rows[y][g]) not in listed:
                            listed[z] = len(listed)
                            queue.append(z)
        elements, places = np.array(queue), np.zeros(len(self._table), dtype=np.uint8)
        places[elements] = range(len(elements))
        table = places[self._table[elements[:, None], elements]]
        classes = remembered_classes(len(table), table.tobytes())
        return elements, classes, classes.numbers(self._space[:, elements[:, None], elements])

    def _numbers(self, subgroup: bytes) -> Array:
        offset, *steps = self._restriction(subgroup)[2]
        return (span(np.reshape(steps, (-1, 1))) ^ offset)[:, 0].astype(np.intp)

    def _usable_classes(self, subgroup: bytes) -> Array:
        numbers, classes = self._numbers(subgroup), self._restriction(subgroup)[1]
        met = np.flatnonzero(np.bincount(numbers)).tolist()
        return np.isin(numbers, [k for k in met if classes.hadamard(k, 0) is not None])

    def _cocycle(self, position: int) -> Array:
        digits = unpack(np.array([2 * position + 1]), len(self._space))
        return np.bitwise_xor.reduce(self._space[digits == 1])

    def _searched(self, subgroup: bytes, wanted: Array, seconds: float) -> _Part | None:
        elements, classes, _ = self._restriction(subgroup)
        numbers, first = np.unique(self._numbers(subgroup)[wanted], return_index=True)
        for number, position in zip(numbers.tolist(), np.flatnonzero(wanted)[first].tolist()):
            if (found := classes.hadamard(number, seconds)) is not None:
                f, inside = np.zeros(len(self._table), dtype=np.int8), np.ix_(elements, elements)
                f[elements] = classes.potential(found ^ self._cocycle(position)[inside])
                return _Part(position, f, (str(len(elements)),))
        return None

    def _joined(self, small: Array, large: Array, part: _Part) -> _Part:
        """Put h(ab) = f(a) + g(b) + ψ(a, b)."""
        wanted = np.arange(2 ** (len(self._space) - 1)) == part.position
        own = self._searched(small.tobytes(), wanted, 0)
        a, b, h = np.flatnonzero(small)[:, None], np.flatnonzero(large), 0 * part.potential
        h[self._table[a, b]] = (
            own.potential[a] ^ part.potential[b] ^ self._cocycle(part.position)[a, b]
        )
        return _Part(part.position, h, own.orders + part.orders)

    @cached_property
    def _subgroups(self) -> tuple[Array, Array]:
        return soluble_subgroups(self._table)

    def _halves(self, subgroup: Array) -> Iterator[tuple[Array, Array]]:
        involutions = np.eye(len(subgroup), dtype=bool)[subgroup & (self._orders == 2)]
        involutions[:, 0] = True
        for half in subgroups_of_index_2(self._table, subgroup):
            if admits_hadamard_matrices(half.sum()):
                yield half, involutions[(involutions & half).sum(axis=1) == 1]

    def _pairs(self, subgroup: Array) -> Iterator[tuple[Array, Array]]:
        """Yield each large factor, with the small ones that complement it."""
        every, kinds = self._subgroups
        inside, size = ~every[:, ~subgroup].any(axis=1), subgroup.sum()
        every, kinds, orders = every[inside], kinds[inside], every[inside].sum(axis=1)
        for k in [k for k in range(16, 1, -1) if size % k == 0 and k * k <= size]:
            if admits_hadamard_matrices(k) and admits_hadamard_matrices(size // k):
                small = every[orders == k]
                weights = small.astype(np.float32)
                for large in every[(orders == size // k) & (kinds | (size < len(subgroup)))]:
                    yield large, small[weights @ large == 1]

    def _by_characters(self, subgroup: Array, wanted: Array) -> _Part | None:
        table, group, every = self._table, np.flatnonzero(subgroup), self._subgroups[0]
        inside = every[every.sum(axis=1) == 1 << len(group).bit_length() // 2]
        for normal in map(np.flatnonzero, inside[~inside[:, ~subgroup].any(axis=1)]):
            products, values = (
                table[normal[:, None], normal],
                self._space[:, normal[:, None], normal],
            )
            left, right = (
                np.sort(table[group[:, None], normal]),
                np.sort(table[normal, group[:, None]]),
            )
            if (products == products.T).all() and (left == right).all():
                commutators = pack(flat(values ^ values.swapaxes(1, 2)))
                abelian = np.flatnonzero(
                    wanted & (span(commutators[1:]) == commutators[0]).all(axis=1)
                )
                for position in abelian[:: len(abelian) // _CLASSES_PER_SUBGROUP + 1].tolist():
                    seconds_left()
                    if (
                        f := from_characters(table, self._cocycle(position), group, normal)
                    ) is not None:
                        return _Part(position, f, (f"{len(group)} by characters",))
        return None

    def _by_quotient(self, subgroup: Array, wanted: Array, k: int, seconds: float) -> _Part | None:
        """Put u = (1 + k)·w₀ + g(1 - k)·w₁, where each w is Hadamard on a half modulo a central k."""
        table, space = self._table, self._space
        faults = pack(np.c_[space[:, k, k], (space[:, k] ^ space[:, :, k])[:, subgroup]])
        wanted = wanted & (span(faults[1:]) == faults[0]).all(axis=1)
        for half in subgroups_of_index_2(table, subgroup) if wanted.any() else ():
            if not half[k]:
                continue
            section, g = np.flatnonzero(half & (table[0] < table[k])), (subgroup > half).argmax()
            products = table[section[:, None], section]
            least = np.minimum(products, table[k, products])
            quotient, carries = np.searchsorted(section, least).astype(np.uint8), products != least
            classes = remembered_classes(len(section), quotient.tobytes())
            rows = space[:, section[:, None], section] ^ carries & space[:, k, least]
            (offset, *steps), twist = classes.numbers(rows), classes.numbers(carries[None])[0, 0]
            numbers = (span(np.reshape(steps, (-1, 1))) ^ offset)[wanted, 0]
            for number, first in zip(*np.unique(numbers, return_index=True)):
                found = (classes.hadamard(int(x), seconds) for x in (number, number ^ twist))
                if len(found := list(takewhile(lambda w: w is not None, found))) == 2:
                    position = int(np.flatnonzero(wanted)[first])
                    psi, f = self._cocycle(position), np.zeros(len(table), dtype=np.int8)
                    for s, (w, t) in enumerate(zip(found, (0, g))):
                        own = psi[section[:, None], section] ^ carries & (psi[k, least] ^ s)
                        bits = classes.potential(w ^ own)
                        f[table[t, section]] = bits ^ psi[t, section]
                        f[table[t, table[k, section]]] = (
                            bits ^ s ^ psi[k, section] ^ psi[t, table[k, section]]
                        )
                    return _Part(position, f, (f"{subgroup.sum()} by a quotient",))
        return None

    def first(self, effort: Effort) -> tuple[Array, str] | None:
        """Return a Hadamard cocycle and how it was found. ``None`` rules nothing out."""
        by_halves, most, seconds = effort
        tried: dict[bytes, Array] = {}

        def solved(subgroup: Array, wanted: Array) -> _Part | None:
            seconds_left()
            key, size = subgroup.tobytes(), subgroup.sum()
            wanted = wanted & ~tried.setdefault(key, np.zeros_like(wanted))
            tried[key] |= wanted
            if not wanted.any():
                return None
            if (
                not by_halves
                and size in (64, 128, 256)
                and (part := self._by_characters(subgroup, wanted))
            ):
                return part
            if size > MAX_SCANNED_ORDER:
                for large, smalls in (self._halves if by_halves else self._pairs)(subgroup):
                    for small in smalls:
                        if not (wanted > tried.get(large.tobytes(), False)).any():
                            break
                        usable = wanted & self._usable(small.tobytes())
                        if part := solved(large, usable):
                            return self._joined(small, large, part)
            if size <= min(most, len(subgroup) // 2):
                return self._searched(key, wanted, seconds)
            if not by_halves and size % 16 == 0 and size <= 4 * most:
                is_central = (self._table == self._table.T)[:, subgroup].all(axis=1)
                for k in np.flatnonzero(subgroup & is_central & (self._orders == 2)).tolist():
                    if part := self._by_quotient(subgroup, wanted, k, seconds):
                        return part
            return None

        if self._space is None:
            return None
        whole = np.ones(len(self._table), dtype=bool)
        if not (part := solved(whole, np.ones(2 ** (len(self._space) - 1), dtype=bool))):
            return None
        values = (
            self._cocycle(part.position) ^ _operators.delta(self._table, part.potential[None])[0]
        )
        orders = ", ".join(part.orders)
        return values, f"subgroups of the orders {orders}" if part.orders[1:] else orders.partition(
            " by "
        )[2]
