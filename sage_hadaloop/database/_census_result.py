"""The result of a census, and its stored form."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple, SupportsIndex, cast

import numpy as np

from .._pickles import Reduction, reduction
from .._support._arguments import checked
from .._support._later import later
from .._support._notes import marked, with_notes
from .._support._parallel import Runner
from .._support._reports import Report, Tabular, counted
from .._support._shipped import check_version
from .._support._types import Json, Row, SageElement
from ..classification._classification import Classification, Selection
from ..classification._hadamard_class import HadamardClass
from ..classification._labelling import first_equal
from ..classification._partition import checked_dimension
from ..classification._source import Coverage
from ..loop._interface import isotopy_key, nucleus_orders
from ..loop._parent import Loop
from ._contents import Contents, FullContents, decode_loop, encode_loop
from ._stored_columns import decode_columns, encode_columns
from ._summary import Summary

VERSION = 4
_FORMAT = "sage-hadaloop census"


class Family(NamedTuple):
    description: str
    kind: str
    dimensions: tuple[int, ...]  # in which a census computes the classes


FAMILIES = {
    "groups": Family("groups", "cocycles", (2, 3)),
    "all": Family("loops with a Hadamard cocycle", "cocycles", (2, 3, 4)),
    "moufang": Family("loop-cocycles over the Moufang loops", "loop-cocycles", (2, 3, 4)),
}
_IDENTITIES = {
    "commutative": Loop.is_commutative,
    "associative": Loop.is_associative,
    "left Bol": Loop.is_left_bol,
    "right Bol": Loop.is_right_bol,
    "conjugacy closed": Loop.is_conjugacy_closed,
    "inverse property": Loop.has_inverse_property,
}


class Census(Tabular):
    r"""
    The classes over all groups, or all loops, of one order. It prints as a table.

    EXAMPLES::

        sage: from sage_hadaloop import census
        sage: census(4)
        Census of the groups of order 4: 1 class in dimension 2, 4 in dimension 3
        loop              id  dim_z2  hadamard_cocycles  classes_2d  classes_3d
        ----------------  --  ------  -----------------  ----------  ----------
        SmallGroup(4, 1)   1       4                  4           1           1
        SmallGroup(4, 2)   2       5                 12           1           3
    """

    def __init__(self, order: int, contents: Contents, dimensions_of_z2: list[int]) -> None:
        self._order, self._contents, self._dimensions_of_z2 = order, contents, dimensions_of_z2
        self._family, self._missing = str(contents.coverage.family), contents.coverage.missing

    def _classes_data(self) -> Json:
        """Return all that makes two censuses equal."""
        loops = zip(self._contents.loops, self._dimensions_of_z2)
        return {
            "order": self._order,
            "family": self._family,
            "missing": self._missing,
            **self._contents.data([{**encode_loop(loop), "dim_z2": d} for loop, d in loops]),
        }

    def _data(self) -> Json:
        columns = encode_columns(self._contents.matrices)
        return {"format": _FORMAT, "version": VERSION, **self._classes_data(), "columns": columns}

    @classmethod
    def _from_data(cls, data: Json, is_shipped: bool = False) -> Census:
        check_version(data["version"], VERSION, "this census")
        n, family = data["order"], data["family"]
        if data.get("summary") and data["version"] == 2:
            return _in_place_of_summary_2(data)
        loops = [decode_loop(loop, n) for loop in data["loops"]]
        coverage = Coverage(family, data["missing"], is_shipped)
        contents: Contents
        if data.get("summary"):
            contents = Summary.from_data(loops, data, coverage)
        else:
            contents = FullContents.from_data(loops, FAMILIES[family].kind, data, coverage)
        decode_columns(contents.matrices, data.get("columns", {}))
        dimensions = [loop["dim_z2"] for loop in data["loops"]]
        return cls(n, contents, dimensions)

    def __reduce__(self) -> Reduction:
        return reduction("Census", self._data())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Census) or self._heading() != other._heading():
            return False
        is_alike = type(self._contents) is type(other._contents) is FullContents
        if is_alike and self._family != "moufang":
            return self._classes_data() == other._classes_data()
        # Saved loop-cocycles may come in smaller orbits, and a summary has no cubes.
        dimensions = FAMILIES[self._family].dimensions if is_alike else (2,)
        return all(self.classes(d) == other.classes(d) for d in dimensions) and (
            is_alike or self._table() == other._table()
        )

    @cached_property
    def _totals(self) -> list[int]:
        return self._contents.totals()

    def _heading(self) -> tuple[object, ...]:
        return self._order, self._family, self._missing, self._dimensions_of_z2

    def _notes(self) -> list[str]:
        return self._contents.coverage.notes()

    def _after(self, earlier: Census) -> Census:
        """Return the same with the loops of an earlier census first, so that its numbers stay."""
        listed, known = self._contents.loops, earlier._contents.loops
        loops = [*known, *(loop for loop in listed if loop not in known)]
        if loops == listed or set(loops) != set(listed):
            return self
        contents = cast(FullContents, self._contents).with_loops_in(loops)
        return Census(
            self._order, contents, [self._dimensions_of_z2[listed.index(L)] for L in loops]
        )

    def _summarized(self) -> Census:
        if not isinstance(self._contents, FullContents):
            return self
        contents = Summary.of(self._contents)
        return Census(self._order, contents, self._dimensions_of_z2)

    def _counts(self) -> dict[int, int]:
        """Return the number of classes in each dimension that the census holds."""
        return {d: len(self.classes(d)) for d in self._contents.dimensions}

    def _title(self) -> str:
        family = FAMILIES[self._family].description
        (_, matrices), *higher = self._counts().items()
        counts = "".join(f", {count} in dimension {d}" for d, count in higher)
        return (
            f"{'PARTIAL census' if self._missing else 'Census'} of the {family} of order "
            f"{self._order}: {counted(matrices, 'class', 'classes')} in dimension 2{counts}"
            + (f" ({self._missing})" if self._missing else "")
        )

    def _table(self) -> tuple[list[str], list[list[object]]]:
        contents, family = self._contents, FAMILIES[self._family]
        columns: Row = {
            "loop": contents.loops,
            "id": [loop.small_group_id() for loop in contents.loops],
            "dim_z2": self._dimensions_of_z2,
            f"hadamard_{family.kind.replace('-', '_')}": self._totals,
            **{f"classes_{d}d": contents.classes_per_loop(d) for d in contents.dimensions[:2]},
        }
        return list(columns), [list(row) for row in zip(*columns.values())]

    def order(self) -> int:
        r"""
        Return the order of the loops in this census.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(12).order()
            12
        """
        return self._order

    def is_complete(self) -> bool:
        r"""
        Return whether every loop of the family is covered. If not, the title says what is missing.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(48).is_complete()
            True
        """
        return self._missing is None

    def rows(self) -> list[Row]:
        r"""
        Return a dictionary for each loop. Its ``id`` is the SmallGroup number, or ``None``.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: sorted(atlas(8).rows()[4].items())
            [('classes_2d', 1), ('classes_3d', 4), ('dim_z2', 11), ('hadamard_cocycles', 336),
             ('id', 5), ('loop', SmallGroup(8, 5))]
        """
        header, rows = self._table()
        return [with_notes(dict(zip(header, row)), self._notes()) for row in rows]

    @checked
    def classes(
        self,
        dimension: SupportsIndex | None = None,
        permute_axes: bool = False,
        *,
        workers: SupportsIndex | None = None,
        progress: bool | None = None,
    ) -> Classification[HadamardClass]:
        r"""
        Return the classes over all of the loops. What the census does not hold is computed.

        INPUT:

        - ``dimension`` -- `d \geq 2`; :ref:`by default <default-dimension>` 3, or 2 for loop-cocycles
        - ``permute_axes`` -- (default: ``False``) whether an equivalence may permute the axes
        - ``workers``, ``progress`` -- as for :func:`classify`

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: len(atlas(16).classes(2)), len(atlas(16).classes(2, permute_axes=True))
            (5, 4)
        """
        key = checked_dimension(FAMILIES[self._family].kind, dimension), bool(permute_axes)
        runner = Runner(workers=workers, progress=progress)
        return Classification(self._contents.source(*key, runner), runner)

    def select(self, **conditions: SageElement) -> Selection[HadamardClass]:
        r"""
        Return the classes of matrices that meet some conditions.

        INPUT:

        - ``conditions`` -- as for :meth:`Classification.select`. They are tested on the classes of
          :ref:`dimension 2 <default-dimension>`.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(20).select(name="Paley I")
            [Class 2 of order 20 and dimension 2, over SmallGroup(20, 4) [groups-20-2-2]]
        """
        return self.classes(2).select(**conditions)

    def extension_groups(self) -> list[Loop]:
        r"""
        Return the central extensions by all Hadamard cocycles of this census, up to isomorphism.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: [len(atlas(n).extension_groups()) for n in (4, 8, 12, 16, 20)]
            [3, 9, 3, 45, 3]
        """
        matrices = self._contents.matrices
        return marked(matrices.extensions(np.arange(len(matrices))), self._notes())

    def properties(self) -> Report:
        r"""
        Return a table of each loop's nuclei, identities, automorphisms and isotopy class.

        An isotopy class is numbered by the position of its first loop in :meth:`rows`.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(8, loops="all").properties().rows()[3]["loop"]
            Alvarez loop
        """
        title = f"Loops of order {self._order}; nuclei are left/middle/right"
        return Report(title, properties_of(self._contents.loops), self._notes())


def properties_of(loops: list[Loop]) -> list[Row]:
    return [
        {
            "loop": loop,
            "nuclei": "/".join(map(str, nucleus_orders(loop))),
            "centre": len(loop.center()),
            "identities": ", ".join(name for name, test in _IDENTITIES.items() if test(loop)),
            "automorphisms": int(loop.automorphism_group().order()),
            "isotopy_class": isotopy_class,
        }
        for loop, isotopy_class in zip(loops, first_equal(map(isotopy_key, loops)))
    ]


def _in_place_of_summary_2(data: Json) -> Census:
    """That form lacks the representatives. Only the atlas used it, and the atlas now has them."""
    shipped = later("database._atlas").atlas(data["order"])
    entries = shipped._summarized()._classes_data()["loops"]
    if [{key: entry[key] for key in data["loops"][0]} for entry in entries] != data["loops"]:
        raise ValueError(f"this summary of order {data['order']} differs from the atlas")
    return shipped
