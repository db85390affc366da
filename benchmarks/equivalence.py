"""Measurements of equivalence, beside Traces and beside bliss alone."""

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
from itertools import product
from pathlib import Path

import hard_matrices
import numpy as np
from sage.all import is_prime_power
from timing import Measurement, main, peak_megabytes, scrambled, timed

from sage_hadaloop import (
    LimitError,
    SignArray,
    arrays,
    classify,
    cocyclic_loops,
    hadamard_cocycle,
    hadamard_matrices,
    read_arrays,
)
from sage_hadaloop._support._deadline import Deadline
from sage_hadaloop._support._types import Array

PATIENCE = 5  # seconds, after which Traces and bliss are stopped
SEEDS, HUNTED, COMPARED = 5, 200, 6
TASKS = "group", "form", "certificate", "inequivalent", "classify"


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


def copies(task: str, pair: tuple[SignArray, SignArray]) -> tuple[SignArray, SignArray]:
    return scrambled(pair[0], 1), scrambled(pair[task == "inequivalent"], 2)


def ours(task: str, pair: tuple[SignArray, SignArray], algorithm: str | None = None) -> Measurement:
    H, other = copies(task, pair)
    tasks = {
        "form": lambda: bool(H.canonical_form(algorithm=algorithm)),
        "group": lambda: f"{Decimal(int(H.automorphism_group(algorithm=algorithm).order())):.5e}",
        "classify": lambda: len(classify([H, other], algorithm=algorithm, workers=1)),
    }
    work = tasks.get(task, lambda: H.is_equivalent(other, False, True, algorithm)[0])

    def patiently() -> object:
        # Under a deadline bliss runs in a child process, whose start would distort short times.
        is_stopped = algorithm == "bliss" and H.order() > 64
        try:
            with Deadline(PATIENCE if is_stopped else None).enforced():
                return work()
        except TimeoutError:
            return "stopped"
        except LimitError:
            return "refused"

    return timed(patiently)


def alone(task: str, family: str, order: str, algorithm: str | None = None) -> Measurement:
    return ours(task, example(family, int(order)), algorithm)


def mckay_graph(matrix: SignArray) -> str:
    n, signs = int(matrix.order()), matrix.numpy()
    signed = np.block([[signs, -signs], [-signs, signs]])
    rows = (" ".join(map(str, 2 * n + np.flatnonzero(row > 0))) for row in signed)
    return f"n={4 * n} g {';'.join(rows)}. f=[0:{2 * n - 1}|{2 * n}:{4 * n - 1}] "


def traces(task: str, pair: tuple[SignArray, SignArray]) -> Measurement:
    """Its time includes reading the graph, but not writing it."""
    first, second = map(mckay_graph, copies(task, pair))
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


def warm_up() -> None:
    """Sage and GAP load parts of themselves on first use."""
    for task, algorithm in product(("group", "form"), (None, "bliss")):
        ours(task, example("Paley", 20), algorithm)


def beside_traces(family: str, order: str) -> Measurement:
    """Once Traces has been stopped, its longer tasks are not tried."""
    found: Measurement = {}
    pair = example(family, int(order))
    warm_up()
    for task in TASKS[: 3 if operator.is_(*pair) else 4]:
        stopped = [sides[0] for sides in found.values() if sides[0]["answer"] == "stopped"]
        found[task] = [stopped[0] if stopped else traces(task, pair), ours(task, pair)]
    return found


def hard(family: str, order: str) -> Measurement:
    """For each task, take the slowest of some seeds and their transposes. The peers get that matrix."""
    n, name = int(order), family.replace("-", " ")
    members = [SignArray(hard_matrices.member(name, n, seed)) for seed in range(SEEDS)]
    members += [H.T for H in members]
    # One switching gives a single class, so there the partner has three.
    stranger = SignArray(hard_matrices.member(name.replace("1", "3"), n, SEEDS))
    found: Measurement = {}
    warm_up()
    for task in TASKS if n <= 256 else ("group", "certificate"):
        times = [ours(task, (H, stranger)) for H in members]
        slowest = max(range(len(members)), key=lambda k: times[k]["seconds"])
        pair, found[task] = (members[slowest], stranger), {"ours": times[slowest]}
        if n <= 256:
            found[task]["bliss"] = ours(task, pair, "bliss")
        if n == 256 and task in ("group", "certificate"):
            found[task]["Traces"] = traces(task, pair)
    return found


def hunt(most: str) -> Measurement:
    """Time seeded products, doublings and switchings. bliss gets those on which we are slowest."""
    warm_up()
    recipes = [hard_matrices.composed(seed, int(most)) for seed in range(HUNTED)]
    recipes += [hard_matrices.block_product(seed, int(most)) for seed in range(HUNTED // 4)]
    pairs = [(SignArray(signs),) * 2 for _, signs in recipes]
    found = []
    for task in ("group", "form", "certificate"):
        times = [ours(task, pair) for pair in pairs]
        scaled = [time["seconds"] / len(signs) ** 2 for time, (_, signs) in zip(times, recipes)]
        for k in np.argsort(scaled)[-COMPARED:].tolist():
            title = f"Order {len(recipes[k][1])}, seed {k}, {task} ({recipes[k][0]})"
            found.append([title, ours(task, pairs[k], "bliss"), ours(task, pairs[k])])
    return {"worst": min(found, key=lambda row: row[1]["seconds"] / row[2]["seconds"])}


def many(order: int, count: int) -> Iterator[SignArray]:
    """Yield scrambled matrices. At order 32 nearly all are inequivalent, as in the known list."""
    source, known = np.random.default_rng(0), hadamard_matrices(order if order == 28 else 16)
    for k in range(count):
        H = known[source.integers(len(known))]
        if order == 32:
            A, B = (scrambled(known[source.integers(5)], 2 * k + i).numpy("int8") for i in (0, 1))
            H = switch_twins(np.block([[A, B], [A, -B]]), source.permutation(16)[:4])
        yield scrambled(H, k)


def sorting(order: str, count: str, algorithm: str | None = None) -> Measurement:
    given = list(many(int(order), int(count)))

    def work() -> str:
        positions = [c.positions() for c in classify(given, algorithm=algorithm, workers=1)]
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
