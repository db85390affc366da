"""
What each method should cost on a coset. It counts the steps of each kind, and prices them.

The figures only rank methods and size units; no result rests on them. An equation is treated as a
sum of random signs, which holds somewhat more often than if it were independent of the others.
"""

import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from ..cohomology._gf2 import echelon
from ._affine_maps import DEFAULT_MEMORY
from ._coset import Coset
from ._extension import Chain, Extension
from ._levels import CHOICES_WORTH_BOUNDS, SHARED_STEP
from ._piece_problem import CANDIDATES_WORTH_BOUNDS
from ._subgroup import Subgroup

# Seconds on one core for each kind of step. benchmarks/fit_costs.py fits them.
PRICES = {
    "scans": 5e-4,
    "scanned words": 9e-10,
    "liftings": 7.5e-3,
    "nodes": 5e-6,
    "choices": 8e-9,
    "bounded choices": 3.1e-9,
    "matches": 7.5e-9,
    "embeddings": 2.2e-3,
    "subgroups": 0.024,
    "halves": 1.1e-8,
    "candidates": 1.3e-10,
    "keys": 4e-8,
    "survivors": 8e-8,
    "images": 1.9e-9,
    "tabulated": 1e-6,
    "lookups": 5e-10,
    "families": 3e-8,
    "tests": 1.8e-9,
    "meetings": 2e-7,
}
MAX_PLAIN_BITS = 20  # of pieces that are quicker to list than their symmetries are to find
_SECONDS_TO_FIND_SYMMETRY = 0.1

_PASSING = 0.78  # the share of pieces that the bounds at one pair of characters leave
_LEFT_BY_SUMS, _LEFT_BY_NORMS, _LEFT_BY_FILTER = 0.3, 0.08, 0.03
_DEPENDENCE = 0.6  # how much likelier an equation of a 2-group is to hold
_LEVEL_DEPENDENCE = 1.7  # the same for the equations of sums, as a factor
_OUTER_AUTOMORPHISMS = 8  # a guess at those that keep a chain
_MANY_AUTOMORPHISMS = 500  # of a subgroup, before they are known
_MANY_ORBITS = 1000  # of solutions in one coset

_FEW_PARTS, _MAX_PARTS, _PARTS_OF_TWO_CELLS = 16, 256, 4
_MAX_SPLIT = 23  # the options of a larger block do not fit in memory
_MAX_HALF_BITS, _BYTES_PER_SURVIVOR, _BYTES_PER_TABULATED = 32, 17, 80  # as in the kernel
_BYTES_PER_STORED = 512  # of the budget, for each choice on the side that lifting keeps

Steps = dict[str, float]


def price(steps: Steps) -> float:
    return sum(PRICES[kind] * count for kind, count in steps.items())


class Cost(NamedTuple):
    """The steps that every part repeats, and those that the parts share."""

    repeated: Steps
    shared: Steps
    most_parts: float = math.inf  # more would be empty
    least_parts: float = 1  # fewer would not fit into memory
    common: "Cost | None" = None  # of the subgroup, which other cosets may hold too

    @property
    def alone(self) -> float:
        return price(self.repeated) + price(self.shared)

    @property
    def in_common(self) -> float:
        return self.common.alone if self.common else 0.0

    @property
    def seconds(self) -> float:
        return self.alone + self.in_common

    @property
    def candidates(self) -> float:
        """The largest count of steps."""
        own = [*self.repeated.values(), *self.shared.values()]
        return max(*own, self.common.candidates if self.common else 0)


_IMPOSSIBLE = Cost({"nodes": math.inf}, {})


def scan_cost(coset: Coset) -> Cost:
    # Rows of two words have no vector path.
    words = 2.0 ** len(coset.directions) * (1 if len(coset.table) <= 64 else 16)
    return Cost({"scans": 1}, {"scanned words": words})


def _chance_of_balance(order: int, group_order: int) -> float:
    """The more of a group is a 2-group, the more its equations depend on one another."""
    share = math.log(group_order & -group_order) / math.log(max(group_order, 2))
    return (1 + _DEPENDENCE * share) * math.sqrt(8 / (math.pi * order))


