"""Lists of equivalence classes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import SupportsIndex, overload

import numpy as np

from .._pickles import Reduction, reduction
from .._support._arguments import Json, Row, SageElement
from .._support._parallel import LazyList, Runner
from .._support._reports import Report, Tabular, counted
from ..loop._names import labels
from ..loop._parent import Loop
from ._catalogue import Catalogue
from ._hadamard_class import HadamardClass, Setting
from ._numbering import FullNumbering
from ._selection import selected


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
        catalogue: Catalogue,
        partial: bool = False,
        runner: Runner | None = None,
        improper: int = 0,
    ) -> None:
        self._catalogue, self._numbering, self._partial = catalogue, catalogue.numbering, partial
        self._dimension, self._permute_axes = catalogue.dimension, catalogue.permute_axes
        self._improper = improper
        self._runner = runner or Runner(workers=1)  # for the questions that take no workers=

    @classmethod
    def _from_data(
        cls,
        loops: list[Loop],
        orbits: Json,
        kind: str,
        leaders: Json,
        dimension: int,
        permute_axes: bool = False,
        partial: bool = False,
        improper: int = 0,
    ) -> Classification:
        numbering = FullNumbering.from_data(loops, orbits, kind, leaders)
        return cls(Catalogue(numbering, dimension, permute_axes), partial, None, improper)

    def __reduce__(self) -> Reduction:
        kind, data = self._numbering.data()
        improper = [self._improper] if self._improper else []
        return reduction(kind, *data, self._dimension, self._permute_axes, self._partial, *improper)

    def _identity(self) -> object:
        """Saved loop-cocycles may come in smaller orbits, so only their classes are compared."""
        own = self._numbering
        if own.kind == "cocycles":
            return self.__reduce__()
        classes = [
            (own.positions(k), own.counts(k), own.values(k).tolist()) for k in range(len(own))
        ]
        return own.loops, self._title(), classes

    def __eq__(self, other: object) -> bool:
        return other is self or (
            isinstance(other, Classification) and self._identity() == other._identity()
        )

    @cached_property
    def _setting(self) -> Setting:
        names = labels(self._numbering.loops)
        return Setting(self, self._catalogue, self._runner, names)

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
            + f"; the arrays of {self._improper} more are not proper"
            * bool(self._improper)
        )

    def improper(self) -> int:
        r"""
        Return how many Hadamard loop-cocycles were left out because their arrays are not proper.

        It is 0 for cocycles, in dimension 2, and over Moufang loops.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Moufang(12, 1).hadamard_loop_cocycles(), dimension=3).improper()
            0
        """
        return self._improper

    def _table(self) -> tuple[list[str], Sequence[Sequence[object]]]:
        rows = LazyList(len(self), lambda k: [k, self[k]._where(), self._numbering.size(k)])
        return ["class", "loop", self._numbering.kind], rows

    def _runner_for(self, workers: SupportsIndex | None, progress: bool | None) -> Runner:
        if workers is None and progress is None:
            return self._runner
        return Runner(None, self._runner.workers if workers is None else workers, progress)

    def rows(
        self, *, workers: SupportsIndex | None = None, progress: bool | None = None
    ) -> list[Row]:
        r"""
        Return :meth:`HadamardClass.properties` of each class.

        For the matrices of the atlas they are looked up. Others are computed, and then kept.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: sorted(row["automorphisms"] for row in atlas(20).classes(2).rows())
            [3840, 5760, 6840]
        """
        return self._catalogue.rows(np.arange(len(self)), self._runner_for(workers, progress))

    def properties(
        self, *, workers: SupportsIndex | None = None, progress: bool | None = None
    ) -> Report:
        r"""
        Return :meth:`rows` as a table.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(20).classes(2).properties()
            3 classes in dimension 2, from 4640 Hadamard cocycles
            class  loops  cocycles  automorphisms  difference_set  self_transposed  name  rank_2  transpose
            ...
        """
        rows = self.rows(workers=workers, progress=progress)
        for row, own in zip(rows, self):
            row["loops"] = own._where()
        return Report(self._title(), rows)

    def select(
        self,
        *,
        workers: SupportsIndex | None = None,
        progress: bool | None = None,
        **conditions: SageElement,
    ) -> list[HadamardClass]:
        r"""
        Return the classes that meet all the conditions. :func:`write_arrays` takes the result.

        INPUT:

        - ``conditions`` -- for any key of :meth:`HadamardClass.properties`, a value, a collection of
          values, or a function that tests the value. Python reserves the word ``class``, so that
          key is spelled ``number``. The further key ``loop`` asks for the classes that a loop or
          group gives, perhaps among others.
        - ``workers``, ``progress`` -- as for :func:`classify`, for what must be computed

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: C = atlas(64).classes(2)
            sage: (c,) = C.select(name="Sylvester")
            sage: c.properties()["rank_2"], c in C.select(automorphisms=lambda a: a > 10**12)
            (7, True)
            sage: len(atlas(36).select(loop=DihedralGroup(18))), atlas(36).rows()[3]["classes_2d"]
            (33, 33)
        """
        numbers = selected(self._catalogue, conditions, self._runner_for(workers, progress))
        return [HadamardClass(self._setting, number) for number in numbers.tolist()]
