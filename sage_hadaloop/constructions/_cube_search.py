"""
Searches for a square a on R × R whose cube a(x - z, y - z) is Hadamard.

Only the autocorrelations at the shifts (s, 0), (0, s) and (s, s) must vanish. The units of the ring R,
the rotation (x, y) → (y - x, -x) and the swap permute those shifts. So a square that is constant on the
orbits of some of these maps has few conditions left, on hundreds of signs. R is a product of fields,
since those have the most units.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from .._support._components import components
from .._support._types import Array
from . import _kernel

_MAX_SIGNS, _MAX_CONDITIONS = 4000, 40
_WORK_PER_ATTEMPT = 3 * 10**8  # evaluations of one condition after one flip

Move = tuple[int, int, int]  # a unit, a number of rotations, and whether it swaps


class Ring(NamedTuple):
    differences: Array
    products: Array


@lru_cache(maxsize=1)
def ring(v: int) -> Ring:
    """Element x is the x-th, modulo its order, of each field. For a squarefree v that gives Z_v."""
    tables = np.zeros((2, v, v), dtype=int)
    for p, k in ZZ(v).factor():
        field, q = GF(p**k, "a", modulus="conway"), int(p**k)
        elements = [field(ZZ(x).digits(p) if k > 1 else x) for x in range(q)]
        place = {element: x for x, element in enumerate(elements)}
        sums = np.array([[(place[x - y], place[x * y]) for y in elements] for x in elements])
        idempotent = v // q * pow(v // q, -1, q)
        tables += idempotent * np.tile(sums.transpose(2, 0, 1), (v // q, v // q))
    return Ring(*tables % v)


class Seed(NamedTuple):
    order: int
    attempt: int
    moves: Sequence[Move]
    signs: Array  # one for each orbit

    def square(self) -> Array:
        return self.signs[orbits(self.order, self.moves)]


def orbits(v: int, moves: Sequence[Move]) -> Array:
    (minus, times), images = ring(v), []
    for unit, rotations, swaps in moves:
        x, y = np.indices((v, v))[:: -1 if swaps else 1]
        for _ in range(rotations):
            x, y = minus[y, x], minus[0, x]
        images.append(times[unit, x] * v + times[unit, y])
    return components(v * v, np.arange(v * v).reshape(v, v), np.array(images)).reshape(v, v)


def _shifts(cells: Array) -> list[tuple[int, int]]:
    """Return one shift from each class that has the same autocorrelation."""
    v, negative = len(cells), ring(len(cells)).differences[0]
    every = [shift for s in range(1, v) for shift in ((s, 0), (0, s), (s, s))]
    return list(
        {min(cells[x, y], cells[negative[x], negative[y]]): (x, y) for x, y in every}.values()
    )


def _system(cells: Array, shifts: list[tuple[int, int]]) -> tuple[Array, Array, Array] | None:
    """Return the terms, constants and weights of the conditions, unless parity rules them out."""
    m, terms, constants, spreads = cells.max() + 1, [], [], []
    minus = ring(len(cells)).differences
    for k, (x, y) in enumerate(shifts):
        moved = cells[np.ix_(minus[:, x], minus[:, y])]
        apart = cells != moved
        pairs = np.r_[(cells * m + moved)[apart], (moved * m + cells)[apart]]
        places, counts = np.unique(pairs, return_counts=True)
        constant, degrees = cells.size - apart.sum(), np.bincount(places // m, counts).astype(int)
        # From the value at all ones, every flip changes the sum by a multiple of this step.
        step = math.gcd(4 * int(np.gcd.reduce(counts)), 2 * int(np.gcd.reduce(degrees)))
        if not step or cells.size % step:
            return None
        terms.append(np.column_stack([*np.divmod(places, m), np.full(len(places), k), counts]))
        constants.append(constant)
        spreads.append(math.isqrt(int((counts**2).sum())) * step)
    table = np.vstack(terms).astype(np.int32)
    weights = np.minimum(4 * max(spreads) // np.array(spreads), 256)
    return (
        table[np.argsort(table[:, 0], kind="stable")],
        np.array(constants, dtype=np.int64),
        weights,
    )


def attempt(v: int, number: int) -> Seed | None:
    """Try one random group of symmetries. The result depends only on the two numbers."""
    source = Random(v * 2**32 + number)
    units = np.flatnonzero((ring(v).products == 1).any(axis=1)).tolist()
    minus_one = int(ring(v).differences[0, 1])
    moves = [(source.choice(units), 0, 0) for _ in range(source.randint(1, 3))]
    moves.append((source.choice([1, 1, minus_one, source.choice(units)]), 1, 0))
    if source.random() < 0.3:
        moves.append((source.choice([1, minus_one, source.choice(units)]), 0, 1))
    cells = orbits(v, moves)
    m, shifts = int(cells.max()) + 1, _shifts(cells)
    if (
        m > _MAX_SIGNS
        or len(shifts) > _MAX_CONDITIONS
        or (system := _system(cells, shifts)) is None
    ):
        return None
    found = _kernel.tabu(m, *system, number, _WORK_PER_ATTEMPT // ((m + 500) * len(shifts)))
    return Seed(v, number, moves, np.array(found, dtype=np.int8)) if found else None


def first_seed(v: int, attempts: range) -> Seed | None:
    return next(filter(None, (attempt(v, number) for number in attempts)), None)
