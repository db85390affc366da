"""The figures on loop-cocyclic matrices."""

from random import Random

import numpy as np
from gate import Compared, figures_of, require, same, stated
from journal import shown
from sage.all import hadamard_matrix, libgap
from switching import random_neighbour

from sage_hadaloop import (
    Equivalence,
    Loop,
    SignArray,
    classify,
    explain_loop_cocyclic,
    hadamard_matrices,
    is_loop_cocyclic,
)
from sage_hadaloop.database._certificates import certified_classes

SECONDS_PER_MATRIX, SWITCHES = (1, 4, 16, 64), 20  # for each try
RCC_LOOPS_OF_ORDER_24 = 471995


def scramble(matrix: SignArray, source: np.random.Generator) -> SignArray:
    n = len(matrix.numpy())
    permutations = [source.permutation(n) for _ in range(2)]
    return Equivalence(permutations, source.choice([-1, 1], (2, n)))(matrix)


def scrambled(n: int) -> Compared:
    """Recognise a scrambled copy of each class that has a shipped certificate."""
    source, shipped = np.random.default_rng(n), certified_classes(n)._entries
    matrices = [H for H, entry in zip(hadamard_matrices(n), shipped) if entry]
    found = sum(
        is_loop_cocyclic(scramble(H, source), seconds=None) is True
        for H in shown(matrices, "matrices")
    )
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
    classes, claimed, unknown = figures_of(n, "Classes among the 50", "Loop-cocyclic", "Unknown")
    same(len(classify(left, algorithm="bliss")), classes, "the classes among the 50")
    blocks = []
    for seconds in SECONDS_PER_MATRIX:
        for matrix in shown(left, "matrices"):
            if len(blocks) < claimed:
                form = explain_loop_cocyclic(matrix, seconds=seconds).block_form()
                if form is not None:
                    blocks.append(len(form.quotient()))
                    left = [other for other in left if other is not matrix]
    same([len(blocks), len(left)], [claimed, unknown], "the loop-cocyclic matrices, and the rest")
    kinds = " or ".join(map(str, sorted(set(blocks))))
    same([kinds], list(map(str, figures_of(n, "Blocks"))), "the numbers of blocks")
    return Compared(
        len(blocks), f"{claimed} of 50 matrices, in {classes} classes, have a certificate"
    )


def over_libraries(n: int) -> Compared:
    """Seek the matrices without a certificate over the loops of two libraries, and their opposites."""
    libgap.LoadPackage("loops")
    unsettled = [
        H for H, entry in zip(hadamard_matrices(n), certified_classes(n)._entries) if not entry
    ]
    sample, count = Random(n).sample(range(1, RCC_LOOPS_OF_ORDER_24 + 1), 100), 0
    stated(f"the 5 Moufang loops of order {n}, of {len(sample)} seeded loops")
    for name, numbers in {"MoufangLoop": range(1, 6), "RCCLoop": sample}.items():
        for loop in (Loop(libgap.function_factory(name)(n, k)) for k in shown(numbers, name)):
            for side, H in ((L, H) for L in (loop, Loop(loop.table().T)) for H in unsettled):
                answer = is_loop_cocyclic(H, over=side, seconds=None)
                require(answer is False, f"over a loop of {name} the answer is {answer}")
                count += 1
    return Compared(count, f"{count} loops ruled out for {len(unsettled)} matrix")
