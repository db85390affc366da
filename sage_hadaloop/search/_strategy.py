"""Chooses how to search each coset, from an estimate of the cost, and cuts long searches up."""

import math
from dataclasses import dataclass

import numpy as np

from .._support._arguments import MAX_CANDIDATES, within_limit
from ..loop import _gap
from . import _kernel
from ._affine_maps import pack, span, unpack
from ._cosets import Coset, CosetSpace
from ._splitting import split

DEFAULT_MEMORY = 2 * 2**30

# Seconds on one core with AVX-512. They only rank methods and size units; no result rests on them.
_PER_SCANNED = 2.5e-10
_PER_LISTED = 1e-9
_PER_PIECE = 1.2e-7
_PER_MATCH = 2e-9
_PER_SCAN, _PER_JOIN = 5e-4, 3e-3
_PER_PART = 4.0

Subgroup = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class SearchUnit:
    """Share ``part`` of ``parts`` of one coset: joined over ``subgroup``, or scanned if it is None."""

    coset: Coset
    subgroup: Subgroup | None
    part: int = 0
    parts: int = 1
    seconds: float = 0.0
    memory: int = DEFAULT_MEMORY


def search(unit: SearchUnit, isa: str | None = None) -> list[tuple[int, int]]:
    """Return the least word and the size of each orbit that the unit meets."""
    coset, share = unit.coset, (unit.part, unit.parts)
    if unit.subgroup is None:
        return _kernel.scan(coset.problem(), coset.directions, unit.memory, *share, isa)
    rows = coset.informative_rows()
    inner = np.isin(rows, unit.subgroup)
    problem = coset.problem(np.r_[rows[~inner], rows[inner]])
    half = unit.memory // 2
    return _kernel.join(problem, split(coset, unit.subgroup), half, half, *share, isa)


def subgroups(space: CosetSpace) -> list[Subgroup]:
    """Return the subgroups of index 2, or if there is none, the maximal ones."""
    loop, n = space.loop, len(space.loop)
    if len(space.homomorphisms):
        characters = unpack(span(pack(space.homomorphisms))[1:], n)
        return sorted(tuple(np.flatnonzero(row == 0).tolist()) for row in characters)
    group = _gap.permutation_group(loop._group_generators())
    return sorted(tuple(sorted(int(x) - 1 for x in K.Orbit(1))) for K in group.MaximalSubgroups())


def _expected_matches(coset: Coset, subgroup: Subgroup) -> float:
    """Treat the rows of K as independent sums of random signs."""
    n, m = len(coset.table), len(subgroup)
    keys = np.intersect1d(coset.informative_rows(), subgroup)
    involutions = int((coset.table[keys, keys] == 0).sum())
    chance = math.sqrt(8 / (math.pi * n)) ** len(keys) * math.sqrt(0.5) ** involutions
    return 2 ** (n - 1) / n / (2 if n == 2 * m else 1) * chance


def _options(coset: Coset, choices: list[Subgroup]) -> list[tuple[float, float, Subgroup | None]]:
    """Return the seconds that every part repeats, those that parts share, and the method."""
    options: list[tuple[float, float, Subgroup | None]] = [
        (_PER_SCAN, 2 ** len(coset.directions) * _PER_SCANNED, None)
    ]
    for subgroup in choices:
        listing = 2 ** (len(subgroup) - 1) * (_PER_LISTED + _PER_PIECE / len(subgroup))
        matching = _expected_matches(coset, subgroup) * _PER_MATCH
        options.append((_PER_JOIN + listing, matching, subgroup))
    return options


def plan(space: CosetSpace, memory: int = DEFAULT_MEMORY) -> list[SearchUnit]:
    cosets = space.cosets()
    worth_joining = any(
        coset.over_group and 2 ** len(coset.directions) * _PER_SCANNED > _PER_JOIN
        for coset in cosets
    )
    choices = subgroups(space) if worth_joining else []
    units = []
    for coset in cosets:
        fixed, shared, subgroup = min(_options(coset, choices), key=lambda o: o[0] + o[1])
        size = round(shared / (_PER_SCANNED if subgroup is None else _PER_MATCH))
        within_limit(size, MAX_CANDIDATES, f"the search over {space.loop}", "candidates")
        parts = math.ceil(shared / max(_PER_PART, 4 * fixed))
        units += [
            SearchUnit(coset, subgroup, part, parts, fixed + shared / parts, memory)
            for part in range(parts)
        ]
    return units
