"""What the kernel is given: bits packed into words, and affine maps on those words."""

from typing import NamedTuple

import numpy as np

from .._support._arguments import Array


class Problem(NamedTuple):
    """Find the words whose ``rows`` each have half of their ``width`` bits set."""

    rows: Array
    width: int
    shifts: Array  # a whole group of symmetries, normal in the group of all
    moves: Array  # generators of the other symmetries


def pack(bits: Array) -> Array:
    """Return the last axis as a word, with its first entry as the lowest bit."""
    places = np.arange(bits.shape[-1], dtype=np.uint64)
    return (bits.astype(np.uint64) << places).sum(axis=-1, dtype=np.uint64)


def unpack(words: object, width: int) -> Array:
    places = np.arange(width, dtype=np.uint64)
    return (np.asarray(words, dtype=np.uint64)[..., None] >> places & np.uint64(1)).astype(np.int8)


def affine_maps(images: Array, offsets: Array) -> Array:
    """Return the kernel's form of maps, from the words ``images[map, bit]`` and ``offsets[map]``."""
    return np.ascontiguousarray(np.column_stack([images, offsets]), dtype=np.uint64)


def substitutions(permutations: Array, offsets: Array, reduced_units: Array) -> Array:
    """Return the maps f → f∘π + offset, followed by the reduction given on the unit vectors."""
    shifted = np.bitwise_xor.reduce(reduced_units * offsets.astype(np.uint64), axis=1)
    return affine_maps(reduced_units[np.argsort(permutations, axis=1)], shifted)


def without_symmetry(rows: Array, width: int) -> Problem:
    identity = affine_maps(pack(np.eye(rows.shape[1] - 1))[None], np.zeros(1, dtype=np.uint64))
    return Problem(rows, width, identity, identity[:0])


def span(words: Array) -> Array:
    """Return all sums of the words; bit i of a position says whether word i is in the sum."""
    sums = np.zeros(1, dtype=np.uint64)
    for word in words:
        sums = np.concatenate([sums, sums ^ word])
    return sums
