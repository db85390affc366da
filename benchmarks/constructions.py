"""The tests of large arrays against numpy, and one cocycle for a group against the search alone."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from collections.abc import Callable
from random import Random

import numpy as np
from timing import Measurement, main, timed

from sage_hadaloop import LimitError, Loop, arrays, groups_with_cocycles, hadamard_cocycle, loops
from sage_hadaloop._support._deadline import Deadline
from sage_hadaloop.constructions._find import Search
from sage_hadaloop.hadamard._interface import array_of_signs, entries_of
from sage_hadaloop.hadamard._orthogonality import is_hadamard_by_products

# isort: split
from sage.libs.gap.libgap import libgap
from sage.misc.unknown import Unknown


def is_proper_in_numpy(cube: np.ndarray) -> bool:
    """Plane by plane, numpy notices that a product is symmetric, and needs little memory."""
    floats, scalar = cube.astype(np.float32), len(cube) * np.eye(len(cube), dtype=np.float32)
    planes = (np.ascontiguousarray(x) for k in range(3) for x in np.moveaxis(floats, k, 0))
    return all(np.array_equal(x @ x.T, scalar) for x in planes)


def formed(order: str) -> Measurement:
    """No matrix of order 668 ships, so is_proper is timed at order 660 there."""
    n = int(order)
    cube = array_of_signs(entries_of(arrays.hadamard(n, 3)))
    proper = cube if n != 668 else arrays.component_product(arrays.paley(659), 3)
    return {
        f"is_hadamard, {n}": [
            timed(lambda: is_hadamard_by_products(entries_of(cube))),
            timed(cube.is_hadamard),
        ],
        f"is_proper, {proper.order()}": [
            timed(lambda: is_proper_in_numpy(entries_of(proper))),
            timed(proper.is_proper),
        ],
    }


def built(order: str) -> Measurement:
    ours = timed(lambda: arrays.hadamard(int(order), 3))
    checked = timed(lambda: is_hadamard_by_products(entries_of(ours["answer"])))
    return {f"building and checking, {order}": [checked, ours | {"answer": True}]}


def in_higher_dimensions() -> Measurement:
    psi = hadamard_cocycle(256)
    return {
        d: min(timed(psi.array(d).is_proper)["seconds"] for _ in range(3)) for d in range(3, 10)
    }


def relabelled(order: int, number: int) -> Loop:
    table = loops.SmallGroup(order, number).table()
    places = np.r_[0, 1 + np.random.default_rng(number).permutation(order - 1)]
    return Loop(np.argsort(places)[table[np.ix_(places, places)]])


def by_search_alone(group: Loop, seconds: float) -> object:
    with Deadline(seconds).enforced():
        rounds = Search(group, np.zeros((0, len(group)), dtype=int), 1).run()
        return next((values for values, _ in rounds if values is not None), None)


def outcome(call: Callable[[Loop], object], order: int, number: int) -> Measurement:
    group = relabelled(order, number)

    def work() -> bool | None:
        try:
            return call(group) is not None
        except (TimeoutError, LimitError):
            return None

    return timed(work)


def with_the_table(count: str) -> Measurement:
    """A few groups of each order, and as many of order 128."""
    source, times = Random(0), []
    for n in range(4, 129, 4):
        decided = [
            r["id"] for r in groups_with_cocycles(n).rows() if r["has_cocycle"] is not Unknown
        ]
        for k in source.sample(decided, min(len(decided), int(count) * (31 if n == 128 else 1))):
            times.append((outcome(Loop.find_hadamard_cocycle, n, k)["seconds"], n, k))
    return {"groups": len(times), "slowest": max(times)}


def without_the_table(order: str, count: str, seconds: str) -> Measurement:
    """The search alone is tried on every fifth group from order 128 on, and is refused above that."""
    n, most = int(order), float(seconds)
    numbers = Random(n).sample(range(1, int(libgap.NrSmallGroups(n)) + 1), int(count))
    ours = {
        k: outcome(lambda G: G.find_hadamard_cocycle(seed=1, seconds=most), n, k) for k in numbers
    }
    compared = numbers if n < 128 else numbers[::5] if n == 128 else []
    alone = {k: outcome(lambda G: by_search_alone(G, most), n, k) for k in compared}
    ratios = [
        (ours[k]["seconds"] / x["seconds"], k, ours[k]["seconds"])
        for k, x in alone.items()
        if x["answer"] is not None
    ]
    return {
        "found": sum(x["answer"] is True for x in ours.values()),
        "of": len(ours),
        "median seconds": float(np.median([x["seconds"] for x in ours.values()])),
        "found by the search alone": sum(x["answer"] is True for x in alone.values()),
        "tried alone": len(alone),
        "worst ratio to it, group, seconds": max(ratios, default=None),
    }


if __name__ == "__main__":
    main(globals())
