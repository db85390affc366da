"""
Checks the atlas by other routes: python checks/second_methods.py [PART ...]

search    Repeats the search of orders 40 to 56 with the elements of each group shuffled, and over
          another subgroup wherever one of similar cost exists.
matrices  Finds the groups of up to 400 classes of each order from 36 to 56 from the matrix alone,
          and compares them with the groups that the census gives for it.
moufang   Lists the Hadamard loop-cocycles of orders 24 and 28 with no symmetry, and sorts a sample.
variants  Searches the variants of Chein's construction at order 28, Moufang or not.
"""

import itertools
import sys
from random import Random

import numpy as np
from sage_hadaloop.search._cosets import CosetSpace

from sage_hadaloop import Loop, atlas, classify, cocyclic_loops, lookup, loops
from sage_hadaloop.cohomology._gf2 import product
from sage_hadaloop.search._affine_maps import unpack
from sage_hadaloop.search._higher import balanced_combinations
from sage_hadaloop.search._strategy import SearchUnit, _options, search, subgroups


def require(condition: bool, subject: object) -> None:
    if not condition:
        raise SystemExit(f"the two methods differ on {subject}")


def repeat_search() -> None:
    for n in range(40, 57, 4):
        for row in atlas(n).rows():
            order = np.random.default_rng(n).permutation(n)
            loop = Loop(np.argsort(order)[row["loop"].table()[np.ix_(order, order)]])
            space, cocycles, orbits = CosetSpace(loop, "cocycles"), 0, 0
            for coset in space.cosets():
                best, *others = sorted(_options(coset, subgroups(space)), key=lambda o: o[0] + o[1])
                affordable = [o for o in others if o[0] + o[1] < 3 * (best[0] + best[1])]
                found = search(SearchUnit(coset, [best, *affordable][-1][2]))
                cocycles += 2 * coset.orbit_length * sum(size for _, size in found)
                orbits += len(found)
            require(
                (cocycles, orbits) == (row["hadamard_cocycles"], row["classes_3d"]), row["loop"]
            )
        print(f"order {n}: the second search agrees", flush=True)


def groups_from_matrices() -> None:
    for n in range(36, 57, 4):
        classes = atlas(n).classes(2)
        for c in classes[:: 1 + len(classes) // 400]:
            found = cocyclic_loops(c.array(), groups_only=True, workers=1, progress=False)
            require(found == c.loops(), c)
        print(f"order {n}: each matrix gives the groups of its class", flush=True)


def moufang() -> None:
    for n in (24, 28):
        first, second = np.triu_indices(n, 1)
        for row in atlas(n, "moufang").rows():
            basis = row["loop"].loop_cocycles(normalized=True)._subspace.basis
            stack = basis.reshape(-1, n, n)
            words = balanced_combinations(stack[:, first] ^ stack[:, second], "the check")
            require(2 * len(words) == row["hadamard_loop_cocycles"], row["loop"])
            sample = product(
                unpack(Random(n).sample(words, min(len(words), 400)), len(basis)), basis
            )
            classes = [lookup(1 - 2 * bits.reshape(n, n), "moufang") for bits in sample]
            require(all(c is not None and row["loop"] in c.loops() for c in classes), row["loop"])
            print(
                f"{row['loop']}: {2 * len(words)}, a sample in {len(set(classes))} classes",
                flush=True,
            )


def chein_variants() -> None:
    """On G and Gu, each of the three mixed products may invert either factor, and swap them."""
    found = {}
    for group in loops.groups(14):
        table = group.table()
        sides = np.arange(14), table.argmin(axis=1)
        products = [t[np.ix_(a, b)] for t in (table, table.T) for a in sides for b in sides]
        for top, left, corner in itertools.product(products, repeat=3):
            if (top[0] == sides[0]).all() and (left[:, 0] == sides[0]).all():
                loop = Loop(np.block([[table, top + 14], [left + 14, corner]]))
                found[loop._isomorphism_form[0]] = loop
    classes = classify([loop.hadamard_loop_cocycles() for loop in found.values()])
    new = sum(lookup(c.array()) is None for c in classes)
    print(f"{len(found)} loops give {len(classes)} classes, {new} of them over no group")


if __name__ == "__main__":
    parts = {
        "search": repeat_search,
        "matrices": groups_from_matrices,
        "moufang": moufang,
        "variants": chein_variants,
    }
    for name in sys.argv[1:] or parts:
        parts[name]()
