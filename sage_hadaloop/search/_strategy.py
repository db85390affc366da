"""Chooses how to search each coset, from an estimate of the cost, and cuts long searches up."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._support._arguments import MAX_CANDIDATES, Array, within_limit
from .._support._later import later
from .._support._packing import pack
from ..loop._structure import closure
from . import _costs, _kernel
from ._affine_maps import DEFAULT_MEMORY, Settings
from ._coset import Coset
from ._coset_space import CosetSpace
from ._extension import Chain, Extension
from ._levels import characters, lifting
from ._splitting import split

_PER_PART = 20.0  # seconds
_TRIES_FOR_A_MAXIMAL_SUBGROUP = 12
_MAX_JOINS_COMPARED = 64
_WIDTHS, _SECONDS_WORTH_MORE_CHAINS = (1, 4), 0.1

Subgroup = tuple[int, ...]


class Method(NamedTuple):
    """Lifting along ``chain``, the join over ``subgroup``, or with neither, the scan."""

    subgroup: Subgroup | None = None
    chain: Chain | None = None


@dataclass(frozen=True, eq=False)
class SearchUnit:
    """A coset, or the share of it that the settings name."""

    coset: Coset
    method: Method = Method()
    settings: Settings = Settings()
    seconds: float = 0.0


def construction_advice(order: int) -> Callable[[], str]:
    return lambda: later("constructions._advice").construct_instead(order)


def search(unit: SearchUnit) -> tuple[Array, Array]:
    """Return the least word and the size of each orbit that the unit meets."""
    coset, (subgroup, chain) = unit.coset, unit.method
    if chain is not None:
        return _kernel.lift(coset.problem(), lifting(Extension(coset), chain), unit.settings)
    if subgroup is None:
        return _kernel.scan(coset.problem(), pack(coset.directions), unit.settings)
    rows = coset.informative_rows()
    inner = np.isin(rows, subgroup)
    problem = coset.problem(np.r_[rows[~inner], rows[inner]])
    return _kernel.join(problem, split(coset, subgroup), unit.settings)


def subgroups(table: Array, homomorphisms: Array) -> list[Subgroup]:
    """Return the subgroups of index 2, or if there is none, some maximal ones."""
    if len(homomorphisms):
        return sorted(tuple(np.flatnonzero(row == 0).tolist()) for row in characters(homomorphisms))
    found, source = set(), np.random.default_rng(0)
    for _ in range(_TRIES_FOR_A_MAXIMAL_SUBGROUP):
        members = np.zeros(1, dtype=int)
        for element in source.permutation(len(table)):
            larger = closure(table, [*members, element])
            members = larger if len(larger) < len(table) else members
        found.add(tuple(members.tolist()))
    return sorted(found)


def methods(coset: Coset, choices: list[Subgroup]) -> list[tuple[_costs.Cost, Method]]:
    """Return the ways to search a coset, the cheapest first."""
    found = [(_costs.scan_cost(coset), Method())]
    found += [(_costs.join_cost(coset, K), Method(K)) for K in choices[:_MAX_JOINS_COMPARED]]
    if coset.over_group and min(cost.seconds for cost, _ in found) > _costs.PER_LIFT:
        extension = Extension(coset)
        for width in _WIDTHS:
            chains = [c for c in extension.chains(width) if all(c != m.chain for _, m in found)]
            found += [(_costs.lift_cost(extension, c), Method(chain=c)) for c in chains]
            if min(cost.seconds for cost, _ in found) < _SECONDS_WORTH_MORE_CHAINS:
                break
    return sorted(found, key=lambda option: option[0].seconds)


def options(space: CosetSpace) -> list[tuple[Coset, list[tuple[_costs.Cost, Method]]]]:
    cosets = space.cosets()
    worth_joining = any(c.over_group and _costs.scan_cost(c).shared > 3e-3 for c in cosets)
    choices = subgroups(cosets[0].table, space.homomorphisms) if worth_joining else []
    return [(coset, methods(coset, choices)) for coset in cosets]


def plan(space: CosetSpace, memory: int = DEFAULT_MEMORY) -> list[SearchUnit]:
    units = []
    for coset, ((cost, method), *_) in options(space):
        subject = f"the search over {space.loop}"
        advice = construction_advice(len(coset.table))
        within_limit(round(cost.candidates), MAX_CANDIDATES, subject, "candidates", advice)
        parts = math.ceil(min(cost.shared / max(_PER_PART, 4 * cost.repeated), cost.most_parts))
        units += [
            SearchUnit(
                coset, method, Settings(memory, part, parts), cost.repeated + cost.shared / parts
            )
            for part in range(parts)
        ]
    return units
