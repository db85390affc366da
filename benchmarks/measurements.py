"""
Single measurements. Each runs in a fresh process, so that no cache holds its answer.

Each returns a dictionary with its ``answer``, which the two sides of a ratio must share.
"""

import shutil
import sys
from dataclasses import replace
from pathlib import Path
from random import Random

from cysignals.alarm import alarm, cancel_alarm
from timing import Measurement, main, timed

from sage_hadaloop import (
    Loop,
    arrays,
    census,
    classify,
    hadamard_cocycle,
    hadamard_matrices,
    is_loop_cocyclic,
    loops,
    table_1,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification._orbit_table import OrbitTable
from sage_hadaloop.classification._partition import partition
from sage_hadaloop.search import _kernel
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._loop_search import LoopSearch
from sage_hadaloop.search._strategy import Method, SearchUnit, methods, search, subgroups

# isort: split
from sage.groups.perm_gps.permgroup_named import DihedralGroup
from sage.libs.gap.libgap import libgap

PATIENCE = 60  # seconds, for DifSets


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
        SearchUnit(unit.coset, settings=Settings(isa=isa))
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
    units = units if method == "pruned" else [SearchUnit(unit.coset) for unit in units]
    return timed(lambda: answers(units))


def sample_64() -> Measurement:
    """Draw 40 of the cosets of order 64, each as its group's number and its position."""
    cosets = [
        (k, i)
        for k, G in enumerate(loops.groups(64), 1)
        for i in range(len(CosetSpace(G, "cocycles").cosets()))
    ]
    return {"answer": [f"{k},{i}" for k, i in sorted(Random(64).sample(cosets, 40))]}


def cosets_64(*names: str) -> Measurement:
    """The time includes choosing the method."""
    places = [tuple(map(int, name.split(","))) for name in names]
    cosets = [CosetSpace(loops.SmallGroup(64, k), "cocycles").cosets()[i] for k, i in places]
    return timed(
        lambda: answers(
            [SearchUnit(c, methods(c, subgroups(c.table, c.homomorphisms))[0][1]) for c in cosets]
        )
    )


def sorting() -> Measurement:
    work = Work(Runner(workers=1))
    table = OrbitTable.of([loops.SmallGroup(64, 82)], work)
    return timed(lambda: partition(table, 2, False, work).tolist())


def a5(method: str) -> Measurement:
    """Run a seeded sample of the coset's shares, and scale up."""
    unit = LoopSearch(loops.SmallGroup(60, 5)).units[0]
    parts = 20
    if method == "join":
        subgroup = max(subgroups(unit.coset.table, unit.coset.homomorphisms), key=len)
        unit, parts = replace(unit, method=Method(subgroup)), 1000
    shares = [
        replace(unit, settings=Settings(part=part, parts=parts))
        for part in Random(0).sample(range(parts), 1 + parts // 200)
    ]
    found = timed(lambda: len(answers(shares)))
    return {**found, "seconds": found["seconds"] * parts / len(shares), "answer": None}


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


def loop_cocyclic() -> Measurement:
    matrices = hadamard_matrices(24) + hadamard_matrices(28)
    return timed(lambda: sum(is_loop_cocyclic(H) is True for H in matrices))


def whole_census(order: str, workers: str, family: str = "groups") -> Measurement:
    def work() -> list[int]:
        result = census(int(order), workers=int(workers), loops=family)
        return [len(result.classes(d)) for d in (2, 3)]

    return timed(work)


if __name__ == "__main__":
    main(globals())
