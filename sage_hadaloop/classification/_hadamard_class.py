"""One equivalence class of arrays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._arguments import Row, SageGroup, SageInteger, SageMatrix
from .._support._parallel import Runner
from .._support._reports import Names
from ..cohomology._cochain import Cochain
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ._catalogue import Catalogue


class Setting(NamedTuple):
    """What the classes of one classification share."""

    classification: object
    catalogue: Catalogue
    runner: Runner
    labels: Sequence[str]


class HadamardClass(SageObject):
    r"""
    One equivalence class of a :class:`Classification`.

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops
        sage: classify(loops.Alvarez())[0]
        Class 0 of order 8 and dimension 3, over Alvarez loop
    """

    def __init__(self, setting: Setting, number: int) -> None:
        self._setting, self._catalogue, self._number = setting, setting.catalogue, number

    @cached_property
    def _positions(self) -> list[int]:
        return self._catalogue.numbering.positions(self._number)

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
            f"{self._catalogue.dimension}, over {self._where().shortened()}"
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
        return self._catalogue.numbering.loops[self._positions[0]]

    def loops(self) -> list[Loop]:
        r"""
        Return all loops of the classification that give this class.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(8), dimension=2)[0].loops()
            [SmallGroup(8, 2), SmallGroup(8, 3), SmallGroup(8, 5)]
        """
        return [self._catalogue.numbering.loops[i] for i in self._positions]

    def cocycle(self) -> Cochain:
        r"""
        Return the representative cocycle, or loop-cocycle. It is normalized.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].cocycle().is_hadamard()
            True
        """
        return self._catalogue.cocycle(self._number)

    def array(self) -> SignArray:
        r"""
        Return the representative array `H_{\psi,\psi,d}`.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].array().is_proper()
            True
        """
        return self._catalogue.array(self._number)

    def size(self) -> SageInteger:
        r"""
        Return the number of Hadamard cocycles in this class, normalized or not, over all its loops.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: sum(c.size() for c in classify(loops.SmallGroup(8, 5)))
            336
        """
        return ZZ(sum(self._catalogue.numbering.counts(self._number)))

    def sizes(self) -> dict[Loop, int]:
        r"""
        Return the number of Hadamard cocycles in this class over each of its loops.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: list(atlas(8).classes(2)[0].sizes().items())
            [(SmallGroup(8, 2), 32), (SmallGroup(8, 3), 64), (SmallGroup(8, 5), 336)]
        """
        return dict(zip(self.loops(), self._catalogue.numbering.counts(self._number)))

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
        return self.array().automorphism_group(self._catalogue.permute_axes)

    def properties(self) -> Row:
        r"""
        Return a dictionary with these keys.

        - ``"class"``, ``"loops"``, ``"cocycles"`` -- :meth:`number`, :meth:`loops` and :meth:`size`
        - ``"automorphisms"`` -- the order of :meth:`automorphism_group`
        - ``"difference_set"`` -- whether a difference set in one of its groups develops it
        - ``"self_transposed"`` -- whether the array with its axes reversed is in this class too
        - ``"name"`` -- which of Sylvester's and Paley's matrices :meth:`matrix` is, or ``None``
        - ``"rank_2"`` -- the rank over `\mathbb{F}_2` of the normalized :meth:`matrix`, with 0 for
          `-1`. It is the dimension of the matrix's binary code, so `k + 1` for Sylvester's of order `2^k`.
        - ``"transpose"`` -- the number of the class of the array with its axes reversed, or ``None`` if
          this classification does not hold it

        EXAMPLES::

            sage: from sage_hadaloop import arrays, lookup
            sage: found = lookup(arrays.sylvester(16)).properties()
            sage: [found[key] for key in ("automorphisms", "difference_set", "self_transposed", "name")]
            [10321920, True, True, 'Sylvester']
        """
        return self._catalogue.rows(np.array([self._number]), self._setting.runner)[0]
