"""What every equivalence class offers, wherever it comes from."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from sage.structure.sage_object import SageObject

from .._support._later import later
from .._support._notes import with_notes
from .._support._types import Row, SageGroup, SageMatrix, SageParent
from ..hadamard._sign_array import SignArray
from ._cells import rows

if TYPE_CHECKING:
    from ._classification import Classification


class EquivalenceClass(SageObject):
    r"""
    The base of :class:`HadamardClass`, :class:`ArrayClass` and :class:`CertifiedClass`.

    EXAMPLES::

        sage: from sage_hadaloop import EquivalenceClass, arrays, atlas, classify
        sage: for c in (atlas(12).classes(2)[0], classify([arrays.paley(11)])[0]):
        ....:     print(isinstance(c, EquivalenceClass), c.label(), c.properties()["automorphisms"])
        True groups-12-2-0 190080
        True groups-12-2-0 190080
    """

    def __init__(self, classes: Classification[Any], index: int, number: int | None = None) -> None:
        """A class that is saved without its list keeps its ``number``, in a list of its own."""
        self._list, self._source, self._index = classes, classes._source, index
        self._number = index if number is None else number

    def _marks(self) -> list[str]:
        """Return its label, if that is at hand, and what its list lacks."""
        label = self._source.shown_label(self._index)
        return [*filter(None, [label]), *self._source.coverage.notes()]

    def _marked(self, text: str) -> str:
        return f"{text} [{'; '.join(marks)}]" if (marks := self._marks()) else text

    def number(self) -> int:
        r"""
        Return the position of this class in its list. To cite a class, use :meth:`label`.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.groups(4))[-1].number()
            3
        """
        return self._number

    def label(self) -> str:
        r"""
        Return the permanent label: the atlas, the order, the dimension and the number there.

        ``atlas(label)`` returns that class. A class that is not from an atlas is looked up, as by
        :func:`lookup`. If no atlas holds it, this raises :class:`NotCovered`.

        EXAMPLES::

            sage: from sage_hadaloop import atlas, classify, loops
            sage: c = classify(loops.SmallGroup(32, 51), dimension=2)[0]
            sage: c.label()
            'groups-32-2-25'
            sage: atlas(c.label()).array().is_equivalent(c.array())
            True
        """
        return later("database._labels").label_of(self._source, self._index, self._list._runner)

    def array(self) -> SignArray:
        r"""
        Return the representative: `H_{\psi,\psi,d}` for a cocycle, or the first of some given arrays.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Alvarez())[0].array().is_proper()
            True
        """
        return self._source.array(self._index)

    def matrix(self) -> SageMatrix:
        r"""
        Return the representative as a Sage matrix. So does ``matrix(self)``.

        Above dimension 2 it is `M_\psi` for a cocycle, and else the plane of the last two axes.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: classify(loops.Cyclic(4), dimension=2)[0].matrix().det().abs()
            16
        """
        return self._source.plane(self._index).matrix()

    def _matrix_(self, ring: SageParent = None) -> SageMatrix:
        return self.matrix() if ring is None else self.matrix().change_ring(ring)

    def automorphism_group(self) -> SageGroup:
        r"""
        Return the automorphism group of the representative, under the equivalence of this list.

        EXAMPLES::

            sage: from sage_hadaloop import atlas
            sage: atlas(12).classes(2)[0].automorphism_group().order()
            190080
        """
        return self.array().automorphism_group(self._source.permute_axes)

    def properties(self) -> Row:
        r"""
        Return a dictionary of the properties of this class.

        For a class of cocycles it has these keys:

        - ``"class"``, ``"loops"``, ``"cocycles"`` -- :meth:`number`, its loops and its size
        - ``"automorphisms"`` -- the order of :meth:`automorphism_group`
        - ``"difference_set"`` -- whether a difference set in one of its groups develops it
        - ``"self_transposed"`` -- whether the array with its axes reversed is in this class too
        - ``"name"`` -- which of Sylvester's and Paley's matrices :meth:`matrix` is, or ``None``
        - ``"rank_2"`` -- the rank over `\mathbb{F}_2` of the normalized :meth:`matrix`, with 0 for
          `-1`. It is the dimension of the matrix's binary code, so `k + 1` for Sylvester's of order `2^k`.
        - ``"transpose"`` -- the number of the class of the array with its axes reversed, or ``None`` if
          this classification does not hold it
        - ``"symmetric"``, ``"skew"``, ``"regular"`` -- whether :meth:`matrix` has such an
          :meth:`~SignArray.equivalent_form`. Skew above order 60, and regular at squares above 36, are
          ``Unknown`` until :meth:`Classification.select` has computed them.
        - ``"label"`` -- :meth:`label`, or ``None`` if no atlas holds the class
        - ``"note"`` -- only if the list is partial, or if some keys describe the planes of an array

        A class of given arrays has ``"class"``, ``"first"``, ``"arrays"``, ``"hadamard"`` and ``"proper"``,
        and the keys that need no cocycle. A form is ``None`` where the matrix is not Hadamard.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, lookup
            sage: found = lookup(arrays.sylvester(16)).properties()
            sage: [found[key] for key in ("automorphisms", "difference_set", "self_transposed", "name")]
            [10321920, True, True, 'Sylvester']
        """
        (row,) = rows(self._source, np.array([self._index]), self._list._runner)
        return with_notes(row | {"class": self._number}, self._list._notes_on(row))
