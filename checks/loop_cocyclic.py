"""The figures on loops and loop-cocyclic matrices. None of this writes to the catalog of loops."""

import signal
from random import Random

import numpy as np
from gate import Compared, figures, figures_of, require, same, stated
from sage.all import hadamard_matrix, libgap

from sage_hadaloop import (
    Equivalence,
    Loop,
    SignArray,
    atlas,
    classify,
    cocyclic_loops,
    hadamard_matrices,
    is_loop_cocyclic,
)
from sage_hadaloop._support._limits import LimitError
from sage_hadaloop.database._certificates import certified_classes
from sage_hadaloop.hadamard._switching import random_neighbour
from sage_hadaloop.loop._catalog import hadamard_loops
from sage_hadaloop.loop._names import catalog_copy

SECONDS_PER_MATRIX, SWITCHES = (1, 4, 16, 64), 20  # for each try
SECONDS_FOR_LOOPS = 5, 90  # for each try
RCC_LOOPS_OF_ORDER_24, LOOPS_CONFIRMED = 471995, 3


def scramble(matrix: SignArray, source: np.random.Generator) -> SignArray:
    n = len(matrix.numpy())
    permutations = [source.permutation(n) for _ in range(2)]
    return Equivalence(permutations, source.choice([-1, 1], (2, n)))(matrix)


def scrambled(n: int) -> Compared:
    """Recognise a scrambled copy of each class that has a shipped certificate."""
    source, shipped = np.random.default_rng(n), certified_classes(n)._entries
    matrices = [H for H, entry in zip(hadamard_matrices(n), shipped) if entry]
    found = sum(is_loop_cocyclic(scramble(H, source), seconds=None) is True for H in matrices)
    same([found], figures_of(n, "Loop-cocyclic", "Cited")[:1], "the loop-cocyclic classes")
    return Compared(found, f"{found} scrambled matrices recognised")


def switched(n: int) -> Compared:
    """The search gets more time until it has as many certificates as the manual says."""
    half = hadamard_matrix(16).numpy(dtype=np.int8)
    matrix = (
        np.block([[half, half], [half, -half]])
        if n == 32
        else hadamard_matrix(n).numpy(dtype=np.int8)
    )
    source, left = np.random.default_rng(n), []
    for _ in range(50):
        for _ in range(SWITCHES):
            matrix = random_neighbour(matrix, source)
        left.append(matrix)
    classes, claimed = figures_of(n, "Classes among the 50", "Loop-cocyclic")
    same(len(classify(left, algorithm="bliss")), classes, "the classes among the 50")
    found = 0
    for seconds in SECONDS_PER_MATRIX:
        for matrix in list(left):
            if found < claimed and is_loop_cocyclic(matrix, seconds=seconds) is True:
                found, left = found + 1, [other for other in left if other is not matrix]
    same(found, claimed, "the loop-cocyclic matrices")
    return Compared(found, f"{found} of 50 matrices, in {classes} classes, have a certificate")


def over_libraries(n: int) -> Compared:
    """Seek the matrices without a certificate over the loops of two libraries, and their opposites."""
    libgap.LoadPackage("loops")
    unsettled = [
        H for H, entry in zip(hadamard_matrices(n), certified_classes(n)._entries) if not entry
    ]
    sample, count = Random(n).sample(range(1, RCC_LOOPS_OF_ORDER_24 + 1), 100), 0
    stated(f"the 5 Moufang loops of order {n}, of {len(sample)} seeded loops")
    for name, numbers in {"MoufangLoop": range(1, 6), "RCCLoop": sample}.items():
        for loop in (Loop(libgap.function_factory(name)(n, k)) for k in numbers):
            for side, H in ((L, H) for L in (loop, Loop(loop.table().T)) for H in unsettled):
                answer = is_loop_cocyclic(H, over=side, seconds=None)
                require(answer is False, f"over a loop of {name} the answer is {answer}")
                count += 1
    return Compared(count, f"{count} loops ruled out for {len(unsettled)} matrix")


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


def non_associative(n: int) -> Compared:
    """The loops of a transpose are the opposite ones, so it is not searched."""
    classes, hits = atlas(n).classes(2, permute_axes=True), 0
    outcomes = [(c.array(), loops_in_time(c.array())) for c in classes]
    found: dict[Loop, list[SignArray]] = {}
    for matrix, loops in outcomes:
        hits += bool(loops)
        for loop in loops or ():
            found.setdefault(catalog_copy(loop), []).append(matrix)
            found.setdefault(catalog_copy(Loop(loop.table().T)), []).append(matrix.T)
    require(set(found) == set(hadamard_loops(n)), f"{len(found)} loops differ from the catalog's")
    total, _, cocyclic, count = (row[str(n)] for row in figures("Order", "32", "56"))
    same([len(classes), hits, len(found)], [total, cocyclic, count], "classes, hits and loops")
    for loop, matrices in list(found.items())[:LOOPS_CONFIRMED]:
        forward = classify(loop, 2, workers=1)
        is_met = (any(c.array().is_equivalent(H) for c in forward) for H in matrices)
        require(all(is_met), f"the search over {loop} misses one of its matrices")
    finished = sum(loops is not None for _, loops in outcomes)
    return Compared(finished, f"{finished} of {len(classes)} matrices give {len(found)} loops")
