"""
Counts the loops in LOOPS's libraries that carry a Hadamard cocycle.

Only non-associative loops count, and only orders that a Hadamard matrix can have. A left Bol loop
has such a cocycle exactly when its opposite has, so one row serves both Bol varieties. Of a library
with more than 3000 loops it takes a seeded sample, and each loop has a few seconds.
"""

import re
from collections import Counter
from random import Random

from gate import Compared, figures_of, require
from journal import shown

from sage_hadaloop import Loop, loops
from sage_hadaloop.loop._catalog import _library_size

VARIETIES = {
    "Code": ("code", loops.Code),
    "Bol": ("left_bol", loops.LeftBol),
    "Moufang": ("moufang", loops.Moufang),
    "Conjugacy closed": ("cc", loops.ConjugacyClosed),
}
SECONDS_PER_LOOP, MOST_LOOPS, SAMPLED = 5, 3000, 60


def outcome(loop: Loop, seconds: float) -> str:
    if loop.is_associative():
        return "groups"
    try:
        return "no" if loop.find_hadamard_cocycle(seconds=seconds) is None else "yes"
    except TimeoutError:
        return "undecided"


def of_order(n: int) -> Compared:
    """What is undecided depends on the machine, so there the ranges must overlap."""
    total = undecided = 0
    for variety, (library, member) in VARIETIES.items():
        (cell,) = figures_of(n, variety)
        yes, tried, open_ = [*map(int, re.findall(r"\d+", cell)), 0, 0, 0][:3]
        numbers = range(1, (size := _library_size(library, n)) + 1)
        chosen = sorted(Random(n).sample(numbers, SAMPLED)) if size > MOST_LOOPS else numbers
        seconds = 1 if open_ else 20 * SECONDS_PER_LOOP
        counts = Counter(outcome(member(n, k), seconds) for k in shown(chosen, variety))
        agrees = counts["yes"] <= yes + open_ and yes <= counts["yes"] + counts["undecided"]
        require(
            agrees and counts.total() - counts["groups"] == tried,
            f"{variety}: {counts}, not {cell}",
        )
        total, undecided = total + tried - counts["undecided"], undecided + counts["undecided"]
    return Compared(total, f"{total} loops decided, {undecided} undecided")
