"""Chooses how to search each coset, from an estimate of the cost, and cuts long searches up."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from .._support._arguments import MAX_CANDIDATES, Array, within_limit
from .._support._deadline import seconds_left
from .._support._later import later
from .._support._packing import pack
from . import _costs, _kernel
from ._affine_maps import DEFAULT_MEMORY, Settings
from ._coset import Coset
from ._coset_space import CosetSpace
from ._costs import PRICES, Cost, price
from ._extension import Chain, Extension
from ._levels import Lifting, lifting
from ._loop_levels import best_half, blocks_of, loop_lifting
from ._pieces import Embedding, Members, embedding, search_by_pieces, subgroups_of_small_index
from ._quarters import quarters_of
from ._subgroup import Subgroup

SECONDS_PER_PART = 20.0
_MAX_SUBGROUPS_COMPARED, _MAX_SUBGROUPS_PREPARED = 64, 3
_WIDTHS, _SECONDS_WORTH_MORE_CHAINS = (1, 4), 0.1
_MAX_TOGETHER = 32  # cosets that one call of the kernel expands


class Method(NamedTuple):
    """
    The search by ``pieces``, lifting along ``chain``, or with neither, the scan.

    For loop-cocycles the chain is one subloop of index 2.
    """

    pieces: Embedding | None = None
    chain: Chain | None = None


Ways = list[tuple[Cost, Method]]  # to search one coset, the cheapest first


@dataclass(frozen=True, eq=False)
class SearchUnit:
    """A coset, or the share of it that the settings name."""

    coset: Coset
    method: Method = Method()
    settings: Settings = Settings()
    seconds: float = 0.0


def construction_advice(order: int) -> Callable[[], str]:
    return lambda: later("constructions._advice").construct_instead(order)


def _in_time(unit: SearchUnit) -> Settings:
    return unit.settings._replace(seconds=min(unit.settings.seconds, seconds_left()))


def search_together(units: Sequence[SearchUnit]) -> list[tuple[Array, Array]]:
    """Return :func:`search` of each unit in one of the groups from :func:`together`."""
    cosets = [(unit.coset, unit.method.pieces) for unit in units if unit.method.pieces]
    return search_by_pieces(cosets, _in_time(units[0])) if cosets else list(map(search, units))


def _lift_loop_cocycles(coset: Coset, levels: Lifting, settings: Settings) -> tuple[Array, Array]:
    problem = coset.problem()
    if settings.first_only or not (quarters := quarters_of(coset)):
        return _kernel.lift(problem, levels, settings)
    met, _ = _kernel.lift(problem._replace(moves=problem.moves[:0]), levels, settings)
    return quarters.close(met)


def search(unit: SearchUnit) -> tuple[Array, Array]:
    """Return the least word and the size of each orbit that the unit meets."""
    coset, (pieces, chain) = unit.coset, unit.method
    if pieces is not None:
        return search_together([unit])[0]
    if chain is not None and coset.over_group:
        return _kernel.lift(coset.problem(), lifting(Extension(coset), chain), _in_time(unit))
    if chain is not None:
        return _lift_loop_cocycles(coset, loop_lifting(coset, *chain), _in_time(unit))
    return _kernel.scan(coset.problem(), pack(coset.directions), _in_time(unit))


def together(units: Sequence[SearchUnit]) -> list[list[int]]:
    """Group the positions of the units that need the same share of the same pieces."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for position, unit in enumerate(units):
        pieces = unit.method.pieces
        groups[(pieces.subgroup, unit.settings) if pieces else position].append(position)
    return [
        group[start : start + _MAX_TOGETHER]
        for group in groups.values()
        for start in range(0, len(group), _MAX_TOGETHER)
    ]


def _seconds(ways: Ways) -> float:
    return min(cost.seconds for cost, _ in ways)


def ways_by_lifting(extension: Extension) -> Ways:
    found: Ways = []
    for width in _WIDTHS:
        chains = [c for c in extension.chains(width) if all(c != m.chain for _, m in found)]
        found += [(_costs.lift_cost(extension, c), Method(chain=c)) for c in chains]
        if _seconds(found) < _SECONDS_WORTH_MORE_CHAINS:
            break
    return sorted(found, key=lambda way: way[0].seconds)


def ways_by_pieces(extension: Extension, memory: int, members: Members, symmetric: bool) -> Ways:
    own = embedding(extension, members, symmetric)
    matches = _costs.matches(extension.coset, members)
    cost = _costs.pieces_cost(
        own.subgroup, len(own.automorphisms), matches, extension.automorphism_count, memory
    )
    return [(cost, Method(own))]


