"""The shipped answers on whether a group has a Hadamard cocycle."""

import math
from collections import Counter
from contextlib import suppress
from functools import partial

import numpy as np
from gate import Compared, figures_of, require, same, stated
from journal import in_steps

from sage_hadaloop import Loop, atlas, loops
from sage_hadaloop.constructions._group_table import decoded, entries
from sage_hadaloop.database._atlas import shipped_orders
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_lifting import ways_by_lifting
from sage_hadaloop.search._coset import Coset
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._one_class import Classes
from sage_hadaloop.search._planning import ways_for

SECONDS, MOST_WAYS = (0.05, 0.5, 4), 13


def check_cocycle(n: int, number: int, products: str, signs: str) -> str:
    table, psi = decoded(n, products, signs)
    same(Loop(table).small_group_id(), number, "the group of an entry")
    identity = psi[:, :, None] ^ psi[table] ^ psi ^ psi[:, table]
    matrix = 1.0 - 2 * psi
    require(not identity.any() and (matrix @ matrix.T == n * np.eye(n)).all(), f"group {number}")
    return "cocycles"


def fails_by_parity(group: Loop) -> bool:
    """Try each class. Its rows keep their parities, and a coboundary needs a square order."""
    n, basis = len(group), Classes(group.table()).basis
    for digits in np.ndindex((2,) * len(basis)):
        weights = np.tensordot(digits, basis, 1).sum(axis=1)[1:] if any(digits) else np.zeros(n - 1)
        if not ((weights - n // 2) % 2).any() and (any(digits) or math.isqrt(n) ** 2 == n):
            return False
    return True


def ends_twice(coset: Coset) -> bool:
    """Return whether two different methods or chains reach the end. None may meet a solution."""
    ways = [*ways_for(coset), *ways_by_lifting(Extension(coset))[:MOST_WAYS]]
    left = {
        repr(way.method.division(Settings())): way.method
        for way in ways
        if way.cost.seconds < math.inf
    }
    count = len(left)
    for seconds in SECONDS:
        for name, method in list(left.items()):
            with suppress(TimeoutError, OverflowError):
                words, _ = search(
                    SearchUnit(coset, method, Settings(first_only=True, seconds=seconds))
                )
                require(not len(words), "a group without a cocycle has one")
                del left[name]
            if count - len(left) == 2:
                return True
    return False


def check_entry(n: int, number: int) -> str:
    answer, how, *rows = entries()[str(n)][number - 1]
    if answer is None:
        return "undecided"
    if answer:
        return check_cocycle(n, number, *rows)
    group = loops.SmallGroup(n, number)
    if how == "parity":
        require(fails_by_parity(group), f"parity leaves a class of group {number}")
        return "none by parity, twice"
    if n in shipped_orders("groups"):
        return "none as in the atlas"
    is_confirmed = all(map(ends_twice, CosetSpace(group, "cocycles").cosets()))
    return "none by two searches" if is_confirmed else "none by one search"


def of_order(n: int) -> Compared:
    answers = [entry[0] for entry in entries()[str(n)]]
    for row in atlas(n).rows() if n in shipped_orders("groups") else ():
        same(
            answers[row["id"] - 1], row["hadamard_cocycles"] > 0, f"group {row['id']} in the atlas"
        )
    found = Counter(in_steps(partial(check_entry, n), range(1, len(answers) + 1), "groups"))
    if n >= 96 or None in answers:
        counts = [len(answers), *map(answers.count, (True, False, None))]
        same(counts, figures_of(n, "Groups", "Have one", "Have none", "Undecided"), "the counts")
    if undecided := [str(k) for k, answer in enumerate(answers, 1) if answer is None]:
        stated(f"Order {n}: {', '.join(undecided)}.")
    text = ", ".join(f"{count} {kind}" for kind, count in found.items())
    return Compared(len(answers) - len(undecided), text)
