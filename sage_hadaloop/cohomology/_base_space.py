"""What all spaces of cochains, of pairs and of classes have in common."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from sage.categories.vector_spaces import VectorSpaces
from sage.misc.prandom import getrandbits
from sage.rings.integer_ring import ZZ
from sage.structure.element import ModuleElement
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.structure.unique_representation import UniqueRepresentation

from .._pickles import Reduction, reduction
from .._support._help import WithHelp
from .._support._latex import latex_math
from .._support._reports import Typeset
from .._support._types import Array, SageElement, SageInteger, SageParent, SageVector, frozen
from ..loop._parent import Loop
from ._gf2 import F2, Subspace, product, to_sage

_SYMBOLS = {
    "cochains": "C^k",
    "cocycles": "Z^k",
    "coboundaries": "B^k",
    "loop-cocycles": r"Z_{\mathcal{L}}^k",
    "loop-coboundary classes": r"B_{\mathcal{L}}^k",
    "cohomology classes": "H^k",
    "compatible pairs": r"C_\delta^2",
    "symmetric compatible pairs": r"SC_\delta^2",
    "cocycles with 1-cochains": r"(Z^2 \times C^1)",
}


class BitVector(Typeset, ModuleElement):
    """An immutable element of a :class:`Space`, held as a flat array of bits."""

    _construction: str | None = None

    def __init__(self, parent: Space, bits: Array) -> None:
        ModuleElement.__init__(self, parent)
        self._bits = frozen(np.array(bits, dtype=np.int8).ravel())

    def __reduce__(self) -> Reduction:
        return reduction(
            "call",
            self.parent(),
            "_unpacked",
            np.packbits(self._bits).tobytes(),
            self._construction,
        )

    def __hash__(self) -> int:
        return hash(self._bits.tobytes())

    def __bool__(self) -> bool:
        return bool(self._bits.any())

    def _richcmp_(self, other: BitVector, op: int) -> bool:
        return richcmp(self._bits.tobytes(), other._bits.tobytes(), op)

    def _add_(self, other: BitVector) -> BitVector:
        return self.parent()._element(self._bits ^ other._bits)

    _sub_ = _add_

    def _neg_(self) -> BitVector:
        return self

    def _lmul_(self, scalar: SageElement) -> BitVector:
        return self if scalar else self.parent().zero()

    def loop(self) -> Loop:
        r"""
        Return the loop that this element is defined over.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cocycles().zero().loop()
            Alvarez loop
        """
        return self.parent().loop()

    def vector(self) -> SageVector:
        r"""
        Return this element in ``self.parent().vector_space()``.

        Arguments run in lexicographic order, and a pair's components follow one another.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(2).cochains(2)([[0, 1], [0, 0]]).vector()
            (0, 1, 0, 0)
        """
        return self.parent()._to_vector(self._bits)

    def _vector_(self, ring: SageParent = None) -> SageVector:
        return self.vector() if ring is None else self.vector().change_ring(ring)


class Space(WithHelp, UniqueRepresentation, Typeset, Parent):
    r"""
    A vector space over `\mathbb{F}_2` that belongs to a loop.

    Subspaces coerce into the spaces that hold them, and a sum across two subspaces lies in the
    ambient space. ``len`` is not defined: use :meth:`dimension` or :meth:`cardinality`.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: L = loops.Alvarez()
        sage: (L.cocycles().an_element() + L.coboundaries().an_element()).parent()
        Space of 2-cochains over Alvarez loop, of dimension 64
    """

    def __init__(self, loop: Loop, kind: str, degree: int, normalized: bool) -> None:
        self._loop, self._kind, self._degree, self._normalized = loop, kind, degree, normalized
        Parent.__init__(self, base=F2, category=VectorSpaces(F2).FiniteDimensional().Finite())

    def _solve(self) -> Subspace:
        raise NotImplementedError

    def _ambient(self) -> Space:
        raise NotImplementedError

    def _length(self) -> int:
        """Return the number of bits in an element."""
        return int(len(self._loop) ** self._degree)

    @cached_property
    def _subspace(self) -> Subspace:
        return self._solve()

    def _holds(self, bits: Array) -> bool:
        return self._subspace.holds(bits.reshape(1, -1))

    def _element(self, bits: Array) -> SageElement:
        return self.element_class(self, bits)

    def _unpacked(self, packed: bytes, construction: str | None = None) -> SageElement:
        element = self._element(
            np.unpackbits(np.frombuffer(packed, np.uint8), count=self._length())
        )
        element._construction = construction
        return element

    def _to_vector(self, bits: Array) -> SageVector:
        return to_sage(bits[None]).row(0)

    def _from_vector(self, vector: SageVector) -> Array:
        if vector.base_ring() is not F2 or len(vector) != self._length():
            raise ValueError(f"expected a vector of length {self._length()} over GF(2)")
        bits = np.zeros(len(vector), dtype=np.int8)
        bits[vector.nonzero_positions()] = 1
        return bits

    def _check_loop(self, element: BitVector) -> None:
        if element.loop() is not self._loop:
            raise ValueError(
                f"this is defined over a different loop: {element.loop()}, not {self._loop}"
            )

    def __reduce__(self) -> Reduction:
        return reduction("Space", self._loop, self._kind, self._degree, self._normalized)

    def _description(self) -> str:
        return f"{'normalized ' if self._normalized else ''}{self._degree}-{self._kind}"

    def _repr_(self) -> str:
        return f"Space of {self._description()} over {self._loop}, of dimension {self.dimension()}"

    def _latex_(self) -> str:
        symbol = _SYMBOLS[self._kind].replace("^k", f"^{{{self._degree}}}")
        symbol = f"{{{symbol}}}_0" if self._normalized else symbol
        return rf"{symbol}\left({latex_math(self._loop)}\right)"

    def _formula(self) -> str:
        return rf"{self._latex_()} \cong \mathbb{{F}}_2^{{{self.dimension()}}}"

    def _coerce_map_from_(self, other: SageElement) -> bool | None:
        # Equal subspaces coerce both ways, which Sage's coercion model allows.
        return (isinstance(other, Space) and other.is_subspace(self)) or None

    def _pushout_(self, other: SageElement) -> SageParent:
        if isinstance(other, Space) and other._ambient() is self._ambient():
            return self._ambient()
        return None

    def __contains__(self, item: object) -> bool:
        try:
            self(item)
        except (TypeError, ValueError):
            return False
        return True

    def __iter__(self) -> Iterator[SageElement]:
        basis = self._subspace.basis
        bits = np.zeros(self._length(), dtype=np.int8)
        yield self._element(bits)
        for step in range(1, 2 ** len(basis)):
            bits ^= basis[(step & -step).bit_length() - 1]
            yield self._element(bits)

    def _an_element_(self) -> SageElement:
        return self._combination(np.ones(self.dimension(), dtype=np.int8))

    def _combination(self, coefficients: Array) -> SageElement:
        return self._element(product(coefficients[None], self._subspace.basis))

    def loop(self) -> Loop:
        r"""
        Return the loop that this space belongs to.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cocycles().loop()
            Alvarez loop
        """
        return self._loop

    def dimension(self) -> SageInteger:
        r"""
        Return the dimension over `\mathbb{F}_2`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: [G.cocycles().dimension() for G in loops.groups(8)]
            [8, 9, 9, 8, 11]
        """
        return ZZ(self._subspace.dimension)

    def cardinality(self) -> SageInteger:
        r"""
        Return the number of elements.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cocycles().cardinality()
            64
        """
        return ZZ(2) ** self.dimension()

    def basis(self) -> list[SageElement]:
        r"""
        Return the basis in reduced echelon form.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: [psi.vector() for psi in loops.Cyclic(2).cocycles().basis()]
            [(1, 1, 1, 0), (0, 0, 0, 1)]
        """
        return [self._element(bits) for bits in self._subspace.basis]

    def zero(self) -> SageElement:
        r"""
        Return the zero element.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(2).cocycles().zero().vector()
            (0, 0, 0, 0)
        """
        return self._element(np.zeros(self._length(), dtype=np.int8))

    def random_element(self) -> SageElement:
        r"""
        Return a uniformly random element, from Sage's random state.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cocycles().random_element().coboundary().is_zero()
            True
        """
        dimension = int(self.dimension())
        noise = int(getrandbits(dimension + 8)).to_bytes(dimension // 8 + 2, "little")
        return self._combination(np.unpackbits(np.frombuffer(noise, np.uint8), count=dimension))

    def vector_space(self) -> SageParent:
        r"""
        Return the Sage vector space over ``GF(2)`` behind this space.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: V = loops.Alvarez().cocycles().vector_space()
            sage: V.degree(), V.dimension(), V.base_ring()
            (64, 6, Finite Field of size 2)
        """
        return self._subspace.sage

    def is_subspace(self, other: Space) -> bool:
        r"""
        Return whether every element of this space lies in ``other``.

        INPUT:

        - ``other`` -- a space of cochains or pairs over the same loop

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: L.cocycles().is_subspace(L.loop_cocycles())
            True
        """
        if not isinstance(other, Space):
            raise TypeError(f"expected a space of a loop, not {other!r}")
        if other._ambient() is not self._ambient():
            return False
        if other is self._ambient():
            return True
        # These cases need no basis, which is large over a large loop.
        kinds = self._kind, other._kind
        if self is other or (kinds == ("cocycles", "loop-cocycles") and not other._normalized):
            return True
        if kinds[0] == "cochains" != kinds[1] and len(self._loop) > 4:
            return False
        return self.dimension() <= other.dimension() and other._subspace.holds(self._subspace.basis)
