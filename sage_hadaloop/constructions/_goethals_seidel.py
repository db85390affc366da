"""The array of Goethals and Seidel, and its loop-cocycle."""

from __future__ import annotations

import numpy as np

from .._support._limits import check_size
from .._support._types import Array
from ..cohomology._cochain import Cochain
from ..cohomology._interface import element_of
from ..cohomology._operators import satisfies_the_definition
from ..hadamard._entries import normalized_bits
from ..hadamard._orthogonality import non_orthogonal_rows
from ..hadamard._sign_array import SignArray
from ..loop._catalog import GoethalsSeidel, goethals_seidel_terms
from ..loop._interface import table_of
from ._sequences import Signs, sequences_of

_NEGATED = np.array(
    [[0, 0, 0, 0], [1, 0, 1, 0], [1, 0, 0, 1], [1, 1, 0, 0]], dtype=np.int8
)  # blocks


def _minus_signs(sequences: Array) -> Array:
    check_size(sequences.size, 2)
    t = sequences.shape[1]
    bits = sequences.ravel()[goethals_seidel_terms(t)] ^ _NEGATED.repeat(t, 0).repeat(t, 1)
    if non_orthogonal_rows(1 - 2 * bits):
        raise ValueError(
            "the periodic autocorrelations of the four sequences do not add up to zero"
        )
    return bits


def goethals_seidel_array(a: Signs, b: Signs, c: Signs, d: Signs) -> SignArray:
    r"""
    Return the Goethals–Seidel array of four sequences whose periodic autocorrelations add up to zero.

    With `A, B, C, D` their circulant matrices, and `R` the reversed identity, it is

    .. math:: \begin{pmatrix} A & BR & CR & DR \\ -BR & A & -D^TR & C^TR \\
        -CR & D^TR & A & -B^TR \\ -DR & -C^TR & B^TR & A \end{pmatrix}.

    INPUT:

    - ``a``, ``b``, ``c``, ``d`` -- sequences of signs of one length: lists of ±1, strings of ``+`` and
      ``-``, or circulant matrices

    EXAMPLES::

        sage: from sage_hadaloop import arrays
        sage: arrays.goethals_seidel("+++", "+--", "+--", "-+-").is_hadamard()
        True
    """
    return SignArray(1 - 2 * _minus_signs(sequences_of(a, b, c, d, for_a_loop=False)))


def goethals_seidel_cocycle(a: Signs, b: Signs, c: Signs, d: Signs) -> Cochain:
    r"""
    Return a loop-cocycle whose matrix is equivalent to :func:`arrays.goethals_seidel`.

    Its loop is the Moufang loop that doubles a dihedral group. It
    is in general no cocycle. It gives order 188, for which no Hadamard cocycle is known.

    INPUT:

    - ``a``, ``b``, ``c``, ``d`` -- sequences of signs of one length: lists of ±1, strings of ``+`` and
      ``-``, or circulant matrices

    REFERENCES: [AAF2020]_

    EXAMPLES::

        sage: from sage_hadaloop import cocycles
        sage: row = list(hadamard_matrix(188)[0])
        sage: psi = cocycles.goethals_seidel(row[:47], row[93:46:-1], row[140:93:-1], row[:140:-1])
        sage: psi.loop(), psi.loop().is_moufang(), psi.is_hadamard(), psi.is_cocycle()
        (GS188, True, True, False)
    """
    sequences = sequences_of(a, b, c, d)
    bits, t = _minus_signs(sequences), sequences.shape[1]
    loop, terms = GoethalsSeidel(t), goethals_seidel_terms(t)
    bits = bits[np.ix_(np.argsort(terms[:, 0]), np.argsort(terms[0]))]
    values = normalized_bits(bits)
    if not satisfies_the_definition(table_of(loop), values, sequences.ravel()):
        raise ArithmeticError("the array gave no loop-cocycle")
    return element_of(loop.loop_cocycles(), values, "the Goethals–Seidel array")
