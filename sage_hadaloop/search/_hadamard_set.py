"""Sets of Hadamard cocycles, which count without listing."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from typing import SupportsIndex

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._pickles import Reduction, reduction
from .._support._arguments import Array, SageElement, SageInteger, SageParent, integer
from .._support._parallel import Runner
from ..cohomology._cochain import Cochain
from ..cohomology._cochain_space import CochainSpace
from ..cohomology._interface import subspace_of
from ..cohomology._space_factory import space
from ..loop._parent import Loop
from ._higher import hadamard_members
from ._loop_search import CosetOrbits, LoopSearch


class HadamardSet(UniqueRepresentation, Parent):
    r"""
    The cocycles, or loop-cocycles, of a loop whose arrays of signs are Hadamard.

    The search runs when it is first needed. Pass a set of 2-loop-cocycles to :func:`classify` for
    the classes of its matrices.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: S = loops.Alvarez().hadamard_cocycles(); S
        Hadamard 2-cocycles over Alvarez loop
        sage: S.cardinality(), all(psi.is_hadamard() for psi in S)
        (8, True)

    TESTS::

        sage: TestSuite(S).run()
    """

    _members: Array  # above dimension 2

    @staticmethod
    def __classcall_private__(
        cls: SageParent,
        loop: Loop,
        kind: str,
        dimension: SupportsIndex,
        normalized: bool,
        runner: Runner | None = None,
    ) -> HadamardSet:
        dimension = integer(dimension, "the dimension", 2, 24)
        # Where the search runs is no part of the set's identity.
        self = super().__classcall__(cls, loop, kind, dimension, bool(normalized))
        runner = runner or Runner(workers=1)
        if dimension == 2:
            self._search.runner = runner
        elif "_members" not in vars(self):
            subject = f"the search over {loop}"
            self._members = hadamard_members(self._basis, len(loop), dimension, subject, runner)
        return self

    def __init__(self, loop: Loop, kind: str, dimension: int, normalized: bool) -> None:
        self._loop, self._kind, self._degree, self._normalized = loop, kind, dimension, normalized
        if dimension == 2:
            self._search = LoopSearch(loop, kind)
        ambient = loop.cochains(dimension)
        Parent.__init__(self, facade=ambient, category=FiniteEnumeratedSets())

    def _basis(self) -> Array:
        return subspace_of(self._space).basis

    @cached_property
    def _space(self) -> CochainSpace:
        return space(self._loop, self._kind, self._degree, self._normalized)

    def _orbits(self) -> list[CosetOrbits]:
        return self._search.orbits()

    def __reduce__(self) -> Reduction:
        return reduction("HadamardSet", self._loop, self._kind, self._degree, self._normalized)

    def _repr_(self) -> str:
        prefix = "Normalized Hadamard" if self._normalized else "Hadamard"
        return f"{prefix} {self._degree}-{self._kind} over {self._loop}"

    def _element_constructor_(self, data: SageElement) -> Cochain:
        cochain = self._space(data)
        if not cochain.is_hadamard():
            raise ValueError("the cochain is not Hadamard")
        return cochain

    def __contains__(self, item: object) -> bool:
        return item in self._space and self._space(item).is_hadamard()

    def __iter__(self) -> Iterator[Cochain]:
        if self._degree > 2:
            yield from map(self._space._element, self._members)
            return
        for stack in self._search.normalized_solutions():
            yield from map(self._space._element, stack)
            if not self._normalized:
                yield from map(self._space._element, stack ^ 1)

    def _check_not_empty(self) -> None:
        if not self:
            raise EmptySetError(f"there are no {self}")

    def first(self) -> Cochain:
        r"""
        Return the first element. It searches only until a coset has a solution.

        For one cocycle over a large loop, :meth:`Loop.find_hadamard_cocycle` is quicker.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.SmallGroup(64, 2).hadamard_cocycles().first().is_hadamard()
            True
            sage: loops.Cyclic(8).hadamard_cocycles().first()
            Traceback (most recent call last):
            ...
            EmptySetError: there are no Hadamard 2-cocycles over Cyclic(8)
        """
        self._check_not_empty()
        return next(iter(self))

    _an_element_ = first

    def last(self) -> Cochain:
        r"""
        Return the last element, by passing through all.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().hadamard_cocycles().last().is_hadamard()
            True
        """
        self._check_not_empty()
        return deque(self, maxlen=1)[0]

    def __len__(self) -> int:
        return int(self.cardinality())

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def cardinality(self) -> SageInteger:
        r"""
        Return the number of elements, from the sizes of their orbits.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.SmallGroup(8, 5).hadamard_cocycles(normalized=True).cardinality()
            168
        """
        if self._degree > 2:
            return ZZ(len(self._members))
        total = sum(int(orbits.sizes.sum()) for orbits in self._orbits())
        return ZZ(total // (2 if self._normalized else 1))
