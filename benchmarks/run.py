"""
Prints the tables of the manual's page on benchmarks: python benchmarks/run.py [PART ...]

release   against release 1.0.0, which it builds from git: about 10 minutes
cosets    against that release on 40 cosets of order 64: about 25 minutes
difsets   against GAP's DifSets
peers     against GRAPE and HAP, and fast paths against plain ones
calls     the slowest call of each construction, and is_loop_cocyclic
workers   one worker against two, on the clock: it needs an idle machine
"""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
RELEASE, RELEASE_BUILD = "88c0716", FOLDER.parent / "build" / "release-1.0.0"

# What is compared, the slow side, the fast side, and the ratio aimed for.
AGAINST_RELEASE = [
    ("Sorting SmallGroup(64, 82)", "release sorting", "sorting", 300),
    ("Census of order 32", "release whole_census 32", "whole_census 32 1", 10),
    ("The coset of A5, lifted", "release a5", "a5 lift", 15),
    ("The coset of A5, joined with automorphisms", "release a5", "a5 join", 15),
]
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


def build_release() -> None:
    if not RELEASE_BUILD.exists():
        source = f"git+{FOLDER.parent.resolve().as_uri()}@{RELEASE}"
        command = ["pip", "install", "--quiet", "--no-deps", "--target", RELEASE_BUILD, source]
        subprocess.run([sys.executable, "-m", *command], check=True)


@cache
def measure(name: str) -> dict[str, Any]:
    script, words, environment = "measurements.py", name.split(), dict(os.environ)
    if words[0] == "release":
        build_release()
        script, words, environment["PYTHONPATH"] = "release_1_0_0.py", words[1:], str(RELEASE_BUILD)
    command = [sys.executable, FOLDER / script, *words]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, env=environment)
    return json.loads(output.stdout.splitlines()[-1])


def compare(rows: list[tuple[str, str, str, Any]], time: str = "seconds") -> None:
    for title, slow_name, fast_name, aim in rows:
        slow, fast = measure(slow_name), measure(fast_name)
        if not fast:
            print(f"{title}; not on this processor")
            continue
        if slow["answer"] == "stopped":
            title += "; the slow side was stopped, so these are lower bounds"
        elif slow["answer"] != fast["answer"]:
            raise SystemExit(f"{title}: the answers differ, {slow['answer']} and {fast['answer']}")
        figures = f"{slow[time]:.3g} s; {fast[time]:.3g} s; ratio {slow[time] / fast[time]:.2f}"
        print(f"{title}; {figures}; aim {aim}", flush=True)


def cosets() -> None:
    name = " ".join(["cosets_64", *measure("sample_64")["answer"]])
    compare([("40 cosets of order 64", f"release {name}", name, 30)])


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
    "release": lambda: compare(AGAINST_RELEASE),
    "cosets": cosets,
    "difsets": lambda: compare(DIFFERENCE_SETS),
    "peers": lambda: compare(AGAINST_PEERS),
    "calls": calls,
    "workers": lambda: compare(
        [("Census of order 48: one worker, two", "whole_census 48 1", "whole_census 48 2", 1.8)],
        "clock",
    ),
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
