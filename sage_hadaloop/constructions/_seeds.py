"""
What the package's own searches took long to find. ``make seeds`` finds it again.

Whatever is built from a seed is checked from its definition.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support._files import write_atomically
from .._support._parallel import Runner
from .._support._shipped import read_json
from .._support._types import Array, Json
from . import _cube_search
from ._williamson_search import williamson_sequences

_PATH = Path(__file__).with_name("seeds.json")
_WILLIAMSON = {39: 1, 43: 6}  # lengths, each with the multiplier to search under
MAX_QUICK_WILLIAMSON, MAX_SEARCHED_CUBE = 31, 256
_CUBE_ATTEMPTS = range(2000)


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


def cube_seed(order: int) -> _cube_search.Seed | None:
    if (found := _shipped()["cubes"].get(str(order))) is None:
        return None
    return _cube_search.Seed(order, found["attempt"], found["moves"], _unpacked(found["signs"]))


def _cube_entry(order: int) -> Json:
    seed = _cube_search.first_seed(order, _CUBE_ATTEMPTS)
    return seed and {"attempt": seed.attempt, "moves": seed.moves, "signs": _packed(seed.signs)}


def orders_to_search() -> list[int]:
    """Return the orders 2 mod 4 that neither Paley's cubes nor Yang's have."""
    orders = range(6, MAX_SEARCHED_CUBE + 1, 4)
    return [n for n in orders if not ZZ(n - 1).is_prime_power() and 3**5 % (n // 2)]


def write_seeds() -> None:
    quadruples = {t: williamson_sequences(t, multiplier) for t, multiplier in _WILLIAMSON.items()}
    orders = orders_to_search()
    cubes = Runner().run(_cube_entry, orders, [float(n) for n in orders], "cubes")
    content = {
        "williamson": {t: _packed(found) for t, found in quadruples.items() if found is not None},
        "cubes": {n: entry for n, entry in zip(orders, cubes) if entry},
    }
    write_atomically(_PATH, json.dumps(content).replace('}, "', '},\n"') + "\n")
