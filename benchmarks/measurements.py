"""
Single measurements. Each runs in a fresh process, so that no cache holds its answer.

Each returns a dictionary with its ``answer``, which the two sides of a ratio must share.
"""

import json
import resource
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any

from sage_hadaloop import census, classify, loops, table_1
from sage_hadaloop.search import _kernel
from sage_hadaloop.search._loop_search import LoopSearch
from sage_hadaloop.search._strategy import SearchUnit, search

# isort: split
from sage.libs.gap.libgap import libgap

Measurement = dict[str, Any]


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    return resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def timed(work: Callable[[], Any]) -> Measurement:
    start, before = perf_counter(), peak_megabytes()
    answer = work()
    peak = max(peak_megabytes(), peak_megabytes(resource.RUSAGE_CHILDREN))
    return {"seconds": perf_counter() - start, "answer": answer, "megabytes": peak - before}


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
    units = [SearchUnit(unit.coset, None) for unit in LoopSearch(loops.SmallGroup(32, 18)).units]
    if isa not in _kernel.instruction_sets():
        return {}
    return timed(lambda: [search(unit, isa) for unit in units])


def labelling(algorithm: str) -> Measurement:
    """Label five cubes of order 32, and find their number of classes."""
    arrays = [c.array() for c in classify(loops.SmallGroup(32, 18))[::10]]
    chosen = None if algorithm == "sections" else algorithm
    return timed(lambda: len({array.canonical_form(algorithm=chosen) for array in arrays}))


def order_40(method: str) -> Measurement:
    """Search the first two cosets of SmallGroup(40, 6), with 2^37 candidates each."""
    units = LoopSearch(loops.SmallGroup(40, 6)).units[:2]
    units = units if method == "pruned" else [SearchUnit(unit.coset, None) for unit in units]
    return timed(lambda: [search(unit) for unit in units])


def one_group(number: str) -> Measurement:
    group = loops.SmallGroup(32, int(number))
    return timed(lambda: [len(classify(group, d, workers=1)) for d in (2, 3)])


def whole_census(order: str, workers: str, family: str = "groups") -> Measurement:
    def work() -> list[int]:
        result = census(int(order), workers=int(workers), loops=family)
        return [len(result.classes(d)) for d in (2, 3)]

    return timed(work)


if __name__ == "__main__":
    # Start-up: Sage and GAP load parts of themselves on first use. No measurement uses these loops.
    classify([*loops.groups(12), loops.Hadamard8(1)], algorithm="bliss")
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
