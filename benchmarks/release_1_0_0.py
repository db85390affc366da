"""Measurements that run on release 1.0.0, which run.py builds from git. They use its internals."""

from itertools import groupby
from random import Random

from sage_hadaloop._parallel import Runner
from sage_hadaloop.classification._survey import Survey
from sage_hadaloop.classification._work import Work
from sage_hadaloop.search._orbits import LoopSearch
from timing import Measurement, main, timed

import sage_hadaloop
from sage_hadaloop import census, loops
from sage_hadaloop.search._strategy import SearchUnit, search


def answer(parts: list[SearchUnit]) -> list[int]:
    sizes = {word: size for part in parts for word, size in search(part)}
    return [len(sizes), sum(sizes) % 2**64, sum(sizes.values())]


def cosets_64(*names: str) -> Measurement:
    chosen = []
    for k, i in (map(int, name.split(",")) for name in names):
        units = LoopSearch(loops.SmallGroup(64, k)).units
        chosen.append([list(parts) for _, parts in groupby(units, lambda unit: unit.coset)][i])
    return timed(lambda: list(map(answer, chosen)))


def sorting() -> Measurement:
    work = Work(Runner(workers=1))
    survey = Survey.of([loops.SmallGroup(64, 82)], work)
    return timed(lambda: survey.partition(2, False, work))


def a5() -> Measurement:
    units = LoopSearch(loops.SmallGroup(60, 5)).units
    found = timed(lambda: answer(Random(0).sample(units, 8)))
    return {**found, "seconds": found["seconds"] * len(units) / 8, "answer": None}


def whole_census(order: str) -> Measurement:
    def work() -> list[int]:
        result = census(int(order), workers=1)
        return [len(result.classes(d)) for d in (2, 3)]

    return timed(work)


if __name__ == "__main__":
    if sage_hadaloop.__file__ is None or "release" not in sage_hadaloop.__file__:
        raise SystemExit("this file runs on the build of release 1.0.0")
    main(globals())
