"""The cost of a census, from a sample of its units."""

from __future__ import annotations

from dataclasses import replace
from random import Random
from time import perf_counter, thread_time
from typing import SupportsFloat, SupportsIndex

import numpy as np

from .._support._arguments import Array, integer
from .._support._deadline import Deadline
from .._support._parallel import Runner
from .._support._reports import Report
from .._support._resumable import Work
from ..classification._labelling import labelling_seconds
from ..classification._orbit_table import planned
from ..classification._walks import walk_seconds
from ..search._strategy import SearchUnit, search_together, together
from ._census import census_order, check_family, loops_of_family
from ._census_result import FAMILIES

_WALKS_PER_ORBIT = 2  # with the invariants, and a margin


def _measure(units: list[SearchUnit]) -> tuple[float, int | None]:
    """Return the time and the number of orbits, which is ``None`` if the units were cut off."""
    start = thread_time()
    try:
        orbits = sum(len(sizes) for _, sizes in search_together(units))
    except TimeoutError:
        orbits = None
    return thread_time() - start, orbits


def _sample(costs: Array, count: int, source: Random) -> tuple[list[int], list[float]]:
    """
    Return the positions of some costs, and how many units each stands for.

    Half of the chance is even, since a unit that is modelled as cheap may have many solutions. The
    draws are evenly spaced among the sorted costs, so that they cannot all miss one kind.
    """
    order = np.argsort(costs, kind="stable")
    chances = (costs / costs.sum() + 1 / len(costs)) / 2
    places = np.searchsorted(
        np.cumsum(chances[order]), (np.arange(count) + source.random()) / count
    )
    drawn, times = np.unique(order[np.minimum(places, len(order) - 1)], return_counts=True)
    return drawn.tolist(), (times / chances[drawn] / count).tolist()


def estimate(
    order: SupportsIndex,
    samples: SupportsIndex = 20,
    seed: SupportsIndex = 0,
    *,
    loops: str = "groups",
    seconds: SupportsFloat | None = 60,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Report:
    r"""
    Estimate the size of ``census(order, loops=loops)``, by running a random sample of its units.

    A unit's chance to be drawn grows with its modelled cost, and the measurements are
    weighted to match. Times are seconds on one core, but planning is timed on the clock.
    The number of orbits is rough, and too high where a coset is cut into parts that meet the same
    orbits. If any sample was cut off, the sampled figures are too low.

    INPUT:

    - ``samples`` -- (default: 20) how many units to run; with 0, only the model is reported
    - ``loops`` -- as for :func:`census`. With ``"all"`` the loops must be found first, which counts as
      planning and is most of the work.
    - ``seconds`` -- (default: 60) when a sample is cut off; ``None`` for never
    - ``seed``, ``workers``, ``progress`` -- the seed of the sample, and as for :func:`classify`

    EXAMPLES::

        sage: from sage_hadaloop import estimate
        sage: [row["quantity"] for row in estimate(20, samples=2).rows()]
        ['groups', 'cosets', 'units', 'planning seconds', 'search seconds, modelled',
         'samples cut off', 'search seconds, sampled', 'orbits, sampled',
         'labelling seconds, at most']
    """
    n = census_order(order)
    count, source = integer(samples, "samples", 0), Random(integer(seed, "the seed"))
    limit = Deadline(seconds).seconds
    runner, start = Runner(workers=workers, progress=progress), perf_counter()
    check_family(n, loops, False)
    chosen, _ = loops_of_family(n, loops, None, Work(runner))
    kind = FAMILIES[loops].kind
    units = [unit for plan in planned(chosen, Work(runner), kind) for unit in plan]
    teams = [[units[k] for k in team] for team in together(units)]
    costs = [sum(unit.seconds for unit in team) for team in teams]
    figures = {
        "groups" if loops == "groups" else "loops": len(chosen),
        "cosets": len({unit.coset for unit in units}),
        "units": len(units),
        "planning seconds": perf_counter() - start,
        "search seconds, modelled": sum(costs),
    }
    if count and units:
        drawn, weights = _sample(np.array(costs), count, source)
        limited = [
            [replace(unit, settings=unit.settings._replace(seconds=limit)) for unit in teams[k]]
            for k in drawn
        ]
        measured = runner.run(_measure, limited, [costs[k] for k in drawn], "sampling")
        spent, orbits = (sum(w * (x or 0) for w, x in zip(weights, xs)) for xs in zip(*measured))
        figures["samples cut off"] = sum(found is None for _, found in measured)
        figures["search seconds, sampled"] = spent
        figures["orbits, sampled"] = round(orbits)
        each = _WALKS_PER_ORBIT * walk_seconds(n) if loops == "groups" else labelling_seconds(n, 3)
        figures["labelling seconds, at most"] = orbits * each
    rows = [{"quantity": name, "value": round(value, 1)} for name, value in figures.items()]
    return Report(f"Estimated size of the census of order {n}", rows)