def methods(coset: Coset, subgroups: list[Members], memory: int = DEFAULT_MEMORY) -> Ways:
    """A method is examined only while the best so far costs more than examining it."""
    found = [(_costs.scan_cost(coset), Method())]
    if not coset.rows_decide and len(coset.homomorphisms) and _seconds(found) > PRICES["subgroups"]:
        half, equations = best_half(coset)
        cost = _costs.loop_lift_cost(len(coset.table), blocks_of(coset).shape[1], equations, memory)
        return sorted([*found, (cost, Method(chain=(half,)))], key=lambda way: way[0].seconds)
    if not coset.over_group or _seconds(found) < PRICES["embeddings"]:
        return found
    extension = Extension(coset)
    by_pieces = partial(ways_by_pieces, extension, memory)
    subgroups = sorted(subgroups[:_MAX_SUBGROUPS_COMPARED], key=partial(_costs.matches, coset))
    if subgroups and len(subgroups[0]) <= _costs.MAX_PLAIN_BITS:
        found += by_pieces(subgroups[0], False)
    if _seconds(found) > PRICES["liftings"]:
        found += ways_by_lifting(extension)[:1]
    for members in subgroups[:_MAX_SUBGROUPS_PREPARED]:
        if _seconds(found) > _costs.least_pieces_seconds(coset, members):
            found += by_pieces(members, True)
    return sorted(found, key=lambda way: way[0].seconds)


def options(space: CosetSpace, memory: int = DEFAULT_MEMORY) -> list[tuple[Coset, Ways]]:
    cosets = space.cosets()
    has_pieces = cosets and cosets[0].over_group and len(cosets[0].table) > 2
    subgroups = subgroups_of_small_index(cosets[0].table, space.homomorphisms) if has_pieces else []
    found = [(coset, methods(coset, subgroups, memory)) for coset in cosets]
    for coset, ((cost, _), *_) in found:
        subject, advice = f"the search over {space.loop}", construction_advice(len(coset.table))
        within_limit(
            round(min(cost.candidates, 2.0**128)), MAX_CANDIDATES, subject, "candidates", advice
        )
    return found


def _chosen(all_ways: list[Ways]) -> list[tuple[Cost, Method]]:
    """Solve the subgroups one after another, for as long as one saves more than it costs."""
    chosen = [next(way for way in ways if way[1].pieces is None) for ways in all_ways]
    offers: dict[Subgroup, dict[int, tuple[Cost, Method]]] = defaultdict(dict)
    for position, ways in enumerate(all_ways):
        for cost, method in reversed(ways):
            if method.pieces is not None:
                offers[method.pieces.subgroup][position] = cost, method

    def saving(subgroup: Subgroup) -> float:
        own = offers[subgroup].items()
        saved = sum(max(0.0, chosen[i][0].alone - cost.alone) for i, (cost, _) in own)
        return saved - next(iter(own))[1][0].in_common

    # Savings only shrink, so a sort by the first figures keeps this linear.
    for subgroup in sorted(offers, key=saving, reverse=True):
        if saving(subgroup) > 0:
            for position, way in offers[subgroup].items():
                chosen[position] = min(chosen[position], way, key=lambda own: own[0].alone)
    return chosen


def units_of(
    cosets: Iterable[tuple[Coset, Ways]],
    memory: int = DEFAULT_MEMORY,
    step: float = SECONDS_PER_PART,
) -> list[SearchUnit]:
    """Return the units coset by coset. Cosets that hold one subgroup are cut up alike."""
    listed = list(cosets)
    chosen = _chosen([ways for _, ways in listed])
    teams: dict[Hashable, list[Cost]] = defaultdict(list)
    names = [method.pieces.subgroup if method.pieces else k for k, (_, method) in enumerate(chosen)]
    for name, (cost, _) in zip(names, chosen):
        teams[name].append(cost)
    units = []
    for (coset, _), (cost, method), name in zip(listed, chosen, names):
        common, count = cost.common or Cost({}, {}), len(teams[name])
        starting, listing = price(common.repeated), price(common.shared)
        expanding = sum(price(own.shared) for own in teams[name])
        parts = (listing + expanding) / max(step, 4 * (price(cost.repeated) + starting))
        parts = max(1, math.ceil(min(max(parts, cost.least_parts), cost.most_parts)))
        seconds = (
            price(cost.repeated) + starting / count + (price(cost.shared) + listing / count) / parts
        )
        has_sums = method.pieces is not None and method.pieces.subgroup.cell > 0
        settings = Settings(memory, 0, parts, by_sums=has_sums and listing > expanding)
        units += [
            SearchUnit(coset, method, settings._replace(part=k), seconds) for k in range(parts)
        ]
    return units


def plan(
    space: CosetSpace, memory: int = DEFAULT_MEMORY, step: float = SECONDS_PER_PART
) -> list[SearchUnit]:
    return units_of(options(space, memory), memory, step)
