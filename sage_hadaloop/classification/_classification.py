"""Lists of equivalence classes."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import SupportsIndex, overload

from .._pickles import Reduction, reduction
from .._support._arguments import Json, Row
from .._support._parallel import LazyList, Runner
from .._support._reports import Report, Tabular, counted
from ..loop._names import labels
from ..loop._parent import Loop
from ._hadamard_class import HadamardClass, Setting
from ._numbering import FullNumbering, Numbering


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
        numbering: Numbering,
        dimension: int,
        permute_axes: bool = False,
        partial: bool = False,
    ) -> None:
        self._numbering = numbering
        self._dimension, self._permute_axes, self._partial = dimension, permute_axes, partial

    @classmethod
    def _from_data(
        cls, loops: list[Loop], orbits: Json, kind: str, leaders: Json, *rest: Json
    ) -> "Classification":
        return cls(FullNumbering.from_data(loops, orbits, kind, leaders), *rest)

    def __reduce__(self) -> Reduction:
        kind, data = self._numbering.data()
        return reduction(kind, *data, self._dimension, self._permute_axes, self._partial)

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, Classification) and self.__reduce__() == other.__reduce__()
        )

    @cached_property
    def _setting(self) -> Setting:
        names = labels(self._numbering.loops)
        return Setting(self, self._numbering, self._dimension, self._permute_axes, names)

    def __len__(self) -> int:
        return len(self._numbering)

    def __iter__(self) -> Iterator[HadamardClass]:
        return (HadamardClass(self._setting, number) for number in range(len(self)))

    @overload
    def __getitem__(self, position: SupportsIndex) -> HadamardClass: ...
    @overload
    def __getitem__(self, position: slice) -> list[HadamardClass]: ...
    def __getitem__(self, position: SupportsIndex | slice) -> HadamardClass | list[HadamardClass]:
        try:
            numbers = range(len(self))[position]
        except IndexError:
            raise IndexError(f"there is no class {position} among {len(self)}") from None
        if isinstance(numbers, range):
            return [HadamardClass(self._setting, number) for number in numbers]
        return HadamardClass(self._setting, numbers)

    def _title(self) -> str:
        return (
            f"{'PARTIAL: ' * self._partial}{counted(len(self), 'class', 'classes')} in dimension "
            f"{self._dimension}{' with axes permuted' * self._permute_axes}, "
            f"from {self._numbering.total()} Hadamard {self._numbering.kind}"
        )

    def _table(self) -> tuple[list[str], Sequence[Sequence[object]]]:
        rows = LazyList(len(self), lambda k: [k, self[k]._where(), self._numbering.size(k)])
        return ["class", "loop", self._numbering.kind], rows

    def rows(self, *, progress: bool | None = None) -> list[Row]:
        r"""
        Return :meth:`HadamardClass.properties` of each class.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: sorted(row["automorphisms"] for row in atlas(20).classes(2).rows())
            [3840, 5760, 6840]
        """
        runner = Runner(progress=progress)
        return [self[k].properties() for k in runner.shown(range(len(self)), "properties")]

    def properties(self, *, progress: bool | None = None) -> Report:
        r"""
        Return :meth:`rows` as a table.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(20).classes(2).properties()
            3 classes in dimension 2, from 4640 Hadamard cocycles
            class  loops  cocycles  automorphisms  difference_set  self_transposed  name
            ...
        """
        rows = self.rows(progress=progress)
        return Report(self._title(), [{**row, "loops": c._where()} for row, c in zip(rows, self)])
