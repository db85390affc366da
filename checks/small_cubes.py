"""The figures on cubes."""

from itertools import permutations
from random import Random

import numpy as np
from gate import Compared, figures, figures_of, require, same, stated

from sage_hadaloop import (
    Loop,
    SignArray,
    arrays,
    atlas,
    classify,
    hadamard_arrays,
    is_cocyclic,
    loops,
)
from sage_hadaloop.classification._interface import source_of
from sage_hadaloop.database._lookup import isotope_of
from sage_hadaloop.loop._catalog import _library_size

SAMPLED_LOOPS = 60


def forms(cubes: list[SignArray]) -> set[SignArray]:
    return {cube.canonical_form() for cube in cubes}


def of_loop_cocycles(sources: list[Loop]) -> set[SignArray]:
    return forms([c.array() for c in classify([L.hadamard_loop_cocycles() for L in sources], 3)])


def component_products(n: int) -> set[SignArray]:
    """Up to equivalence, only the order of the rows of Sylvester's matrix matters, with any one first."""
    H, cubes = arrays.sylvester(n).numpy(), []
    for rest in permutations(range(1, n)):
        cubes.append(arrays.component_product(H[[0, *rest]], 3))
    return forms(cubes)


def shares(n: int) -> Compared:
    """How many of the proper cubes each construction reaches."""
    cubes = hadamard_arrays(n, 3, proper=True)
    every, papers = forms(cubes), forms([c.array() for c in atlas(n, "all").classes(3)])
    reached = [component_products(n)]
    if n == 4:
        stated(f"exactly {len(papers)} of the 11700 classes are proper")
        stated(f"The component product reaches {len(reached[0])} of them")
    else:
        reached.append(of_loop_cocycles([loops.Hadamard(8, 1), loops.Hadamard(8, 2)]))
        for library in (loops.RightBol, loops.LeftBol):
            reached.append(of_loop_cocycles([library(8, k + 1) for k in range(6)]))
        reached.append(papers.union(*reached))
        shown = [
            [row["Classes"], row["Not among the paper's 12"]]
            for row in figures("Construction at order 8")
        ]
        same([[len(some), len(some - papers)] for some in reached], shown, "the constructions")
        stated(f"reaches {len(papers)} of the {len(every)} proper classes")
        stated(
            f"Only {sum(isotope_of(cube) is not None for cube in cubes)} of the {len(every)} classes"
        )
    require(papers.union(*reached) <= every, "a construction gives a cube that the list lacks")
    count = len(papers.union(*reached))
    return Compared(
        count, f"the {count} classes that constructions reach are among the {len(every)}"
    )


def moufang(n: int) -> Compared:
    """How many cubes over Moufang loops have planes that are cocyclic over no loop."""
    planes, cubes = (atlas(n, "moufang").classes(d) for d in (2, 3))
    is_foreign = np.array([not is_cocyclic(c.array()) for c in planes])
    counts = [
        is_foreign.sum(),
        is_foreign[source_of(planes).classes_of(source_of(cubes).firsts)].sum(),
    ]
    columns = "Of these, cocyclic over no loop", "Of these, with planes cocyclic over no loop"
    same(counts, figures_of(n, *columns), "the classes that come from no cocycle")
    return Compared(len(planes), f"the loops of all {len(planes)} matrices")


def bol(n: int) -> Compared:
    members = [loops.RightBol(n, k + 1) for k in range(_library_size("left_bol", n))]
    members = [loop for loop in members if not loop.is_moufang()]
    carried = [found for L in members if len(found := L.hadamard_loop_cocycles(workers=1))]
    cubes = classify(Random(n).sample(carried, min(len(carried), SAMPLED_LOOPS)), 3, workers=1)
    total = sum(map(len, carried))
    counts = f"At order {n}, {len(carried)} of the {len(members)} carry {total}"
    if len(carried) > SAMPLED_LOOPS:
        stated(
            f"{counts}. A seeded sample of {SAMPLED_LOOPS} of those loops gives {len(cubes)} classes"
        )
    else:
        stated(f"{counts} Hadamard loop-cocycles, in {len(cubes)} classes")
    same(cubes.improper(), 0, "the arrays that are not proper")
    return Compared(len(members), f"{len(members)} loops, with {total} loop-cocycles")


def cocyclic(n: int) -> Compared:
    """Count the Hadamard 3-cocycles over the groups."""
    counts = [len(G.hadamard_cocycles(dimension=3, workers=1)) for G in loops.groups(n)]
    same(
        [", ".join(map(str, counts))],
        list(map(str, figures_of(n, "Hadamard 3-cocycles"))),
        "by group",
    )
    return Compared(len(counts), f"{len(counts)} groups, with {sum(counts)} Hadamard 3-cocycles")
