"""
Prints the numbers of Hadamard difference sets: python checks/difference_sets.py [TABLE]

TABLE is a CSV file with the columns order, id and count, such as one made from the library of GAP's
DifSets. Each of its rows must be matched.
"""

import csv
import sys
from collections import Counter

from sage_hadaloop import loops

if __name__ == "__main__":
    counts, totals = {}, Counter()
    for n in (4, 16, 36, 64):
        for k, group in enumerate(loops.groups(n), 1):
            counts[n, k] = len(group.hadamard_difference_sets())
            totals[n] += counts[n, k]
        print(f"order {n}: {totals[n]}", flush=True)
    for name in sys.argv[1:]:
        with open(name) as file:
            rows = [tuple(map(int, row[:3])) for row in list(csv.reader(file))[1:]]
        wrong = [row for row in rows if counts[row[:2]] != row[2]]
        raise SystemExit(f"these differ: {wrong}" if wrong else print(f"{len(rows)} rows match"))
