"""The maps of Definition 20."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import SupportsIndex

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._arguments import integer
from .._support._types import SageMatrix, frozen
from ._sign_array import ArrayLike, SignArray
from ._signed_maps import SignedMaps, as_permutation


class Equivalence(SageObject):
    r"""
    A signed permutation of each axis, and a permutation of the axes.

    It takes `A` to the array with entries
    `\epsilon_1(a_1) \cdots \epsilon_d(a_d)\, A'[\pi_1(a_1), \ldots, \pi_d(a_d)]`, where
    `A'` is ``A.transpose(axes)``.

    INPUT:

    - ``permutations`` -- for each axis the list of `\pi_i(0), \ldots, \pi_i(n-1)`
    - ``signs`` -- (optional) for each axis the list of `\epsilon_i(0), \ldots, \epsilon_i(n-1)`
    - ``axes`` -- (optional) a permutation of `0, \ldots, d-1`

    EXAMPLES::

        sage: from sage_hadaloop import Equivalence, SignArray
        sage: g = Equivalence([[1, 0], [0, 1]], signs=[[1, 1], [-1, 1]])
        sage: A = SignArray([[1, 1], [1, -1]])
        sage: g(A).list()
        [[-1, -1], [-1, 1]]
        sage: (~g * g)(A) == A
        True
    """

    def __init__(
        self,
        permutations: Sequence[Sequence[SupportsIndex]],
        signs: Iterable[Iterable[int]] | None = None,
        axes: Iterable[SupportsIndex] | None = None,
    ) -> None:
        d = integer(len(permutations), "the dimension", 2)
        n = len(permutations[0])
        images = np.array([as_permutation(p, n, "each permutation") for p in permutations])
        rows = [[1] * n] * d if signs is None else [list(row) for row in signs]
        if len(rows) != d or any(len(r) != n or any(s not in (1, -1) for s in r) for r in rows):
            raise ValueError(f"signs must be {d} lists of {n} entries, each 1 or -1")
        self._maps = frozen(2 * images + np.array([[s == -1 for s in row] for row in rows]))
        self._axes = tuple(as_permutation(range(d) if axes is None else axes, d, "axes"))

    @classmethod
    def _from_maps(cls, maps: SignedMaps) -> Equivalence:
        self = cls.__new__(cls)
        self._maps, self._axes = frozen(maps.maps), tuple(map(int, maps.axes))
        return self

    def _signed_maps(self) -> SignedMaps:
        return SignedMaps(self._maps, self._axes)

    def __reduce__(self) -> Reduction:
        return reduction("Equivalence", self.permutations(), self.signs(), self.axes())

    def _repr_(self) -> str:
        d, n = self._maps.shape
        return f"Equivalence of arrays of order {n} and dimension {d}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Equivalence) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((tuple(self._maps.ravel().tolist()), self._axes))

    def permutations(self) -> list[list[int]]:
        r"""
        Return the permutation of each axis.

        EXAMPLES::

            sage: from sage_hadaloop import Equivalence
            sage: Equivalence([[1, 0], [0, 1]]).permutations()
            [[1, 0], [0, 1]]
        """
        return (self._maps >> 1).tolist()

    def signs(self) -> list[list[int]]:
        r"""
        Return the signs of each axis.

        EXAMPLES::

            sage: from sage_hadaloop import Equivalence
            sage: Equivalence([[1, 0], [0, 1]]).signs()
            [[1, 1], [1, 1]]
        """
        return (1 - 2 * (self._maps & 1)).tolist()

    def axes(self) -> list[int]:
        r"""
        Return, for each axis of the image, the axis that it comes from.

        EXAMPLES::

            sage: from sage_hadaloop import Equivalence
            sage: Equivalence([[1, 0], [0, 1]], axes=[1, 0]).axes()
            [1, 0]
        """
        return list(self._axes)

    def matrices(self) -> tuple[SageMatrix, ...]:
        r"""
        Return the signed permutation matrix of each axis.

        In dimension 2 they are `P` and `Q` with ``g(H) == P * H * Q.T``. If the axes are swapped,
        ``H.T`` stands for ``H``.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: H, K = hadamard_matrix(8), arrays.paley(7)
            sage: P, Q = K.is_equivalent(H, certificate=True)[1].matrices()
            sage: P * matrix(K) * Q.T == H
            True
        """
        n = self._maps.shape[1]
        entries = (dict(zip(enumerate(p), s)) for p, s in zip(self.permutations(), self.signs()))
        return tuple(matrix(ZZ, n, n, places, sparse=False) for places in entries)

    def inverse(self) -> Equivalence:
        r"""
        Return the inverse, which is also ``~self``.

        EXAMPLES::

            sage: from sage_hadaloop import Equivalence
            sage: Equivalence([[1, 2, 0], [0, 1, 2]]).inverse().permutations()
            [[2, 0, 1], [0, 1, 2]]
        """
        return self._from_maps(self._signed_maps().inverse())

    __invert__ = inverse

    def __mul__(self, other: Equivalence) -> Equivalence:
        """Return the map that applies ``other`` first."""
        if not isinstance(other, Equivalence):
            return NotImplemented
        self._check_shape(*other._maps.shape)
        return self._from_maps(self._signed_maps().after(other._signed_maps()))

    def __call__(self, array: ArrayLike) -> SignArray:
        array = SignArray(array)
        self._check_shape(array.dimension(), array.order())
        return SignArray._from_diagram(self._signed_maps().apply(array._diagram))

    def _check_shape(self, dimension: int, order: int) -> None:
        if (dimension, order) != self._maps.shape:
            raise ValueError(f"{self} cannot act in order {order} and dimension {dimension}")
