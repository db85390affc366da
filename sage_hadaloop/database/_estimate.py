"""The cost of a census, from a sample of its units."""

import signal
from random import Random
from time import process_time
from typing import Any

from .._support._arguments import MAX_SEARCH_ORDER, integer
from .._support._parallel import Runner
from .._support._reports import Report
from ..classification._labelling import labelling_seconds
from ..loop._catalog import groups
from ..search._loop_search import LoopSearch
from ..search._strategy import SearchUnit, search

_SECONDS_PER_SAMPLE = 60.0


def _give_up(*arguments: Any) -> None:
    raise TimeoutError


def _measure(unit: SearchUnit) -> tuple[float, int | None]:
    """Return the time and the number of orbits, which is ``None`` if the unit was cut off."""
    start, previous = process_time(), signal.signal(signal.SIGVTALRM, _give_up)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_PER_SAMPLE)
        orbits = len(search(unit))
    except TimeoutError:
        orbits = None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    return process_time() - start, orbits


def estimate(
    order: Any,
    samples: Any = 20,
    seed: Any = 0,
    *,
    workers: Any = None,
    progress: bool | None = None,
) -> Report:
    r"""
    Estimate the size of ``census(order)``, by running a random sample of its units.

    Units are drawn with a chance in proportion to their modelled cost, and the measurements are
    weighted to match. Times are seconds on one core. The number of orbits is rough, and too high
    where a coset is cut into parts that meet the same orbits. A sample is cut off after a minute;
    if any was, the sampled figures are too low.

    INPUT:

    - ``samples`` -- (default: 20) how many units to run; with 0, only the model is reported
    - ``seed``, ``workers``, ``progress`` -- the seed of the sample, and as for :func:`classify`

    EXAMPLES::

        sage: from sage_hadaloop import estimate
        sage: [row["quantity"] for row in estimate(20, samples=2).rows()]
        ['groups', 'cosets', 'units', 'planning seconds', 'search seconds, modelled',
         'samples cut off', 'search seconds, sampled', 'orbits, sampled',
         'labelling seconds, at most']
    """
    n = integer(order, "the order", 1, MAX_SEARCH_ORDER)
    count, source = integer(samples, "samples", 0), Random(integer(seed, "the seed"))
    runner, start = Runner(workers=workers, progress=progress), process_time()
    loops = groups(n)
    units = [unit for loop in runner.shown(loops, "planning") for unit in LoopSearch(loop).units]
    costs = [unit.seconds for unit in units]
    figures = {
        "groups": len(loops),
        "cosets": len({unit.coset for unit in units}),
        "units": len(units),
        "planning seconds": process_time() - start,
        "search seconds, modelled": sum(costs),
    }
    if count and units:
        drawn = source.choices(units, costs, k=count)
        measured = runner.run(_measure, drawn, [unit.seconds for unit in drawn], "sampling")
        weights = [sum(costs) / unit.seconds / count for unit in drawn]
        seconds, orbits = (sum(w * (x or 0) for w, x in zip(weights, xs)) for xs in zip(*measured))
        figures["samples cut off"] = sum(found is None for _, found in measured)
        figures["search seconds, sampled"] = seconds
        figures["orbits, sampled"] = round(orbits)
        figures["labelling seconds, at most"] = orbits * labelling_seconds(n, 2)
    rows = [{"quantity": name, "value": round(value, 1)} for name, value in figures.items()]
    return Report(f"Estimated size of the census of order {n}", rows)