def matches(coset: Coset, members: tuple[int, ...]) -> float:
    """Return about how many ways there are to choose pieces whose keys cancel, up to translation."""
    n, is_inside = len(coset.table), np.zeros(len(coset.table), dtype=bool)
    is_inside[list(members)] = True
    rows = (every := coset.informative_rows())[is_inside[every]]
    involutions = int((coset.table[rows, rows] == 0).sum())
    chance = _chance_of_balance(n, len(members)) ** len(rows) * math.sqrt(0.5) ** involutions
    return 2 ** (n - 1) / n / (2 if n == 2 * len(members) else 1) * chance


def least_pieces_seconds(coset: Coset, members: tuple[int, ...]) -> float:
    """Return what the pieces would cost if they turned out to have much symmetry."""
    listed = 2 ** len(members) / len(members) * _LEFT_BY_SUMS
    steps = {"candidates": listed, "tests": matches(coset, members)}
    if 3 * len(members) == len(coset.table):
        steps["tests"] *= _LEFT_BY_FILTER**2
    return _SECONDS_TO_FIND_SYMMETRY + price(steps) / _MANY_AUTOMORPHISMS


def subgroup_cost(subgroup: Subgroup, memory: int) -> Cost:
    """Return the cost of finding the families of pieces."""
    m, symmetries = subgroup.bits, len(subgroup.automorphisms)
    start: Steps = {"halves": 2**subgroup.half, "subgroups": symmetries > 2}
    pieces = 2**m / (2 * m)
    held = 2**subgroup.half / 4 + (pieces * _BYTES_PER_TABULATED if subgroup.index == 3 else 0)
    if subgroup.half > _MAX_HALF_BITS or held > memory / 2:
        return _IMPOSSIBLE
    if subgroup.index == 3:
        lookups = pieces**2 / symmetries * (_LEFT_BY_NORMS if subgroup.cell else 0.5)
        return Cost(start | {"tabulated": pieces}, {"lookups": lookups})
    candidates = 2**m / m / subgroup.keeping_halves
    pairs = subgroup.linear_characters / 2 if candidates > CANDIDATES_WORTH_BOUNDS else 0
    # Sums reject more where there are more of them.
    candidates *= _LEFT_BY_SUMS ** math.sqrt(m / subgroup.cell / 2) if subgroup.cell else 1
    # The sums of a group that is not abelian have already met the bounds at its characters.
    survivors = candidates * (1 if subgroup.cell and 0 < 2 * pairs < m else _PASSING**pairs)
    # The powers reject at the other representations, at half the rate, once the key is known.
    kept = survivors * _PASSING ** (
        (m - 2 * pairs) / 4 if pairs or candidates > CANDIDATES_WORTH_BOUNDS else 0
    )
    steps = {
        "candidates": candidates,
        "keys": survivors,
        "survivors": kept,
        "images": kept * symmetries,
    }
    least_parts = kept * _BYTES_PER_SURVIVOR / (memory / 4) if subgroup.cell else 1
    most_parts = _PARTS_OF_TWO_CELLS if m == 2 * subgroup.cell else _MAX_PARTS
    return Cost(start, steps, most_parts, max(1, least_parts))


def pieces_cost(
    subgroup: Subgroup, cosets: int, matches: float, symmetries: int, memory: int
) -> Cost:
    """Return the cost of expanding the families, under so many cosets of automorphisms."""
    m, common = subgroup.bits, subgroup_cost(subgroup, memory)
    up_to_symmetry = matches / len(subgroup.automorphisms)
    steps = {"tests": up_to_symmetry * cosets * (_LEFT_BY_FILTER if m <= 4 * subgroup.cell else 1)}
    if subgroup.index == 3:
        # The sums of three pieces meet about as many equations as one piece has cells.
        steps["tests"] *= _LEFT_BY_FILTER if m <= 4 * subgroup.cell else 1
        steps["families"] = up_to_symmetry / (2 * m) ** 2
    # An orbit is met again for each symmetry of the extension that the subgroup does not show.
    unused = symmetries * cosets / len(subgroup.automorphisms)
    steps["meetings"] = min(matches, _MANY_ORBITS * unused)
    most_parts = common.most_parts if price(common.shared) > price(steps) else _MAX_PARTS
    return Cost({"embeddings": 1}, steps, most_parts, common.least_parts, common)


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


