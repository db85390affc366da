"""Scans a space of d-cochains for Hadamard arrays, without symmetry."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from .._support._arguments import MAX_CANDIDATES, MAX_SEARCH_ORDER, Array, within_limit
from .._support._parallel import Runner
from ..cohomology._gf2 import product
from . import _kernel
from ._affine_maps import Problem, affine_maps, pack, unpack, without_symmetry
from ._strategy import DEFAULT_MEMORY

_CANDIDATES_PER_PART = 2**33


class _Scan(NamedTuple):
    problem: Problem
    part: int
    parts: int


def _scan(unit: _Scan) -> list[int]:
    directions = [1 << bit for bit in range(unit.problem.rows.shape[1] - 1)]
    found = _kernel.scan(unit.problem, directions, DEFAULT_MEMORY, unit.part, unit.parts)
    return [word for word, _ in found]


def balanced_combinations(conditions: Array, subject: str) -> list[int]:
    """Return the sums of basis vectors that balance every ``conditions[vector, row, :]``."""
    dimension, rows, width = conditions.shape
    within_limit(2**dimension, MAX_CANDIDATES, subject, "candidates")
    if rows and width % 2:
        return []
    within_limit(width, MAX_SEARCH_ORDER, f"a section in {subject}", "entries")
    maps = affine_maps(pack(conditions).T, np.zeros(rows, dtype=np.uint64))
    problem, parts = without_symmetry(maps, width), max(1, 2**dimension // _CANDIDATES_PER_PART)
    units = [_Scan(problem, part, parts) for part in range(parts)]
    found = Runner().run(_scan, units, [2**dimension * 2.5e-10 / parts] * parts, "scanning")
    return [word for words in found for word in words]


def hadamard_members(basis: Array, order: int, degree: int, subject: str) -> Array:
    """Return the Hadamard members of the span of ``basis``, one to a row."""
    if order % 2 and order > 1:
        return basis[:0]
    within_limit(2 ** len(basis), MAX_CANDIDATES, subject, "candidates")
    stack = basis.reshape(len(basis), *(order,) * degree)
    width = order ** (degree - 1)
    # Two sections are orthogonal when their sum is balanced, and that sum is linear.
    sums = [
        (stack.take(a, axis) ^ stack.take(b, axis)).reshape(len(basis), width)
        for a, b in combinations(range(order), 2)
        for axis in range(1, degree + 1)
    ]
    conditions = np.array(sums, dtype=np.int8).reshape(len(sums), len(basis), width).swapaxes(0, 1)
    return product(unpack(balanced_combinations(conditions, subject), len(basis)), basis)
