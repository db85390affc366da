"""
Counts the Hadamard difference sets.

The totals are those of GAP's DifSets, by Dylan Peifer. If the variable DIFFERENCE_SETS names a CSV file of
orders, numbers of groups and counts, every row of it is compared too.
"""

import csv
import os

from gate import Compared, require, same, stated
from journal import in_steps

from sage_hadaloop import loops

TOTALS = {16: 27, 36: 35, 64: 330159}


def of_order(n: int) -> Compared:
    stated("finds {}, {} and {} at orders 16, 36 and 64".format(*TOTALS.values()))
    counts = in_steps(
        lambda G: len(G.hadamard_difference_sets(workers=1)), loops.groups(n), "groups"
    )
    same(sum(counts), TOTALS[n], f"the difference sets of order {n}")
    text = f"{sum(counts)} classes in {len(counts)} groups"
    if name := os.environ.get("DIFFERENCE_SETS"):
        with open(name) as file:
            rows = [list(map(int, row[1:3])) for row in csv.reader(file) if row[0] == str(n)]
        require(rows, f"{name} has no row of order {n}")
        same([[k, counts[k - 1]] for k, _ in rows], rows, "the counts by group")
        text += f", and {len(rows)} groups one by one"
    return Compared(sum(counts), text)
