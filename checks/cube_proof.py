"""The larger computations of cubes.rst: the primes, the boxes of Lemma 2, and a cube of each order."""

import math
from functools import cache
from itertools import islice, product
from unittest.mock import patch

import numpy as np
from gate import Compared, output_of, require, same
from journal import in_steps

from sage_hadaloop import arrays
from sage_hadaloop.constructions import _cubes
from sage_hadaloop.constructions._cubes_by_sums import QUAD, joined, turyn_sequence

EXCEPTIONS = [*range(2, 67, 4), 74, 82, 86, 94, 102, 110, 194, 210]
# a, b, g, g′, and the numbers of even and of odd batches. The first two meet every bound of the lemma.
BOXES = [(4, 80, 4, 5, 2, 13), (4, 96, 4, 9, 4, 11), (4, 14, 8, 7, 1, 3), (8, 30, 8, 9, 2, 7)]


@cache
def primes_to(most: int) -> np.ndarray:
    is_prime = np.arange(most + 1) > 1
    for p in range(2, math.isqrt(most) + 1):
        if is_prime[p]:
            is_prime[p * p :: p] = False
    return np.flatnonzero(is_prime)


def sieve(most: int) -> Compared:
    """Every order 2 mod 4 but the listed ones is q + 1 + 2h, as the proposition and Lemma 1 ask."""
    is_power, primes = np.zeros(most + 1, dtype=bool), primes_to(most)
    for k in range(1, most.bit_length()):
        is_power[primes[primes.astype(float) ** k <= most] ** k] = True
    qs = np.flatnonzero(is_power[: 20 * math.isqrt(most)])
    paleys = {*(qs[qs % 4 == 3] + 1), *(2 * qs[qs % 4 == 1] + 2)}
    left = np.arange(2, most + 1, 4)
    for h in sorted({int(2 * m) << j for m in paleys for j in range(20)}):
        length = left // 2 - h
        fits = (h + 19 <= length) & (length <= h * h)
        left = left[~(fits & is_power[np.where(fits, 2 * length - 1, 0)])]
    same(left.tolist(), EXCEPTIONS, "the orders that are no sums")
    no_products = [v for v in EXCEPTIONS if v > 2 and v % 6 and not is_power[v // 2]]
    same(no_products, [110], "the orders that are no products either")
    return Compared(most // 4, f"{most // 4} orders, with {len(left)} exceptions")


def chains(most: int) -> Compared:
    """Primes with ratios up to 1.6 in each class, by trial division, and the bound on b."""
    small, count = primes_to(math.isqrt(2 * most)), 0
    for residue in range(1, 128, 4):
        prime, bound = 0, 8 * 10**6 - 1
        while prime <= most:
            below = range(bound - (bound - residue) % 128, prime, -128)
            prime = next((q for q in below if (q % small).all()), 0)
            require(prime, f"the chain of {residue} modulo 128 breaks below {bound}")
            bound, count = prime * 8 // 5, count + 1
    # Lemma 2 takes r rows once 0.45v + 1/2 exceeds 63(r - 1)², and b is at least (v/20 - 1)/32.
    for r in range(268, math.isqrt(most * 45 // 6300) + 2):
        least = max(10**7, (6300 * (r - 1) ** 2 - 50) // 45)
        require(
            (least // 20 - 1) // 32 >= 5 * r * (r - 1).bit_length(), f"the bound on b at r = {r}"
        )
    return Compared(count, f"{count} primes in 32 classes")


def sylvester(order: int) -> np.ndarray:
    return np.array([[(-1) ** (x & y).bit_count() for y in range(order)] for x in range(order)])


def quaternary_blocks(length: int) -> np.ndarray:
    """Return Q(0), Q(1), ... for the Turyn sequence of a length."""
    w = turyn_sequence(2 * length - 1)
    mu, nu = np.r_[1j, w.imag[1:]], w.real
    return np.array([[mu, nu], [-nu, mu.conj()]]).transpose(2, 0, 1)


def complex_hadamard(length: int) -> np.ndarray:
    blocks = quaternary_blocks(length)
    return np.block([[blocks[x - y] for y in range(length)] for x in range(length)])


def orthogonal_rows(r: int, b: int) -> np.ndarray:
    """Return the matrix D."""
    parts, j = [], 1
    while 2**j < r:
        if b >> j & 1:
            length = next((5**n + 1) // 2 for n in range(1, 9) if 2 ** (j - 1) * (5**n + 1) >= r)
            parts.append(np.kron(complex_hadamard(length), sylvester(2 ** (j - 1)))[:r])
            b -= parts[-1].shape[1]
        j += 1
    return np.hstack([*parts, *[sylvester(2**j)[:r]] * (b >> j)])


def box(rows: np.ndarray, a: int, g: int, odd_size: int, evens: int, odds: int) -> np.ndarray:
    b, signs, colours, pair = rows.shape[1], [], [], np.ones((2, 1), dtype=int)
    while 2 * pair.shape[1] <= b:
        pair = np.block([[*pair], [pair[0], -pair[1]]])
        if b & pair.shape[1]:
            signs += list(pair[0])
            colours += list(len(set(colours)) + (pair[0] != pair[1]))
    differences = np.subtract.outer(range(b), range(b))
    c, base = np.array(colours)[differences], sylvester(a)
    small = [np.outer(x, y) * base for x, y in product(base, repeat=2)]
    slices, blocks = [], quaternary_blocks(odd_size)
    for batch, (x, y) in enumerate(islice(product(rows, repeat=2), evens + odds)):
        scale = (np.outer(x, y) * np.array(signs)[differences])[..., None, None]
        if batch < evens:
            parts = [(m, sylvester(g)[m, c, None, None] * R) for m in range(g) for R in QUAD]
        else:
            parts = [(g + m, blocks[(m - c) % odd_size]) for m in range(odd_size)]
        for m, part in parts:
            entries = np.einsum("stxy,uv->suxtvy", scale * part, small[m])
            slices.append(entries.reshape(2 * a * b, -1).astype(np.complex64))
    return np.array(slices)


def is_a_box(entries: np.ndarray) -> bool:
    """The sums of Gaussian integers stay below 2^24, so they are exact."""
    rows = entries.reshape(len(entries), -1)
    grams = [
        rows @ rows.conj().T,
        sum(x @ x.conj().T for x in entries),
        sum(x.T @ x.conj() for x in entries),
    ]
    are_scalar = (np.array_equal(x, entries.size // len(x) * np.eye(len(x))) for x in grams)
    return all(are_scalar) and np.isin(entries, (1, -1, 1j, -1j)).all()


def is_a_cube(entries: np.ndarray) -> bool:
    n = len(entries)
    return int(output_of("plain_cube", n.to_bytes(2, "little") + entries.data)) == 3 * math.comb(
        n, 2
    )


def boxes(count: int) -> Compared:
    for a, b, g, odd_size, evens, odds in BOXES[:count]:
        rows = orthogonal_rows(math.isqrt(evens + odds - 1) + 1, b)
        found = box(rows, a, g, odd_size, evens, odds)
        same(found.shape, (4 * g * evens + odd_size * odds, 2 * a * b, 2 * a * b), "the sides")
        require(is_a_box(found), f"Lemma 2 gives no box for a = {a} and b = {b}")
    # The lemma's own bounds lead to cubes of an order in the thousands, so this takes a shorter D.
    cube = joined(turyn_sequence(157), box(complex_hadamard(3), 4, 4, 5, 4, 3))
    require(is_a_cube(cube), "a complex box gives no cube")
    return Compared(count, f"{count} boxes, and a cube of order {len(cube)} from a complex box")


def every_order(most: int) -> Compared:
    def tested(n: int) -> int:
        with patch.object(_cubes, "_checked", lambda array: array):  # only the plain program judges
            entries = arrays.hadamard(n, 3).numpy(np.int8)
        require(entries.shape == (n, n, n) and is_a_cube(entries), f"the cube of order {n}")
        return n

    count = len(in_steps(tested, range(2, most + 1, 2), "cubes"))
    return Compared(count, f"{count} cubes, from the definition")
