"""
Runs the checks: python checks/run.py [--list] [--again] [PART | PART:ORDER ...]

It ends with status 1 if two routes differ, or if a check compared nothing. What has passed is noted in
build/checks, and is skipped until the package, the checks or results.rst change. Runs that are started
side by side share the work, and each reports all of it.
"""

import argparse
import sys
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from time import monotonic

import classes
import columns
import counting_twice
import cube_proof
import difference_sets
import extensions
import libraries
import loop_atlases
import loop_cocyclic
import loop_only
import loops_of_order_16
import lost_orbits
import one_cocycle
import order_36
import other_loops
import row_maps
import second_methods
import small_cubes
import tables
from gate import HERE, Compared, Mismatch, require
from journal import claimed, noted, state

from sage_hadaloop import Census, atlas
from sage_hadaloop.database._atlas import shipped_orders

GROUPS, MOUFANG = shipped_orders("groups")[2:], shipped_orders("moufang")
Check = Callable[[int], Compared]


def of_atlas(check: Callable[[Census], Compared], family: str = "groups") -> Check:
    return lambda order: check(atlas(order, family))


PARTS: dict[str, tuple[Check, Iterable[int]]] = {
    "tables": (tables.of_order, [2, *GROUPS]),
    "extensions": (of_atlas(extensions.every_class), GROUPS),
    "cosets": (of_atlas(second_methods.every_coset), [n for n in GROUPS if n <= 80]),
    "parts": (of_atlas(lost_orbits.seeded_parts), [64, 72, 80, 84, 88, 92, 100]),
    "a5": (of_atlas(lost_orbits.along_another_chain), [60]),
    "splits": (of_atlas(classes.none_is_split), GROUPS),
    "merges": (of_atlas(classes.none_is_merged), GROUPS),
    "transposes": (of_atlas(classes.transposes), GROUPS),
    "automorphisms": (of_atlas(classes.automorphisms), GROUPS),
    "columns": (of_atlas(columns.of_classes), GROUPS),
    "sizes": (of_atlas(counting_twice.sizes), GROUPS),
    "order-36": (order_36.three_ways, [36]),
    "one-cocycle": (one_cocycle.of_order, [1, 2, *range(4, 129, 4)]),
    "loop-only": (loop_only.example, [64]),
    "loops-16": (loops_of_order_16.readings, [16]),
    "loop-classes": (of_atlas(loop_atlases.by_traces, "all"), shipped_orders("all")[2:]),
    "row-maps": (of_atlas(row_maps.all_dimensions, "all"), shipped_orders("all")[2:]),
    "moufang-classes": (of_atlas(loop_atlases.by_traces, "moufang"), MOUFANG),
    "other-loops": (other_loops.non_associative, range(32, 57, 4)),
    "libraries": (libraries.of_order, range(8, 65, 4)),
    "loop-cocyclic": (loop_cocyclic.scrambled, [24, 28]),
    "matrix-13": (loop_cocyclic.over_libraries, [24]),
    "switched": (loop_cocyclic.switched, [32, 36]),
    "moufang": (second_methods.moufang, [12, 16, 20, 24, 28]),
    "planes": (small_cubes.moufang, MOUFANG),
    "bol": (small_cubes.bol, [8, 16]),
    "cubes": (small_cubes.shares, [4, 8]),
    "sieve": (cube_proof.sieve, [10**7]),
    "chains": (cube_proof.chains, [10**11]),
    "boxes": (cube_proof.boxes, [len(cube_proof.BOXES)]),
    "every-cube": (cube_proof.every_order, [1024]),
    "3-cocycles": (small_cubes.cocyclic, [4, 6, 8, 10]),
    "difference-sets": (difference_sets.of_order, [16, 36, 64]),
}


def jobs(wanted: list[str]) -> list[tuple[str, int]]:
    found = []
    for word in wanted or PARTS:
        name, _, order = word.partition(":")
        if name not in PARTS or (order and order not in map(str, PARTS[name][1])):
            raise SystemExit(f"there is no check {word!r}; --list shows them")
        found += [(name, n) for n in PARTS[name][1] if order in ("", str(n))]
    return found


def passed(check: Check, order: int) -> str:
    start = monotonic()
    count, text = check(order)
    require(count, "it compared nothing")
    return f"{text} ({monotonic() - start:.0f} s)"


def outcome(check: Check, order: int) -> tuple[bool, str]:
    """A check that breaks down has failed, and the others still run."""
    try:
        return True, noted("passed", lambda: passed(check, order))
    except Mismatch as error:
        return False, f"FAILED: {error}"
    except Exception as error:
        traceback.print_exc()
        return False, f"FAILED: {error!r}"


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--list", action="store_true", help="only show the parts and their orders")
    parser.add_argument("--again", action="store_true", help="repeat what has passed")
    parser.add_argument("--journal", type=Path, default=HERE.parent / "build" / "checks")
    options, failures = parser.parse_args(arguments), 0
    if options.list:
        print(*(f"{name}: {list(orders)}" for name, (_, orders) in PARTS.items()), sep="\n")
        return 0
    digest, wanted = state(), jobs(options.parts)
    # What another run is working on goes to the end, and is waited for there.
    for name, order, waits in (queue := [(*job, False) for job in wanted]):
        folder = options.journal / digest / f"{name}-{order}"
        with claimed(folder, waits) as is_ours:
            if not is_ours:
                queue.append((name, order, True))
                continue
            for note in folder.glob("*.json") if options.again else ():
                note.unlink()
            has_passed, text = outcome(PARTS[name][0], order)
        failures += not has_passed
        print(f"{name}:{order}: {text}", flush=True)
    print(f"{len(wanted) - failures} passed, {failures} failed")
    if state() != digest:
        print("FAILED: the package, the checks or results.rst changed during the run")
        return 1
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
