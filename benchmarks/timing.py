"""What the measurements share."""

import json
import os
import resource
import sys
from collections.abc import Callable
from time import perf_counter, process_time
from typing import Any

import numpy as np

from sage_hadaloop import SignArray, classify, loops

Measurement = dict[str, Any]


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    return resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def processor_seconds() -> float:
    return process_time() + os.times().children_user + os.times().children_system


def timed(work: Callable[[], object]) -> Measurement:
    """Processor time, with that of child processes, hardly depends on what else is running."""
    start, used, before = perf_counter(), processor_seconds(), peak_megabytes()
    answer = work()
    peak = max(peak_megabytes(), peak_megabytes(resource.RUSAGE_CHILDREN))
    return {
        "seconds": processor_seconds() - used,
        "clock": perf_counter() - start,
        "answer": answer,
        "megabytes": peak - before,
    }


def main(measurements: dict[str, Any]) -> None:
    # Start-up: Sage and GAP load parts of themselves on first use. No measurement uses these loops.
    classify([*loops.groups(12), loops.Hadamard(8, 2)], algorithm="bliss")
    print(json.dumps(measurements[sys.argv[1]](*sys.argv[2:])))


def scrambled(matrix: SignArray, seed: int) -> SignArray:
    source, n = np.random.default_rng(seed), int(matrix.order())
    signs = matrix.numpy() * source.choice([1, -1], n) * source.choice([1, -1], (n, 1))
    return SignArray(signs[source.permutation(n)][:, source.permutation(n)])
