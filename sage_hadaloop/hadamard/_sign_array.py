"""Arrays of signs."""

from __future__ import annotations

import builtins
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, SupportsIndex, TypeAlias, Union, overload

import numpy as np
from numpy.typing import DTypeLike
from sage.libs.gap.libgap import libgap
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._arguments import array_dimension, checked, integer, one_of
from .._support._later import later
from .._support._types import (
    Array,
    GapObject,
    Json,
    Row,
    SageElement,
    SageGroup,
    SageInteger,
    SageMatrix,
    SageParent,
    frozen,
)
from . import _canonical, _comparison, _orthogonality, _triples
from ._diagram import Diagram
from ._display import ArrayViews
from ._entries import signs_in_place, two_valued
from ._matrix_views import MatrixViews
from ._signed_maps import SignedMaps, as_permutation

if TYPE_CHECKING:
    from ._equivalence import Equivalence

# What counts as an array: one of ours, nested lists, a numpy array or a Sage matrix.
ArrayLike: TypeAlias = Union["SignArray", Sequence[object], Array, SageMatrix]

_SMALL = 2**20  # entries; up to here, forming an array is the quicker way to test it


class SignArray(SageObject, ArrayViews, MatrixViews):
    r"""
    An immutable array of `\pm 1`, of order `n` and dimension `d \geq 2`.

    Indices start at 0. An array that comes from a cochain is formed only when its entries are asked
    for; tests, sections and equivalence work without them.

    INPUT:

    - ``entries`` -- nested lists, rows as strings of ``+`` and ``-``, a numpy array, or a matrix of
      Sage or GAP

    EXAMPLES::

        sage: from sage_hadaloop import SignArray
        sage: A = SignArray([[1, 1], [1, -1]]); A
        Sign array of order 2 and dimension 2
        sage: A[1, 1]
        -1
        sage: print(A.str())
        ++
        +-

    TESTS::

        sage: SignArray([[1, 1], [1, 0]])
        Traceback (most recent call last):
        ...
        ValueError: the entry at (1, 1) is 0; entries must be 1 or -1
    """

    def __init__(self, entries: ArrayLike) -> None:
        if isinstance(entries, SignArray):
            self.__dict__.update(entries.__dict__)
            return
        self._entries = frozen(signs_in_place(two_valued(entries, 1, -1)))
        self._order, self._dimension = len(self._entries), array_dimension(self._entries.ndim)

    @classmethod
    def _from_diagram(cls, diagram: Diagram) -> SignArray:
        self = cls.__new__(cls)
        self._diagram, self._order, self._dimension = diagram, diagram.order, diagram.dimension
        return self

    @classmethod
    def _from_signs(cls, entries: Array) -> SignArray:
        self = cls.__new__(cls)
        self._entries = frozen(np.ascontiguousarray(entries))
        self._order, self._dimension = len(entries), entries.ndim
        return self

    @classmethod
    def _from_layers(cls, layers: Sequence[Array]) -> SignArray:
        return cls._from_diagram(Diagram([np.asarray(layer) for layer in layers]))

    @cached_property
    def _entries(self) -> Array:  # type: ignore[override]
        return frozen(self._diagram.entries())

    @cached_property
    def _diagram(self) -> Diagram:
        return Diagram.of_entries(self._entries)

    @cached_property
    def _forms(self) -> dict[tuple[bool, str | None], _canonical.Canonical]:
        return {}

    def _is_cheap_to_form(self) -> bool:
        size = max(self._order, 2) ** self._dimension
        return "_entries" in self.__dict__ or size <= _SMALL

    def _is_formed_and_large(self) -> bool:
        """Its diagram would then cost more than any work on the entries."""
        return "_entries" in self.__dict__ and self._entries.size > _SMALL

    def __reduce__(self) -> Reduction:
        # A list would take eight times the memory of a layer of bytes.
        layers = [x if x.dtype == np.int8 else x.tolist() for x in self._diagram.layers]
        return reduction("SignArray", layers)

    def _repr_(self) -> str:
        return f"Sign array of order {self._order} and dimension {self._dimension}"

    def __eq__(self, other: object) -> bool:
        """Compare the entries, also with a Sage matrix, a numpy array or nested lists."""
        if isinstance(other, Matrix | np.ndarray | list | tuple):
            try:
                other = SignArray(other)
            except (TypeError, ValueError):
                return False
        if (
            isinstance(other, SignArray)
            and self._is_formed_and_large()
            and other._is_formed_and_large()
        ):
            return all(map(np.array_equal, self._entries, other._entries))
        return isinstance(other, SignArray) and self._diagram.key == other._diagram.key

    def __hash__(self) -> int:
        return hash(self._diagram.key)

    def __neg__(self) -> SignArray:
        if self._is_formed_and_large():
            return self._from_signs(-self._entries)
        first, *rest = self._diagram.layers
        return self._from_layers([first ^ 1, *rest])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return self.numpy() if dtype is None else self._entries.astype(dtype)

    def __iter__(self) -> Iterator[SageElement]:
        return (self[index] for index in range(self._order))

    def __getitem__(self, key: object) -> SageElement:
        """Return an entry. With ``:`` or fewer indices, return a line as a vector, or a section."""
        indices = key if isinstance(key, tuple) else (key,)
        if len(indices) > self._dimension:
            raise TypeError(
                f"an array of dimension {self._dimension} takes at most that many indices"
            )
        fixed = {
            axis: self._index(index)
            for axis, index in enumerate(indices)
            if not (isinstance(index, slice) and index == slice(None))
        }
        if len(fixed) >= self._dimension - 1 and self._is_formed_and_large():
            line = self._entries[tuple(fixed.get(k, slice(None)) for k in range(self._dimension))]
            return vector(ZZ, line.tolist(), immutable=True) if line.ndim else ZZ(int(line))
        if len(fixed) >= self._dimension - 1:
            places = (
                [fixed.get(axis, i) for axis in range(self._dimension)] for i in range(self._order)
            )
            if len(fixed) == self._dimension:
                return ZZ(self._diagram.entry(next(places)))
            return vector(ZZ, map(self._diagram.entry, places), immutable=True)
        array = self
        for axis in reversed(fixed):
            array = array.section(axis, fixed[axis])
        return array

    def _index(self, index: SupportsIndex) -> int:
        number = integer(index, "an index")
        if not -self._order <= number < self._order:
            raise IndexError(f"the index {number} is out of range for order {self._order}")
        return number % self._order

    def order(self) -> SageInteger:
        r"""
        Return the length `n` of each side.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.paley_cube(7).order()
            8
        """
        return ZZ(self._order)

    def dimension(self) -> SageInteger:
        r"""
        Return the number `d` of axes.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.paley_cube(7).dimension()
            3
        """
        return ZZ(self._dimension)

    def numpy(self, dtype: DTypeLike | None = None) -> Array:
        r"""
        Return a copy of the entries as a numpy array.

        INPUT:

        - ``dtype`` -- numpy's type of the entries; by default ``int64``, in which no inner product overflows

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.paley_cube(7).numpy().shape
            (8, 8, 8)
        """
        return self._entries.astype(np.int64 if dtype is None else dtype)

    def list(self) -> builtins.list[Json]:
        r"""
        Return the entries as nested lists.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.sylvester(2).list()
            [[1, 1], [1, -1]]
        """
        return self._entries.tolist()

    def matrix(self) -> SageMatrix:
        r"""
        Return an array of dimension 2 as a Sage matrix.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.sylvester(4).matrix().det()
            16
        """
        if self._dimension != 2:
            raise ValueError(f"an array of dimension {self._dimension} is not a matrix")
        return matrix(ZZ, self.list())

    def _matrix_(self, ring: SageParent = None) -> SageMatrix:
        return self.matrix() if ring is None else self.matrix().change_ring(ring)

    def _libgap_(self) -> GapObject:
        return libgap.eval(repr(self.list()))

    @property
    def T(self) -> SignArray:
        r"""
        The array with its axes reversed.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: H = arrays.paley(7)
            sage: matrix(H) * matrix(H.T) == 8
            True
        """
        return self.transpose()

    def section(self, axis: SupportsIndex, index: SupportsIndex) -> SignArray:
        r"""
        Return the array of dimension `d - 1` that has ``index`` fixed on ``axis``.

        INPUT:

        - ``axis``, ``index`` -- the axis to fix and its value, both counted from 0

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: A = arrays.paley_cube(7)
            sage: A.section(2, 0).is_hadamard(), A.section(2, 0) == A[:, :, 0]
            (True, True)
        """
        if self._dimension == 2:
            raise ValueError("a section needs two free axes; H[i] and H[:, j] give lines")
        axis = integer(axis, "the axis", 0, self._dimension - 1)
        if self._is_formed_and_large():
            return self._from_signs(self._entries.take(self._index(index), axis))
        return self._from_diagram(self._diagram.section(axis, self._index(index)))

    def transpose(self, axes: Iterable[SupportsIndex] | None = None) -> SignArray:
        r"""
        Return the array whose axis ``k`` is axis ``axes[k]`` of this one; by default, reversed.

        INPUT:

        - ``axes`` -- (optional) a permutation of `0, \ldots, d - 1`

        EXAMPLES::

            sage: from sage_hadaloop import SignArray
            sage: SignArray([[1, 1], [-1, 1]]).transpose().list()
            [[1, -1], [1, 1]]
        """
        d = self._dimension
        axes = as_permutation(reversed(range(d)) if axes is None else axes, d, "axes")
        if self._is_formed_and_large():
            return self._from_signs(self._entries.transpose(axes))
        return self._from_diagram(self._diagram.transposed(axes))

    def is_hadamard(self) -> bool:
        r"""
        Return whether all parallel sections of dimension `d - 1` are orthogonal.

        The paper calls such an array an improper Hadamard matrix. Proper ones are among them.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.paley_cube(5).is_hadamard()
            True
        """
        if self._is_cheap_to_form():
            return _orthogonality.entries_are_hadamard(self._entries)
        return _orthogonality.diagram_is_hadamard(self._diagram)

    def is_proper(self) -> bool:
        r"""
        Return whether every section of dimension 2 is a Hadamard matrix.

        REFERENCES: [Shl1979]_

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.paley_cube(5).is_proper(), arrays.paley_cube(7).is_proper()
            (False, True)
        """
        if self._is_cheap_to_form():
            return _orthogonality.entries_are_proper(self._entries)
        return _orthogonality.diagram_is_proper(self._diagram)

    @cached_property
    def _suits_triples(self) -> bool:
        return _triples.is_suited(self._entries)

    def _labelled(self, permute_axes: bool, algorithm: str | None) -> _canonical.Canonical:
        one_of(algorithm, "algorithm", _comparison.ALGORITHMS)
        key = bool(permute_axes), algorithm
        if key not in self._forms:
            self._forms[key] = _comparison.canonical(self, *key)
        return self._forms[key]

    @checked
    def canonical_form(self, permute_axes: bool = False, algorithm: str | None = None) -> SignArray:
        r"""
        Return an equivalent array that is the same for all equivalent arrays.

        The form depends on ``algorithm`` and :ref:`may change <canonical-forms>` with the version of
        bliss or of this package. To keep a class, store any array in it.

        INPUT:

        - ``permute_axes`` -- (default: ``False``) whether an equivalence may permute the axes
        - ``algorithm`` -- ``"bliss"`` for bliss alone on the graph of sections, ``"paper"`` for the
          paper's graph, or ``"triples"`` for a Hadamard matrix of order up to 2048, where triples of rows
          shorten bliss's work. By default those serve from order 20 on.

        REFERENCES: [McK1979]_

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: arrays.sylvester(8).canonical_form() == arrays.paley(7).canonical_form()
            True
        """
        return self._from_diagram(self._labelled(permute_axes, algorithm)[0])

    @overload
    def is_equivalent(
        self,
        other: ArrayLike,
        permute_axes: bool = False,
        certificate: Literal[False] = False,
        algorithm: str | None = None,
    ) -> bool: ...

    @overload
    def is_equivalent(
        self,
        other: ArrayLike,
        permute_axes: bool = False,
        *,
        certificate: Literal[True],
        algorithm: str | None = None,
    ) -> tuple[bool, Equivalence | None]: ...

    @checked
    def is_equivalent(
        self,
        other: ArrayLike,
        permute_axes: bool = False,
        certificate: bool = False,
        algorithm: str | None = None,
    ) -> bool | tuple[bool, Equivalence | None]:
        r"""
        Return whether signed permutations of the indices take this array to ``other``.

        This is Definition 20 of the paper. In dimension 2 it does not transpose. It compares the
        results of :meth:`canonical_form`, which each array remembers. Hadamard matrices above order 128
        need no such form: a search through the pairs of rows finds a map or rules one out.

        INPUT:

        - ``other`` -- an array, as anything that :class:`SignArray` accepts
        - ``permute_axes``, ``algorithm`` -- as for :meth:`canonical_form`
        - ``certificate`` -- (default: ``False``) whether to return ``(True, g)`` with
          ``g(self) == other``, or ``(False, None)``

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: A, B = arrays.sylvester(8), arrays.paley(7)
            sage: equivalent, g = A.is_equivalent(B, certificate=True)
            sage: g(A) == B
            True
            sage: arrays.sylvester(32).is_equivalent(arrays.paley(31))
            False
        """
        other = other if isinstance(other, SignArray) else SignArray(other)
        maps = _comparison.equivalence(self, other, permute_axes, algorithm)
        if not certificate:
            return maps is not None
        return maps is not None, maps and later("hadamard._equivalence").Equivalence._from_maps(
            maps
        )

    @checked
    def automorphism_group(
        self, permute_axes: bool = False, algorithm: str | None = None
    ) -> SageGroup:
        r"""
        Return the automorphism group, as a permutation group on the signed indices.

        Index `i` of axis `k` is the point `2nk + 2i + 1`, and its negative is the next point. The
        group holds the `2^{d-1}` global changes of sign.

        INPUT:

        - ``permute_axes``, ``algorithm`` -- as for :meth:`canonical_form`

        REFERENCES: [dLS2008]_

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: [arrays.paley(q).automorphism_group().order() for q in (3, 7, 11)]
            [192, 21504, 190080]
        """
        return _comparison.automorphism_group(self, permute_axes, algorithm)

    def automorphism(self, g: SageElement) -> Equivalence:
        r"""
        Return an element of :meth:`automorphism_group` as a map that acts on arrays.

        INPUT:

        - ``g`` -- a permutation of the signed indices. It must leave this array as it is.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: H = arrays.paley(11)
            sage: g = H.automorphism(H.automorphism_group().random_element())
            sage: P, Q = g.matrices()
            sage: g(H) == H, P * matrix(H) * Q.T == matrix(H)
            (True, True)
        """
        maps = SignedMaps.of_permutation(g, self._order, self._dimension)
        if maps.apply(self._diagram).key != self._diagram.key:
            raise ValueError("the permutation changes the array, so it is no automorphism")
        return later("hadamard._equivalence").Equivalence._from_maps(maps)

    def properties(self) -> Row:
        r"""
        Return a dictionary that describes this array, whether or not it is Hadamard.

        It has ``"order"``, ``"dimension"``, ``"hadamard"`` and ``"proper"``, and those keys of
        :meth:`EquivalenceClass.properties` that need no cocycle.

        EXAMPLES::

            sage: from sage_hadaloop import arrays
            sage: found = arrays.paley(11).properties()
            sage: [found[key] for key in ("automorphisms", "skew", "regular", "label")]
            [190080, True, False, 'groups-12-2-0']
        """
        return later("classification._any_arrays").properties_of(self)
