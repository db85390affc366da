"""
Computes the shipped table of the groups that have a Hadamard cocycle.

    python scripts/group_table.py SECONDS [ORDER ...]

Each undecided group gets the constructions, and then about SECONDS of search. Every answer goes into
build/group_table.jsonl at once, so a run resumes, and a run with more seconds continues it.
"""

import json
import os
import sys
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path
from time import monotonic

import numpy as np

from sage_hadaloop import Cochain, Loop, atlas, loops
from sage_hadaloop._support._deadline import Deadline, seconds_left
from sage_hadaloop._support._packing import encode_bits
from sage_hadaloop._support._shipped import write_text
from sage_hadaloop.cohomology._interface import values_of
from sage_hadaloop.constructions import _group_table
from sage_hadaloop.constructions._cocycles import checked_cocycle
from sage_hadaloop.constructions._find import Search
from sage_hadaloop.constructions._from_subgroups import EFFORTS, Factorizations
from sage_hadaloop.constructions._on_a_group import from_a_family
from sage_hadaloop.loop._structure import generating_set
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_lifting import ways_by_lifting
from sage_hadaloop.search._coset import candidates
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._planning import ways_for

# isort: split
from sage.libs.gap.libgap import libgap

Entry = list[bool | str | None]  # the answer, how, and the rows of a cocycle
JOURNAL = Path("build/group_table.jsonl")
ORDERS = [1, 2, *range(4, _group_table.MAX_TABLED_ORDER + 1, 4)]
UNDECIDED = [None, "no construction, and the search did not end"]
MOST_CHAINS = 5


def found(group: Loop, psi: Cochain, how: str = "") -> Entry:
    psi = checked_cocycle(group, values_of(psi), how or psi.construction())
    table, generators = group.table(), generating_set(group.table())
    rows = table[generators].astype(np.uint8).tobytes().hex()
    return [True, psi.construction(), rows, encode_bits(values_of(psi)[generators])]


def constructed(group: Loop) -> Entry | None:
    if (psi := from_a_family(group)) is not None:
        return found(group, psi)
    factorizations = Factorizations(group.table())
    for effort in EFFORTS[:-1]:
        if result := factorizations.first(effort):
            return found(group, checked_cocycle(group, *result))
    return None


def from_the_atlas(group: Loop, entry: Entry | None, has_one: bool) -> Entry:
    if entry and not has_one:
        raise ArithmeticError(f"{group} has a cocycle that the atlas lacks")
    if has_one:
        first = atlas(len(group)).select(loop=group)[0] if not entry else None
        return entry or found(group, first.cocycle(group), "the atlas")
    return [False, "a search to the end" if CosetSpace(group, "cocycles").cosets() else "parity"]


def searched(group: Loop) -> Entry:
    """Several chains get a turn at each coset, since a level that is empty ends the lifting at once."""
    left = CosetSpace(group, "cocycles").cosets()
    if not left:
        return [False, "parity"]
    ways = cache(lambda c: [ways_for(c)[0], *ways_by_lifting(Extension(c))[1:MOST_CHAINS]])
    symmetric, effort = Search(group, np.zeros((0, len(group)), dtype=int), 0), 0
    for round_ in count():
        start = monotonic()
        for coset in list(left):
            for rank, (_, method) in enumerate(ways(coset)):
                share = min(0.05 * 6**round_ / (1 + rank) ** 2, seconds_left())
                with suppress(TimeoutError, OverflowError):
                    settings = Settings(first_only=True, seconds=share)
                    words, _ = search(SearchUnit(coset, method, settings))
                    if len(words):
                        values = candidates(coset.table, coset.base, words)[0]
                        return found(group, checked_cocycle(group, values, "a search"))
                    left.remove(coset)
                    break
        if not left:
            return [False, "a search to the end"]
        with suppress(TimeoutError), Deadline(monotonic() - start).enforced():
            while (values := symmetric.with_symmetry(effort)) is None:
                effort += 1
            return found(group, checked_cocycle(group, values, "a search under automorphisms"))


@cache
def counts_in_the_atlas(order: int) -> dict[int, int]:
    if order > 100 or order == 96:
        return {}
    return {row["id"]: row["hadamard_cocycles"] for row in atlas(order).rows()}


def decide(order: int, number: int, seconds: float) -> Entry:
    group = loops.SmallGroup(order, number)
    entry = constructed(group)
    if number in counts_in_the_atlas(order):
        return from_the_atlas(group, entry, counts_in_the_atlas(order)[number] > 0)
    with suppress(TimeoutError), Deadline(seconds).enforced():
        return entry or searched(group)
    return UNDECIDED


def main(seconds: float, orders: list[int]) -> None:
    JOURNAL.parent.mkdir(exist_ok=True)
    JOURNAL.touch()
    done = {(n, k): rest for n, k, *rest in map(json.loads, JOURNAL.read_text().splitlines())}
    groups = {n: [(n, k) for k in range(1, int(libgap.NrSmallGroups(n)) + 1)] for n in ORDERS}
    left = [
        key
        for n in orders
        for key in groups[n]
        if key not in done or (done[key][1] == UNDECIDED and done[key][0] < seconds)
    ]
    with ProcessPoolExecutor(int(os.environ.get("WORKERS", os.cpu_count()))) as pool:
        tasks = {pool.submit(decide, *key, seconds): key for key in left}
        for task in as_completed(tasks):
            done[tasks[task]] = [seconds, task.result()]
            with JOURNAL.open("a") as journal:
                print(json.dumps([*tasks[task], *done[tasks[task]]]), file=journal)
    table = {n: [done[key][1] if key in done else UNDECIDED for key in groups[n]] for n in ORDERS}
    write_text(_group_table.PATH, json.dumps({"version": _group_table.VERSION, "orders": table}))
    print({n: [e[0] for e in table[n]].count(None) for n in orders}, "are undecided")


if __name__ == "__main__":
    main(float(sys.argv[1]), list(map(int, sys.argv[2:])) or ORDERS)
