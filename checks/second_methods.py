"""
Checks the atlas by other routes: python checks/second_methods.py [PART [ORDER ...]]

pieces    Compares the search by pieces with lifting on every coset up to order 60, and of 68 and 76.
sample    Does so on seeded cosets of the other orders: among those that both should finish soon.
shares    Lifts seeded shares of the orders from 84 on until each gives a matrix, and looks that up.
walks     Compares walks with bliss on the orders from 32 to 76, with five groups each of 64 and 72.
          It leaves out SmallGroup(60, 5) and SmallGroup(72, 40).
matrices  Finds the groups of up to 400 classes of each order from 36 to 56 from the matrix alone,
          and compares them with the groups that the census gives for it.
moufang   Lists the Hadamard loop-cocycles of orders 24 and 28 with no symmetry, and sorts a sample.
"""

import sys
from contextlib import suppress
from functools import partial
from random import Random

import numpy as np

from sage_hadaloop import Loop, atlas, cocyclic_loops, lookup, loops
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification._orbit_table import OrbitTable
from sage_hadaloop.classification._partition import partition
from sage_hadaloop.cohomology._gf2 import product
from sage_hadaloop.search._affine_maps import DEFAULT_MEMORY, Settings
from sage_hadaloop.search._coset import Coset, candidates
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._costs import Cost, matches
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._higher import balanced_combinations
from sage_hadaloop.search._pieces import subgroups_of_small_index
from sage_hadaloop.search._strategy import (
    Method,
    SearchUnit,
    search,
    ways_by_lifting,
    ways_by_pieces,
)

SAMPLED, SLOW = 6, 20.0  # cosets of each order, and the modelled seconds that one may take
# A key that many automorphisms fix is expanded once for each, as over SmallGroup(48, 50).
MOST_REPETITIONS = 1000
SLOWEST = {(60, 5), (72, 40)}


def require(condition: bool, subject: object) -> None:
    if not condition:
        raise SystemExit(f"the two methods differ on {subject}")


def both_ways(coset: Coset) -> tuple[tuple[Cost, Method], tuple[Cost, Method]] | None:
    """Return the best pieces and the best lifting, if there is a subgroup of index 2 or 3."""
    extension = Extension(coset)
    subgroups = subgroups_of_small_index(coset.table, coset.homomorphisms)
    subgroups = sorted(subgroups, key=partial(matches, coset))[: 1 if len(coset.table) < 64 else 3]
    by_pieces = partial(ways_by_pieces, extension, DEFAULT_MEMORY)
    pieces = [way for own in subgroups for way in by_pieces(own, True)]
    if not pieces:
        return None
    if len(pieces[0][1].pieces.automorphisms) > MOST_REPETITIONS and len(coset.table) < 64:
        pieces = by_pieces(subgroups[0], False)
    return min(pieces, key=lambda way: way[0].seconds), ways_by_lifting(extension)[0]


def cosets_of(groups: list[Loop]) -> list[Coset]:
    return [coset for group in groups for coset in CosetSpace(group, "cocycles").cosets()]


def every_coset(*orders: int) -> None:
    for n in orders or (*range(4, 61, 4), 68, 76):
        cosets, compared, orbits = cosets_of(loops.groups(n)), 0, 0
        for coset in cosets:
            if ways := both_ways(coset):
                pieces, lifted = (search(SearchUnit(coset, method)) for _, method in ways)
                require(all(map(np.array_equal, pieces, lifted)), f"a coset of order {n}")
                compared, orbits = compared + 1, orbits + len(pieces[1])
        print(
            f"order {n}: {compared} of {len(cosets)} cosets agree, with {orbits} orbits", flush=True
        )


def sampled_cosets(*orders: int) -> None:
    for n in orders or (64, 72, 80, 84, 88, 92, 100):
        source, compared, orbits = Random(n), 0, 0
        groups = [row["loop"] for row in atlas(n).rows()]
        cosets = cosets_of(source.sample(groups, min(len(groups), 8)))
        for coset in source.sample(cosets, len(cosets)):
            ways = compared < SAMPLED and both_ways(coset)
            if not ways or max(cost.seconds for cost, _ in ways) > SLOW:
                continue
            with suppress(TimeoutError):
                settings = Settings(seconds=4 * SLOW)
                pieces, lifted = (search(SearchUnit(coset, method, settings)) for _, method in ways)
                require(all(map(np.array_equal, pieces, lifted)), f"a coset of order {n}")
                compared, orbits = compared + 1, orbits + len(pieces[1])
        print(f"order {n}: {compared} seeded cosets agree, with {orbits} orbits", flush=True)


def lifted_shares(*orders: int) -> None:
    for n in orders or (84, 88, 92, 100):
        source, classes = Random(n), set()
        richest = max(atlas(n).rows(), key=lambda row: row["classes_2d"])["loop"]
        # Most solutions lie where the most involutions lift to square roots of z.
        coset = max(
            cosets_of([richest]),
            key=lambda own: own.base.diagonal()[own.table.diagonal() == 0].sum(),
        )
        cost, method = ways_by_lifting(Extension(coset))[0]
        parts = 1 + int(min(cost.seconds / SLOW, cost.most_parts))
        for _ in range(SAMPLED):
            share = Settings(
                part=source.randrange(parts), parts=parts, first_only=True, seconds=SLOW
            )
            with suppress(TimeoutError):
                words, _ = search(SearchUnit(coset, method, share))
                for bits in candidates(coset.table, coset.base, words):
                    found = lookup(1 - 2 * bits)
                    require(found is not None and richest in found.loops(), richest)
                    classes.add(found)
        print(f"{richest}: the atlas has all {len(classes)} classes that lifting met", flush=True)


def walks(*orders: int) -> None:
    work = Work(Runner())
    for n in orders or (32, *range(40, 77, 4)):
        rows = [row for row in atlas(n).rows() if (n, row["id"]) not in SLOWEST]
        if n in (64, 72):
            merging = [r for r in rows if r["classes_2d"] < r["classes_3d"] <= 1500]
            rows = Random(n).sample(merging, 5)
        table = OrbitTable.of([row["loop"] for row in rows], work)
        leaders = partition(table, 2, False, work, only_bliss=True)
        require(np.array_equal(leaders, partition(table, 2, False, work)), f"order {n}")
        classes = len(np.unique(leaders))
        print(f"order {n}: bliss also sorts {len(table)} orbits into {classes} classes", flush=True)


def groups_from_matrices(*orders: int) -> None:
    for n in orders or range(36, 57, 4):
        classes = atlas(n).classes(2)
        for c in classes[:: 1 + len(classes) // 400]:
            found = cocyclic_loops(c.array(), groups_only=True, workers=1, progress=False)
            require(found == c.loops(), c)
        print(f"order {n}: each matrix gives the groups of its class", flush=True)


def moufang(*orders: int) -> None:
    for n in orders or (24, 28):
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
        "pieces": every_coset,
        "sample": sampled_cosets,
        "shares": lifted_shares,
        "walks": walks,
        "matrices": groups_from_matrices,
        "moufang": moufang,
    }
    for name in sys.argv[1:2] or parts:
        parts[name](*map(int, sys.argv[2:]))
