"""
Ties the sizes of the classes to their automorphism groups.

Let r subgroups of Aut H / ±1 be copies of G that are regular on the rows and on the columns. Each,
with one of n columns for the identity, reads H as a cocycle. By orbit and stabilizer, the class of H
then has 4 n² r |Aut G| / |Aut H| cocycles over G. The group comes from bliss, and r from a plain search.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
from classes import column
from gate import Compared, output_of, same
from journal import shown

from sage_hadaloop import Census, HadamardClass, Loop, loops

SAMPLED = 20  # classes at random, and as many that have more than the fewest automorphisms


def most_automorphisms(order: int) -> int:
    """The plain search tries all elements of the stabilizer of a row, for each generator."""
    return 2 * order * (8000 if order <= 12 else 1600 if order <= 24 else 200)


@cache
def number_of(table: bytes, order: int) -> int:
    return Loop(np.frombuffer(table, np.uint8).reshape(order, order)).small_group_id()


@cache
def automorphisms_of(order: int, number: int) -> int:
    return int(loops.SmallGroup(order, number).automorphism_group().order())


def predicted(c: HadamardClass) -> dict[int, Fraction]:
    n, group = len(c.loop()), c.array().automorphism_group(algorithm="bliss")
    images = [(int(g(x)) - 1) // 2 for g in group.gens() for x in range(1, 4 * n, 2)]
    found = output_of("regular_subgroups", bytes([n, *images]))
    copies = Counter(number_of(found[k : k + n * n], n) for k in range(0, len(found), n * n))
    return {
        number: Fraction(4 * n * n * r * automorphisms_of(n, number), int(group.order()))
        for number, r in copies.items()
    }


def sizes(census: Census) -> Compared:
    n, classes, orders = census.order(), census.classes(2), column(census, "automorphisms")
    held = [k for k, order in enumerate(orders) if order <= most_automorphisms(n)]
    least, source = min(orders), Random(n)
    richer = [k for k in held if orders[k] > least]
    chosen = {k for some in (held, richer) for k in source.sample(some, min(len(some), SAMPLED))}
    searched, count = {row["id"] for row in census.rows()}, 0
    for number in shown(sorted(chosen), "classes"):
        found = {k: size for k, size in predicted(classes[number]).items() if k in searched}
        shipped = {G.small_group_id(): size for G, size in classes[number].sizes().items()}
        same(found, shipped, f"the cocycles of class {number} by their groups")
        count += len(shipped)
    return Compared(count, f"{count} sizes, in {len(chosen)} of the {len(classes)} classes")
