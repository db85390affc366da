"""
Checks the atlas by other routes: python checks/second_methods.py [PART ...]

join      Compares lifting with the join on every coset up to order 48.
sample    Does so on seeded cosets of orders 60 and 64.
search    Repeats the search of orders 40 to 76 with the elements of each group shuffled, and by
          another method wherever one of similar cost exists. It leaves out A5 and
          SmallGroup(72, 40). Of orders 64 and 72 it takes 12 seeded groups with at most 20000 orbits.
walks     Compares walks with bliss on orders 32, 48, 60, 68 and 76, and five groups each of 64 and 72.
          It leaves out the same two groups.
matrices  Finds the groups of up to 400 classes of each order from 36 to 56 from the matrix alone,
          and compares them with the groups that the census gives for it.
moufang   Lists the Hadamard loop-cocycles of orders 24 and 28 with no symmetry, and sorts a sample.
"""

import sys
from random import Random

import numpy as np

from sage_hadaloop import Loop, atlas, cocyclic_loops, lookup, loops
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification._orbit_table import OrbitTable
from sage_hadaloop.classification._partition import partition
from sage_hadaloop.cohomology._gf2 import product
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._higher import balanced_combinations
from sage_hadaloop.search._strategy import Method, SearchUnit, options, search

AFFORDABLE = 1.0  # estimated seconds for a second method, unless the first takes a third as long
SLOWEST = {(60, 5), (72, 40)}


def require(condition: bool, subject: object) -> None:
    if not condition:
        raise SystemExit(f"the two methods differ on {subject}")


def lift_and_join(groups: list[Loop], seconds: float) -> list[tuple[SearchUnit, SearchUnit]]:
    """Return both searches of each coset that has both, the join within some seconds."""
    pairs = []
    for group in groups:
        for coset, found in options(CosetSpace(group, "cocycles")):
            lifts = [m for _, m in found if m.chain is not None]
            lifts = lifts or [Method(chain=chain) for chain in Extension(coset).chains()]
            joins = [m for cost, m in found if m.chain is None and cost.seconds < seconds]
            if lifts and joins:
                pairs.append((SearchUnit(coset, lifts[0]), SearchUnit(coset, joins[0])))
    return pairs


def compare(pairs: list[tuple[SearchUnit, SearchUnit]], n: int) -> None:
    orbits = 0
    for lift, join in pairs:
        found = search(lift)
        require(all(map(np.array_equal, found, search(join))), f"a coset of order {n}")
        orbits += len(found[1])
    print(f"order {n}: lifting agrees on {len(pairs)} cosets with {orbits} orbits", flush=True)


def every_coset(orders: range = range(24, 49, 4)) -> None:
    for n in orders:
        compare(lift_and_join(loops.groups(n), np.inf), n)


def sampled_cosets() -> None:
    for n in (60, 64):
        pairs = lift_and_join(Random(n).sample(loops.groups(n), 10), 10.0)
        compare(Random(n).sample(pairs, min(len(pairs), 12)), n)


def repeat_search(orders: range = range(40, 77, 4)) -> None:
    for n in orders:
        rows, changed = atlas(n).rows(), 0
        rows = [row for row in rows if (n, row["id"]) not in SLOWEST]
        if n in (64, 72):
            rows = Random(n).sample([row for row in rows if row["classes_3d"] <= 20000], 12)
        for row in rows:
            order = np.random.default_rng(n).permutation(n)
            loop = Loop(np.argsort(order)[row["loop"].table()[np.ix_(order, order)]])
            cocycles, orbits = 0, 0
            for coset, ((first, best), *others) in options(CosetSpace(loop, "cocycles")):
                most = max(AFFORDABLE / 10, min(AFFORDABLE, 3 * first.seconds))
                method = next((m for cost, m in others if cost.seconds < most), best)
                _, sizes = search(SearchUnit(coset, method))
                cocycles += 2 * coset.orbit_length * int(sizes.sum())
                orbits += len(sizes)
                changed += method != best
            require(
                (cocycles, orbits) == (row["hadamard_cocycles"], row["classes_3d"]), row["loop"]
            )
        print(
            f"order {n}: the second search agrees; {changed} cosets by another method", flush=True
        )


def walks(orders: tuple[int, ...] = (32, 48, 60, 64, 68, 72, 76)) -> None:
    work = Work(Runner())
    for n in orders:
        rows = [row for row in atlas(n).rows() if (n, row["id"]) not in SLOWEST]
        if n in (64, 72):
            merging = [r for r in rows if r["classes_2d"] < r["classes_3d"] <= 1500]
            rows = Random(n).sample(merging, 5)
        table = OrbitTable.of([row["loop"] for row in rows], work)
        leaders = partition(table, 2, False, work, only_bliss=True)
        require(np.array_equal(leaders, partition(table, 2, False, work)), f"order {n}")
        classes = len(np.unique(leaders))
        print(f"order {n}: bliss also sorts {len(table)} orbits into {classes} classes", flush=True)


def groups_from_matrices(orders: range = range(36, 57, 4)) -> None:
    for n in orders:
        classes = atlas(n).classes(2)
        for c in classes[:: 1 + len(classes) // 400]:
            found = cocyclic_loops(c.array(), groups_only=True, workers=1, progress=False)
            require(found == c.loops(), c)
        print(f"order {n}: each matrix gives the groups of its class", flush=True)


def moufang(orders: tuple[int, ...] = (24, 28)) -> None:
    for n in orders:
        first, second = np.triu_indices(n, 1)
        for row in atlas(n, "moufang").rows():
            basis = row["loop"].loop_cocycles(normalized=True)._subspace.basis
            stack = basis.reshape(-1, n, n)
            found = balanced_combinations(stack[:, first] ^ stack[:, second], "the check", Runner())
            require(2 * len(found) == row["hadamard_loop_cocycles"], row["loop"])
            drawn = Random(n).sample(range(len(found)), min(len(found), 400))
            sample = product(found[drawn], basis)
            classes = [lookup(1 - 2 * bits.reshape(n, n), "moufang") for bits in sample]
            require(all(c is not None and row["loop"] in c.loops() for c in classes), row["loop"])
            print(
                f"{row['loop']}: {2 * len(found)}, a sample in {len(set(classes))} classes",
                flush=True,
            )


if __name__ == "__main__":
    parts = {
        "join": every_coset,
        "sample": sampled_cosets,
        "search": repeat_search,
        "walks": walks,
        "matrices": groups_from_matrices,
        "moufang": moufang,
    }
    for name in sys.argv[1:] or parts:
        parts[name]()
