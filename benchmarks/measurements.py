"""
Single measurements. Each runs in a fresh process, so that no cache holds its answer.

Each returns a dictionary with its ``answer``, which the two sides of a ratio must share.
"""

import math
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from cysignals.alarm import alarm, cancel_alarm
from timing import Measurement, main, timed

from sage_hadaloop import (
    Loop,
    arrays,
    census,
    classify,
    estimate,
    golay_pairs,
    hadamard_cocycle,
    hadamard_matrices,
    is_loop_cocyclic,
    loops,
    table_1,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.database._estimate import _measure, _sample
from sage_hadaloop.search import _kernel
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_lifting import ways_by_lifting
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._driver import orbits_of, search, search_together, together
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._loop_search import LoopSearch
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._planning import plan, units_of, ways_for

# isort: split
from sage.groups.perm_gps.permgroup_named import DihedralGroup
from sage.libs.gap.libgap import libgap

from sage_hadaloop.search._by_scan import Scan

PATIENCE = 60  # seconds, for DifSets
SAMPLED_SHARES, SECONDS_PER_SHARE = 4, 90


def answers(units: list[SearchUnit]) -> list[list[int]]:
    return [[len(words), int(words.sum()), int(sizes.sum())] for words, sizes in map(search, units)]


def table_ours() -> Measurement:
    def work() -> list[list[int]]:
        rows = table_1().rows()
        return [[*list(row.values())[2:6], len(row["global_classes"])] for row in rows]

    return timed(work)


def table_grape() -> Measurement:
    bundled = ":".join(str(Path(folder) / "sage_wheels" / "bin") for folder in sys.path)
    libgap.Read(str(Path(__file__).with_name("algorithm_1.g")))
    libgap.set_global("GRAPE_DREADNAUT_EXE", shutil.which("dreadnaut", path=bundled) or "dreadnaut")
    groups = [(4, 1), (4, 2), (8, 1), (8, 2), (8, 3), (8, 4), (8, 5)]
    sources = [*(loops.SmallGroup(*name) for name in groups), loops.Alvarez()]
    tables = libgap([(loop.table() + 1).tolist() for loop in sources])
    return timed(lambda: [list(map(int, row)) for row in libgap.eval("HadaloopTable")(tables)])


def listing_ours() -> Measurement:
    def work() -> int:
        return len([psi.numpy() for psi in loops.SmallGroup(16, 2).hadamard_cocycles(True)])

    return timed(work)


def listing_hap() -> Measurement:
    libgap.eval('LoadPackage("hap", false)')
    return timed(lambda: int(libgap.eval("Length(CocyclicHadamardMatrices(SmallGroup(16, 2)))")))


def scan(isa: str) -> Measurement:
    """Scan the cosets of SmallGroup(32, 18), with 2^29 candidates each."""
    units = [
        SearchUnit(unit.coset, Scan(), settings=Settings(isa=isa))
        for unit in LoopSearch(loops.SmallGroup(32, 18)).units
    ]
    if isa not in _kernel.instruction_sets():
        return {}
    return timed(lambda: answers(units))


def labelling(algorithm: str) -> Measurement:
    """Label five cubes of order 32, and find their number of classes."""
    arrays = [c.array() for c in classify(loops.SmallGroup(32, 18))[::10]]
    chosen = None if algorithm == "sections" else algorithm
    return timed(lambda: len({array.canonical_form(algorithm=chosen) for array in arrays}))


def order_40(method: str) -> Measurement:
    """Search the first two cosets of SmallGroup(40, 6), with 2^37 candidates each."""
    units = LoopSearch(loops.SmallGroup(40, 6)).units[:2]
    units = units if method == "pruned" else [SearchUnit(unit.coset, Scan()) for unit in units]
    return timed(lambda: answers(units))


def planned_by(method: str, order: str, number: str) -> list[list[SearchUnit]]:
    space = CosetSpace(loops.SmallGroup(int(order), int(number)), "cocycles")
    if method == "pieces":
        units = plan(space)
        return [[units[k] for k in team] for team in together(units)]
    # The planner would cut no finer than it expects nodes, which leaves shares too long to time.
    teams = []
    for coset in space.cosets():
        cost, lifting = ways_by_lifting(Extension(coset))[0]
        parts = math.ceil(cost.seconds / SECONDS_PER_SHARE)
        teams += [
            [SearchUnit(coset, lifting, Settings(part=k, parts=parts), cost.seconds / parts)]
            for k in range(parts)
        ]
    return teams


def whole_group(method: str, order: str, number: str) -> Measurement:
    teams = planned_by(method, order, number)

    def work() -> int:
        found = [(u, met[0]) for team in teams for u, met in zip(team, search_together(team))]
        return len({(u.coset, w.tobytes()) for u, words in found for w in words})

    return timed(work)


def planning(order: str, number: str) -> Measurement:
    """The answer is the shares of a whole search that list the cosets and choose their methods."""
    group = loops.SmallGroup(int(order), int(number))
    listed = timed(lambda: CosetSpace(group, "cocycles").cosets())
    units = timed(lambda: units_of([(coset, ways_for(coset)) for coset in listed["answer"]]))
    found = timed(lambda: orbits_of(units["answer"], Work(Runner(workers=1))))
    times = [step["seconds"] for step in (listed, units, found)]
    return {"seconds": sum(times), "answer": [time / sum(times) for time in times[:2]]}


def sampled_group(method: str, order: str, number: str) -> Measurement:
    """Time a few seeded shares, and scale up. If one is stopped, the time is a lower bound."""
    teams, seconds, answer = planned_by(method, order, number), 0.0, None
    costs = np.array([sum(unit.seconds for unit in team) for team in teams])
    for k, weight in zip(*_sample(costs, SAMPLED_SHARES, Random(0))):
        limited = [
            replace(u, settings=u.settings._replace(seconds=SECONDS_PER_SHARE)) for u in teams[k]
        ]
        spent, orbits = _measure(limited)
        seconds, answer = seconds + weight * spent, "stopped" if orbits is None else answer
    return {"seconds": seconds, "answer": answer}


def estimated(order: str) -> Measurement:
    return {row["quantity"]: row["value"] for row in estimate(int(order), workers=1).rows()}


def golay(length: str) -> Measurement:
    return timed(lambda: len(golay_pairs(int(length), workers=1)))


def difference_sets(who: str, order: str, number: str) -> Measurement:
    libgap.eval('LoadPackage("difsets", false)')
    loops.SmallGroup(16, 2).hadamard_difference_sets()
    if who == "ours":
        return timed(
            lambda: len(loops.SmallGroup(int(order), int(number)).hadamard_difference_sets())
        )

    def with_gap() -> int | str:
        alarm(PATIENCE)
        try:
            return len(libgap.SmallGroup(int(order), int(number)).DifferenceSets())
        except KeyboardInterrupt:
            return "stopped"
        finally:
            cancel_alarm()

    return timed(with_gap)


def slowest(family: str) -> Measurement:
    """Return the slowest call of a family, with its argument."""
    calls = {
        "hadamard_cocycle": (
            hadamard_cocycle,
            [n for n in range(4, 257, 4) if n not in (188, 236)],
        ),
        "cube": (lambda n: arrays.hadamard(n, 3), range(2, 129, 2)),
        "dihedral": (
            lambda n: Loop(DihedralGroup(n // 2)).find_hadamard_cocycle().is_hadamard(),
            range(60, 101, 4),
        ),
        "williamson": (
            lambda t: (
                loops.Cyclic(t)
                .direct_product(loops.SmallGroup(4, 2))
                .find_hadamard_cocycle()
                .is_hadamard()
            ),
            range(1, 30, 2),
        ),
        "doubles": (
            lambda n: loops.Chein(DihedralGroup(n // 4)).find_hadamard_loop_cocycle().is_hadamard(),
            range(12, 101, 4),
        ),
        "elementary": (
            lambda k: loops.SmallGroup(64, k).find_hadamard_cocycle().is_hadamard(),
            [267],
        ),
    }
    call, arguments = calls[family]
    return max(
        ({**timed(lambda x=x: call(x)), "answer": x} for x in arguments),
        key=lambda found: found["seconds"],
    )


def cubes(dimension: str, algorithm: str | None = None) -> Measurement:
    def work() -> list[int]:
        found = classify(loops.Hadamard(36, 1), int(dimension), algorithm=algorithm, workers=1)
        return [int(c.size()) for c in found]

    return timed(work)


def properties_of_cubes() -> Measurement:
    classes = classify([loops.Hadamard(16, k) for k in range(1, 281, 16)], workers=1)
    return timed(lambda: len(classes.rows()))


def loop_cocyclic() -> Measurement:
    matrices = hadamard_matrices(24) + hadamard_matrices(28)
    return timed(lambda: sum(is_loop_cocyclic(H) is True for H in matrices))


def whole_census(order: str, workers: str, family: str = "groups") -> Measurement:
    def work() -> list[int]:
        without = [49] if order == "80" else []
        result = census(int(order), workers=int(workers), loops=family, without=without)
        return [len(result.classes(d)) for d in (2, 3)]

    return timed(work)


if __name__ == "__main__":
    main(globals())
