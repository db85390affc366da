"""What the kernel is given: bits packed into words, and affine maps on those words."""

import math
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array

DEFAULT_MEMORY = 2 * 2**30


class Problem(NamedTuple):
    """Find the words whose ``rows`` each have half of their ``width`` bits set."""

    rows: Array
    width: int
    shifts: Array  # a whole group of symmetries, normal in the group of all
    moves: Array  # the other symmetries: generators, or the layers of a stabilizer chain
    layers: tuple[int, ...] = ()  # their lengths


class Settings(NamedTuple):
    """How one call of the kernel runs."""

    memory: int = DEFAULT_MEMORY
    part: int = 0
    parts: int = 1
    isa: str | None = None
    first_only: bool = False  # then the result is any one solution
    seconds: float = math.inf  # after which it raises TimeoutError


def pack(bits: Array) -> Array:
    """Return the last axis as limbs of 64 bits, with its first entry as the lowest bit."""
    limbs = max(1, -(-bits.shape[-1] // 64))
    packed = np.zeros((*bits.shape[:-1], 8 * limbs), dtype=np.uint8)
    used = np.packbits(bits.astype(np.uint8), axis=-1, bitorder="little")
    packed[..., : used.shape[-1]] = used
    return packed.view("<u8")


def unpack(words: Array, width: int) -> Array:
    octets = np.ascontiguousarray(words, dtype="<u8").view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=width, bitorder="little").view(np.int8)


def affine_maps(images: Array, offsets: Array) -> Array:
    """Return the kernel's form of maps, from the bits ``images[map, bit]`` and ``offsets[map]``."""
    return pack(np.concatenate([images, offsets[:, None]], axis=1))


def substitutions(permutations: Array, offsets: Array, reduced_units: Array) -> Array:
    """Return the maps f → f∘π + offset, followed by the reduction given on the unit vectors."""
    units = pack(reduced_units)
    shifted = np.bitwise_xor.reduce(units * offsets.astype(np.uint64)[..., None], axis=1)
    return np.concatenate([units[np.argsort(permutations, axis=1)], shifted[:, None]], axis=1)


def without_symmetry(rows: Array, width: int) -> Problem:
    bits = rows.shape[1] - 1
    identity = affine_maps(np.eye(bits, max(bits, width))[None], np.zeros((1, max(bits, width))))
    return Problem(rows, width, identity, identity[:0])


def span(words: Array) -> Array:
    """Return all sums of the words; bit i of a position says whether word i is in the sum."""
    sums = np.zeros((1, words.shape[1]), dtype=np.uint64)
    for word in words:
        sums = np.concatenate([sums, sums ^ word])
    return sums
