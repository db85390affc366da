"""One equivalence class of arrays."""

from functools import cached_property
from typing import NamedTuple

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._arguments import Row, SageGroup, SageInteger, SageMatrix
from .._support._reports import Names
from ..cohomology._cochain import Cochain
from ..constructions._classical import classical_names
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ._numbering import Numbering


class Setting(NamedTuple):
    """What the classes of one classification share."""

    classification: object
    numbering: Numbering
    dimension: int
    permute_axes: bool
    labels: list[str]


class HadamardClass(SageObject):
    r"""
    One equivalence class of a :class:`Classification`.

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops
        sage: classify(loops.Alvarez())[0]
        Class 0 of order 8 and dimension 3, over Alvarez loop
    """

    def __init__(self, setting: Setting, number: int) -> None:
        self._setting, self._number = setting, number

    @cached_property
    def _positions(self) -> list[int]:
        return self._setting.numbering.positions(self._number)

    def __reduce__(self) -> Reduction:
        return reduction("call", self._setting.classification, "__getitem__", self._number)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HadamardClass) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._number)

    def _where(self) -> Names:
        return Names(self._setting.labels[position] for position in self._positions)

    def _repr_(self) -> str:
        return (
            f"Class {self._number} of order {len(self.loop())} and dimension "
            f"{self._setting.dimension}, over {self._where().shortened()}"
        )

    def number(self) -> int:
        r"""
        Return the position of this class in its classification.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(4))[-1].number()
            3
        """
        return self._number

    def loop(self) -> Loop:
        r"""
        Return the loop of the representative: the first in the list that gives this class.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(8), dimension=2)[0].loop()
            SmallGroup(8, 2)
        """
        return self._setting.numbering.loops[self._positions[0]]

    def loops(self) -> list[Loop]:
        r"""
        Return all loops of the classification that give this class.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(8), dimension=2)[0].loops()
            [SmallGroup(8, 2), SmallGroup(8, 3), SmallGroup(8, 5)]
        """
        return [self._setting.numbering.loops[i] for i in self._positions]

    def cocycle(self) -> Cochain:
        r"""
        Return the representative cocycle, or loop-cocycle. It is normalized.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].cocycle().is_hadamard()
            True
        """
        table, orbits = self._setting.numbering.orbits(self._number, self._positions[0])
        return self.loop().cochains(2)._element(table.values(0, orbits[0]))

    def array(self) -> SignArray:
        r"""
        Return the representative array `H_{\psi,\psi,d}`.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].array().is_proper()
            True
        """
        return self.cocycle().array(self._setting.dimension)

    def size(self) -> SageInteger:
        r"""
        Return the number of Hadamard cocycles in this class, normalized or not, over all its loops.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: sum(c.size() for c in classify(loops.SmallGroup(8, 5)))
            336
        """
        parts = (self._setting.numbering.orbits(self._number, i) for i in self._positions)
        return ZZ(sum(int(table.sizes(0)[orbits].sum()) for table, orbits in parts))

    def matrix(self) -> SageMatrix:
        r"""
        Return the representative's matrix `M_\psi` as a Sage matrix. So does ``matrix(self)``.

        In a dimension above 2, every plane of the array is equivalent to it.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Cyclic(4), dimension=2)[0].matrix().det().abs()
            16
        """
        return self.cocycle().matrix()

    def _matrix_(self, ring: SageGroup = None) -> SageMatrix:
        return self.cocycle().signs()._matrix_(ring)

    def automorphism_group(self) -> SageGroup:
        r"""
        Return the automorphism group of :meth:`array`, under the equivalence of this classification.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(12).classes(2)[0].automorphism_group().order()
            190080
        """
        return self.array().automorphism_group(self._setting.permute_axes)

    def _is_developed(self) -> bool:
        for position, loop in zip(self._positions, self.loops()):
            table, orbits = self._setting.numbering.orbits(self._number, position)
            if loop.is_associative() and any(
                loop.cochains(2)._element(table.values(0, k)).is_coboundary() for k in orbits
            ):
                return True
        return False

    def properties(self) -> Row:
        r"""
        Return a dictionary with these keys.

        - ``"class"``, ``"loops"``, ``"cocycles"`` -- :meth:`number`, :meth:`loops` and :meth:`size`
        - ``"automorphisms"`` -- the order of :meth:`automorphism_group`
        - ``"difference_set"`` -- whether a difference set in one of its groups develops it
        - ``"self_transposed"`` -- whether the array with its axes reversed is in this class too
        - ``"name"`` -- which of Sylvester's and Paley's matrices :meth:`matrix` is, or ``None``

        EXAMPLES::

            sage: from sage_hadaloop import arrays, lookup
            sage: found = lookup(arrays.sylvester(16)).properties()
            sage: [found[key] for key in ("automorphisms", "difference_set", "self_transposed", "name")]
            [10321920, True, True, 'Sylvester']
        """
        array, is_square = self.array(), ZZ(len(self.loop())).is_square()
        return {
            "class": self._number,
            "loops": self.loops(),
            "cocycles": int(self.size()),
            "automorphisms": int(self.automorphism_group().order()),
            "difference_set": is_square and self._is_developed(),
            "self_transposed": self._setting.permute_axes or array.is_equivalent(array.transpose()),
            "name": ", ".join(classical_names(self.cocycle().signs())) or None,
        }
