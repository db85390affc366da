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
from ._piece_problem import CANDIDATES_WORTH_BOUNDS
from ._pieces import Embedding, Members

PER_SCANNED = 2.5e-10
PER_LIFT = 8e-3
PER_PLAIN_PIECES = 2e-3
MAX_PLAIN_BITS = 20  # of pieces that are quicker to list than their symmetries are to find
_PER_SCAN, _PER_EMBEDDING, _PER_SUBGROUP = 5e-4, 0.05, 0.03
_PER_HALF, _PER_CANDIDATE, _PER_SURVIVOR, _PER_IMAGE = 2e-8, 3.5e-10, 1e-7, 2e-10
_PER_TABULATED, _PER_LOOKUP, _PER_FAMILY, _PER_TEST = 1e-6, 1.5e-9, 1e-7, 5e-9
_PASSING, _LEFT_BY_SUMS, _LEFT_BY_NORMS, _GAIN_OF_FILTER = 0.78, 0.3, 0.08, 30
_DEPENDENCE = 1.1  # how much likelier an equation is to hold than if it were independent
_USUAL_MOST_AUTOMORPHISMS, _MAX_PARTS, _PARTS_OF_TWO_CELLS = 10000, 256, 4
_MAX_HALF_BITS, _BYTES_PER_SURVIVOR, _BYTES_PER_TABULATED = 32, 17, 80  # as in the kernel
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
    least_parts: float = 1  # fewer would not fit into memory
    common_repeated: float = 0.0  # the same two, for the work that cosets with one subgroup share
    common_shared: float = 0.0

    @property
    def alone(self) -> float:
        return self.repeated + self.shared

    @property
    def in_common(self) -> float:
        return self.common_repeated + self.common_shared

    @property
    def seconds(self) -> float:
        return self.alone + self.in_common


def scan_cost(coset: Coset) -> Cost:
    candidates = 2.0 ** len(coset.directions)
    return Cost(
        _PER_SCAN, candidates * PER_SCANNED * (1 if len(coset.table) <= 64 else 16), candidates
    )


def matches(coset: Coset, members: Members) -> float:
    """Return about how many ways there are to choose pieces whose keys cancel, up to translation."""
    n, is_inside = len(coset.table), np.zeros(len(coset.table), dtype=bool)
    is_inside[list(members)] = True
    rows = (every := coset.informative_rows())[is_inside[every]]
    involutions = int((coset.table[rows, rows] == 0).sum())
    chance = (_DEPENDENCE * math.sqrt(8 / (math.pi * n))) ** len(rows) * math.sqrt(
        0.5
    ) ** involutions
    return 2 ** (n - 1) / n / (2 if n == 2 * len(members) else 1) * chance


def least_pieces_seconds(coset: Coset, members: Members) -> float:
    """Return what the pieces would cost with the most symmetry that is usual."""
    listed = 2 ** len(members) / len(members) ** 3 * _PER_CANDIDATE / 10
    return _PER_EMBEDDING + listed + matches(coset, members) * _PER_TEST / _USUAL_MOST_AUTOMORPHISMS


def pieces_cost(own: Embedding, matches: float, memory: int) -> Cost:
    subgroup = own.subgroup
    m, symmetries = subgroup.bits, len(subgroup.automorphisms)
    tests = matches * len(own.automorphisms) / symmetries
    expanding = tests * _PER_TEST / (_GAIN_OF_FILTER if m <= 4 * subgroup.cell else 1)
    candidates = 2**m / m / subgroup.keeping_halves * (_LEFT_BY_SUMS if subgroup.cell else 1)
    orbits = _PER_HALF * 2**subgroup.half + (_PER_SUBGROUP if symmetries > 2 else 0)
    if subgroup.half > _MAX_HALF_BITS or 2**subgroup.half / 8 > memory / 4:
        return Cost(math.inf, 0, math.inf)
    if subgroup.index == 3:
        pieces = 2**m / (2 * m)
        if pieces * _BYTES_PER_TABULATED > memory / 2:
            return Cost(math.inf, 0, math.inf)
        lookups = pieces**2 / symmetries * (_LEFT_BY_NORMS if subgroup.cell else 0.5)
        families = matches / symmetries / (2 * m) ** 2
        common = orbits + pieces * _PER_TABULATED, lookups * _PER_LOOKUP
        return Cost(
            PER_PLAIN_PIECES, expanding + families * _PER_FAMILY, lookups, math.inf, 1, *common
        )
    passing = _PASSING ** (subgroup.linear_characters / 2) if candidates > CANDIDATES_WORTH_BOUNDS else 1
    survivors = candidates * passing
    listing = candidates * _PER_CANDIDATE + survivors * (_PER_SURVIVOR + symmetries * _PER_IMAGE)
    least_parts = survivors * _BYTES_PER_SURVIVOR / (memory / 4) if subgroup.cell else 1
    most_parts = _PARTS_OF_TWO_CELLS if m == 2 * subgroup.cell and listing > expanding else _MAX_PARTS
    limits = most_parts, max(1, least_parts)
    return Cost(
        PER_PLAIN_PIECES, expanding, max(candidates, tests / 1000), *limits, orbits, listing
    )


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
