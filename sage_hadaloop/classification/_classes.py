"""Equivalence classes of arrays, and lists of them."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import reduction
from .._support._reports import Tabular
from ..cohomology._cochain import Cochain
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ._orbit_table import Survey, decode_orbits, encode_orbits


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"


class HadamardClass(SageObject):
    r"""
    One equivalence class of a :class:`Classification`.

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops
        sage: classify(loops.Alvarez())[0]
        Class 0 of order 8 and dimension 3, over Alvarez loop
    """

    def __init__(self, classification: "Classification", number: int) -> None:
        self._classification, self._number = classification, number
        survey = classification._survey
        self._entries = [survey.entries[i] for i in classification._classes[number]]
        self._loops = [survey.loops[i] for i in dict.fromkeys(i for i, _ in self._entries)]

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("call", self._classification, "__getitem__", self._number)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HadamardClass) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._number)

    def _where(self) -> str:
        others = len(self._loops) - 1
        return f"{self.loop()}" + (f" and {others} more" if others else "")

    def _repr_(self) -> str:
        return (
            f"Class {self._number} of order {len(self.loop())} and dimension "
            f"{self._classification._dimension}, over {self._where()}"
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
        return self._loops[0]

    def loops(self) -> list[Loop]:
        r"""
        Return all loops of the classification that give this class.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(8), dimension=2)[0].loops()
            [SmallGroup(8, 2), SmallGroup(8, 3), SmallGroup(8, 5)]
        """
        return list(self._loops)

    def cocycle(self) -> Cochain:
        r"""
        Return the representative cocycle, or loop-cocycle. It is normalized.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].cocycle().is_hadamard()
            True
        """
        loop = self.loop()
        return loop.cochains(2)._element(self._entries[0][1].values(loop._table))

    def array(self) -> SignArray:
        r"""
        Return the representative array `H_{\psi,\psi,d}`.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].array().is_proper()
            True
        """
        return self.cocycle().array(self._classification._dimension)

    def size(self) -> Any:
        r"""
        Return the number of Hadamard cocycles in this class, normalized or not, over all its loops.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: sum(c.size() for c in classify(loops.SmallGroup(8, 5)))
            336
        """
        return ZZ(sum(orbit.size for _, orbit in self._entries))


class Classification(Tabular):
    r"""
    A list of equivalence classes. It prints as a table.

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops
        sage: classify(loops.groups(4))
        4 classes in dimension 3, from 16 Hadamard cocycles
        class  loop              cocycles
        -----  ----------------  --------
            0  SmallGroup(4, 1)         4
            1  SmallGroup(4, 2)         2
            2  SmallGroup(4, 2)         6
            3  SmallGroup(4, 2)         4
    """

    def __init__(
        self,
        survey: Survey,
        leaders: list[int],
        dimension: int,
        permute_axes: bool = False,
        partial: bool = False,
    ) -> None:
        self._survey, self._leaders = survey, leaders
        self._dimension, self._permute_axes, self._partial = dimension, permute_axes, partial

    @classmethod
    def _from_data(
        cls, loops: list[Loop], orbits: list[Any], kind: str, *rest: Any
    ) -> "Classification":
        decoded = [decode_orbits(runs, len(loop)) for loop, runs in zip(loops, orbits)]
        return cls(Survey(loops, decoded, kind), *rest)

    def __reduce__(self) -> tuple[Any, ...]:
        survey = self._survey
        orbits = [encode_orbits(orbits) for orbits in survey.orbits]
        settings = self._dimension, self._permute_axes, self._partial
        return reduction(
            "Classification", survey.loops, orbits, survey.kind, self._leaders, *settings
        )

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, Classification) and self.__reduce__() == other.__reduce__()
        )

    @cached_property
    def _classes(self) -> list[list[int]]:
        classes: dict[int, list[int]] = {}
        for entry, leader in enumerate(self._leaders):
            classes.setdefault(leader, []).append(entry)
        return list(classes.values())

    def __len__(self) -> int:
        return len(self._classes)

    def __iter__(self) -> Iterator[HadamardClass]:
        return (HadamardClass(self, number) for number in range(len(self)))

    def __getitem__(self, position: Any) -> Any:
        try:
            numbers = range(len(self))[position]
        except IndexError:
            raise IndexError(f"there is no class {position} among {len(self)}") from None
        if isinstance(numbers, range):
            return [HadamardClass(self, number) for number in numbers]
        return HadamardClass(self, numbers)

    def _title(self) -> str:
        total = sum(orbit.size for _, orbit in self._survey.entries)
        return (
            f"{'PARTIAL: ' * self._partial}{counted(len(self), 'class', 'classes')} in dimension "
            f"{self._dimension}{' with axes permuted' * self._permute_axes}, "
            f"from {total} Hadamard {self._survey.kind}"
        )

    def _table(self) -> tuple[list[str], list[list[Any]]]:
        rows = [[c.number(), c._where(), int(c.size())] for c in self]
        return ["class", "loop", self._survey.kind], rows