def _level_steps(n: int, size: int, split: int, equations: int, known: int, halves: bool) -> Steps:
    """Count the steps at one node, whose sums meet ``known`` of the level's equations already."""
    cells, chance = n // size, 1.6 / math.sqrt(n * size)
    choices = _options(size, split) ** (cells // split) if split > 1 else (size + 1.0) ** cells
    # With a halving, half of the new equations are sums of a term for each side.
    additive = chance ** ((equations - known) / 2) if halves else 1.0
    # Where a subgroup is not normal, some equations are linear. Those within one block are not.
    surplus = equations - split * known - (split - 1) // 2 * 2
    linear = chance ** (max(surplus, 0) / 2)
    # Of every split - 1 new equations, one is linear modulo the split.
    modular = split ** ((equations - known) / max(2, split - 1))
    with_norm = _vectors(cells, size, n) / (size + 1.0) ** cells
    matched, side = choices * with_norm * min(additive, linear) / modular, math.sqrt(choices)
    if size == 1 and split > 2 and halves and side > CHOICES_WORTH_BOUNDS:
        left = _PASSING ** (n / 4)
        return {
            "nodes": 1,
            "bounded choices": 2 * side,
            "choices": 2 * side * left,
            "matches": matched * left,
        }
    # Only the last level can be cut up, so elsewhere a side that does not fit is matched in passes.
    passes = math.ceil(side * _BYTES_PER_STORED / DEFAULT_MEMORY) if size > 1 else 1
    return {"nodes": 1, "choices": side * (1 + passes), "matches": matched}


def loop_lift_cost(n: int, size: int, equations: int, memory: int) -> Cost:
    """Return the cost of lifting loop-cocycles through blocks of a size. It is not cut into parts."""
    cells, chance = n // size, 1.6 / math.sqrt(n * size)
    nodes, side = 1.0, 2.0 ** (n // 2 - 1)
    if size > 1:
        nodes += _vectors(cells, size, n) * (_LEVEL_DEPENDENCE * chance) ** (cells / 2) / cells
        side = _options(1, size) ** (cells / 2)
    passes = math.ceil(side * _BYTES_PER_STORED / memory)
    matched = side**2 * _chance_of_balance(n, n) ** min(equations, n / 4)
    steps = {"nodes": 1, "choices": side * (1 + passes), "matches": matched}
    return Cost({"subgroups": 1}, {kind: nodes * count for kind, count in steps.items()}, 1)


def lift_cost(extension: Extension, chain: Chain) -> Cost:
    n, homomorphisms = extension.n, extension.coset.homomorphisms
    symmetries = len(extension.normalizer(chain)) * n * _OUTER_AUTOMORPHISMS
    odd_root = 1 if extension.coset.base.any() else math.isqrt(n // (n & -n))
    nodes, known, levels = 1.0, 1, [{"liftings": 1.0}]
    for subgroup, coarser in zip(chain[::-1], (chain[-1], *chain[::-1])):
        size, split = len(subgroup), len(coarser) // len(subgroup)
        if split > _MAX_SPLIT:
            return _IMPOSSIBLE
        equations = len(extension.equation_points(subgroup))
        halves = len(echelon(homomorphisms[:, np.array(coarser) >> 1])) < len(homomorphisms)
        steps = _level_steps(n, size, split, equations, known, halves)
        levels.append({kind: nodes * count for kind, count in steps.items()})
        is_cut_up = steps.get("bounded choices", steps["choices"]) / 2 >= SHARED_STEP
        most_parts = math.inf if is_cut_up else max(nodes, _FEW_PARTS)
        cells, chance = n // size, _LEVEL_DEPENDENCE * 1.6 / math.sqrt(n * size)
        # Odd sums over a large 2-group meet many of its equations together.
        are_dependent = size % 2 and cells % 16 == 0
        independent = min(equations, 3 * cells // 8) if are_dependent else equations
        solutions = _vectors(cells, size, n) * chance ** (independent - 1)
        # The character sums of a difference set tend to be multiples of the root of n. So half of the
        # equations hold at once modulo an odd prime of that root.
        solutions *= math.gcd(cells, odd_root) ** (equations / 2)
        nodes, known = max(1.0, solutions * size**2 / symmetries), equations
    earlier: Steps = defaultdict(float)
    for steps in levels[:-1]:
        for kind, count in steps.items():
            earlier[kind] += count
    return Cost(dict(earlier), levels[-1], most_parts)
