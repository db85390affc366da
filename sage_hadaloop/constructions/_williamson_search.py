"""Finds symmetric sequences of odd length whose periodic autocorrelations cancel."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from .._support._components import components
from .._support._types import Array

_PAIRS_AT_ONCE = 2**18


def _candidates(t: int, multiplier: int) -> tuple[Array, Array]:
    """Return the sequences with a positive sum that no frequency rules out, and their powers."""
    places = np.arange(t)
    orbit = components(t, places, np.array([-places % t, multiplier * places % t]))
    bits = np.arange(2 ** (orbit.max() + 1), dtype=np.int32)[:, None] >> orbit.astype(np.int32) & 1
    sequences = (1 - 2 * bits).astype(np.int8)
    sequences = sequences[sequences.sum(axis=1) > 0]
    powers = (sequences @ np.cos(2 * np.pi / t * np.outer(places, places[: t // 2 + 1]))) ** 2
    possible = powers.max(axis=1) < 4 * t + 0.01
    return sequences[possible], powers[possible].astype(np.float32)


def _pairs(powers: Array, first: Array, second: Array, limit: float) -> Iterator[Array]:
    for chunk in np.array_split(first, 1 + len(first) * len(second) // _PAIRS_AT_ONCE):
        largest = np.zeros((len(chunk), len(second)), dtype=np.float32)
        for frequency in powers.T:
            np.maximum(largest, frequency[chunk, None] + frequency[second], out=largest)
        i, j = np.nonzero(largest < limit)
        yield np.column_stack([chunk[i], second[j]])


def williamson_sequences(t: int, multiplier: int = 1) -> Array | None:
    """Return the first quadruple that is fixed by the multiplier, or ``None`` if there is none."""
    sequences, powers = _candidates(t, multiplier)
    shifts = range(1, t // 2 + 1)
    autocorrelations = np.array(
        [(sequences * np.roll(sequences, s, 1)).sum(axis=1) for s in shifts], dtype=np.int64
    )
    # A linear hash. A collision is caught by the exact test below.
    hashes = np.array(
        [pow(1009, s, 2**55 - 55) for s in shifts], dtype=np.int64
    ) @ autocorrelations.reshape(len(shifts), len(sequences))
    sums = sequences.sum(axis=1)
    for chosen in combinations_with_replacement(np.unique(sums).tolist(), 4):
        if sum(x * x for x in chosen) != 4 * t:
            continue
        a, b, c, d = (np.flatnonzero(sums == x) for x in chosen)
        left, right = (
            np.vstack(list(_pairs(powers, *side, 4 * t + 0.01))) for side in ((a, d), (b, c))
        )
        _, i, j = np.intersect1d(
            hashes[left].sum(axis=1), -hashes[right].sum(axis=1), return_indices=True
        )
        for four in sorted(np.hstack([left[i], right[j]]).tolist()):
            if t == 1 or not autocorrelations[:, four].sum(axis=1).any():
                return sequences[four]
    return None
