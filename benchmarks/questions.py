"""Measurements of the atlas, and of the equivalence of large matrices beside Traces."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
from timing import Measurement, main, peak_megabytes, timed

from sage_hadaloop import SignArray, arrays, atlas, hadamard_cocycle, lookup

PATIENCE = 20  # seconds, for Traces
SAMPLED_CLASSES = 60


def scrambled(matrix: SignArray, seed: int) -> SignArray:
    source, n = np.random.default_rng(seed), int(matrix.order())
    signs = matrix.numpy() * source.choice([1, -1], n) * source.choice([1, -1], (n, 1))
    return SignArray(signs[source.permutation(n)][:, source.permutation(n)])


def atlas_questions(order: str) -> Measurement:
    """Return the seconds of each question. Of several alike, it gives the slowest."""
    n = int(order)
    seconds = {"loading": timed(lambda: len(atlas(n).classes(2)))["seconds"]}
    classes, megabytes = atlas(n).classes(2), peak_megabytes()
    conditions = [
        {"automorphisms": lambda a: a > 10**6, "difference_set": True},
        {"loop": classes[-1].loop()},
        {"self_transposed": False, "cocycles": lambda size: size > 0},
    ]
    seconds["select"] = max(
        timed(lambda c=c: len(classes.select(**c)))["seconds"] for c in conditions
    )
    chosen = [classes[k] for k in Random(0).sample(range(len(classes)), SAMPLED_CLASSES)]
    chosen += classes.select(name=lambda name: name is not None)
    seconds["matrix"] = max(timed(lambda c=c: c.matrix().nrows())["seconds"] for c in chosen)
    given = [scrambled(c.array(), 0) for c in chosen]
    found = [timed(lambda H=H: lookup(H).number()) for H in given]
    if [own["answer"] for own in found] != [c.number() for c in chosen]:
        raise SystemExit("a scrambled matrix was found in another class")
    seconds["lookup"] = max(own["seconds"] for own in found)
    return {"seconds": seconds, "megabytes": megabytes}


def example(family: str, n: int) -> SignArray:
    if family == "Paley":
        return arrays.paley(n - 1)
    if family == "Sylvester":
        return arrays.sylvester(n)
    return hadamard_cocycle(n).signs() if family == "Williamson" else arrays.hadamard(n)


def ours(task: str, family: str, order: str) -> Measurement:
    H, other = (scrambled(example(family, int(order)), seed) for seed in (1, 2))
    tasks = {
        "form": lambda: bool(H.canonical_form()),
        "group": lambda: f"{float(H.automorphism_group().order()):.5e}",
        "certificate": lambda: H.is_equivalent(other, certificate=True)[0],
    }
    return timed(tasks[task])


def mckay_graph(matrix: SignArray) -> str:
    n, signs = int(matrix.order()), matrix.numpy()
    signed = np.block([[signs, -signs], [-signs, signs]])
    rows = (" ".join(map(str, 2 * n + np.flatnonzero(row > 0))) for row in signed)
    return f"n={4 * n} g {';'.join(rows)}. f=[0:{2 * n - 1}|{2 * n}:{4 * n - 1}] "


def traces(task: str, family: str, order: str) -> Measurement:
    """Its time includes reading the graph, but not writing it."""
    first, second = (mckay_graph(scrambled(example(family, int(order)), seed)) for seed in (1, 2))
    scripts = {
        "form": f"{first}c x",
        "group": f"{first}x",
        "certificate": f"{first}c x @ {second}x ##",
    }
    bundled = ":".join(str(Path(folder) / "sage_wheels" / "bin") for folder in sys.path)
    program = shutil.which("dreadnaut", path=bundled) or "dreadnaut"

    def work() -> object:
        try:
            script = f"At -a -m {scripts[task]} q\n"
            text = subprocess.check_output([program], input=script, text=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return "stopped"
        size = re.search(r"grpsize=([\d.e]+)", text)[1]
        return {"form": True, "group": f"{float(size):.5e}", "certificate": "identical" in text}[
            task
        ]

    return timed(work)


def beside_traces(family: str, order: str) -> Measurement:
    """Once Traces has been stopped, its longer tasks are not tried."""
    found: Measurement = {}
    for task in ("group", "form", "certificate"):
        stopped = [own[0] for own in found.values() if own[0]["answer"] == "stopped"]
        found[task] = [
            stopped[0] if stopped else traces(task, family, order),
            ours(task, family, order),
        ]
    return found


if __name__ == "__main__":
    main(globals())
