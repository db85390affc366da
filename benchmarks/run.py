"""
Prints the tables of the manual's page on benchmarks: python benchmarks/run.py [PART ...]

atlas     questions to the atlas at orders 64 and 72
traces    the equivalence of large matrices, against Traces
hard      matrices with many closed quadruples, against bliss alone and Traces
hunt      seeded products, doublings and switchings: the worst ratio to bliss alone
bliss     classify on many matrices, against bliss alone
lists     the time and memory for order 2048, and for a file of 10^5 matrices
pieces    the search by pieces against lifting, its planning, and Golay pairs
censuses  whole censuses on one core
long      those of the orders 60, 64, 80 and 100, and a file of 10^6 matrices: nearly four hours
loops     classes and loop-cocycles over non-associative loops
difsets   against GAP's DifSets
peers     against GRAPE and HAP, and fast paths against plain ones
cubes     building and testing large cubes, against numpy
groups    find_hadamard_cocycle on seeded groups, against the search alone
calls     the slowest call of each construction, and is_loop_cocyclic
workers   one worker against two, on the clock: it needs an idle machine
"""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

from hard_matrices import families

FOLDER, EQUIVALENCE, CONSTRUCTIONS = Path(__file__).parent, "equivalence.py", "constructions.py"

# What is compared, the slow side, the fast side, and the ratio aimed for.
AGAINST_LIFTING = [
    (
        f"SmallGroup({name}): lifting, pieces",
        f"{how} lifting {words}",
        f"{how} pieces {words}",
        aim,
    )
    for name, how, words, aim in (
        ("76, 3", "whole_group", "76 3", 150),
        ("84, 11", "sampled_group", "84 11", 50),
    )
]
LARGE_MATRICES = {
    "Paley": (60, 252, 1020, 1996),
    "Williamson": (92, 156),
    "Sylvester": (64, 256),
    "Sage": (188, 236, 428, 604, 1004),
    "Kronecker": (376,),
    "Switched": (2000,),
}
DIFFERENCE_SETS = [
    (
        f"Difference sets of SmallGroup({n}, {k}): DifSets, ours",
        f"difference_sets gap {n} {k}",
        f"difference_sets ours {n} {k}",
        200,
    )
    for n, k in ((36, 9), (64, 2))
]
AGAINST_PEERS = [
    ("Table 1: GAP/GRAPE, ours", "table_grape", "table_ours", 500),
    ("Listing SmallGroup(16, 2): HAP, ours", "listing_hap", "listing_ours", 1000),
    ("Scan: portable, AVX-512", "scan portable", "scan avx512", 4),
    ("Scan: portable, AVX2", "scan portable", "scan avx2", 4),
    ("Cubes of order 32: paper's graph, sections", "labelling paper", "labelling sections", 15),
    ("Cosets of order 40: vector scan, pruned", "order_40 scan", "order_40 pruned", 300),
]


@cache
def measure(name: str, script: str = "measurements.py") -> dict[str, Any]:
    command = [sys.executable, FOLDER / script, *name.split()]
    return json.loads(subprocess.check_output(command, text=True).splitlines()[-1])


def report(title: str, slow: dict[str, Any], fast: dict[str, Any], aim: float, time: str) -> None:
    if fast["answer"] == "refused":
        title += "; ours was refused"
    elif slow["answer"] == "stopped":
        title += "; the first was stopped, so these are lower bounds"
    elif slow["answer"] != fast["answer"]:
        raise SystemExit(f"{title}: the answers differ, {slow['answer']} and {fast['answer']}")
    figures = f"{slow[time]:.3g} s; {fast[time]:.3g} s; ratio {slow[time] / fast[time]:.2f}"
    print(f"{title}; {figures}; aim {aim}", flush=True)


def compare(rows: list[tuple[str, str, str, float]], time: str = "seconds") -> None:
    for title, slow_name, fast_name, aim in rows:
        if fast := measure(fast_name):
            report(title, measure(slow_name), fast, aim, time)
        else:
            print(f"{title}; not on this processor")


def questions() -> None:
    for n in (64, 72):
        found = measure(f"atlas_questions {n}", "questions.py")
        figures = "; ".join(f"{name} {time:.3f} s" for name, time in found["seconds"].items())
        print(f"Order {n}: {figures}; {found['megabytes']:.0f} MB with Sage", flush=True)


def traces() -> None:
    for family, orders in LARGE_MATRICES.items():
        for n in orders:
            for task, sides in measure(f"beside_traces {family} {n}", EQUIVALENCE).items():
                report(f"{family} {n}, {task}: Traces, ours", *sides, 1, "seconds")


def hard() -> None:
    for n in (64, 128, 256, 512, 1024, 2048):
        for family in families(n):
            for task, sides in measure(f"hard {family.replace(' ', '-')} {n}", EQUIVALENCE).items():
                title, own = f"{family}, {n}, {task}", sides.pop("ours")
                for peer, found in sides.items():
                    aim = 10 if (n, peer) == (256, "bliss") and "Traces" in sides else 1
                    report(f"{title}: {peer}, ours", found, own, aim, "seconds")
                if n > 256:
                    unit, most = ("Sage 1004", 30) if n < 2048 else ("Switched 2000", 10)
                    ratio = own["seconds"] / measure(f"alone {task} {unit}", EQUIVALENCE)["seconds"]
                    figures = f"{own['seconds']:.3g} s; {ratio:.2f} times {unit}; at most {most}"
                    print(f"{title}; {figures}; {own['megabytes']:.0f} MB more", flush=True)


