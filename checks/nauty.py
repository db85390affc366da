"""Labels the paper's graph of an array with Traces, from the nauty package. It uses nothing of ours."""

import hashlib
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


def edges_of(signs: NDArray[np.int8]) -> NDArray[np.int64]:
    """
    Return pairs of vertices, the larger one first. Each section has a vertex for either sign.

    A choice of signed sections, one along each axis, counts if its signs multiply to their common
    entry. In a matrix that is an edge, and in a higher array it is a vertex joined to those sections.
    """
    n, d = len(signs), signs.ndim
    choices = np.array(list(product((0, 1), repeat=d)))
    place, choice = np.nonzero(choices.sum(axis=1) % 2 == (signs.reshape(-1, 1) < 0))
    sections = 2 * (np.transpose(np.unravel_index(place, signs.shape)) + n * np.arange(d))
    sections += choices[choice]
    if d == 2:
        return sections[:, ::-1]
    return np.column_stack([2 * n * d + np.arange(len(place)).repeat(d), sections.ravel()])


def sparse6(edges: NDArray[np.int64]) -> bytes:
    """Each run of edges with one larger vertex starts by naming that vertex."""
    larger, smaller = edges[np.argsort(edges[:, 0], kind="stable")].T
    count, starts = int(larger[-1]) + 1, np.flatnonzero(np.diff(larger, prepend=0))
    words = np.insert(smaller, starts, larger[starts])
    bits = (words[:, None] >> np.arange((count - 1).bit_length(), -1, -1) & 1).ravel()
    padded = np.pad(bits, (0, -len(bits) % 6), constant_values=1)
    digits = (padded.reshape(-1, 6) @ (32 >> np.arange(6))).astype(np.uint8)
    size = [count] if count < 63 else [63, count >> 12, count >> 6 & 63, count & 63]
    return b":" + bytes(63 + x for x in size) + (digits + 63).tobytes() + b"\n"


def nauty_forms(arrays: list[NDArray[np.int8]]) -> list[str]:
    """Return a digest of each canonical graph. The arrays have one shape, and each axis is a colour."""
    bundled = (Path(folder) / "sage_wheels" / "bin" for folder in sys.path)
    labelg = shutil.which("labelg", path=":".join(map(str, bundled))) or "labelg"
    colours = "".join(2 * side * "abcd"[axis] for axis, side in enumerate(arrays[0].shape))
    graphs = b"".join(sparse6(edges_of(signs)) for signs in arrays)
    command = [labelg, "-q", "-t", "-f" + colours]
    labelled = subprocess.run(command, input=graphs, capture_output=True, check=True).stdout
    return [hashlib.sha256(line).hexdigest() for line in labelled.splitlines()]
