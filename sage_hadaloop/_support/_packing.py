"""Arrays of bits and of integers as text, for the stored formats."""

import base64

import numpy as np

from ._arguments import Array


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
