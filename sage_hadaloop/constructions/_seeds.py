"""
What the package's own searches took long to find. ``make seeds`` finds it again.

Whatever is built from a seed is checked from its definition.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np

from .._support._files import write_atomically
from .._support._shipped import read_json
from .._support._types import Array, Json
from ._williamson_search import williamson_sequences

_PATH = Path(__file__).with_name("seeds.json")
_WILLIAMSON = {39: 1, 43: 6}  # lengths, each with the multiplier to search under
MAX_QUICK_WILLIAMSON = 31


def _packed(signs: Array) -> str:
    return np.packbits(signs < 0).tobytes().hex()


def _unpacked(text: str) -> Array:
    return 1 - 2 * np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8)).astype(np.int8)


@cache
def _shipped() -> Json:
    return read_json(_PATH, 1)


@cache
def williamson_quadruple(t: int) -> Array | None:
    """Return symmetric sequences of an odd length, if they ship or are found at once."""
    if text := _shipped()["williamson"].get(str(t)):
        return _unpacked(text)[: 4 * t].reshape(4, t)
    return williamson_sequences(t) if t % 2 and t <= MAX_QUICK_WILLIAMSON else None


def write_seeds() -> None:
    quadruples = {t: williamson_sequences(t, multiplier) for t, multiplier in _WILLIAMSON.items()}
    packed = {t: _packed(found) for t, found in quadruples.items() if found is not None}
    write_atomically(_PATH, json.dumps({"williamson": packed}) + "\n")
