"""
What each method should cost on a coset, in seconds on one core with AVX-512.

The figures only rank methods and size units; no result rests on them. Every equation is treated as
an independent sum of random signs.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ..cohomology._gf2 import echelon
from ._coset import Coset
from ._extension import Chain, Extension
from ._levels import SHARED_STEP

PER_SCANNED = 2.5e-10
PER_LIFT = 8e-3
_PER_LISTED = 1e-9
_PER_PIECE = 1e-7
_PER_MATCH = 2e-9
_PER_SCAN, _PER_JOIN = 5e-4, 3e-3
_PER_CHOICE, _PER_BOUNDED_CHOICE, _PER_NODE = 8e-9, 2e-9, 5e-6
_OUTER_AUTOMORPHISMS = 8  # a guess at those that keep a chain
_PASSING_LONG_BOUNDS = 0.01  # the share of matches left by the bounds, fitted at orders 68 and 76
_FEW_PARTS = 16  # the number of nodes is too rough a guess to allow fewer
_MAX_SPLIT = 23  # the options of a larger block do not fit in memory


class Cost(NamedTuple):
    repeated: float  # by every part
    shared: float  # among the parts
    candidates: float
    most_parts: float = math.inf  # more would be empty

    @property
    def seconds(self) -> float:
        return self.repeated + self.shared


def scan_cost(coset: Coset) -> Cost:
    candidates = 2.0 ** len(coset.directions)
    return Cost(
        _PER_SCAN, candidates * PER_SCANNED * (1 if len(coset.table) <= 64 else 16), candidates
    )


def join_cost(coset: Coset, subgroup: tuple[int, ...]) -> Cost:
    n, m = len(coset.table), len(subgroup)
    keys = np.intersect1d(coset.informative_rows(), subgroup)
    involutions = int((coset.table[keys, keys] == 0).sum())
    chance = math.sqrt(8 / (math.pi * n)) ** len(keys) * math.sqrt(0.5) ** involutions
    matches = 2 ** (n - 1) / n / (2 if n == 2 * m else 1) * chance
    listing = 2 ** (m - 1) * (_PER_LISTED + _PER_PIECE / m) * (1 if m <= 32 else 2)
    matching = matches * _PER_MATCH * (1 if n <= 64 else 10)
    return Cost(_PER_JOIN + listing, matching, max(matches, 2.0 ** (m - 1)))


@cache
def _vectors(cells: int, size: int, norm: int) -> float:
    """Return the number of vectors of this norm whose entries are sums of ``size`` signs."""
    squares = np.bincount(np.arange(-size, size + 1, 2) ** 2, minlength=norm + 1)[: norm + 1]
    counts = np.ones(1)
    for _ in range(cells):
        counts = np.convolve(counts, squares)[: norm + 1]
    return float(counts[norm])


@cache
def _options(size: int, split: int) -> float:
    """Return the typical number of ways to write a sum of signs as ``split`` sums of ``size``."""
    ways, total = np.ones(1), size * split
    for _ in range(split):
        ways = np.convolve(ways, np.ones(size + 1))
    chances = np.array([math.comb(total, k) / 2**total for k in range(total + 1)])
    return float(np.exp(chances @ np.log(ways)))


def lift_cost(extension: Extension, chain: Chain) -> Cost:
    n, homomorphisms = extension.n, extension.coset.homomorphisms
    symmetries = len(extension.normalizer(chain)) * n * _OUTER_AUTOMORPHISMS
    nodes, known, steps = 1.0, 1, []
    for subgroup, coarser in zip(chain[::-1], (chain[-1], *chain[::-1])):
        size, split = len(subgroup), len(coarser) // len(subgroup)
        cells, equations = n // size, len(extension.equation_points(subgroup))
        choices = _options(size, split) ** (cells // split) if split > 1 else (size + 1.0) ** cells
        chance = 1.6 / math.sqrt(n * size)
        halves = len(echelon(homomorphisms[:, np.array(coarser) >> 1])) < len(homomorphisms)
        additive = chance ** ((equations - known) / 2) if halves else 1.0
        # Where a subgroup is not normal, some equations are linear. Those within a long block are not.
        surplus = equations - split * known
        linear = chance ** (surplus / 2) if surplus >= (split if split > 5 else 0) else 1.0
        with_norm = _vectors(cells, size, n) / (size + 1.0) ** cells
        # Of every split - 1 new equations, one is linear modulo the split.
        modular = split ** ((equations - known) / max(2, split - 1))
        matches = choices * with_norm * min(additive, linear) / modular
        # As measured, blocks of 5 or 7 spend on the tables for their bounds what the bounds save.
        is_bounded = size == 1 and split not in (2, 5, 7) and halves
        matches *= _PASSING_LONG_BOUNDS if is_bounded and split > 7 else 1
        listing = 2 * math.sqrt(choices) * (_PER_BOUNDED_CHOICE if is_bounded else _PER_CHOICE)
        seconds = _PER_NODE + listing + matches * _PER_CHOICE if split <= _MAX_SPLIT else math.inf
        most_parts = max(nodes, _FEW_PARTS) if math.sqrt(choices) < SHARED_STEP else math.inf
        steps.append((nodes * seconds, nodes * (math.sqrt(choices) + matches)))
        # Over 2-groups especially, the equations are far from independent.
        solutions = _vectors(cells, size, n) * (1.7 * chance) ** (equations - 1)
        nodes, known = max(1.0, solutions * size**2 / symmetries), equations
    seconds, candidates = zip(*steps)
    return Cost(PER_LIFT + sum(seconds[:-1]), seconds[-1], sum(candidates), most_parts)
