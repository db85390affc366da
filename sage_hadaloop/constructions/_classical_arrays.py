"""The arrays of Sylvester and Paley, component products, and developments of perfect arrays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import SupportsIndex

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from .._support._arguments import array_dimension, checked, integer
from .._support._limits import check_size
from .._support._types import Array, SageElement, SageParent
from ..hadamard._diagram import Diagram
from ..hadamard._interface import array_of, array_of_signs, entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray


def odd_field(q: int) -> SageParent:
    if q < 3 or q % 2 == 0 or not ZZ(q).is_prime_power():
        raise ValueError(f"q must be an odd prime power, not {q}")
    return GF(q, "z")


def differences(elements: Sequence[SageElement]) -> Array:
    """Return the table of x - y, as positions in a list of all elements of a field."""
    field = elements[0].parent()
    p, degree = int(field.characteristic()), int(field.degree())
    digits = np.array([list(map(int, x.polynomial().padded_list(degree))) for x in elements])
    places = p ** np.arange(degree)
    positions = np.argsort(digits @ places)
    return np.array([positions[(x - digits) % p @ places] for x in digits])


def _character_of_differences(q: SupportsIndex, dimension: int) -> Array:
    """Return χ(x - y) for the elements x, y of GF(q)."""
    q = integer(q, "q")
    check_size((q + 1) * (2 if dimension == 2 and q % 4 == 1 else 1), dimension)
    elements = list(odd_field(q))
    squares = {x * x for x in elements}
    character = np.array([bool(x) * (1 if x in squares else -1) for x in elements], dtype=np.int8)
    return character[differences(elements)]


def sylvester(order: SupportsIndex) -> SignArray:
    r"""
    Return Sylvester's Hadamard matrix, whose order is a power of 2.

    INPUT:

    - ``order`` -- a power of 2

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: print(arrays.sylvester(4).str())
        ++++
        +-+-
        ++--
        +--+
    """
    n = integer(order, "the order", 1)
    if n & (n - 1):
        raise ValueError(f"the order must be a power of 2, not {n}")
    check_size(n, 2)
    factors = [np.array([[1, 1], [1, -1]], dtype=np.int8)] * (n.bit_length() - 1)
    return SignArray(reduce(np.kron, factors, np.ones((1, 1), dtype=np.int8)))


def paley(q: SupportsIndex) -> SignArray:
    r"""
    Return Paley's Hadamard matrix for an odd prime power `q`.

    Its order is `q + 1` if `q \equiv 3 \pmod 4`, and `2(q + 1)` otherwise.

    INPUT:

    - ``q`` -- an odd prime power

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: [(H.order(), H.is_hadamard()) for H in map(arrays.paley, (27, 13))]
        [(28, True), (28, True)]
    """
    conference = np.pad(_character_of_differences(q, 2), (1, 0), constant_values=1)
    conference[0, 0] = 0
    identity = np.eye(len(conference), dtype=np.int8)
    if len(conference) % 4 == 0:
        conference[1:, 0] = -1
        return SignArray(conference + identity)
    plus, minus = conference + identity, conference - identity
    return SignArray(np.block([[plus, minus], [minus, -plus]]))


def paley_cube(q: SupportsIndex) -> SignArray:
    r"""
    Return the Paley cube of Krčadinac, Pavčević and Tabak, of order `q + 1`.

    It is Hadamard for every odd prime power `q`, and proper if `q \equiv 3 \pmod 4`. The last index
    is the point at infinity.

    INPUT:

    - ``q`` -- an odd prime power

    REFERENCES: [KPT2023]_

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: [(q, A.is_hadamard(), A.is_proper()) for q in (9, 27) for A in [arrays.paley_cube(q)]]
        [(9, True, False), (27, True, True)]
    """
    chi = _character_of_differences(q, 3)
    n = len(chi) + 1
    cube = np.ones((n, n, n), dtype=np.int8)
    for x, row in enumerate(chi):
        cube[x, :-1, :-1] = row[:, None] * chi * chi[:, x] | 1  # that turns 0 into 1
    cube[-1, :-1, :-1], cube[:-1, -1, :-1], cube[:-1, :-1, -1] = chi.T | 1, chi | 1, chi.T | 1
    cube[np.diag_indices(n, 3)] = -1
    return array_of_signs(cube)


@checked
def component_product(H: ArrayLike, d: SupportsIndex) -> SignArray:
    r"""
    Return the array with entries `\prod_{r < s} H[i_r, i_s]`.

    It is a proper Hadamard array when `H` is a Hadamard matrix.

    INPUT:

    - ``H`` -- a Hadamard matrix, as anything that :class:`SignArray` accepts
    - ``d`` -- the dimension of the array, at least 2

    REFERENCES: [Yan1986]_, [deL1987]_

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: arrays.component_product(arrays.paley(11), 4).is_proper()
        True
    """
    H, d = SignArray(H), array_dimension(d)
    if H.dimension() != 2:
        raise ValueError(f"the component product needs a matrix, not dimension {H.dimension()}")
    check_size(order_of(H), d)
    product = np.ones((order_of(H),) * d, dtype=np.int8)
    for axes in combinations(range(d), 2):
        product *= np.expand_dims(entries_of(H), [k for k in range(d) if k not in axes])
    return array_of_signs(product)


@checked
def from_perfect_binary_array(array: Array | Sequence[object], d: SupportsIndex = 3) -> SignArray:
    r"""
    Return the Hadamard array of dimension `d` that a perfect binary array develops.

    A perfect binary array has entries `\pm 1`, and all of its periodic autocorrelations but one are
    zero. There are two constructions.

    - If it has `d - 1 \geq 2` axes of one length `n`, the result is
      `A[i_1 + k, \ldots, i_{d-1} + k]`, of order `n`. It is Hadamard, and usually not proper.
    - Otherwise it is read as a function `f` on a product of cyclic groups, and the result is the
      proper array `f(x_1 + \cdots + x_d)`, whose order is the number of entries.

    INPUT:

    - ``array`` -- nested lists or a numpy array of ±1
    - ``d`` -- (default: 3) the dimension of the array, at least 2

    REFERENCES: [HL1998]_

    EXAMPLES:

    An improper cube of order 6::

        sage: from sage_hadaloop import arrays
        sage: rows = ["-++++-", "+-+++-", "++-++-", "+++-+-", "++++--", "-----+"]
        sage: A = arrays.from_perfect_binary_array([[int(s + "1") for s in row] for row in rows])
        sage: A.order(), A.is_hadamard(), A.is_proper()
        (6, True, False)
        sage: arrays.from_perfect_binary_array([1, 1, 1, -1], 3).is_proper()
        True
    """
    d = array_dimension(d)
    values = np.array(array, dtype=object)
    if not values.size or not values.ndim or any(v not in (1, -1) for v in values.flat):
        raise ValueError("a perfect binary array is a rectangular array of 1 and -1")
    signs = values.astype(np.int8)
    by_shifts = d > 2 and signs.shape == (len(signs),) * (d - 1)
    n = len(signs) if by_shifts else signs.size
    check_size(n, d)
    axes = tuple(range(signs.ndim))
    for shift in list(np.ndindex(signs.shape))[1:]:
        if correlation := int((signs * np.roll(signs, shift, axes)).sum()):
            raise ValueError(f"not perfect: the autocorrelation at {shift} is {correlation}")
    if by_shifts:
        return array_of_signs(np.stack([np.roll(signs, -k, axes) for k in range(n)], axis=-1))
    points = np.indices(signs.shape).reshape(signs.ndim, n)
    sums = np.ravel_multi_index(tuple(points[:, :, None] + points[:, None]), signs.shape, "wrap")
    last = (signs.ravel()[sums] < 0).astype(int)
    return array_of(Diagram([2 * sums[:1], *[2 * sums] * (d - 2), last]))