def hunt() -> None:
    for most in (64, 128, 256):
        title, *sides = measure(f"hunt {most}", EQUIVALENCE)["worst"]
        report(f"{title}: bliss, ours", *sides, 1, "seconds")


def against_bliss() -> None:
    for n in (28, 32):
        sides = (measure(f"sorting {n} 2000 {how}", EQUIVALENCE) for how in ("bliss", ""))
        report(f"2000 matrices of order {n}: bliss, ours", *sides, 15, "seconds")


def sorting_a_file(count: int) -> None:
    found = measure(f"sorting_a_file {count}", EQUIVALENCE)
    figures = f"{found['answer']} classes; {found['seconds']:.0f} s; {found['megabytes']:.0f} MB"
    print(f"A file of {count} of order 32; {figures} with Sage", flush=True)


def long_lists() -> None:
    found = measure("groups_of_paley 252", EQUIVALENCE)
    print(f"The groups of Paley's matrix of order 252; {found['seconds']:.1f} s; aim 3 s")
    for name in ("certificate Switched 2000", "certificate Sylvester 2048", "group Sylvester 2048"):
        found = measure(f"alone {name}", EQUIVALENCE)
        print(f"The {name}; {found['seconds']:.1f} s; {found['megabytes']:.0f} MB more", flush=True)
    sorting_a_file(10**5)


def pieces() -> None:
    compare(AGAINST_LIFTING)
    found = measure("planning 76 3")
    shares = "{:.0%} cosets and automorphisms; {:.0%} choosing methods".format(*found["answer"])
    print(f"SmallGroup(76, 3); {found['seconds']:.2f} s; {shares}; aim 10%")
    print(f"golay_pairs(34); {measure('golay 34')['seconds']:.2f} s; aim 1 s")
    found = measure("sampled_group lifting 80 49")
    bound = "over " if found["answer"] == "stopped" else ""
    print(f"SmallGroup(80, 49), by lifting; {bound}{found['seconds'] / 3600:.0f} core-hours")


def censuses(orders: tuple[int, ...] = (32, 48, 68, 72, 76, 84, 88, 92)) -> None:
    for n in orders:
        found = measure(f"whole_census {n} 1")
        print(f"Order {n}; {found['seconds']:.0f} s; {found['megabytes']:.0f} MB", flush=True)
        if n in (64, 72):
            print(f"  estimate({n}): {measure(f'estimated {n}')}", flush=True)


def long_runs() -> None:
    censuses((60, 64, 80, 100))
    sorting_a_file(10**6)


def over_loops() -> None:
    title = "Loop 36.1 in dimension {}: bliss alone, ours"
    compare(
        [(title.format(d), f"cubes {d} bliss", f"cubes {d}", aim) for d, aim in ((3, 5), (4, 10))]
    )
    found = measure("properties_of_cubes")
    print(f"The properties of {found['answer']} classes of cubes; {found['seconds']:.1f} s")
    found = measure("slowest doubles")
    print(f"doubles: the slowest is {found['answer']}; {found['seconds']:.2f} s; aim 2 s")


def large_cubes() -> None:
    for name, aim in (("formed 256", 2), ("formed 668", 2), ("built 668", 1), ("built 910", 1)):
        for task, sides in measure(name, CONSTRUCTIONS).items():
            report(f"{task}: numpy, ours", *sides, aim, "seconds")
    first, *others = measure("in_higher_dimensions", CONSTRUCTIONS).values()
    print(
        f"is_proper of a cocycle's array; {first:.3f} s; at most {max(others):.3f} s to d = 9; aim 10 times"
    )


def one_cocycle() -> None:
    print(f"With the table; {measure('with_the_table 4', CONSTRUCTIONS)}; aim 2 s", flush=True)
    for words in ("32 51 2", "48 25 1", "64 40 2", "128 100 2", "192 50 10", "256 50 10"):
        found = measure(f"without_the_table {words}", CONSTRUCTIONS)
        print(f"Order, groups and seconds {words}; {found}", flush=True)


def calls() -> None:
    for family in ("hadamard_cocycle", "cube", "dihedral", "williamson", "elementary"):
        found = measure(f"slowest {family}")
        print(
            f"{family}: the slowest is {found['answer']}; {found['seconds']:.2f} s; aim 5 s",
            flush=True,
        )
    found = measure("loop_cocyclic")
    print(
        f"is_loop_cocyclic: {found['answer']} of 547; {found['seconds']:.0f} s on one core; aim 120 s on two"
    )


PARTS = {
    "atlas": questions,
    "traces": traces,
    "hard": hard,
    "hunt": hunt,
    "bliss": against_bliss,
    "lists": long_lists,
    "pieces": pieces,
    "censuses": censuses,
    "long": long_runs,
    "loops": over_loops,
    "difsets": lambda: compare(DIFFERENCE_SETS),
    "peers": lambda: compare(AGAINST_PEERS),
    "cubes": large_cubes,
    "groups": one_cocycle,
    "calls": calls,
    "workers": lambda: compare(
        [("Census of order 72: one worker, two", "whole_census 72 1", "whole_census 72 2", 1.8)],
        "clock",
    ),
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
