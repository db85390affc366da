"""Bits as words for the kernels, and bits and integers as text for the stored formats."""

import base64

import numpy as np

from ._types import Array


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


def encode_bits(matrix: Array) -> str:
    return np.packbits(matrix).tobytes().hex()


def decode_bits(text: str, order: int) -> Array:
    bits = np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=order**2)
    return bits.astype(np.int8).reshape(order, order)


def encode_integers(values: Array) -> str:
    """Return ``width:base64``, with all lowest bytes first, since that compresses well."""
    octets = np.ascontiguousarray(values, dtype="<u8").reshape(-1, 1).view(np.uint8)
    width = max(1, (int(values.max(initial=0)).bit_length() + 7) // 8)
    return f"{width}:{base64.b64encode(octets[:, :width].T.tobytes()).decode()}"


def decode_integers(text: str) -> Array:
    width, _, digits = text.partition(":")
    planes = np.frombuffer(base64.b64decode(digits), np.uint8).reshape(int(width), -1)
    octets = np.zeros((planes.shape[1], 8), dtype=np.uint8)
    octets[:, : len(planes)] = planes.T
    return octets.view("<u8")[:, 0]


def limbs(words: Array, order: int) -> Array:
    """Return flat words as one row for each set of ``order`` bits."""
    return words.reshape(-1, -(-order // 64))
