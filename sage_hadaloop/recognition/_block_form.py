"""A matrix in blocks with constant sums, and the loop that König's theorem makes of it."""

from __future__ import annotations

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._types import Array, SageGraphics, SageMatrix
from ..cohomology._cochain import Cochain
from ..cohomology._interface import element_of
from ..cohomology._operators import satisfies_the_definition
from ..hadamard._display import matrix_picture
from ..hadamard._equivalence import Equivalence
from ..hadamard._interface import entries_of
from ..hadamard._sign_array import SignArray
from ..loop._interface import table_of
from ..loop._parent import Loop
from ._block_types import BlockType, rearranged
from ._cocyclic_loops import Certificate


def constant_sums(entries: Array, q: int) -> Array | None:
    """Return the sums of the q × q blocks, if each has one sum for all of its rows and columns."""
    blocks = entries.reshape(q, len(entries) // q, q, -1).astype(int)
    across, down = blocks.sum(axis=3), blocks.sum(axis=1)
    sums = across[:, 0]
    return sums if (across == sums[:, None]).all() and (down == sums[..., None]).all() else None


def equivalence_of(lines: Array) -> Equivalence:
    return Equivalence((lines >> 1).tolist(), (1 - 2 * (lines & 1)).tolist())


def _matchings(block: Array) -> Array:
    """Number the perfect matchings of a block with constant sums, those of the plus signs first."""
    from scipy.optimize import linear_sum_assignment

    numbers = np.full(block.shape, -1)
    plus = np.count_nonzero(block[0] > 0)
    for k in range(len(block)):
        numbers[linear_sum_assignment((numbers >= 0) | ((block > 0) != (k < plus)))] = k
    return numbers


class BlockForm(SageObject):
    r"""
    A matrix that is signed and cut into blocks, so that block `(x, y)` has all row and column sums
    `M_\varphi[x, y]\, s(xy)`, for a cocycle `\varphi` and integers `s` on a quotient loop.

    EXAMPLES::

        sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
        sage: form = explain_loop_cocyclic(hadamard_matrices(28)[-1]).block_form(); form
        Block form of order 28 over SmallGroup(4, 2)
    """

    def __init__(
        self, source: SignArray, lines: Array, quotient: Loop, phi: Array, s: Array
    ) -> None:
        self._source, self._lines = source, np.array(lines)
        self._type = BlockType(quotient, np.array(phi, dtype=np.int8), np.array(s))
        self._entries = rearranged(entries_of(source), self._lines)
        if not np.array_equal(constant_sums(self._entries, len(quotient)), self._type.sums()):  # type: ignore[arg-type]
            raise ArithmeticError("the blocks do not have the sums of their type")

    def __reduce__(self) -> Reduction:
        quotient, phi, s = self._type
        return reduction(
            "BlockForm", self._source, self._lines.tolist(), quotient, phi.tolist(), s.tolist()
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BlockForm) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._source)

    def _repr_(self) -> str:
        return f"Block form of order {len(self._entries)} over {self.quotient()}"

    def quotient(self) -> Loop:
        r"""
        Return the loop that indexes the blocks.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic
            sage: explain_loop_cocyclic(hadamard_matrix(188)).block_form().quotient()
            SmallGroup(4, 2)
        """
        return self._type.quotient

    def cocycle(self) -> Cochain:
        r"""
        Return the cocycle `\varphi` of the quotient loop, which gives the blocks their signs.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: phi = explain_loop_cocyclic(hadamard_matrices(28)[-1]).block_form().cocycle()
            sage: phi.extension().is_isomorphic(QuaternionGroup())
            True
        """
        return self.quotient().cocycles()(self._type.phi)

    def sums(self) -> SageMatrix:
        r"""
        Return the matrix of the blocks' sums.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: S = explain_loop_cocyclic(hadamard_matrices(28)[-1]).block_form().sums()
            sage: S * S.T == 28
            True
        """
        return matrix(ZZ, self._type.sums().tolist())

    def equivalence(self) -> Equivalence:
        r"""
        Return the equivalence that takes the given matrix to its block form.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: H = hadamard_matrices(28)[-1]
            sage: form = explain_loop_cocyclic(H).block_form()
            sage: form.equivalence()(H) == form.matrix()
            True
        """
        return equivalence_of(self._lines)

    def _cuts(self) -> list[int]:
        n = len(self._entries)
        return list(range(0, n, n // len(self.quotient())))[1:]

    def matrix(self) -> SageMatrix:
        r"""
        Return the matrix in this form, with its subdivisions.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: explain_loop_cocyclic(hadamard_matrices(28)[-1]).block_form().matrix().subdivisions()
            ([7, 14, 21], [7, 14, 21])
        """
        found = matrix(ZZ, self._entries.tolist())
        found.subdivide(self._cuts(), self._cuts())
        return found

    def plot(self, **options: object) -> SageGraphics:
        r"""
        Return a picture of the matrix in this form, with lines between the blocks.

        INPUT:

        - ``options`` -- passed on to Sage's plotting

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: explain_loop_cocyclic(hadamard_matrices(28)[-1]).block_form().plot()
            Graphics object consisting of 7 graphics primitives
        """
        from sage.plot.line import line2d

        picture, n = matrix_picture(self._entries, **options), len(self._entries)
        for cut in self._cuts() if len(self.quotient()) < n else ():
            for ends in ([(cut, 0), (cut, n)], [(0, cut), (n, cut)]):
                picture.add_primitive(
                    line2d((np.array(ends) - 0.5).tolist(), color="#d62728", thickness=2)[0]
                )
        return picture

    def _loop_cocycle(self) -> tuple[Certificate, Array]:
        """Return a certificate that is checked from the definition, and its 1-cochain f."""
        (quotient, phi, s), n = self._type, len(self._entries)
        t, over = n // len(quotient), np.arange(n) // (n // len(quotient))
        untwisted = self._entries * (1 - 2 * phi[np.ix_(over, over)])
        blocks = [
            [_matchings(block) for block in np.hsplit(band, len(quotient))]
            for band in np.vsplit(untwisted, len(quotient))
        ]
        square = t * table_of(quotient)[np.ix_(over, over)] + np.block(blocks)
        # The principal isotope at the first cell, whose symbol is then renamed to 0.
        symbols = np.r_[square[0, 0], np.delete(np.arange(n), square[0, 0])]
        places = np.array([np.argsort(square[:, 0]), np.argsort(square[0])])[:, symbols]
        loop = quotient if t == 1 else Loop(np.argsort(symbols)[square[np.ix_(*places)]])
        f = (2 * (symbols % t) >= t + s[over[symbols]]).astype(np.int8)
        negated = np.array([f ^ f[0], f])
        g = equivalence_of(np.take_along_axis(self._lines, places, axis=1) ^ negated)
        psi = (entries_of(g(self._source)) < 0).astype(np.int8)
        if not satisfies_the_definition(table_of(loop), psi, f):
            raise ArithmeticError("the blocks gave no loop-cocycle")
        return (loop, element_of(loop.loop_cocycles(), psi), g), f
