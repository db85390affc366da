"""
A cube of order 2l + 2h, from a Turyn sequence of length l: part A of the manual's proof.

The letters are those of the manual, but axes count from 0 here. So axis r goes with the type r + 1.
"""

from collections.abc import Container
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from .._support._types import Array
from ._classical_arrays import paley
from ._cubes_by_products import cube_by_products, signs_of


class Case(NamedTuple):
    """What depends on l mod 4."""

    sigma: int
    first_groups: tuple[str, str, str]  # G(-5), ..., G(4) in V₁, V₂ and V₃
    patch: tuple[str, ...]  # 2k + 1 rows of 2W + 1 digits


CASES = {
    1: Case(1, ("++++-0-+++", "-++++--+++", "--++++++--"), ("f",)),
    3: Case(
        -1,
        ("++++-0-+++", "+--+++-+-+", "++--++-+++"),
        (
            "7778d7888",
            "87ed18778",
            "8e812717e",
            "ee12c71e8",
            "787d88877",
            "8e172e187",
            "788278787",
        ),
    ),
}
QUAD = signs_of("+++-" + "+-++" + "++-+" + "-+++").reshape(4, 2, 2)  # R₀, ..., R₃
TYPES_OF_V = (3, 3, 2)
LEAST_SURPLUS = 19  # of l over h


