"""
The figures on cubes: python checks/small_cubes.py [PART ...]

shares    How many of the proper cubes of orders 4 and 8 each construction reaches.
moufang   How many cubes over Moufang loops have planes that are cocyclic over no loop.
bol       The loop-cocycles of all right Bol loops of orders 8 and 16, and the cubes of a seeded sample.
cocyclic  Seeks a 3-cocyclic Hadamard cube over the groups and the two named loops of order 8.
"""

import sys
from itertools import permutations
from random import Random

import numpy as np

from sage_hadaloop import SignArray, arrays, atlas, classify, hadamard_arrays, is_cocyclic, loops
from sage_hadaloop.database._atlas import shipped_orders
from sage_hadaloop.database._lookup import _isotope
from sage_hadaloop.loop._catalog import _library_size

SECONDS_PER_LOOP, SAMPLED_LOOPS = 60, 60


def forms(cubes: list[SignArray]) -> set[SignArray]:
    return {cube.canonical_form() for cube in cubes}


def of_loop_cocycles(library: object, order: int, count: int) -> set[SignArray]:
    found = classify([library(order, k + 1).hadamard_loop_cocycles() for k in range(count)], 3)
    print(f"  {library.__name__} loops of order {order}: {found._title()}", flush=True)
    return forms([c.array() for c in found])


def component_products(n: int) -> set[SignArray]:
    """Up to equivalence, only the order of the rows of Sylvester's matrix matters, with any one first."""
    H, cubes = arrays.sylvester(n).numpy(), []
    for rest in permutations(range(1, n)):
        cubes.append(arrays.component_product(H[[0, *rest]], 3))
    return forms(cubes)


def shares(*orders: int) -> None:
    for n in orders or (4, 8):
        cubes = hadamard_arrays(n, 3, proper=True)
        every, papers = forms(cubes), forms([c.array() for c in atlas(n, "all").classes(3)])
        print(f"order {n}: {len(every)} proper classes; the paper's construction: {len(papers)}")
        reached = {"the component product": component_products(n)}
        if n == 8:
            named = [L.hadamard_loop_cocycles() for L in (loops.Alvarez(), loops.Hadamard8(1))]
            reached["the two named loops"] = forms([c.array() for c in classify(named, 3)])
            reached["right Bol loops"] = of_loop_cocycles(loops.RightBol, 8, 6)
            reached["left Bol loops"] = of_loop_cocycles(loops.LeftBol, 8, 6)
        for name, own in reached.items():
            if not own <= every:
                raise SystemExit(f"{name} gives a cube that the list lacks")
            print(f"  {name}: {len(own)}, of which {len(own - papers)} are not the paper's")
        print(f"  all together: {len(papers.union(*reached.values()))}")
        latin = sum(_isotope(cube) is not None for cube in cubes)
        print(f"  whose lines form a Latin square, as those of any loop do: {latin}", flush=True)


def moufang(*orders: int) -> None:
    for n in orders or shipped_orders("moufang"):
        census = atlas(n, "moufang")
        planes, cubes = census._contents.numbering(2), census._contents.numbering(3)
        is_foreign = np.array([not is_cocyclic(c.array()) for c in census.classes(2)], dtype=bool)
        total = sum(row["hadamard_loop_cocycles"] for row in census.rows())
        print(
            f"{n}, {len(census.rows())}, {total}, {len(planes)}, {is_foreign.sum()}, {len(cubes)}, "
            f"{is_foreign[planes.classes_of(cubes.firsts)].sum()}",
            flush=True,
        )


def bol() -> None:
    for n in (8, 16):
        members = [loops.RightBol(n, k + 1) for k in range(_library_size("left_bol", n))]
        carried = [own for L in members if len(own := L.hadamard_loop_cocycles(workers=1))]
        print(f"order {n}: {len(carried)} of {len(members)} loops, {sum(map(len, carried))} in all")
        drawn = Random(n).sample(carried, min(len(carried), SAMPLED_LOOPS))
        print(f"  over {len(drawn)} of them: {classify(drawn, 3, workers=1)._title()}", flush=True)


def cocyclic() -> None:
    for loop in [*loops.groups(8), loops.Alvarez(), loops.Hadamard8(1)]:
        try:
            outcome = loop.find_hadamard_cocycle(dimension=3, seconds=SECONDS_PER_LOOP)
        except TimeoutError as error:
            outcome = error
        print(f"{loop}: {outcome}", flush=True)


if __name__ == "__main__":
    parts = {"shares": shares, "moufang": moufang, "bol": bol, "cocyclic": cocyclic}
    for name in sys.argv[1:] or parts:
        parts[name]()
