"""
The figures on loops and matrices: python checks/loop_cocyclic.py [PART ...]

scrambled  Recognises a scrambled copy of each class of orders 24 and 28.
switched   Counts the loop-cocyclic ones among 50 matrices of orders 32 and 36, made by switching.
libraries  Seeks the classes of order 24 without a certificate over the loops in LOOPS's libraries.
loops      Seeks non-associative loops with a Hadamard cocycle in the atlas of orders 32 to 56.
           It adds those of orders 32 and 36 to the catalog, if they are new to it.
"""

import signal
import sys
import time
from collections import Counter
from random import Random

import numpy as np
from sage.all import hadamard_matrix, libgap

from sage_hadaloop import (
    Equivalence,
    Loop,
    SignArray,
    atlas,
    classify,
    cocyclic_loops,
    explain_loop_cocyclic,
    hadamard_matrices,
    is_loop_cocyclic,
)
from sage_hadaloop._support._arguments import LimitError
from sage_hadaloop.hadamard._switching import random_neighbour
from sage_hadaloop.loop._catalog import add_hadamard_loops, hadamard_loops
from sage_hadaloop.loop._interface import isomorphism_key
from sage_hadaloop.loop._names import catalog_copy

SECONDS_PER_MATRIX, SWITCHES = 15, 20
SECONDS_FOR_LOOPS = 5, 90  # for each try
RCC_LOOPS_OF_ORDER_24, LOOPS_CONFIRMED = 471995, 3


def scramble(matrix: SignArray, source: np.random.Generator) -> SignArray:
    n = len(matrix.numpy())
    permutations = [source.permutation(n) for _ in range(2)]
    return Equivalence(permutations, source.choice([-1, 1], (2, n)))(matrix)


def scrambled() -> None:
    source = np.random.default_rng(0)
    for n in (24, 28):
        start, missing = time.process_time(), []
        for k, matrix in enumerate(hadamard_matrices(n)):
            if is_loop_cocyclic(scramble(matrix, source)) is not True:
                missing.append(k)
        print(f"order {n}: all but {missing}, in {time.process_time() - start:.0f} s", flush=True)


def switched() -> None:
    half = hadamard_matrix(16).numpy(dtype=np.int8)
    starts = [np.block([[half, half], [half, -half]]), hadamard_matrix(36).numpy(dtype=np.int8)]
    for matrix in starts:
        source, outcomes = np.random.default_rng(len(matrix)), Counter()
        forms = set()
        for _ in range(50):
            for _ in range(SWITCHES):
                matrix = random_neighbour(matrix, source)
            forms.add(SignArray(matrix).canonical_form())
            rows = explain_loop_cocyclic(matrix, seconds=SECONDS_PER_MATRIX).rows()
            outcomes[next((r["searched"] for r in rows if r["outcome"] == "found"), "unknown")] += 1
        print(f"order {len(matrix)}: {len(forms)} classes, {dict(outcomes)}", flush=True)


def libraries() -> None:
    libgap.LoadPackage("loops")
    unsettled = [H for H in hadamard_matrices(24) if is_loop_cocyclic(H) is not True]
    sample = Random(24).sample(range(1, RCC_LOOPS_OF_ORDER_24 + 1), 100)
    for name, numbers in {"MoufangLoop": range(1, 6), "RCCLoop": sample}.items():
        library, hits, count = libgap.function_factory(name), 0, len(numbers)
        for k in numbers:
            loop = Loop(library(24, k))
            for side in (loop, Loop(loop.table().T)):
                classes = classify(side.hadamard_loop_cocycles())
                hits += any(c.array().is_equivalent(H) for c in classes for H in unsettled)
        print(f"{name}: {count} loops and their opposites, {hits} with such a class", flush=True)


def stop(*_: object) -> None:
    raise TimeoutError


def loops_in_time(matrix: SignArray) -> list[Loop] | None:
    """Return the non-associative loops, or None. Each try has another order of the rows."""
    signal.signal(signal.SIGVTALRM, stop)
    source = np.random.default_rng(0)
    for seconds in SECONDS_FOR_LOOPS:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            found = cocyclic_loops(scramble(matrix, source), workers=1)
            return [loop for loop in found if not loop.is_associative()]
        except TimeoutError:
            continue
        except LimitError:
            break
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None


def non_associative(*orders: int) -> None:
    """The loops of a transpose are the opposite ones, so it is not searched."""
    for n in orders or (36, 40, 44, 48, 52, 56, 32):
        classes, unfinished, hits = atlas(n).classes(2, permute_axes=True), [], 0
        found: dict[Loop, set[SignArray]] = {}
        copies: dict[object, Loop] = {}
        for k, matrix in enumerate(c.array() for c in classes):
            own = loops_in_time(matrix)
            if own is None:
                unfinished.append(k)
            hits += bool(own)
            pairs = [(L, matrix) for L in own or ()]
            for loop, side in pairs + [(Loop(L.table().T), H.T) for L, H in pairs]:
                copy = copies.setdefault(isomorphism_key(loop), loop)
                found.setdefault(copy, set()).add(side.canonical_form())
        print(
            f"order {n}: {len(classes)} classes up to transposition, unfinished {unfinished}, "
            f"{hits} over {len(found)} such loops",
            flush=True,
        )
        if n <= 36 and (new := [L for L in found if catalog_copy(L) not in hadamard_loops(n)]):
            add_hadamard_loops(new)
        for loop, some in list(found.items())[:LOOPS_CONFIRMED]:
            forward = classify(loop, 2, workers=1)
            if not all(any(c.array().is_equivalent(H) for c in forward) for H in some):
                raise SystemExit(f"the search over a loop of order {n} misses one of its matrices")
            print(
                f"  nucleus {len(loop.nucleus())}, {loop.hadamard_cocycles().cardinality()} Hadamard "
                f"cocycles in {len(forward)} classes, {len(some)} of them in the atlas",
                flush=True,
            )


if __name__ == "__main__":
    parts = {
        "scrambled": scrambled,
        "switched": switched,
        "libraries": libraries,
        "loops": non_associative,
    }
    for name in sys.argv[1:] or parts:
        parts[name]()
