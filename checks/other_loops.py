"""The non-associative loops of the groups' matrices. None of this writes to the catalog of loops."""

import re
from collections import defaultdict

import numpy as np
from gate import Compared, Mismatch, figures, require, same, stated
from journal import in_steps
from loop_cocyclic import scramble

from sage_hadaloop import (
    HadamardClass,
    Loop,
    SignArray,
    atlas,
    classify,
    cocyclic_loops,
    lookup,
    loops,
)
from sage_hadaloop._support._deadline import Deadline
from sage_hadaloop.loop._catalog import _library_size, hadamard_loops
from sage_hadaloop.loop._names import catalog_copy

SECONDS, LOOPS_CONFIRMED = (10, 30, 100, 300, 1000), 3


def loops_of(matrix: SignArray) -> list[Loop]:
    """The time depends much on the order of the rows, so each try has another."""
    source = np.random.default_rng(0)
    for seconds in SECONDS:
        try:
            with Deadline(seconds).enforced():
                return cocyclic_loops(scramble(matrix, source), workers=1)
        except TimeoutError:
            continue
    raise Mismatch(f"a search for loops did not finish in {SECONDS[-1]} seconds")


def other_tables(c: HadamardClass) -> list[list[list[int]]]:
    """Return the tables of the non-associative loops. The groups must be those that the atlas has."""
    found = loops_of(c.array())
    groups = [L.small_group_id() for L in found if L.is_associative()]
    same(groups, [G.small_group_id() for G in c.loops()], f"the groups of {c.label()}")
    return [L.table().tolist() for L in found if not L.is_associative()]


def left_out(n: int) -> list[int]:
    """Return the classes that the manual names as not searched to the end."""
    cell = figures("Order", "32", "56")[1][str(n)]
    return list(map(int, re.findall(r"\d+", str(cell))))


def _check_appended(appended: list[Loop], skipped: list[int]) -> None:
    """They complete the conjugacy closed loops, and their matrices are those that were not searched."""
    library = (loops.ConjugacyClosed(32, k + 1) for k in range(_library_size("cc", 32)))
    closed = {
        catalog_copy(L)
        for L in library
        if not L.is_associative() and L.find_hadamard_cocycle() is not None
    }
    require(set(appended) <= closed <= set(hadamard_loops(32)), "the conjugacy closed loops")
    stated(f"{len(appended)} further conjugacy closed loops")
    for c in classify(appended, 2, workers=1):
        found = lookup(c.array()).properties()
        require({found["class"], found["transpose"]} & set(skipped), f"{c} was searched")


def non_associative(n: int) -> Compared:
    """The loops of a transpose are the opposite ones, so it is not searched."""
    classes = [c for c in atlas(n).classes(2) if c.number() <= c.properties()["transpose"]]
    skipped = left_out(n)
    searched = [c for c in classes if c.number() not in skipped]
    outcomes = in_steps(other_tables, searched, "matrices")
    found: dict[Loop, list[SignArray]] = defaultdict(list)
    for c, tables in zip(searched, outcomes):
        for table in map(np.array, tables):
            found[catalog_copy(Loop(table))].append(c.array())
            found[catalog_copy(Loop(table.T))].append(c.array().T)
    first, appended = hadamard_loops(n)[: len(found)], hadamard_loops(n)[len(found) :]
    require(set(found) == set(first), f"{len(found)} loops differ from the catalog's")
    if n == 32:
        _check_appended(appended, skipped)
    else:
        same(appended, [], "the further loops of the catalog")
    total, _, hits, count = (row[str(n)] for row in figures("Order", "32", "56"))
    same(
        [len(classes), len(classes) - len(searched), sum(map(bool, outcomes)), len(found)],
        [total, len(skipped), hits, count],
        "the classes, those left out, those with loops, and the loops",
    )
    for loop, matrices in list(found.items())[:LOOPS_CONFIRMED]:
        forward = classify(loop, 2, workers=1)
        is_met = (any(c.array().is_equivalent(H) for c in forward) for H in matrices)
        require(all(is_met), f"the search over {loop} misses one of its matrices")
        if n == 36:
            stated(f"{len(loop.hadamard_cocycles())} Hadamard cocycles in {len(forward)} classes")
    return Compared(
        len(searched),
        f"{len(searched)} of {len(classes)} matrices give their groups, and {len(found)} other loops",
    )
