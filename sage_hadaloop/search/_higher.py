"""Scans a space of d-cochains for Hadamard arrays, without symmetry."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .._support._arguments import MAX_CANDIDATES, MAX_SEARCH_ORDER, Array, within_limit
from .._support._packing import pack, unpack
from .._support._parallel import Runner
from ..cohomology._gf2 import product
from . import _kernel
from ._affine_maps import Problem, Settings, affine_maps, without_symmetry

_CANDIDATES_PER_PART = 2**33


class _Scan(NamedTuple):
    problem: Problem
    part: int
    parts: int


def _scan(unit: _Scan) -> Array:
    directions = pack(np.eye(unit.problem.rows.shape[1] - 1))
    return _kernel.scan(unit.problem, directions, Settings(part=unit.part, parts=unit.parts))[0]


def balanced_combinations(conditions: Array, subject: str, runner: Runner) -> Array:
    """Return the combinations of basis vectors that balance every ``conditions[vector, row, :]``."""
    dimension, rows, width = conditions.shape
    within_limit(2**dimension, MAX_CANDIDATES, subject, "candidates")
    if rows and width % 2:
        return np.zeros((0, dimension), dtype=np.int8)
    maps = affine_maps(conditions.swapaxes(0, 1), np.zeros((rows, width), dtype=np.int8))
    problem, parts = without_symmetry(maps, width), max(1, 2**dimension // _CANDIDATES_PER_PART)
    units = [_Scan(problem, part, parts) for part in range(parts)]
    found = runner.run(_scan, units, [2**dimension * 2.5e-10 / parts] * parts, "scanning")
    return unpack(np.concatenate(found), dimension)


def hadamard_members(
    solve: Callable[[], Array], order: int, degree: int, subject: str, runner: Runner
) -> Array:
    """Return the Hadamard members of a space, one to a row. Its basis is solved for last."""
    if order % 2 and order > 1:
        return np.zeros((0, 0), dtype=np.int8)
    width = order ** (degree - 1)
    within_limit(width, MAX_SEARCH_ORDER, f"a section in {subject}", "entries")
    basis = solve()
    within_limit(2 ** len(basis), MAX_CANDIDATES, subject, "candidates")
    stack = basis.reshape(len(basis), *(order,) * degree)
    # Two sections are orthogonal when their sum is balanced, and that sum is linear.
    sums = [
        (stack.take(a, axis) ^ stack.take(b, axis)).reshape(len(basis), width)
        for a, b in combinations(range(order), 2)
        for axis in range(1, degree + 1)
    ]
    conditions = np.array(sums, dtype=np.int8).reshape(len(sums), len(basis), width).swapaxes(0, 1)
    return product(balanced_combinations(conditions, subject, runner), basis)
