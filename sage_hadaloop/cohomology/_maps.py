"""δ, μ, ν and Θ as Sage linear maps."""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np
from sage.categories.homset import Hom
from sage.modules.vector_space_morphism import VectorSpaceMorphism

from .._pickles import Reduction, reduction
from .._support._arguments import integer
from .._support._types import Array, SageElement, SageMatrix, SageParent
from ..loop._interface import table_of
from ..loop._parent import Loop
from . import _operators
from ._base_space import BitVector, Space
from ._gf2 import Subspace, combinations_that_vanish, flat, product, to_numpy, to_sage
from ._space_factory import space
from ._systems import check_matrix

_OPERATORS = {"delta": _operators.delta, "mu": _operators.mu, "nu": _operators.nu}


def _is_ours(value: object) -> bool:
    return any(
        isinstance(x, BitVector) for x in (value if isinstance(value, tuple | list) else [value])
    )


class LinearMap(VectorSpaceMorphism):
    r"""
    A Sage linear map between the vector spaces behind two spaces of a loop.

    It takes vectors to vectors, and cochains or pairs to cochains or pairs. Its matrix acts on the
    right of the coordinates in the echelon bases.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: L = loops.Cyclic(2)
        sage: delta = L.coboundary_map(1); delta
        Linear map delta from 1-cochains to 2-cochains over Cyclic(2)
        sage: delta.matrix()
        [1 1 1 1]
        [0 0 0 0]
        sage: f = L.cochains(1)([1, 0])
        sage: delta(f), delta(f.vector())
        (2-cochain over Cyclic(2): 11 11, (1, 1, 1, 1))
    """

    def __init__(
        self, source: Space, target: Space, matrix: SageMatrix, name: str, inverted: bool
    ) -> None:
        super().__init__(Hom(source.vector_space(), target.vector_space()), matrix)
        self._source, self._target, self._name, self._inverted = source, target, name, inverted

    def __reduce__(self) -> Reduction:
        start = self._target if self._inverted else self._source
        return reduction("LinearMap", start._loop, self._name, start._degree, self._inverted)

    def _repr_(self) -> str:
        return (
            f"Linear map {self._name}{'^-1' * self._inverted} from {self._source._description()} "
            f"to {self._target._description()} over {self._source._loop}"
        )

    def _latex_(self) -> str:
        name = rf"\{self._name}{'^{-1}' * self._inverted}"
        return rf"{name} \colon {self._source._latex_()} \to {self._target._latex_()}"

    def __call__(self, *arguments: SageElement) -> SageElement:
        value = arguments[0] if len(arguments) == 1 else arguments
        if _is_ours(value):
            return self._target(super().__call__(self._source(value).vector()))
        return super().__call__(*arguments)

    def lift(self, value: SageElement) -> SageElement:
        r"""
        Return something that this map takes to ``value``.

        INPUT:

        - ``value`` -- a cochain, a pair or a vector in the image

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: delta, psi = L.coboundary_map(1), L.coboundaries().an_element()
            sage: delta(delta.lift(psi)) == psi
            True
        """
        if _is_ours(value):
            return self._source(super().lift(self._target(value).vector()))
        return super().lift(value)

    preimage_representative = lift

    def source(self) -> Space:
        r"""
        Return the space of the loop that ``domain()`` stands for.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().mu().source()
            Space of 1-cochains over Alvarez loop, of dimension 8
        """
        return self._source

    def target(self) -> Space:
        r"""
        Return the space of the loop that ``codomain()`` stands for.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().theta().target()
            Space of compatible pairs over Alvarez loop, of dimension 14
        """
        return self._target

    def kernel(self) -> SageParent:
        r"""
        Return the kernel, as a Sage subspace.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().nu().kernel().basis()
            [(1, 1, 1, 1, 1, 1, 1, 1)]
        """
        basis = self._source._subspace.basis
        return Subspace(combinations_that_vanish(to_numpy(self.matrix()), basis)).sage

    def image(self) -> SageParent:
        r"""
        Return the image, as a Sage subspace.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: L.coboundary_map(1).image() == L.coboundaries().vector_space()
            True
        """
        rows = to_numpy(self.matrix())
        if not self.codomain().is_ambient():
            rows = product(rows, self._target._subspace.basis)
        return Subspace(rows).sage

    def inverse(self) -> LinearMap:
        r"""
        Return the inverse map, which is also ``~self``.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: theta = loops.Alvarez().theta()
            sage: (theta.inverse() * theta).is_identity()
            True
        """
        if not self.is_invertible():
            raise ValueError(f"{self._name} is not invertible")
        return _make(self._target, self._source, ~self.matrix(), self._name, not self._inverted)

    __invert__ = inverse


def _make(source: Space, target: Space, *rest: Any) -> LinearMap:
    maps = Hom(source.vector_space(), target.vector_space())
    return maps.__make_element_class__(LinearMap)(source, target, *rest)


def _theta_images(loop: Loop) -> Array:
    """Return Θ of the basis of Z² × C¹, one pair to a row."""
    n = len(loop)
    psi, f = np.hsplit(space(loop, "cocycles with 1-cochains", 2, False)._subspace.basis, [n * n])
    return flat(_operators.theta(table_of(loop), psi.reshape(-1, n, n), f))


def linear_map(loop: Loop, name: str, degree: SupportsIndex, inverted: bool = False) -> LinearMap:
    if name == "Theta":
        source, target = space(loop, "cocycles with 1-cochains", 2, False), loop.compatible_pairs()
        images = _theta_images(loop)
        if not target._subspace.holds(images):
            raise ArithmeticError("Theta leaves the compatible pairs, against Theorem 11")
        matrix = images[:, target._subspace.pivots]
    else:
        k = integer(degree, "the degree k", 1)
        source, target = loop.cochains(k), loop.cochains(k + 1)
        check_matrix(source._length(), target._length())
        matrix = flat(_OPERATORS[name](table_of(loop), _operators.unit_cochains(len(loop), k)))
    forward = _make(source, target, to_sage(matrix), name, False)
    return forward.inverse() if inverted else forward
