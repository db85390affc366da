"""The result of a census, and its stored form."""

from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from .._pickles import reduction
from .._support._parallel import Runner
from .._support._reports import Report, Tabular
from .._support._resumable import Work
from ..classification._classes import Classification, counted
from ..classification._labelling import first_equal
from ..classification._orbit_table import Survey, checked_dimension, decode_orbits, encode_orbits
from ..loop._parent import Loop
from ..loop._tables import decode_table

VERSION = 1
_FORMAT = "sage-hadaloop census"


class Family(NamedTuple):
    description: str
    kind: str
    dimensions: tuple[int, ...]  # in which a census holds the classes


FAMILIES = {
    "groups": Family("groups", "cocycles", (2, 3)),
    "all": Family("loops with a Hadamard cocycle", "cocycles", (2, 3, 4)),
    "moufang": Family("loop-cocycles over the Moufang loops", "loop-cocycles", (2,)),
}
_IDENTITIES = {
    "commutative": Loop.is_commutative,
    "associative": Loop.is_associative,
    "left Bol": Loop.is_left_bol,
    "right Bol": Loop.is_right_bol,
    "inverse property": Loop.has_inverse_property,
}


def encode_loop(loop: Loop) -> dict[str, Any]:
    table = loop._table.astype(np.uint8).tobytes().hex()
    first = loop._symbols[0]
    return {"name": repr(loop), "id": loop._id, "first_symbol": first, "table": table}


def decode_loop(data: dict[str, Any], order: int) -> Loop:
    symbols = range(data["first_symbol"], data["first_symbol"] + order)
    loop = Loop._from_positions(decode_table(data["table"], order), symbols, data["name"])
    loop._id = data["id"]
    return loop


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

    def __init__(
        self,
        order: int,
        family: str,
        survey: Survey,
        dimensions_of_z2: list[int],
        partitions: dict[tuple[int, bool], list[int]],
        missing: str | None = None,
    ) -> None:
        self._order, self._family, self._survey = order, family, survey
        self._dimensions_of_z2, self._missing = dimensions_of_z2, missing
        self._stored, self._partitions = partitions, dict(partitions)

    def _data(self) -> dict[str, Any]:
        loops = zip(self._survey.loops, self._dimensions_of_z2, self._survey.orbits)
        return {
            "format": _FORMAT,
            "version": VERSION,
            "order": self._order,
            "family": self._family,
            "missing": self._missing,
            "loops": [
                {**encode_loop(loop), "dim_z2": dimension, "cosets": encode_orbits(orbits)}
                for loop, dimension, orbits in loops
            ],
            # Distances compress well, since most are 0.
            "partitions": [
                {
                    "dimension": d,
                    "permute_axes": permute_axes,
                    "distance_to_leader": [i - leader for i, leader in enumerate(leaders)],
                }
                for (d, permute_axes), leaders in self._stored.items()
            ],
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> "Census":
        if data["version"] > VERSION:
            raise ValueError(
                f"this census is in format {data['version']}, from a newer sage_hadaloop; "
                f"this one reads formats up to {VERSION}"
            )
        n, loops = data["order"], data["loops"]
        survey = Survey(
            [decode_loop(loop, n) for loop in loops],
            [decode_orbits(loop["cosets"], n) for loop in loops],
            FAMILIES[data["family"]].kind,
        )
        partitions = {
            (p["dimension"], p["permute_axes"]): [
                i - distance for i, distance in enumerate(p["distance_to_leader"])
            ]
            for p in data["partitions"]
        }
        dimensions = [loop["dim_z2"] for loop in loops]
        return cls(n, data["family"], survey, dimensions, partitions, data["missing"])

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("Census", self._data())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Census) and self._data() == other._data()

    def _title(self) -> str:
        family = FAMILIES[self._family].description
        (_, planar), *higher = [(d, len(self.classes(d))) for d, _ in self._stored]
        counts = "".join(f", {count} in dimension {d}" for d, count in higher)
        return (
            f"{'PARTIAL census' if self._missing else 'Census'} of the {family} of order "
            f"{self._order}: {counted(planar, 'class', 'classes')} in dimension 2{counts}"
            + (f" ({self._missing})" if self._missing else "")
        )

    def _table(self) -> tuple[list[str], list[list[Any]]]:
        columns = self._columns()
        return list(columns), [list(row) for row in zip(*columns.values())]

    def _columns(self) -> dict[str, list[Any]]:
        survey = self._survey
        sizes = [sum(orbit.size for orbit in orbits) for orbits in survey.orbits]
        columns: dict[str, list[Any]] = {
            "loop": survey.loops,
            "id": [loop._id for loop in survey.loops],
            "dim_z2": self._dimensions_of_z2,
            f"hadamard_{survey.kind.replace('-', '_')}": sizes,
        }
        for d in FAMILIES[self._family].dimensions[:2]:
            leaders = iter(self._stored[d, False])
            columns[f"classes_{d}d"] = [len(set(islice(leaders, len(o)))) for o in survey.orbits]
        return columns

    def order(self) -> int:
        r"""
        Return the order.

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

    def rows(self) -> list[dict[str, Any]]:
        r"""
        Return a dictionary for each loop. Its ``id`` is the SmallGroup number, or ``None``.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: sorted(atlas(8).rows()[4].items())
            [('classes_2d', 1), ('classes_3d', 4), ('dim_z2', 11), ('hadamard_cocycles', 336),
             ('id', 5), ('loop', SmallGroup(8, 5))]
        """
        header, rows = self._table()
        return [dict(zip(header, row)) for row in rows]

    def classes(self, dimension: Any = None, permute_axes: bool = False) -> Classification:
        r"""
        Return the classes over all of the loops. What the census does not hold is computed.

        The arguments are as for :func:`classify`.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: len(atlas(16).classes(2)), len(atlas(16).classes(2, permute_axes=True))
            (5, 4)
        """
        d = checked_dimension(self._survey.kind, dimension)
        key = d, bool(permute_axes)
        if key not in self._partitions:
            finer = self.classes(d)._leaders if permute_axes else None
            coarser = None if permute_axes else self._stored[max(self._stored)]
            work = Work(Runner())
            self._partitions[key] = self._survey.partition(*key, work, coarser=coarser, finer=finer)
        return Classification(self._survey, self._partitions[key], *key, not self.is_complete())

    def properties(self) -> Report:
        r"""
        Return a table of each loop's nuclei, identities, automorphisms and isotopy class.

        An isotopy class is numbered by the position of its first loop in :meth:`rows`.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(8, loops="all").properties().rows()[3]["loop"]
            Alvarez loop
        """
        loops = self._survey.loops
        # Isotopic groups are isomorphic, and a group is isotopic to no other loop.
        classes = first_equal(L._id or L._isotopy_form[0] for L in loops)
        rows = [
            {
                "loop": loop,
                "nuclei": "/".join(str(int(nucleus.sum())) for nucleus in loop._nuclei),
                "centre": len(loop.center()),
                "identities": ", ".join(name for name, test in _IDENTITIES.items() if test(loop)),
                "automorphisms": int(loop.automorphism_group().order()),
                "isotopy_class": isotopy_class,
            }
            for loop, isotopy_class in zip(loops, classes)
        ]
        return Report(f"Loops of order {self._order}; nuclei are left/middle/right", rows)
