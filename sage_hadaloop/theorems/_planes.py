"""Two theorems beyond the paper, on the planes of arrays. The manual has their proofs."""

from __future__ import annotations

from itertools import combinations
from random import Random
from typing import SupportsIndex

import numpy as np

from .._support._arguments import integer
from .._support._types import Array
from ..cohomology._gf2 import product
from ..cohomology._interface import subspace_of
from ..hadamard._sign_array import SignArray
from ..loop._interface import table_of
from ..loop._parent import Loop, LoopLike
from ._arrays import checked_dimension, grid, left_products, own_arrays
from ._pairs import checked_loop
from ._verdict import Counterexample, Verdict, cochains_of, decide, nonzero

_SAMPLES = 12


def _without_signs_of_lines(values: Array, first: int, second: int) -> Array:
    """It vanishes exactly if the values are a function of one axis plus a function of the other."""
    values = values ^ values.take([0], first)
    return values ^ values.take([0], second)


def _inequivalent_plane(loop: Loop, basis: Array, d: int) -> Counterexample:
    source, n = Random(0), len(loop)
    for _ in range(_SAMPLES):
        choice = np.array([[source.getrandbits(1) for _ in basis]])
        psi = cochains_of(loop, product(choice, basis))
        for axes in combinations(range(d), 2):
            index = tuple(slice(None) if k in axes else source.randrange(n) for k in range(d))
            plane: SignArray = psi.array(d)[index]
            if not plane.is_equivalent(psi.signs()):
                return {"cochains": psi, "plane": index}
    return None


def moufang_theorem(L: LoopLike, dimension: SupportsIndex = 3) -> Verdict:
    r"""
    Every plane of `H_{\psi,\psi,d}` is equivalent to `M_\psi`, for every loop-cocycle of a Moufang loop.

    So a Hadamard loop-cocycle gives a proper array in every dimension. Any loop may be given; over one
    that is not Moufang the conclusion can fail, and the verdict then has a counterexample.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts
    - ``dimension`` -- (default: 3) the dimension `d` of the arrays

    OUTPUT: a verdict, which is true if the statement holds for this loop

    ALGORITHM: The right Bol law names the row and the column of `M_\psi` for each entry of a plane.
    What is left must be signs of rows and columns, which a basis decides. If that fails, seeded
    loop-cocycles are searched for a plane that is not equivalent.

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.moufang_theorem(loops.Moufang(12, 1), 4)
        Moufang theorem: True (d = 4: all 864 planes, on a basis of the loop-cocycles)
        sage: bool(theorems.moufang_theorem(loops.LeftBol(12, 2)))
        False
    """
    loop = checked_loop(L)
    d, n, table = checked_dimension(loop, dimension), len(loop), table_of(loop)
    basis, a = subspace_of(loop.loop_cocycles()).basis, grid(loop, d)
    psi, over = basis.reshape(-1, n, n), np.argsort(table, axis=0)
    entries, is_shown = own_arrays(loop, psi, d), True
    for k, l in combinations(range(d), 2):
        row, column = left_products(table, a)[l - 1], a[l]
        for c in a[l + 1 :]:
            row, column = over[row, c], table[table[c, column], c]
        permutes = (np.moveaxis(np.sort(column, l), l, -1) == np.arange(n)).all()
        rest = _without_signs_of_lines(entries ^ psi[:, row, column], k + 1, l + 1)
        is_shown &= bool(permutes) and not rest.any()
    if is_shown:
        count = d * (d - 1) // 2 * n ** (d - 2)
        covered = f"d = {d}: all {count} planes, on a basis of the loop-cocycles"
        return decide("Moufang theorem", covered, dimension=len(basis))
    if (fault := _inequivalent_plane(loop, basis, d)) is None:
        raise ValueError(
            f"{loop} is not Moufang, and for it the statement was neither shown nor refuted"
        )
    return decide("Moufang theorem", f"d = {d}: a plane of a seeded loop-cocycle", fault)


def rank_one_theorem(L: LoopLike, dimension: SupportsIndex = 3) -> Verdict:
    r"""
    For `d \geq 3` the array of a `d`-cocycle or `d`-loop-cocycle has a plane of rank one.

    So it is never proper, unless the order is 1. For even `d` the plane is `(a, e, c, e, \ldots, e)`,
    and for odd `d` it is `(a, e, \ldots, e, c)`.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts
    - ``dimension`` -- (default: 3) the number `d` of arguments of a cocycle

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.rank_one_theorem(loops.Alvarez())
        Rank-one theorem: True (d = 3: the plane of the axes 0 and 2, on a basis of the loop-cocycles)
    """
    loop, d = checked_loop(L), integer(dimension, "the dimension", 3, 24)
    basis, axis = subspace_of(loop.loop_cocycles(d)).basis, d - 1 if d % 2 else 2
    index = tuple(slice(None) if k in (0, axis) else 0 for k in range(d))
    planes = basis.reshape(-1, *(len(loop),) * d)[(slice(None), *index)]
    fault = nonzero(
        loop, _without_signs_of_lines(planes, 1, 2), lambda k: cochains_of(loop, basis[k], d)
    )
    covered = f"d = {d}: the plane of the axes 0 and {axis}, on a basis of the loop-cocycles"
    return decide("Rank-one theorem", covered, fault, axes=(0, axis))
