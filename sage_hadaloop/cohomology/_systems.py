"""The subspaces behind the spaces of cochains and of pairs."""

from collections.abc import Sequence

import numpy as np

from .._support._limits import MAX_ENTRIES, within_limit
from .._support._types import Array
from ..loop._interface import table_of
from ..loop._parent import Loop
from ..loop._structure import generating_set
from . import _operators
from ._gf2 import Subspace, combinations_that_vanish, flat, solutions
from ._two_cocycles import two_cocycles


def check_matrix(rows: int, columns: int) -> None:
    within_limit(rows * columns, MAX_ENTRIES, f"the {rows} x {columns} matrix", "entries")


def cochains(loop: Loop, k: int, normalized: bool) -> Subspace:
    check_matrix(len(loop) ** k, len(loop) ** k)
    return Subspace(_operators.unit_cochains(len(loop), k, normalized))


def cocycles(loop: Loop, k: int, normalized: bool) -> Subspace:
    if k == 2:
        return two_cocycles(table_of(loop), loop.is_associative(), normalized)
    return cocycles_from_all_unknowns(loop, k, normalized)


def cocycles_from_all_unknowns(loop: Loop, k: int, normalized: bool) -> Subspace:
    n, table = len(loop), table_of(loop)
    check_matrix(n**k, n**k)

    def equations(rows: Array, firsts: Sequence[int]) -> Array:
        return _operators.delta(table, rows.reshape(len(rows), *(n,) * k), firsts)

    # Over a group δδ = 0, so the first arguments at which δψ vanishes are closed under products.
    firsts = generating_set(table) if loop.is_associative() else list(range(n))[::-1]
    return Subspace(solutions(flat(_operators.unit_cochains(n, k, normalized)), equations, firsts))


def coboundaries(loop: Loop, k: int, normalized: bool) -> Subspace:
    n = len(loop)
    if k == 1:
        return Subspace(np.zeros((0, n), dtype=np.int8))
    check_matrix(n ** (k - 1), n**k)
    return Subspace(
        _operators.delta(table_of(loop), _operators.unit_cochains(n, k - 1, normalized))
    )


def loop_cocycles(loop: Loop, k: int, normalized: bool) -> Subspace:
    # δψ = δδf says that ψ + δf is a cocycle.
    space = loop.cocycles(k)._subspace + loop.coboundaries(k)._subspace
    if not normalized:
        return space
    at_identity = (np.indices((len(loop),) * k) == 0).any(axis=0).ravel()
    return Subspace(combinations_that_vanish(space.basis[:, at_identity], space.basis))


def compatible_pairs(loop: Loop, symmetric: bool) -> Subspace:
    """Solve the systems of Lemma 9, in 2n² unknowns."""
    n, table = len(loop), table_of(loop)
    check_matrix(2 * n * n, 2 * n * n)

    def equations(rows: Array, firsts: Sequence[int]) -> Array:
        x, y = rows.reshape(len(rows), 2, n, n).swapaxes(0, 1)
        sides = [(x, y), (y, x)] if symmetric else [(x, y)]
        return np.hstack([_operators.incompatibility(table, *side, firsts) for side in sides])

    return Subspace(solutions(np.eye(2 * n * n, dtype=np.int8), equations, list(range(n))))


def theta_domain(loop: Loop) -> Subspace:
    """Return Z² × C¹, with the coordinates of ψ first."""
    n, basis = len(loop), loop.cocycles()._subspace.basis
    free = np.eye(n, n * n + n, n * n, dtype=np.int8)
    return Subspace(np.vstack([np.pad(basis, ((0, 0), (0, n))), free]))
