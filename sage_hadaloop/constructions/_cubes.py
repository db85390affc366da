"""Hadamard arrays of any even order and any dimension."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np
from sage.combinat.matrices.hadamard_matrix import hadamard_matrix
from sage.rings.integer_ring import ZZ

from .._support._arguments import array_dimension, checked, integer
from .._support._limits import (
    MAX_CUBE_ORDER,
    MAX_LOOP_ORDER,
    check_size,
    most_entries,
    within_limit,
)
from .._support._progress import progress
from .._support._types import Array
from ..hadamard._diagram import Diagram
from ..hadamard._interface import array_of, array_of_signs, entries_of
from ..hadamard._sign_array import SignArray
from ._by_order import construction_of, hadamard_cocycle
from ._classical_arrays import component_product, paley_cube, sylvester
from ._cubes_by_products import cube_by_products, is_a_product
from ._cubes_by_sums import cube_by_sums
from ._find_loop_cocycle import complementary_quadruple
from ._goethals_seidel import goethals_seidel_cocycle


def _checked(array: SignArray) -> SignArray:
    if not array.is_hadamard():
        raise ArithmeticError(f"the construction of order {array.order()} is not Hadamard")
    return array


def _turyn_quadruple(t: int) -> Array:
    """Return four arrays on Z₃^t × Z₃^t that together make a perfect array with Z₂ × Z₂."""
    x, y = np.indices((3, 3))
    lines = 1 - 2 * np.array([x == 0, y == 0, x == y, (x + y) % 3 == 0], dtype=np.int8)
    a, b, c, d = -lines[0], *lines[1:]
    four = np.array([-1, 1, 1, 1], dtype=np.int8).reshape(4, 1, 1)
    for _ in range(t):
        halves = [((p + q) // 2, (p - q) // 2) for p, q in (four[:2], four[2:])]
        four = np.array(
            [np.kron(s, u) + np.kron(r, w) for s, r in halves for u, w in ((a, b), (c, d))]
        )
    return four


def yang_cube(t: SupportsIndex) -> SignArray:
    r"""
    Return a Hadamard cube of order `2 \cdot 3^t`, for `t \leq 5`.

    INPUT:

    - ``t`` -- the exponent of 3

    ALGORITHM: Turyn's product of Hadamard difference sets gives a perfect array `a` on `A \times A`,
    for `A = \mathbb{Z}_2 \times \mathbb{Z}_3^t`. The cube is `a(x - z, y - z)`.

    REFERENCES: [Yan2001]_

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: A = arrays.yang_cube(2)
        sage: A.order(), A.is_hadamard(), A.is_proper()
        (18, True, False)
    """
    t = integer(t, "t", 0, 1000)
    check_size(2 * 3**t, 3)
    a, b, c, d = _turyn_quadruple(t)
    sides = (2, *(3,) * t)
    points = np.indices(sides).reshape(t + 1, -1)
    differences = np.ravel_multi_index(tuple(points[:, :, None] - points[:, None]), sides, "wrap")
    square = np.block([[a, b], [c, d]])
    return _checked(array_of_signs(np.array([square[row, differences] for row in differences])))


def _cube(n: int) -> SignArray:
    """Return a cube of any even order. The manual proves that one of these cases applies."""
    if n % 4 and ZZ(n - 1).is_prime_power():
        return _checked(paley_cube(n - 1))
    if ZZ(n // 2).prime_divisors() == [3]:
        return yang_cube(ZZ(n // 2).valuation(3))
    return _checked(array_of_signs(cube_by_products(n) if is_a_product(n) else cube_by_sums(n)))


def _raised(cube: SignArray, d: int) -> SignArray:
    """Return C[x₁ + ⋯ + x_(d-2), y, z], without forming it. Its sections are sums of those of C."""
    n = int(cube.order())
    sums, places = 2 * (np.add.outer(range(n), range(n)) % n), 2 * np.arange(n * n).reshape(n, n)
    layers = [sums[:1], *[sums] * (d - 3), places, entries_of(cube).reshape(n * n, n)]
    return array_of(Diagram(layers, ends_in_signs=True))


def _why_no_matrix(n: int) -> str | None:
    if n % 4 and n > 2:
        return f"a Hadamard matrix has order 1, 2 or a multiple of 4, not {n}"
    if not n & (n - 1) or hadamard_matrix(n, existence=True) is True:
        return None
    if n == 668:
        return (
            "a Hadamard matrix of order 668 is known, but is not part of Sage or of this package. "
            "Read it from a file with read_arrays, and raise it with arrays.component_product"
        )
    return f"Sage has no construction for a Hadamard matrix of order {n}"


def _proper(n: int, d: int) -> SignArray | None:
    """Return a proper array, if a cocycle gives one or it can be formed from a known matrix."""
    if d > 2 and n <= MAX_LOOP_ORDER and construction_of(n):
        return hadamard_cocycle(n).array(d)
    if _why_no_matrix(n):
        return None
    if n**d <= most_entries(d):
        matrix = SignArray(hadamard_matrix(n, check=False)) if n & (n - 1) else sylvester(n)
        return _checked(matrix) if d == 2 else component_product(_checked(matrix), d)
    if n <= MAX_LOOP_ORDER and (sequences := complementary_quadruple(n // 4)) is not None:
        return goethals_seidel_cocycle(*sequences).array(d)
    return None


@checked
def hadamard(n: SupportsIndex, d: SupportsIndex = 2, proper: bool | None = None) -> SignArray:
    r"""
    Return a Hadamard array of order `n` and dimension `d`.

    From dimension 3 on it covers every even order up to 1024. The array is proper if 4 divides
    `n \leq 256`, and in dimension 3 whenever Sage has a Hadamard matrix of order `n`. Each result is
    checked, or is built by a theorem from a checked matrix or cube.

    INPUT:

    - ``n`` -- the order; also ``order=``
    - ``d`` -- (default: 2) the :ref:`dimension <default-dimension>`; also ``dimension=``
    - ``proper`` -- (optional) if ``True``, give a proper array or else a ``ValueError`` that says why
      not. Otherwise the array is proper where it can be.

    ALGORITHM: Sage's ``hadamard_matrix`` in dimension 2. A proper array is that of a cocycle or
    loop-cocycle, or a component product. Otherwise it takes the cube `C` of Paley, of Yang, or of
    :doc:`/cubes`, and then `C[x_1 + \cdots + x_{d-2}, y, z]`.

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: [(A.is_hadamard(), A.is_proper()) for A in (arrays.hadamard(70, 3), arrays.hadamard(20, 9))]
        [(True, False), (True, True)]
        sage: arrays.hadamard(6)
        Traceback (most recent call last):
        ...
        ValueError: a Hadamard matrix has order 1, 2 or a multiple of 4, not 6; try dimension 3
        sage: arrays.hadamard(6, 3, proper=True)
        Traceback (most recent call last):
        ...
        ValueError: the planes of a proper array are Hadamard matrices, and a Hadamard matrix has ...
    """
    n, d = integer(n, "the order", 1), array_dimension(d)
    if n % 2 and n > 1:
        raise ValueError(
            f"no Hadamard array has the odd order {n}: the inner product of two sections "
            f"is a sum of an odd number of signs"
        )
    if d == 2:
        check_size(n, d)
    else:
        within_limit(n, MAX_CUBE_ORDER, "a side of the array", "entries")
    with progress("building the array"):
        if (found := _proper(n, d)) is not None:
            return found
        if d == 2:
            raise ValueError(f"{_why_no_matrix(n)}{'; try dimension 3' if n % 4 else ''}")
        if proper and (reason := _why_no_matrix(n)):
            raise ValueError(f"the planes of a proper array are Hadamard matrices, and {reason}")
        if proper:
            within_limit(
                n**d, most_entries(d), "a proper array must be formed at this order, and", "entries"
            )
        return _cube(n) if d == 3 else _raised(_cube(n), d)
