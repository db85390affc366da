"""
The classes of H² that the constructions from smaller groups try.

They form an affine space. A class has a position in it, and a set of classes is an array of Booleans.
Anything linear, such as a restriction, is computed for all classes at once from the rows of the space.
"""

from typing import NamedTuple

import numpy as np

from .._support._packing import pack, unpack
from .._support._types import Array
from ..cohomology._gf2 import echelon, flat
from ..search._affine_maps import span
from ..search._one_class import Classes
from ..search._parity import restricted

_MOST_BITS = 14


class Solution(NamedTuple):
    """A class, and an f for which ψ + δf is Hadamard on some subgroup."""

    position: int
    f: Array
    factors: tuple[str, ...]


def promising_classes(table: Array) -> Array:
    """Return the rows of the space: an offset and a basis. There are none if parity leaves no class."""
    n, basis = len(table), Classes(table).basis
    rows = np.vstack([np.zeros((1, n * n), dtype=np.int8), flat(basis)])
    parities = echelon(np.vstack([basis.sum(axis=2)[:, 1:] & 1, np.full(n - 1, n // 2 & 1)]).T)
    if (left := restricted(rows, parities) if len(parities) else rows) is None:
        return basis[:0]
    # An involution with ψ(a, a) = 1 is a factor by itself. Those that are no squares come first.
    for a in sorted(np.flatnonzero(table.diagonal() == 0), key=lambda a: a in table.diagonal()):
        if len(left) > _MOST_BITS + 1 and (values := left[:, a * n + a])[1:].any():
            left = np.asarray(restricted(left, np.r_[values[1:], values[0] ^ 1][None]))
    return left[: _MOST_BITS + 1].reshape(-1, n, n)


def cocycle_at(space: Array, position: int) -> Array:
    return np.bitwise_xor.reduce(space[unpack(np.array([2 * position + 1]), len(space)) == 1])


def where_zero(values: Array) -> Array:
    """Return the classes at which some linear functions vanish, from their values on the rows."""
    words = pack(flat(values))
    return (span(words[1:]) == words[0]).all(axis=1)


def numbers_in(classes: Classes, values: Array) -> Array:
    """Return the number that each class gets in a smaller group, from the images of the rows."""
    words = classes.numbers(values)
    return (span(words[1:]) ^ words[0])[:, 0].astype(np.intp)


def one_of_each(numbers: Array, wanted: Array) -> list[tuple[int, int]]:
    """Return each number that the wanted classes have, with the position of one of them."""
    distinct, first = np.unique(numbers[wanted], return_index=True)
    return list(zip(distinct.tolist(), np.flatnonzero(wanted)[first].tolist()))
