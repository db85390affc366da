"""Measurements of equivalence, beside Traces. They also run under release 1.2.0."""

import hashlib
import operator
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np
from sage.all import is_prime_power
from timing import Measurement, main, peak_megabytes, scrambled, timed

from sage_hadaloop import (
    SignArray,
    arrays,
    classify,
    cocyclic_loops,
    hadamard_cocycle,
    hadamard_matrices,
    read_arrays,
)

Array = np.ndarray  # this file also runs against release 1.2.0, so it imports nothing private
PATIENCE = 20  # seconds, for Traces


def switch_twins(signs: Array, pairs: Array) -> SignArray:
    """In a matrix [[A, B], [A, -B]], two rows and their twins are a closed quadruple. Switch some."""
    for pair in pairs.reshape(-1, 2):
        rows = signs[quadruple := [*pair, *(pair + len(signs) // 2)]]
        signs[quadruple] = np.where((rows[0] == rows[1]) & (rows[0] == rows[2]), -rows, rows)
    return SignArray(signs)


def switched(half: SignArray, switches: int, seed: int) -> SignArray:
    rows = np.random.default_rng(seed).permutation(int(half.order()))[: 2 * switches]
    return switch_twins(np.kron(np.int8([[1, 1], [1, -1]]), half.numpy("int8")), rows)


@cache
def example(family: str, n: int) -> tuple[SignArray, SignArray]:
    """Return a matrix, and one that is not equivalent to it."""
    if family == "Paley":
        # An order that only his second construction reaches has no such partner.
        second = arrays.paley(n // 2 - 1)
        return (arrays.paley(n - 1), second) if is_prime_power(n - 1) else (second, second)
    if family == "Sylvester":
        return arrays.sylvester(n), switched(arrays.sylvester(n // 2), 1, 0)
    if family == "Switched":
        half = switched(arrays.hadamard(n // 4), n // 10, 0).T
        return switched(half, n // 5, 1), switched(half, n // 5, 2)
    if family == "Kronecker":
        H = switched(arrays.hadamard(n // 2), 0, 0)
    else:
        H = hadamard_cocycle(n).signs() if family == "Williamson" else arrays.hadamard(n)
    return H, H.T


def copies(task: str, family: str, order: str) -> tuple[SignArray, SignArray]:
    H, other = example(family, int(order))
    return scrambled(H, 1), scrambled(other if task == "inequivalent" else H, 2)


def ours(task: str, family: str, order: str) -> Measurement:
    H, other = copies(task, family, order)

    def form() -> object:
        try:
            return bool(H.canonical_form())
        except ValueError:
            return "refused"

    tasks = {"form": form, "group": lambda: f"{Decimal(int(H.automorphism_group().order())):.5e}"}
    return timed(tasks.get(task, lambda: H.is_equivalent(other, certificate=True)[0]))


def mckay_graph(matrix: SignArray) -> str:
    n, signs = int(matrix.order()), matrix.numpy()
    signed = np.block([[signs, -signs], [-signs, signs]])
    rows = (" ".join(map(str, 2 * n + np.flatnonzero(row > 0))) for row in signed)
    return f"n={4 * n} g {';'.join(rows)}. f=[0:{2 * n - 1}|{2 * n}:{4 * n - 1}] "


def traces(task: str, family: str, order: str) -> Measurement:
    """Its time includes reading the graph, but not writing it."""
    first, second = map(mckay_graph, copies(task, family, order))
    scripts = {
        "form": f"{first}c x",
        "group": f"{first}x",
    }
    bundled = ":".join(str(Path(folder) / "sage_wheels" / "bin") for folder in sys.path)
    program = shutil.which("dreadnaut", path=bundled) or "dreadnaut"

    def work() -> object:
        try:
            script = f"At -a -m {scripts.get(task, f'{first}c x @ {second}x ##')} q\n"
            text = subprocess.check_output([program], input=script, text=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return "stopped"
        size = re.search(r"grpsize=([\d.e]+)", text)[1]
        return {"form": True, "group": f"{Decimal(size):.5e}"}.get(task, "identical" in text)

    return timed(work)


def beside_traces(family: str, order: str) -> Measurement:
    """Once Traces has been stopped, its longer tasks are not tried."""
    found: Measurement = {}
    arrays.paley(19).automorphism_group().order()  # GAP loads parts of itself on first use
    for task in ("group", "form", "certificate", "inequivalent"):
        if task == "inequivalent" and operator.is_(*example(family, int(order))):
            break
        stopped = [sides[0] for sides in found.values() if sides[0]["answer"] == "stopped"]
        found[task] = [
            stopped[0] if stopped else traces(task, family, order),
            ours(task, family, order),
        ]
    return found


def many(order: int, count: int) -> Iterator[SignArray]:
    """Yield scrambled matrices. At order 32 nearly all are inequivalent, as in the known list."""
    source, known = np.random.default_rng(0), hadamard_matrices(order if order == 28 else 16)
    for k in range(count):
        H = known[source.integers(len(known))]
        if order == 32:
            A, B = (scrambled(known[source.integers(5)], 2 * k + i).numpy("int8") for i in (0, 1))
            H = switch_twins(np.block([[A, B], [A, -B]]), source.permutation(16)[:4])
        yield scrambled(H, k)


def sorting(order: str, count: str) -> Measurement:
    given = list(many(int(order), int(count)))

    def work() -> str:
        positions = [c.positions() for c in classify(given, workers=1)]
        return (
            f"{len(positions)} classes, {hashlib.sha256(repr(positions).encode()).hexdigest()[:12]}"
        )

    return timed(work)


def sorting_a_file(count: str) -> Measurement:
    """The memory is the whole peak, with Sage."""
    with tempfile.NamedTemporaryFile("w", suffix=".hex") as file:
        for H in many(32, int(count)):
            file.write(np.packbits(H.numpy("int8") > 0).tobytes().hex(" ", 4) + "\n")
        file.flush()
        found = timed(lambda: len(classify(read_arrays(file.name, lazy=True))))
    return found | {"megabytes": peak_megabytes()}


def groups_of_paley(order: str) -> Measurement:
    H = scrambled(arrays.paley(int(order) - 1), 1)
    return timed(lambda: list(map(repr, cocyclic_loops(H, groups_only=True, workers=1))))


if __name__ == "__main__":
    main(globals())
