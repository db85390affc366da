"""
Counts the loops in LOOPS's libraries that carry a Hadamard cocycle: python checks/libraries.py [ORDER ...]

Only non-associative loops count, and only orders that a Hadamard matrix can have. A left Bol loop
has such a cocycle exactly when its opposite has, so one row serves both Bol varieties. Of a library
with more than 3000 loops it takes a seeded sample, and each loop has a few seconds.
"""

import sys
from collections import Counter
from random import Random
from time import process_time

from sage_hadaloop import Loop, loops
from sage_hadaloop.loop._catalog import _library_size

VARIETIES = {
    "Code": ("code", loops.Code),
    "Bol": ("left_bol", loops.LeftBol),
    "Moufang": ("moufang", loops.Moufang),
    "Conjugacy closed": ("cc", loops.ConjugacyClosed),
}
SECONDS_PER_LOOP, MOST_LOOPS, SAMPLED = 5, 3000, 60


def outcome(loop: Loop) -> str:
    if loop.is_associative():
        return "groups"
    try:
        return "no" if loop.find_hadamard_cocycle(seconds=SECONDS_PER_LOOP) is None else "yes"
    except TimeoutError:
        return "undecided"


def main(*orders: int) -> None:
    for n in orders or range(8, 65, 4):
        for variety, (library, member) in VARIETIES.items():
            start = process_time()
            numbers = range(1, (size := _library_size(library, n)) + 1)
            chosen = sorted(Random(n).sample(numbers, SAMPLED)) if size > MOST_LOOPS else numbers
            found = {k: outcome(member(n, k)) for k in chosen}
            counts = Counter(found.values())
            if tried := len(found) - counts["groups"]:
                first = [k for k, own in found.items() if own == "yes"][:5]
                print(
                    f"{variety}, order {n}: {counts['yes']} of {tried} tried, {counts['undecided']} "
                    f"undecided, {size} listed; the first are {first}; {process_time() - start:.0f} s",
                    flush=True,
                )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
