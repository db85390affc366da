"""Reads the sequences of signs that constructions take."""

from collections.abc import Iterable, Iterator

import numpy as np

from .._support._types import Array, SageElement
from ..hadamard._entries import two_valued
from ..loop._sage_groups import check_order

Signs = str | Iterable[SageElement]


def _bits(signs: Signs) -> Array:
    """Read a sequence, or the first row of a circulant matrix."""
    bits = two_valued(list(signs) if isinstance(signs, Iterator) else signs, 1, -1)
    if bits.ndim == 2 and all((np.roll(bits[0], i) == row).all() for i, row in enumerate(bits)):
        return bits[0]
    if bits.ndim > 1:
        raise ValueError("expected a sequence of signs, or a circulant matrix")
    return bits


def sequences_of(*given: Signs, for_a_loop: bool = True) -> Array:
    rows = list(map(_bits, given))
    if len(set(map(len, rows))) > 1:
        raise ValueError(
            f"the sequences must have one length, not {', '.join(str(len(r)) for r in rows)}"
        )
    if for_a_loop:
        check_order(len(rows) * len(rows[0]))
    return np.array(rows)
