"""The matrices of the example of order 64 that come from a loop and from no group."""

from collections import Counter

from gate import Compared, output_of, require, same, stated
from journal import in_steps

from sage_hadaloop import SignArray, classify, is_cocyclic, lookup, theorems


def automorphisms_if_of_no_group(matrix: SignArray) -> int:
    """One route searches the automorphisms of the matrix, and the other is the census of all groups."""
    by_search = is_cocyclic(matrix, groups_only=True)
    same(by_search, lookup(matrix, loops="groups") is not None, "whether a group gives the matrix")
    return 0 if by_search else int(matrix.automorphism_group().order())


def example(n: int) -> Compared:
    psi = theorems.loop_only_example()
    require(psi.is_cocycle() and psi.is_hadamard() and len(psi.loop()) == n, "the cocycle")
    stated(
        f"has {automorphisms_if_of_no_group(psi.signs())} automorphisms, and is cocyclic over no"
    )
    group = psi.signs().automorphism_group(algorithm="bliss")
    images = [(int(g(x)) - 1) // 2 for g in group.gens() for x in range(1, 4 * n, 2)]
    same(output_of("regular_subgroups", bytes([n, *images])), b"", "the regular subgroups")
    classes = classify(psi.loop(), 2, workers=1)
    found = Counter(in_steps(automorphisms_if_of_no_group, [c.array() for c in classes], "classes"))
    stated(
        f"{sum(c.size() for c in classes)} Hadamard cocycles, in {len(classes)} classes of matrices"
    )
    count = len(classes) - found[0]
    stated(
        f"{count} come from no group: {found[512]} with 512 automorphisms, and {found[2048]} with 2048"
    )
    return Compared(
        len(classes), f"{len(classes)} classes by two routes, {count} of them from no group"
    )
