"""
Linear algebra over GF(2) by Sage's M4RI matrices, with numpy arrays of bits on both sides.

Sage's generic subspaces and conversions work entry by entry, so they are made only on request.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._types import Array, SageMatrix, SageParent, frozen

F2 = GF(2)
MAX_SUBSPACE_ENTRIES = 2**24  # of the basis of a Sage subspace
_BLOCK_ENTRIES = 2**22


def to_sage(bits: Array) -> SageMatrix:
    space = MatrixSpace(F2, *bits.shape)
    seconds_left()  # every costly operation passes here
    return space(np.ascontiguousarray(bits, dtype=np.int8)) if bits.size else space()


def to_numpy(matrix: SageMatrix) -> Array:
    if not matrix.nrows() or not matrix.ncols():
        return np.zeros(matrix.dimensions(), dtype=np.int8)
    digits = np.frombuffer(matrix._export_as_string().encode(), dtype=np.int8)[::2]
    return (digits & 1).reshape(matrix.dimensions())


def flat(stack: Array) -> Array:
    """Return a stack of arrays as one row each, even if the stack is empty."""
    return stack.reshape(len(stack), int(np.prod(stack.shape[1:])))


def product(left: Array, right: Array) -> Array:
    if left.size * right.shape[1] < 2**18:  # not worth the conversions; overflow keeps the parity
        return (left.astype(np.int8) @ right.astype(np.int8)) & 1
    return to_numpy(to_sage(left) * to_sage(right))


def echelon(rows: Array) -> Array:
    """Return the non-zero rows of the reduced echelon form."""
    if not rows.any():
        return rows[:0].astype(np.int8)
    matrix = to_sage(rows)
    matrix.echelonize()
    return to_numpy(matrix)[: matrix.rank()]


def combinations_that_vanish(images: Array, sources: Array) -> Array:
    """Return a basis of the combinations of ``sources`` whose ``images`` sum to zero."""
    images = flat(images)
    images = images[:, images.any(axis=0)]
    if not images.size:
        return sources
    reduced = echelon(np.hstack([images, sources]))
    return reduced[~reduced[:, : images.shape[1]].any(axis=1), images.shape[1] :]


def solutions(
    unknowns: Array, equations: Callable[[Array, Sequence[int]], Array], blocks: Sequence[int]
) -> Array:
    """Solve a system within the span of ``unknowns``, a few blocks of equations at a time."""
    while blocks and len(unknowns):
        step = max(1, _BLOCK_ENTRIES // unknowns.size)
        unknowns = combinations_that_vanish(equations(unknowns, blocks[:step]), unknowns)
        blocks = blocks[step:]
    return unknowns


class Subspace:
    """The span of some rows, held as its reduced echelon basis."""

    def __init__(self, rows: Array) -> None:
        self.basis = frozen(echelon(flat(rows)))
        self.dimension, self.degree = self.basis.shape
        self.pivots = self.basis.argmax(axis=1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subspace) and np.array_equal(self.basis, other.basis)

    def __add__(self, other: "Subspace") -> "Subspace":
        return Subspace(np.vstack([self.basis, other.basis]))

    def __and__(self, other: "Subspace") -> "Subspace":
        return Subspace(combinations_that_vanish(other.reduce(self.basis), self.basis))

    def reduce(self, rows: Array) -> Array:
        """Return the representatives modulo this subspace that vanish at its pivots."""
        rows = flat(rows)
        return rows ^ product(rows[:, self.pivots], self.basis)

    def holds(self, rows: Array) -> bool:
        return not self.reduce(rows).any()

    @cached_property
    def sage(self) -> SageParent:
        within_limit(self.basis.size, MAX_SUBSPACE_ENTRIES, "the Sage subspace", "basis entries")
        rows = to_sage(self.basis).rows()
        return VectorSpace(F2, self.degree).subspace(rows, check=False, already_echelonized=True)