def turyn_sequence(q: int) -> Array:
    """Return w, of length (q + 1)/2, for a prime power q ≡ 1 (mod 4)."""
    gamma, length = GF(q * q, "g", modulus="primitive").gen(), (q + 1) // 2

    def c(s: int) -> int:
        in_subfield = (gamma**s - gamma ** (s * q)) / gamma**length
        return 0 if not in_subfield else 1 if in_subfield ** (q // 2) == 1 else -1

    w = np.array([complex(c(4 * s), -c(4 * s + length)) for s in range(length)])
    return w * w[0].conjugate()


def put_blocks(target: Array, real: Array, imaginary: Array, kind: int) -> Array:
    """Write [c] of a type for each c = real + i·imaginary. The last three axes are X, Y, Z."""
    for x, y, z in product((0, 1), repeat=3):
        power = (x + y + z - 2 * (0, x, y, z)[kind]) % 4
        part = imaginary if power % 2 else real
        np.multiply(part, -1 if power in (1, 2) else 1, out=target[..., x, y, z], casting="unsafe")
    return target


def block(c: complex, kind: int) -> Array:
    return put_blocks(np.zeros((2, 2, 2), np.int8), np.array(c.real), np.array(c.imag), kind)


def inner_products(first: Array, second: Array, axis: int) -> Array:
    """Return ⟨first, second⟩ on an axis, summed over two stacks of blocks."""
    a, b = (np.moveaxis(x, axis - 3, 0).reshape(2, -1).astype(int) for x in (first, second))
    return a @ b.T


def _group(length: int, hole: int, prescribed: dict[int, int]) -> Array:
    """Complete G to the sum zero, and return the signs of the four slices."""
    g = np.zeros(length, dtype=np.int8)
    g[list(prescribed)] = list(prescribed.values())
    free = np.setdiff1d(np.flatnonzero(g == 0), hole)
    g[free] = np.where(np.arange(len(free)) < length // 2 - (g > 0).sum(), 1, -1)
    if g[hole] or g.sum():
        raise ArithmeticError("the prescribed signs leave no balanced group")
    return np.array([g, -np.roll(g, -1), -g, np.roll(g, -1)])


class Fills:
    """
    The weights and the fills, which do not depend on w.

    ``of_k[x, y]`` lies at z = -x - y. ``of_v[r][i, u]`` lies in slice ``numbers[i]``, where the other two
    coordinates are u and v = -numbers[i] - u. ``weights[r][u, v]`` is the weight there.
    """

    def __init__(self, length: int, h: int) -> None:
        self.case, self.indices = CASES[length % 4], np.arange(length)
        self.k = k = len(self.case.patch) // 2
        self.numbers, self.holes = np.r_[1:5, k + 5 : k + h + 1], (0, k + 5, k + 13)
        self._t = [block(1j, kind) for kind in range(4)]
        e = np.where((self.indices + length % 4 // 2) // 2 % 2, -1, 1).astype(np.int8)
        theta = np.where(self.indices == length - 1, -e[1], 1).astype(np.int8)
        self.weights = [np.outer(theta if r == 0 else e * e, e) for r in range(3)]
        self._signs = [self._signs_of_v(r) for r in range(3)]
        self.of_v = [self._fill_of_v(r) for r in range(3)]
        self.of_k = self._settled_fill_of_k()
        for x, prescribed in self._prescriptions().items():
            self.of_k[x : x + 4] += np.multiply.outer(_group(length, 0, prescribed), self._t[0])

    def last(self, first: Array | int, second: Array | int) -> Array:
        """Return the coordinate that makes the sum of all three zero."""
        return -np.add(first, second) % len(self.indices)

    def slice_of_k(self, r: int, s: int) -> tuple[Array, Array]:
        """Return the x and y of the fills in a slice, in the order of the first other coordinate."""
        u, same = self.indices, np.full(len(self.indices), s)
        return [(same, u), (u, same), (u, self.last(s, u))][r]

    def _signs_of_v(self, r: int) -> Array:
        prescribed = [dict(enumerate(signs_of(self.case.first_groups[r]).tolist(), -5))]
        prescribed += [
            dict.fromkeys(range(-s - 2, 2 - s) if r == 2 else (), 1) for s in self.numbers[4::4]
        ]
        return np.vstack([_group(len(self.indices), self.holes[r], g) for g in prescribed])

    def _fill_of_v(self, r: int) -> Array:
        weights = self.weights[r][self.indices, self.last(self.numbers[:, None], self.indices)]
        fill = np.multiply.outer(self._signs[r] * weights, self._t[TYPES_OF_V[r]])
        fill[self._signs[r] == 0] = self._t[r + 1]
        return fill

    def _settled_fill_of_k(self) -> Array:
        """Return all but the signs of the groups."""
        length, k, t = len(self.indices), self.k, self._t
        fill = np.zeros((length, length, 2, 2, 2), dtype=np.int8)
        for x in range(k + 1, length - k):
            y = -((x - k - 1) % 2)
            fill[x, y] = self.weights[0][y, self.last(x, y)] * t[2]
        fill[0] = np.multiply.outer(self.weights[1][0], t[1])
        for x in range(1, k + 1):
            fill[x] = np.multiply.outer((-1) ** self.indices, t[0])
            fill[-x] = -fill[x]
        for x, row in enumerate(self.case.patch, -k):
            for y, digit in enumerate(row, -(len(row) // 2)):
                for bit, cell in enumerate([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]):
                    fill[x, y][cell] = -1 if int(digit, 16) >> bit & 1 else 1
        return fill

    def _prescriptions(self) -> dict[int, dict[int, int]]:
        """Return for each group of K the values of G that condition (c) asks for."""
        length, k = len(self.indices), self.k
        wanted: dict[int, dict[int, int]] = {x: {} for x in range(k + 1, length - k, 4)}
        for r, (i, s) in product(range(3), enumerate(self.numbers)):
            places, hole = self.slice_of_k(r, s), abs(self._signs[r][i]).argmin()
            x, y = (int(coordinate[hole]) for coordinate in places)
            if not self.of_k[x, y].any():
                rest = inner_products(self.of_k[places], self.of_v[r][i], r)
                sign = -1 if (rest == inner_products(self._t[0], self._t[r + 1], r)).all() else 1
                row = (x - k - 1) % 4
                wanted[x - row][(y + row % 2) % length] = -sign if row in (1, 2) else sign
        return wanted


def _pieces(cube: Array, length: int) -> dict[str, Array]:
    """Return views of the eight pieces, named by their sides."""
    sides = {"B": slice(2 * length), "N": slice(2 * length, None)}
    return {"".join(name): cube[tuple(map(sides.get, name))] for name in product(sides, repeat=3)}


def _in_blocks(piece: Array) -> Array:
    """Return a view with the axes x, y, z, X, Y, Z."""
    return piece.reshape([n for side in piece.shape for n in (side // 2, 2)]).transpose(
        0, 2, 4, 1, 3, 5
    )


def _filled(w: Array, fills: Fills, box: Array, inner: Array) -> Array:
    length, u, s = len(w), fills.indices, fills.numbers[:, None]
    cube = np.empty((2 * (length + len(inner)),) * 3, dtype=np.int8)
    blocks = {name: _in_blocks(piece) for name, piece in _pieces(cube, length).items()}
    thrice = (np.tile(part.astype(np.int8), 3)[:-2] for part in (w.real, w.imag))
    real, imaginary = (
        sliding_window_view(sliding_window_view(x, length), length, 0) for x in thrice
    )
    for x in range(length):
        put_blocks(blocks["BBB"][x], real[x], imaginary[x], 0)
    blocks["BBB"][u[:, None], u, fills.last(u[:, None], u)] += fills.of_k
    for r, name in enumerate(["NBB", "BNB", "BBN"]):
        piece, weights = np.moveaxis(blocks[name], r, 0), fills.weights[r]
        put_blocks(
            piece, weights * real[fills.numbers], weights * imaginary[fills.numbers], TYPES_OF_V[r]
        )
        piece[np.arange(len(s))[:, None], u, fills.last(s, u)] += fills.of_v[r]
    for name, values, kind in [
        ("BNN", box, 1),
        ("NBN", box.transpose(1, 0, 2), 1),
        ("NNB", box.transpose(1, 2, 0), 0),
        ("NNN", inner, 2),
    ]:
        put_blocks(blocks[name], values.real - values.imag, values.real + values.imag, kind)
    return cube


def _faults(cube: Array, p: int) -> Array:
    """Return π₁, π₂ and π₃: half the products with the first slice, where both other sides are B."""
    sums, first = np.zeros((3, len(cube))), cube[0, :p, :p].astype(np.float32)
    for x, layer in enumerate(cube):
        rows = layer.astype(np.float32)
        sums[0, x] = np.einsum("ij,ij->i", rows[:p, :p], first).sum(dtype=float)
        if x < p:
            sums[1:] += rows[:, :p] @ rows[0, :p], rows[:p, 0] @ rows[:p]
    sums[:, 0] = 2
    return sums // 2


def _turn(piece: Array, axis: int, pair: int, part: Array, wanted: Array) -> None:
    """Turn a pair of slices until a view of some of their entries has the wanted signs."""
    slices = np.moveaxis(piece, axis, 0)[2 * pair : 2 * pair + 2]
    for _ in range(4):
        if (part == wanted).all():
            return
        slices[:] = np.array([slices[1], -slices[0]])
    raise ArithmeticError("no turn fits")


def _edge(piece: Array, axis: int) -> Array:
    return np.moveaxis(piece, axis, 0)[:, 0, 0]


def _set_edge(piece: Array, axis: int, signs: Array, spared: Container[int] = ()) -> None:
    for pair, (own, wanted) in enumerate(
        zip(_edge(piece, axis).reshape(-1, 2), signs.reshape(-1, 2))
    ):
        if pair not in spared:
            _turn(piece, axis, pair, own, wanted)


def _repair(cube: Array, w: Array, fills: Fills) -> None:
    """The five steps of the manual."""
    p, pieces = 2 * len(w), _pieces(cube, len(w))
    u0, u1, u2, u3, v1, v3 = (pieces[name] for name in ("NNN", "BNN", "NBN", "NNB", "NBB", "BBN"))
    edges = _faults(cube, p) * fills.case.sigma * w[1].real * w[1].imag * np.array([[1], [-1], [1]])
    for r, piece in enumerate((u1, u2, u3)):
        _set_edge(piece, r, edges[r, :p])
    _turn(u0, 0, 0, u0[:2, :2, :2], block(w[1].conjugate(), 2))
    for r in range(3):
        _set_edge(u0, r, edges[r, p:], [0])
    first, second, (_, rho2, rho3) = _in_blocks(u1), _in_blocks(u2), fills.holes
    for s in range(0, len(second), 2):
        _turn(u2, 0, s + 1, second[s + 1, -1], -second[s, 0])
        _turn(u1, 1, s + 1, first[rho2 - 1, s + 1], -first[rho2, s])
        _turn(u1, 2, s + 1, first[rho3 - 1, :, s + 1], -first[rho3, :, s])
    _set_edge(u2, 2, _edge(u1, 2), [0])
    _set_edge(u3, 0, _edge(u2, 0), [0])
    _set_edge(u3, 1, -_edge(u1, 1), [0])
    _set_edge(v1, 1, -_edge(v3, 1), [0, len(w) - 1])
    cube[[0, p, p], [p, 0, p], [p, p, 0]] *= -1


def joined(w: Array, box: Array) -> Array:
    """Return the cube of the proposition. The first twelve slices of the box are its three quads."""
    length, h = len(w), box.shape[1]
    fills = Fills(length, h)
    _, rho2, rho3 = fills.holes
    places, taken = [0, length - 1, rho2, rho2 - 1, rho3, rho3 - 1], [0, 1, 4, 5, 8, 10]
    order = np.zeros(length, dtype=int)
    order[places] = taken
    order[np.delete(fills.indices, places)] = np.delete(fills.indices, taken)
    cube = _filled(w, fills, box[order], cube_by_products(h))
    _repair(cube, w, fills)
    return cube


def box_from_matrix(matrix: Array, length: int) -> Array:
    """Return the box of Lemma 1."""
    orthogonal = (np.outer(a, b) * matrix for a in matrix for b in matrix)
    return np.array([np.kron(m, r) for m, _ in zip(orthogonal, range(0, length, 4)) for r in QUAD])[
        :length
    ]


def _doubled_paley(order: int) -> Array | None:
    if order % 4:
        return None
    for q, residue in ((order - 1, 3), (order // 2 - 1, 1)):
        if q % 4 == residue and ZZ(q).is_prime_power():
            return paley(q).numpy(np.int8)
    half = _doubled_paley(order // 2)
    return None if half is None else np.kron(QUAD[0], half)


def cube_by_sums(order: int) -> Array:
    """Write the order as q + 1 + 2h, with the least h that Lemma 1 allows."""
    for h in range(8, order // 4, 8):
        q = order - 1 - 2 * h
        fits = h + LEAST_SURPLUS <= (q + 1) // 2 <= h * h and ZZ(q).is_prime_power()
        if fits and (matrix := _doubled_paley(h // 2)) is not None:
            return joined(turyn_sequence(q), box_from_matrix(matrix, (q + 1) // 2))
    raise ArithmeticError(f"{order} is no sum of the kind that the proof needs")
