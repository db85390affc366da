"""The maps of Definition 20."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.structure.sage_object import SageObject

from .._pickles import reduction
from .._support._arguments import Array, frozen, integer
from ._diagram import Diagram

if TYPE_CHECKING:
    from ._sign_array import SignArray


def as_permutation(images: Any, size: int, name: str) -> list[int]:
    permutation = [integer(image, f"each entry of {name}") for image in images]
    if sorted(permutation) != list(range(size)):
        raise ValueError(f"{name} must be a permutation of 0 to {size - 1}, not {permutation}")
    return permutation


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

    def __init__(self, permutations: Any, signs: Any = None, axes: Any = None) -> None:
        d = integer(len(permutations), "the dimension", 2)
        n = len(permutations[0])
        images = np.array([as_permutation(p, n, "each permutation") for p in permutations])
        signs = [[1] * n] * d if signs is None else [list(row) for row in signs]
        if len(signs) != d or any(len(r) != n or any(s not in (1, -1) for s in r) for r in signs):
            raise ValueError(f"signs must be {d} lists of {n} entries, each 1 or -1")
        self._maps = frozen(2 * images + np.array([[s == -1 for s in row] for row in signs]))
        self._axes = tuple(as_permutation(range(d) if axes is None else axes, d, "axes"))

    @classmethod
    def _from_maps(cls, maps: Array, axes: Sequence[int]) -> "Equivalence":
        self = cls.__new__(cls)
        self._maps, self._axes = frozen(maps), tuple(map(int, axes))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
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

    def inverse(self) -> "Equivalence":
        r"""
        Return the inverse, which is also ``~self``.

        EXAMPLES::

            sage: from sage_hadaloop import Equivalence
            sage: Equivalence([[1, 2, 0], [0, 1, 2]]).inverse().permutations()
            [[2, 0, 1], [0, 1, 2]]
        """
        images = np.argsort(self._maps, axis=1)
        maps = 2 * images + (np.take_along_axis(self._maps, images, axis=1) & 1)
        axes = np.argsort(self._axes)
        return self._from_maps(maps[axes], axes.tolist())

    __invert__ = inverse

    def __mul__(self, other: "Equivalence") -> "Equivalence":
        """Return the map that applies ``other`` first."""
        if not isinstance(other, Equivalence):
            return NotImplemented
        self._check_shape(*other._maps.shape)
        maps = np.take_along_axis(other._maps[list(self._axes)], self._maps >> 1, axis=1)
        return self._from_maps(maps ^ (self._maps & 1), [other._axes[a] for a in self._axes])

    def __call__(self, array: Any) -> "SignArray":
        from ._sign_array import SignArray

        array = SignArray(array)
        self._check_shape(array.dimension(), array.order())
        return SignArray._from_diagram(self._apply(array._diagram))

    def _check_shape(self, dimension: int, order: int) -> None:
        if (dimension, order) != self._maps.shape:
            raise ValueError(f"{self} cannot act in order {order} and dimension {dimension}")

    def _apply(self, diagram: Diagram) -> Diagram:
        return diagram.transposed(self._axes).relabelled(self._maps)

    def _points(self) -> list[int]:
        """Return the permutation of the signed indices, numbered as in the graphs."""
        starts = 2 * self._maps.shape[1] * np.array(self._axes)
        return (starts[:, None, None] + (self._maps[..., None] ^ np.arange(2))).ravel().tolist()
