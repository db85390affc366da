"""Seeks one Hadamard cocycle in given cosets, or in a given cohomology class of a group."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from .._support._deadline import Deadline, seconds_left
from .._support._packing import pack, unpack
from .._support._types import Array
from ..cohomology import _operators
from ..cohomology._gf2 import Subspace, flat, product
from ..cohomology._two_cocycles import on_generators, whole_cocycles
from ..loop._interface import loop_of_table
from ..loop._structure import generating_set
from . import _kernel
from ._affine_maps import Settings, without_symmetry
from ._coset import Coset, candidates, row_maps
from ._coset_space import CosetSpace
from ._driver import search
from ._method import SearchUnit
from ._planning import ways_for

MAX_SCANNED_ORDER = 24


class OpenCosets:
    """The cosets that have not been searched to the end."""

    def __init__(self, cosets: list[Coset]) -> None:
        self.cosets = list(cosets)
        self._unit = cache(lambda coset: SearchUnit(coset, ways_for(coset)[0].method))

    def first(self, seconds: float) -> Array | None:
        """Give each coset a share of the time, and keep those that do not finish."""
        stop, cosets = Deadline(seconds), self.cosets
        for _ in range(len(cosets)):
            unit = self._unit(cosets[0])
            share = min(seconds / min(len(cosets), 8), seconds_left())
            cosets.append(cosets.pop(0))
            with suppress(TimeoutError):
                words, _ = search(replace(unit, settings=Settings(first_only=True, seconds=share)))
                if len(words):
                    return candidates(unit.coset.table, unit.coset.base, words)[0]
                cosets.pop()
            if stop.has_passed():
                break
        seconds_left()  # or the last coset could pass for empty
        return None


class Classes:
    """H² of a group. A class has the number whose binary digits are its coordinates in ``basis``."""

    def __init__(self, table: Array) -> None:
        n, self._table, self._generators = len(table), table, generating_set(table)
        units = np.eye(n, dtype=np.int8)[1:]
        self._graph = Subspace(
            np.hstack([flat(_operators.delta(table, units, self._generators)), units])
        )
        # Constants and homomorphisms change no coboundary, so f may vanish at these elements.
        self._redundant = [
            0,
            *self._graph.pivots[self._graph.pivots >= len(self._generators) * n] % n,
        ]
        self._steps = Subspace(self._reduced(on_generators(table, True))[:, :-n])
        self.basis = whole_cocycles(table, self._steps.basis).reshape(-1, n, n)
        self._known: dict[int, Array | None] = {}

    def _reduced(self, rows: Array) -> Array:
        """Return the rows of ψ + δf at the generators, in normal form, and then f."""
        return self._graph.reduce(np.pad(flat(rows), ((0, 0), (0, len(self._table)))))

    def numbers(self, cocycles: Array) -> Array:
        return pack(self._reduced(cocycles[:, self._generators])[:, self._steps.pivots])

    def potential(self, coboundary: Array) -> Array:
        """Return an f whose δf is the given coboundary."""
        return self._reduced(coboundary[None, self._generators])[0, -len(self._table) :]

    def hadamard(self, number: int, seconds: float) -> Array | None:
        """Return a normalized Hadamard cocycle of a class. Above the scanned orders, ``None`` is no proof."""
        seconds_left()
        if number in self._known:
            return self._known[number]
        table, n = self._table, len(self._table)
        digits = unpack(np.array([[number]]), len(self.basis))
        base, cosets = product(digits, flat(self.basis)).reshape(n, n), []
        if n <= MAX_SCANNED_ORDER:
            free = np.delete(np.eye(n), self._redundant, axis=0)
            problem = without_symmetry(np.ascontiguousarray(row_maps(table, base)[1:]), n)
            words, _ = _kernel.scan(
                problem, pack(free), Settings(first_only=True, seconds=seconds_left())
            )
            found = candidates(table, base, words)[0] if len(words) else None
        else:
            left = OpenCosets(CosetSpace(loop_of_table(table), "cocycles", through=base).cosets())
            found, cosets = left.first(seconds), left.cosets
        found = None if found is None else found ^ found[0, 0]
        if found is not None or not cosets:
            self._known[number] = found
        return found


@lru_cache(maxsize=512)
def remembered_classes(order: int, table: bytes) -> Classes:
    return Classes(np.frombuffer(table, dtype=np.uint8).reshape(order, order).astype(np.intp))
