"""Cohomology, and the paper's B_L^k: one space of cochains modulo its intersection with another."""

from __future__ import annotations

from functools import cached_property

from sage.structure.element import Vector

from .._support._types import Array, SageElement, SageParent, SageVector
from ._base_space import BitVector, Space
from ._cochain import Cochain
from ._gf2 import Subspace, to_sage


class CochainClass(BitVector):
    r"""
    A class of cochains in a quotient space.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.Cyclic(2).cohomology().basis()
        [Class of 2-cochain over Cyclic(2): 00 01]
    """

    def _repr_(self) -> str:
        return f"Class of {self.lift()}"

    def _latex_(self) -> str:
        return rf"\left[{self.lift()._latex_()}\right]"

    def lift(self) -> Cochain:
        r"""
        Return a cochain in this class, always the same one.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: H = loops.Alvarez().cohomology()
            sage: all(H(x.lift()) == x for x in H)
            True
        """
        return self.parent()._terms()[0]._element(self._bits)


class QuotientSpace(Space):
    r"""
    A quotient of a space of cochains. Call it on a cochain to get the class.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: G = loops.SmallGroup(8, 3)
        sage: H = G.cohomology(); H
        Space of 2-cohomology classes over SmallGroup(8, 3), of dimension 3
        sage: H(G.coboundaries().random_element()).is_zero()
        True

    TESTS::

        sage: TestSuite(H).run()
    """

    Element = CochainClass

    def _terms(self) -> tuple[SageParent, SageParent]:
        loop, k = self._loop, self._degree
        if self._kind == "cohomology classes":
            return loop.cocycles(k, self._normalized), loop.coboundaries(k, self._normalized)
        return loop.coboundaries(k, normalized=True), loop.cocycles(k)

    @cached_property
    def _relations(self) -> Subspace:
        top, bottom = self._terms()
        return top._subspace & bottom._subspace

    def _solve(self) -> Subspace:
        return Subspace(self._relations.reduce(self._terms()[0]._subspace.basis))

    def _ambient(self) -> Space:
        return self

    def _element_constructor_(self, data: SageElement) -> CochainClass:
        if isinstance(data, Vector) and len(data) == self.dimension():
            data = self.vector_space().lift(data)
        return self._element(self._relations.reduce(self._terms()[0](data)._bits[None]))

    def _to_vector(self, bits: Array) -> SageVector:
        return self.vector_space().quotient_map()(to_sage(bits[None]).row(0))

    @cached_property
    def _sage_quotient(self) -> SageParent:
        return self._terms()[0].vector_space().quotient(self._relations.sage)

    def vector_space(self) -> SageParent:
        r"""
        Return the Sage quotient of vector spaces behind this space.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: Q = loops.SmallGroup(8, 3).cohomology().vector_space()
            sage: Q.cover().dimension(), Q.relations().dimension()
            (9, 6)
        """
        return self._sage_quotient
