"""From a matrix to the things that people study: its profile, its normal form and its designs."""

from __future__ import annotations

from typing import Self, SupportsIndex

import numpy as np

from .._support._arguments import Array, SageElement, integer
from ._orthogonality import check_hadamard
from ._profiles import profile


class MatrixViews:
    """The methods of a sign array that take it for a matrix."""

    _entries: Array
    _dimension: int

    def __init__(self, entries: Array) -> None: ...

    def _matrix_entries(self, subject: str) -> Array:
        if self._dimension != 2:
            raise ValueError(
                f"{subject} needs a matrix, not an array of dimension {self._dimension}; "
                f"take a section first"
            )
        return self._entries

    def profile(self) -> dict[int, int]:
        r"""
        Return the 4-profile: how many sets of four rows have each value of
        `|\sum_c h_{ic} h_{jc} h_{kc} h_{lc}|`.

        Equivalent matrices have the same profile. For that of the columns, use ``H.T.profile()``.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.sylvester(8).profile()
            {0: 56, 8: 14}
        """
        return profile(self._matrix_entries("the profile"))

    def normalized(self) -> Self:
        r"""
        Return the equivalent array with `+1` along each line through the first entry.

        For a matrix these are the first row and the first column. Only signs are changed.

        EXAMPLES::

            sage: from sage_hadaloop import SignArray
            sage: SignArray(["-+", "++"]).normalized().list()
            [[1, 1], [1, -1]]
        """
        entries = self._entries
        for axis in range(self._dimension):
            line = tuple(slice(None if k == axis else 1) for k in range(self._dimension))
            entries = entries * entries[line]
        return type(self)(entries)

    def design(self, t: SupportsIndex = 2) -> SageElement:
        r"""
        Return the Hadamard 2-design or 3-design of a Hadamard matrix, as Sage's incidence structure.

        The points are columns of :meth:`normalized`. For ``t=2`` they are the columns `1, \ldots, n-1`,
        and each row after the first gives the block where it is `+1`: a
        `2`-`(n-1, n/2-1, n/4-1)` design. For ``t=3`` they are all columns, and the complements are
        blocks too: a `3`-`(n, n/2, n/4-1)` design.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: [arrays.paley(11).design(t).is_t_design(return_parameters=True) for t in (2, 3)]
            [(True, (2, 11, 5, 2)), (True, (3, 12, 6, 2))]
        """
        from sage.combinat.designs.incidence_structures import IncidenceStructure

        first = 3 - integer(t, "t", 2, 3)
        check_hadamard(entries := self._matrix_entries("a design"))
        if len(entries) < 4:
            raise ValueError(f"a design needs a matrix of order 4 or more, not {len(entries)}")
        rows = self.normalized()._entries[1:, first:]
        blocks = [
            (first + np.flatnonzero(row > 0)).tolist()
            for row in [*rows, *-rows[: 0 if first else None]]
        ]
        return IncidenceStructure(range(first, len(entries)), blocks)
