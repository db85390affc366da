"""The two Hadamard tests that the paper names as open. The manual has their proofs."""

from __future__ import annotations

from random import Random
from typing import SupportsIndex

import numpy as np

from .._support._arguments import integer
from .._support._limits import MAX_ENTRIES, within_limit
from .._support._types import Array
from ..cohomology import _operators
from ..cohomology._gf2 import product
from ..cohomology._interface import element_of, subspace_of, values_of
from ..loop._interface import table_of
from ..loop._parent import LoopLike
from ._arrays import arrays_of, checked_dimension, grid, left_products
from ._pairs import checked_loop
from ._verdict import Verdict, cochains_of, decide, nonzero

_MOST_TRIED, _MOST_COUNTED = 2**9, 2**16  # cocycles


def _coefficients(dimension: int, most: int) -> tuple[Array, str]:
    """Return all combinations of a basis, or some seeded ones."""
    if 2**dimension <= most:
        return np.arange(2**dimension)[:, None] >> np.arange(dimension) & 1, f"all {2**dimension}"
    return np.random.default_rng(0).integers(
        2, size=(most // 16, dimension)
    ), f"{most // 16} seeded"


def pair_test(L: LoopLike, dimension: SupportsIndex = 3) -> Verdict:
    r"""
    `H_{\psi,\phi,d}` is Hadamard if and only if it is proper, and if and only if the pair passes
    :meth:`CompatiblePair.is_hadamard`.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts
    - ``dimension`` -- (default: 3) the dimension `d` of the arrays

    OUTPUT: a verdict, which is true if the statement holds for this loop

    ALGORITHM: Two sections along the last axis must differ by two columns of `M_\phi`, at a product that
    takes every value equally often. That is linear, so a basis decides it. The three tests are also
    compared on the cocycles, each with a seeded 1-cochain. Where those are many, it takes a seeded sample,
    and a Hadamard cocycle if the loop has one.

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.pair_test(loops.Alvarez())
        Hadamard test for pairs: True (d = 3: the sections on a basis, and the three tests on all 64 cocycles)
    """
    loop, source = checked_loop(L), Random(0)
    d, n, table = checked_dimension(loop, dimension), len(loop), table_of(loop)
    basis, a = subspace_of(loop.compatible_pairs()).basis, grid(loop, d)
    phi = basis.reshape(-1, 2, n, n)[:, 1]
    rows = left_products(table, a)[d - 2]
    rest = arrays_of(loop, basis, d) ^ phi[:, rows, a[-1]]
    fault = nonzero(loop, rest ^ rest[..., :1], lambda k: cochains_of(loop, basis[k]))
    if len(set(np.bincount(rows.ravel()).tolist())) > 1:
        fault = {"products": "do not take every value equally often"}
    cocycles = subspace_of(loop.cocycles()).basis
    choices, covered = _coefficients(len(cocycles), _MOST_TRIED)
    tried: Array = product(choices, cocycles).reshape(-1, 1, n, n)
    hadamard = 0
    if len(tried) < 2 ** len(cocycles) and (found := loop.find_hadamard_cocycle()) is not None:
        tried, covered = np.vstack([tried, [[values_of(found)]]]), f"1 Hadamard and {covered}"
    for values in tried:
        f = np.array([[source.getrandbits(1) for _ in range(n)]], dtype=np.int8)
        pair = element_of(loop.compatible_pairs(), _operators.theta(table, values, f))
        signs, array = 1 - 2 * values[0].astype(int), pair.array(d)
        by_definition = np.array_equal(signs @ signs.T, n * np.eye(n))
        if not by_definition == pair.is_hadamard() == array.is_hadamard() == array.is_proper():
            fault = {"cochains": pair}
        hadamard += pair.is_hadamard()
    covered = f"d = {d}: the sections on a basis, and the three tests on {covered} cocycles"
    return decide("Hadamard test for pairs", covered, fault, hadamard=hadamard)


def _from_one_section(table: Array, stack: Array) -> Array:
    """Return at (a, b, ...) what section a alone says of the sum of the sections ab and b."""
    found = stack[..., None]
    for axis in range(2, stack.ndim):
        found = found ^ stack.take(table, axis=axis)
    return found


def section_test(L: LoopLike, dimension: SupportsIndex = 3) -> Verdict:
    r"""
    In the array of a `d`-cocycle, the inner product of the sections `ab` and `b` of the first axis
    depends on section `a` alone. The last axis is alike.

    For `d = 2` this is the cocyclic Hadamard test. **It says nothing about the middle axes**, so for
    `d \geq 3` it is necessary and need not suffice, as `d = 4` shows at order 2. Where the cocycles
    are few, the verdict counts those that pass on the first axis, on both ends, and on all axes.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts
    - ``dimension`` -- (default: 3) the number `d` of arguments of a cocycle

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: verdict = theorems.section_test(loops.Cyclic(4)); verdict
        Section test: True (d = 3: the first and last axes on a basis; 64, 32 and 32 of all 8192
        cocycles pass)
    """
    loop = checked_loop(L)
    d, n, table = integer(dimension, "the dimension", 2, 24), len(loop), table_of(loop)
    basis = subspace_of(loop.cocycles(d)).basis
    within_limit(len(basis) * n ** (d + 1), MAX_ENTRIES, "the test", "entries")

    def ends(rows: Array) -> list[tuple[Array, Array]]:
        """Reversing the arguments gives a cocycle of the opposite loop."""
        stack = rows.reshape(-1, *(n,) * d)
        return [(table, stack), (table.T, stack.transpose(0, *range(d, 0, -1)))]

    errors = [_from_one_section(t, s) ^ s[:, t] ^ s[:, None] for t, s in ends(basis)]
    fault = nonzero(loop, errors[0] | errors[1], lambda k: cochains_of(loop, basis[k], d))
    covered, counts = f"d = {d}: the first and last axes on a basis", {}
    if 2 ** len(basis) * n ** (d + 1) <= _MOST_COUNTED * 256:
        every = product(_coefficients(len(basis), 2 ** len(basis))[0], basis)
        sums = [
            _from_one_section(t, s)[:, 1:].reshape(len(every), n * n - n, n ** (d - 1))
            for t, s in ends(every)
        ]
        first, last = ((2 * x.sum(axis=2) == x.shape[2]).all(axis=1) for x in sums)
        hadamard = sum(
            cochains_of(loop, row, d).signs().is_hadamard() for row in every[first & last]
        )
        counts = {
            "first": int(first.sum()),
            "ends": int((first & last).sum()),
            "hadamard": hadamard,
        }
        covered += "; {}, {} and {} of all {} cocycles pass".format(*counts.values(), len(every))
    return decide("Section test", covered, fault, **counts)
