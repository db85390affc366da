"""
Cubes of every order that 4 or 6 divides, and of twice a prime power: part B of the manual's proof.

In the tables, ±a stands for plus or minus the cube number a of a family, counted from 1.
"""

from collections.abc import Sequence

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support._types import Array
from ._classical_arrays import differences, odd_field

# A row makes one cube. It has D, P, U + V, U - V, and then the G's.
FROM_SEVEN = (
    (-1, 4, -2, -4, 2, -2, -4, -3),
    (-2, -1, 3, 1, -1, 1, 1, -4),
    (3, -3, 1, -3, 1, 3, 3, -4),
    (4, 2, -2, 4, -4, -2, -2, 3),
)
FOR_FIVE = ((2, 1, 2, 3, -1, -2),)
# A row has F(0, 0), F(0, 1), ..., F(2, 2).
FOR_THREE = (
    (4, 2, 1, 2, 1, 2, 1, -1, 2),
    (3, 3, -4, 3, -4, 4, -4, 2, 3),
    (-4, -3, -4, -3, -4, 2, -4, 3, -3),
    (1, -2, 1, -2, 1, -4, 1, 2, -2),
)
OF_ORDER_TWO = ("+++++--+", "+++-++-+", "+++-+-++")  # D, P and P₃
SHIFTS = {4: ((0, 0), (1, 2), (2, 3), (3, 1)), 6: ((0, 0), (1, 2), (2, 4), (4, 1))}


def signs_of(text: str) -> Array:
    return np.array([{"+": 1, "-": -1, "0": 0}[sign] for sign in text], dtype=np.int8)


def cubes_of_order_two() -> Array:
    return signs_of("".join(OF_ORDER_TWO)).reshape(-1, 2, 2, 2)


def first_family(n: int) -> Array:
    """Return the four cubes of order 4 or 6."""
    x, y = np.indices((n, n))
    if n == 4:
        minus, is_negative = x ^ y, np.isin(x & y, (1, 2))
    else:
        by_parities = [x % 3 != 0, y % 3 == 0, (x - y) % 3 == 0, (x + y) % 3 == 0]
        minus, is_negative = (x - y) % n, np.choose(2 * (x % 2) + y % 2, by_parities)
    f = np.where(is_negative, -1, 1).astype(np.int8)
    return np.array([f[minus[minus, a][:, None], minus[minus, b]] for a, b in SHIFTS[n]])


class Plane:
    """GF(q)², with 0 and then the powers of a primitive element numbered 0, 1, ..., q - 1."""

    def __init__(self, q: int) -> None:
        field = odd_field(q)
        elements = [field.zero(), *field.multiplicative_generator().powers(q - 1)]
        self.minus = differences(elements)
        x, y = np.indices((q, q))
        # The lines through (1, 0), (0, 1) and (1, 1) come first.
        self._lines = np.select([y == 0, x == 0], [0, 1], 2 + (y - x) % (q - 1))

    def function(self, origin: int, on_lines: Sequence[int], split: int | None = None) -> Array:
        """Return F. With ``split``, one of each two opposite points of line 3 gets that instead."""
        values, q = np.array(on_lines)[self._lines], len(self.minus)
        if split is not None:
            values[(self._lines == 3) & (np.arange(q) > q // 2)] = split
        values[0, 0] = origin
        return values


def _substituted(numbers: Array, family: Array) -> Array:
    """Replace each signed number of a cube by that cube of the family."""
    q, n = len(numbers), family.shape[1]
    cube = np.empty((q, n, q, n, q * n), dtype=np.int8)
    for row in range(n):
        slices = family[:, row]
        # A whole line of a block moves as one item.
        lines = np.concatenate([slices[:1], slices, -slices[::-1]]).view(f"V{n}")[..., 0].T.copy()
        for x in range(q):
            cube[x, row] = lines.take(numbers[x], axis=1).view(np.int8).swapaxes(0, 1)
    return cube.reshape(q * n, q * n, q * n)


def _developed(values: Array, plane: Plane) -> Array:
    """Return the cube of the numbers F(x - z, y - z)."""
    small = values.astype(np.int8)
    return np.array([small[row, plane.minus] for row in plane.minus])


def _numbers(q: int, count: int) -> list[Array]:
    """Return the patterns that multiply the order of ``count`` cubes by q."""
    if q == 2:
        return [a * cubes_of_order_two()[0] for a in range(1, count + 1)]
    plane = Plane(q)
    if q == 3:
        return [_developed(np.reshape(row, (3, 3)), plane) for row in FOR_THREE[:count]]
    found = []
    for d, p, plus, minus, *further in (FOR_FIVE if q == 5 else FROM_SEVEN)[:count]:
        on_lines = [p, p, p, plus, *further, *[p, -p] * ((q - 3 - len(further)) // 2)]
        found.append(_developed(plane.function(d, on_lines, minus), plane))
    return found


def multiplied(family: Array, q: int, count: int = 4) -> list[Array]:
    """Return ``count`` orthogonal cubes of q times the order. For q = 5 there is only one."""
    return [_substituted(numbers, family) for numbers in _numbers(q, count)]


def is_a_product(n: int) -> bool:
    return n == 2 or n % 4 == 0 or n % 6 == 0 or bool(ZZ(n // 2).is_prime_power())


def cube_by_products(n: int) -> Array:
    if n == 2:
        return cubes_of_order_two()[0]
    if n % 4 and n % 6:
        plane = Plane(n // 2)
        values = plane.function(1, [2, 2, 3, -2, *[2, -2] * ((n // 2 - 3) // 2)])
        return _substituted(_developed(values, plane), cubes_of_order_two())
    family = list(first_family(6 if n % 4 else 4))
    powers = ZZ(n // len(family[0])).factor()
    factors = [int(q) for p, k in powers for q in ([2] * k if p == 2 else [p**k])]
    for left, q in reversed(list(enumerate(sorted(factors, key=lambda q: (q != 5, -q))))):
        family = multiplied(np.array(family), q, 4 if left else 1)
    return family[0]
