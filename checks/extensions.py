"""
Checks the list of cosets, from which every method of search starts, against GAP's groups of order 2n.

Let E have c central involutions z with E/z isomorphic to G. By orbit and stabilizer, E is then the
extension of c |Aut G| |Hom(G, ±1)| / |Aut E| classes in H²(G). Two kinds hold no Hadamard cocycle: an E with
a cyclic Sylow 2-subgroup, and the split extension unless n is a square.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from typing import Any

from gate import Compared, same
from journal import shown
from sage.all import is_square, libgap

from sage_hadaloop import Census, Loop
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._extension import Extension


def homomorphisms(group: Any) -> int:
    return 2 ** sum(int(k) % 2 == 0 for k in group.AbelianInvariants())


def automorphisms(group: Any) -> int:
    return int(group.AutomorphismGroup().Size())


def predicted(n: int) -> dict[int, dict[int, Fraction]]:
    """Return how many classes each extension has, by the numbers of G and of E."""
    groups, found = list(libgap.AllSmallGroups(n)), defaultdict(dict)
    for number, E in enumerate(shown(list(libgap.AllSmallGroups(2 * n)), "extensions"), 1):
        if E.SylowSubgroup(2).IsCyclic():
            continue
        involutions = [z for z in E.Centre().Elements() if z.Order() == 2]
        quotients = Counter(int(E.FactorGroup(E.Subgroup([z])).IdGroup()[1]) for z in involutions)
        for k, count in quotients.items():
            G = groups[k - 1]
            if is_square(n) or homomorphisms(E) == homomorphisms(G):
                total = count * automorphisms(G) * homomorphisms(G)
                found[k][number] = Fraction(total, automorphisms(E))
    return found


def every_class(census: Census) -> Compared:
    expected, cosets, classes = predicted(census.order()), 0, 0
    for row in shown(census.rows(), "groups"):
        listed: Counter[int] = Counter()
        for coset in CosetSpace(row["loop"], "cocycles").cosets():
            listed[Loop(Extension(coset).table).small_group_id()] += coset.orbit_length
            cosets += 1
        same(expected[row["id"]], listed, f"the classes of {row['loop']} by their extensions")
        classes += listed.total()
    return Compared(
        cosets,
        f"{cosets} cosets of {len(census.rows())} groups stand for all {classes} possible classes",
    )
