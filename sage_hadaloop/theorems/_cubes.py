"""The finite computations in the proof that every even order has a Hadamard cube."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from .._support._types import Array
from ..constructions import _cubes_by_products as products
from ..constructions import _cubes_by_sums as sums
from ..constructions._classical_arrays import sylvester
from ._verdict import Verdict, decide, unless

Claims = Iterator[tuple[str, object]]  # each with its truth
_LENGTHS, _TURYN_FIELDS = (37, 39), (73, 61)  # one for each l mod 4


def _gram(first: Array, second: Array, axis: int) -> Array:
    """Return ⟨first, second⟩ for two stacks of cubes."""
    a, b = (np.moveaxis(x, axis + 1, 1).reshape(len(x) * x.shape[1], -1) for x in (first, second))
    return a.astype(float) @ b.astype(float).T  # exact, since the sums are small integers


def _is_scalar(matrix: Array, value: int) -> bool:
    return np.array_equal(matrix, value * np.eye(len(matrix)))


def _are_orthogonal_cubes(stack: Array) -> bool:
    square = stack.shape[1] ** 2
    return bool((abs(stack) == 1).all()) and all(
        _is_scalar(_gram(stack, stack, r), square) for r in range(3)
    )


def _in_class(blocks: Array, kind: int, axis: int) -> Array:
    """Return four times the coefficients of t₀, ..., t₃ in a sum, with those of the other class zero."""
    coefficients = np.array([(blocks * sums.block(1j, j)).sum() for j in range(4)])
    return coefficients * (np.isin(range(4), (0, axis + 1)) == (kind in (0, axis + 1)))


def _conditions(length: int) -> Claims:
    fills, t = sums.Fills(length, 16), 4 * np.eye(4, dtype=int)
    u, rows = fills.indices, np.arange(len(fills.numbers))
    for r, kind in enumerate(sums.TYPES_OF_V):
        j, m = sorted({1, 2, 3} - {r + 1})
        weights = fills.weights[r][..., None, None, None]
        weighted = fills.of_v[r] * weights[u, fills.last(fills.numbers[:, None], u)]
        for s in range(length):
            own, excess = fills.of_k[fills.slice_of_k(r, s)], fills.case.sigma * (s == 0)
            place = f"slice {s} of axis {r + 1}, for l = {length}"
            yield (
                f"(a) in K, {place}",
                (2 * _in_class(own, 0, r) == excess * (t[0] + t[r + 1])).all(),
            )
            total = _in_class(own * weights[u, fills.last(s, u)], kind, r) - t[2 if r == 0 else 1]
            yield f"(b) in K, {place}", (2 * total == excess * (t[m] - t[j])).all()
            across = weighted[:, s], weighted[rows, fills.last(fills.numbers, s)]
            faults = [_in_class(x, kind, axis - 1).any() for x, axis in zip(across, (j, m))]
            yield f"(a) across V, {place}", not any(faults)
        for i, s in enumerate(fills.numbers.tolist()):
            own, place = fills.of_v[r][i], f"slice {s} of axis {r + 1}, for l = {length}"
            yield f"(a) in V, {place}", not _in_class(weighted[i], kind, r).any()
            yield f"(b) in V, {place}", (_in_class(own, 0, r) == t[r + 1]).all()
            meeting = sums.inner_products(fills.of_k[fills.slice_of_k(r, s)], own, r)
            yield f"(c) in {place}", not meeting.any()


def _repairs(q: int) -> Claims:
    """Decimation and conjugation give Turyn sequences with all four values of w(1)."""
    w, length = sums.turyn_sequence(q), (q + 1) // 2
    decimated = [w[np.arange(length) * step % length] for step in range(1, length)]
    by_value = {v[1]: v for own in decimated for v in (own, own.conjugate())}
    box = sums.box_from_matrix(sylvester(4).numpy(np.int8), length)
    for value in map(complex, *np.array(list(product((1, -1), repeat=2))).T):
        cube = sums.joined(by_value[value], box)
        yield f"the repair for l = {length} and w(1) = {value}", _are_orthogonal_cubes(cube[None])


def _between_slices(origin: Array, lines: Sequence[Array], axis: int) -> Array:
    """Return the formula for two different slices of blocks, from the mean of F on each line."""
    own, others = lines[axis], [*lines[:axis], *lines[axis + 1 :]]
    total, mixed = np.sum(others, axis=0), _gram(origin, own, axis)
    alike = (len(others) - 2) * _gram(own, own, axis) - sum(_gram(x, x, axis) for x in others)
    return _gram(total, total, axis) + alike + mixed + mixed.T


def _table(rows: Sequence[Sequence[int]], family: Array, name: str) -> Claims:
    signed, square = np.concatenate([family[:1], family, -family[::-1]]), family.shape[1] ** 2
    d, p, plus, minus, *further = signed[np.transpose(rows)]
    u, v = (plus + minus) // 2, (plus - minus) // 2
    for r in range(3):
        for pairs in range(2):  # the formula is linear in q, so two values decide it
            lines = [p, p, p, u, *further, *[p, -p] * pairs]
            yield f"the formula for {name}", not _between_slices(d, lines, r).any()
        mixed = [_gram(v, x, r) for x in (p, *further)]
        yield f"the symmetry for {name}", all((x == x.T).all() for x in mixed)
        yield f"D and P for {name}", all(_is_scalar(_gram(x, x, r), square) for x in (d, p))
        norms = np.sum([_gram(x, x, r) for x in (u, v, *further)], axis=0)
        yield f"the norms for {name}", _is_scalar(norms, (len(further) + 1) * square)


def _claims() -> Claims:
    for n in products.SHIFTS:
        family = products.first_family(n)
        yield f"the family of order {n}", _are_orthogonal_cubes(family)
        yield from _table(products.FROM_SEVEN, family, "q ≥ 7")
        yield from _table(products.FOR_FIVE, family, "q = 5")
        yield (
            "the family for q = 3",
            _are_orthogonal_cubes(np.array(products.multiplied(family, 3))),
        )
    d, p, third = products.cubes_of_order_two()[:, None]
    yield "the cubes of order 2", all(map(_are_orthogonal_cubes, (d, p, third)))
    for r, pairs in product(range(3), range(2)):
        lines = [p, p, third, -p, *[p, -p] * pairs]
        yield "the formula for the order 2q", not _between_slices(d, lines, r).any()
    for length, q in zip(_LENGTHS, _TURYN_FIELDS):
        try:
            yield from _conditions(length)
            yield from _repairs(q)
        except ArithmeticError as error:
            yield f"the construction for l = {length}, where {error}", False


def cube_theorem() -> Verdict:
    r"""
    Decide the finite computations in :doc:`the proof </cubes>` that every even order has a cube.

    They concern the tables of the sums and of the products, and nothing is rounded. The
    statements on primes are left to ``make checks``.

    OUTPUT: a verdict, whose counterexample names the first claim that fails

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: theorems.cube_theorem()
        Cube theorem: True (... finite claims on the sums and the products, exactly)
    """
    claims = list(_claims())
    covered = f"{len(claims)} finite claims on the sums and the products, exactly"
    faults = (unless(holds, claim=claim) for claim, holds in claims)
    return decide("Cube theorem", covered, *faults, claims=len(claims))
