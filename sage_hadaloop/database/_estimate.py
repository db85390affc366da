"""The cost of a census, from a sample of its units."""

from dataclasses import replace
from random import Random
from time import perf_counter, thread_time
from typing import SupportsFloat, SupportsIndex

from .._support._arguments import integer
from .._support._deadline import Deadline
from .._support._parallel import Runner
from .._support._reports import Report
from .._support._resumable import Work
from ..classification._orbit_table import planned
from ..classification._walks import walk_seconds
from ..loop._catalog import groups
from ..search._strategy import SearchUnit, search
from ._census import census_order

_WALKS_PER_ORBIT = 2  # with the invariants, and a margin


def _measure(unit: SearchUnit) -> tuple[float, int | None]:
    """Return the time and the number of orbits, which is ``None`` if the unit was cut off."""
    start = thread_time()
    try:
        orbits = len(search(unit)[1])
    except TimeoutError:
        orbits = None
    return thread_time() - start, orbits


def estimate(
    order: SupportsIndex,
    samples: SupportsIndex = 20,
    seed: SupportsIndex = 0,
    *,
    seconds: SupportsFloat | None = 60,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Report:
    r"""
    Estimate the size of ``census(order)``, by running a random sample of its units.

    Units are drawn with a chance in proportion to their modelled cost, and the measurements are
    weighted to match. Times are seconds on one core, but planning is timed on the clock.
    The number of orbits is rough, and too high where a coset is cut into parts that meet the same
    orbits. If any sample was cut off, the sampled figures are too low.

    INPUT:

    - ``samples`` -- (default: 20) how many units to run; with 0, only the model is reported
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
    loops = groups(n)
    units = [unit for plan in planned(loops, Work(runner)) for unit in plan]
    costs = [unit.seconds for unit in units]
    figures = {
        "groups": len(loops),
        "cosets": len({unit.coset for unit in units}),
        "units": len(units),
        "planning seconds": perf_counter() - start,
        "search seconds, modelled": sum(costs),
    }
    if count and units:
        drawn = [
            replace(unit, settings=unit.settings._replace(seconds=limit))
            for unit in source.choices(units, costs, k=count)
        ]
        measured = runner.run(_measure, drawn, [unit.seconds for unit in drawn], "sampling")
        weights = [sum(costs) / unit.seconds / count for unit in drawn]
        spent, orbits = (sum(w * (x or 0) for w, x in zip(weights, xs)) for xs in zip(*measured))
        figures["samples cut off"] = sum(found is None for _, found in measured)
        figures["search seconds, sampled"] = spent
        figures["orbits, sampled"] = round(orbits)
        figures["labelling seconds, at most"] = orbits * _WALKS_PER_ORBIT * walk_seconds(n)
    rows = [{"quantity": name, "value": round(value, 1)} for name, value in figures.items()]
    return Report(f"Estimated size of the census of order {n}", rows)
