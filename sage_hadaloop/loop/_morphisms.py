"""Isomorphisms, isotopies and automorphisms, from bliss on the graph of a Cayley table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike
from sage.categories.homset import Hom
from sage.categories.magmas import Magmas
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.combinat.permutation import Permutation
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
from sage.sets.family import Family, LazyFamily
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from .._pickles import Reduction, reduction
from .._support._arguments import checked
from .._support._bliss import ColouredGraph
from .._support._later import later
from .._support._types import Array, SageElement, SageGroup, SageParent
from ..hadamard._signed_maps import as_permutation
from ._base import LoopBase
from ._category import Loops
from ._element import LoopElement
from ._structure import associates, generating_set, is_moufang, spanning_products

_MAX_EASY_GROUP = 100  # up to this order, bliss labels every group within a second
_MOST_UNCOLOURED = 36


def _cell_colours(table: Array) -> Array:
    """
    Colour a pair by how it associates and commutes. Without that, bliss takes minutes on some loops.

    Stores of groups, Moufang loops and small loops follow bliss's generators, so those stay uncoloured.
    """
    n = len(table)
    if n <= _MOST_UNCOLOURED or (triples := associates(table)).all() or is_moufang(table):
        return np.zeros_like(table)
    return (triples.sum(axis=0) * (n + 1) + triples.sum(axis=1)) * 2 + (table == table.T)


def _table_graph(table: Array, isotopy: bool, fixed: Sequence[int] = ()) -> ColouredGraph:
    """Join each cell to its row, column and symbol. For isomorphism, tie those three together."""
    n = len(table)
    graph = ColouredGraph(
        is_easy=not isotopy and n <= _MAX_EASY_GROUP and bool(associates(table).all())
    )
    rows = graph.add_cells(np.isin(np.arange(n), fixed))
    columns, symbols = graph.add_cell(n), graph.add_cell(n)
    cells = graph.add_cell(n, n) if isotopy else graph.add_cells(_cell_colours(table))
    for ends in (rows[:, None], columns, symbols[table]):
        graph.join(cells, ends)
    if not isotopy:
        graph.join(rows, columns)
        graph.join(rows, symbols)
    return graph


def canonical_table(
    table: Array, isotopy: bool = False, fixed: Sequence[int] = ()
) -> tuple[bytes, Array]:
    """Return a key for the class of the table, and the rank of each row, column and symbol."""
    n = len(table)
    labels = _table_graph(table, isotopy, fixed).canonical_labels()[: 3 * n].reshape(3, n)
    orders = np.argsort(labels if isotopy else labels[[0, 0, 0]], axis=1)
    ranks = np.argsort(orders, axis=1)
    return ranks[2][table[np.ix_(orders[0], orders[1])]].astype(np.uint8).tobytes(), ranks


def table_automorphisms(table: Array, fixed: Sequence[int] = ()) -> list[list[int]]:
    """Return generators of the automorphisms that keep a set of elements."""
    return _table_graph(table, False, fixed).automorphisms(len(table))


def table_autotopisms(table: Array) -> Array:
    """Return generators of the isotopies of a table to itself, as images of rows and of columns."""
    n = len(table)
    return np.array(_table_graph(table, True).automorphisms(2 * n), dtype=int).reshape(-1, 2, n) % n


def canonical_blocks(table: Array, blocks: Array) -> bytes:
    """Return a key for some subsets of a loop, given as rows of bits, up to its automorphisms."""
    graph, (block, element) = _table_graph(table, False), np.nonzero(blocks)
    graph.join(graph.add_cell(len(blocks))[block], element)
    order = np.argsort(graph.canonical_labels()[: len(table)])
    moved = np.argsort(order)[table[np.ix_(order, order)]]
    return moved.tobytes() + np.unique(blocks[:, order], axis=0).tobytes()


class LoopMap(Morphism):
    r"""
    A map between two loops: a homomorphism, or one of the three bijections of an isotopy.

    EXAMPLES::

        sage: from sage_hadaloop import Loop, loops
        sage: L, M = loops.Cyclic(2), Loop([["e", "a"], ["a", "e"]])
        sage: f = L.is_isomorphic(M, certificate=True)[1]
        sage: f(L(1)), (~f)(M("a"))
        (a, 1)
    """

    def __init__(self, parent: SageParent, images: Sequence[int]) -> None:
        Morphism.__init__(self, parent)
        self._images = tuple(map(int, images))

    def __reduce__(self) -> Reduction:
        return reduction("LoopMap", self.domain(), self.codomain(), self._images)

    def _repr_type(self) -> str:
        return "Loop" if self.category_for() is Loops() else "Bijective set"

    def _call_(self, element: SageElement) -> SageElement:
        return self.codomain()._elements[self._images[element._index]]

    def _richcmp_(self, other: SageElement, op: int) -> bool:
        images = [other(a)._index for a in self.domain()]
        return richcmp(list(self._images), images, op)

    def __hash__(self) -> int:
        return hash(self._images)

    def is_injective(self) -> bool:
        r"""
        Return whether distinct elements have distinct images.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(2).hom([2], loops.Cyclic(4)).is_injective()
            True
        """
        return len(set(self._images)) == len(self._images)

    def is_surjective(self) -> bool:
        r"""
        Return whether every element of the codomain is an image.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(2).hom([2], loops.Cyclic(4)).is_surjective()
            False
        """
        return len(set(self._images)) == len(self.codomain())

    def kernel(self) -> SageParent:
        r"""
        Return the subloop that a homomorphism takes to the identity.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(4).hom([1], loops.Cyclic(2)).kernel().list()
            [0, 2]
        """
        return self.domain().subloop(
            a for a, image in zip(self.domain(), self._images) if not image
        )

    def image(self) -> SageParent:
        r"""
        Return the image, as a subloop of the codomain.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(2).hom([2], loops.Cyclic(4)).image().list()
            [0, 2]
        """
        return self.codomain().subloop(map(self, self.domain()))

    def __invert__(self) -> LoopMap:
        if not (self.is_injective() and self.is_surjective()):
            raise ValueError("the map is not a bijection")
        return loop_map(self.codomain(), self.domain(), np.argsort(self._images))


def _check_products(source: SageParent, target: SageParent, images: Array, kind: str) -> None:
    wrong = np.argwhere(images[source._table] != target._table[np.ix_(images, images)])
    if len(wrong):
        a, b = (source[i] for i in wrong[0])
        raise ValueError(f"not {kind}: it does not keep the product of {a} and {b}")


def _position_images(loop: SageParent, given: SageElement) -> SageElement:
    """Return a map of elements or symbols as one of positions, and anything else as it is."""
    if isinstance(given, PermutationGroupElement):
        if 0 not in given.parent().domain():
            raise ValueError("the permutation must act on 0, 1, ..., like L.automorphism_group()")
        return [given(i) for i in range(len(loop))]
    if isinstance(given, Mapping):
        by_position = set(given) == set(range(len(loop))) != {a.symbol() for a in loop}
        by_position &= not any(isinstance(key, LoopElement) for key in given)
        return given if by_position else loop.hom(given, loop)._images
    if callable(given) and not isinstance(given, Iterable):
        return [loop._position(given(a)) for a in loop]
    if isinstance(given, list | tuple) and any(isinstance(x, LoopElement) for x in given):
        return [loop._position(x) for x in given]
    return given


def automorphism_images(loop: SageParent, automorphism: SageElement) -> Array:
    """Return a checked automorphism as the images of the positions."""
    positions = _position_images(loop, automorphism)
    images = np.array(as_permutation(positions, len(loop), "an automorphism"))
    _check_products(loop, loop, images, "an automorphism")
    return images


def automorphism_list(loop: SageParent, given: SageElement) -> Array:
    """Read none, one or several automorphisms. A group or a family of them gives its generators."""
    several = [] if given is None else [given]
    if isinstance(given, LazyFamily) and hasattr(given.keys(), "gens"):
        several = [given[g] for g in given.keys().gens()]
    elif hasattr(given, "gens"):
        several = list(given.gens())
    elif isinstance(given, Iterable) and not isinstance(given, Mapping | PermutationGroupElement):
        items = list(given)
        is_one = items and isinstance(items[0], Integral | LoopElement)
        several = [items] if is_one else items
    found = [automorphism_images(loop, g) for g in several]
    return np.array(found, dtype=np.intp).reshape(-1, len(loop))


def _checked_in_sage(f: SageElement) -> SageElement:
    """Check a map into a parent that is not a loop, if Sage takes it for one that multiplies."""
    for a in f.domain() if f.category_for().is_subcategory(Magmas()) else ():
        for b in f.domain():
            if f(a * b) != f(a) * f(b):
                raise ValueError(f"not a homomorphism: it does not keep the product of {a} and {b}")
    return f


def loop_map(source: SageParent, target: SageParent, images: ArrayLike) -> LoopMap:
    images = np.asarray(images)
    multiplies = (images[source._table] == target._table[np.ix_(images, images)]).all()
    maps = Hom(source, target, Loops() if multiplies else Sets())
    return maps.__make_element_class__(LoopMap)(maps, images)


class LoopMorphisms(LoopBase):
    """The methods of a loop that compare it with another, or with itself."""

    @cached_property
    def _isomorphism_form(self) -> tuple[bytes, Array]:
        return canonical_table(self._table)

    @cached_property
    def _isotopy_form(self) -> tuple[bytes, Array]:
        return canonical_table(self._table, isotopy=True)

    @cached_property
    def _automorphisms(self) -> list[list[int]]:
        return table_automorphisms(self._table)

    def _maps_to(self, other: SageElement, form: str) -> tuple[LoopMap, ...] | None:
        other = self._of(other)
        if len(other._table) != len(self._table):
            return None
        (key, ranks), (other_key, other_ranks) = getattr(self, form), getattr(other, form)
        if key != other_key:
            return None
        return tuple(loop_map(self, other, np.argsort(b)[a]) for a, b in zip(ranks, other_ranks))

    @overload
    def is_isomorphic(self, other: SageElement, certificate: Literal[False] = False) -> bool: ...

    @overload
    def is_isomorphic(
        self, other: SageElement, certificate: Literal[True]
    ) -> tuple[bool, SageElement]: ...

    @checked
    def is_isomorphic(
        self, other: SageElement, certificate: bool = False
    ) -> bool | tuple[bool, SageElement]:
        r"""
        Return whether this loop is isomorphic to ``other``.

        INPUT:

        - ``other`` -- a loop, or anything that :class:`Loop` accepts
        - ``certificate`` -- (default: ``False``) whether to return ``(True, f)`` with an isomorphism `f`,
          or ``(False, None)``

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L, M = loops.Chein(SymmetricGroup(3)), loops.Moufang(12, 1)
            sage: isomorphic, f = L.is_isomorphic(M, certificate=True)
            sage: all(f(a * b) == f(a) * f(b) for a in L for b in L)
            True
        """
        maps = self._maps_to(other, "_isomorphism_form")
        return (maps is not None, maps and maps[0]) if certificate else maps is not None

    @checked
    def is_isotopic(
        self, other: SageElement, certificate: bool = False
    ) -> bool | tuple[bool, SageElement]:
        r"""
        Return whether there are bijections to ``other`` with `\alpha(a)\beta(b) = \gamma(ab)`.

        INPUT:

        - ``other`` -- a loop, or anything that :class:`Loop` accepts
        - ``certificate`` -- (default: ``False``) whether to return ``(True, (alpha, beta, gamma))``, or
          ``(False, None)``

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L, M = loops.small(5)[1:3]
            sage: isotopic, (alpha, beta, gamma) = L.is_isotopic(M, certificate=True)
            sage: all(alpha(a) * beta(b) == gamma(a * b) for a in L for b in L)
            True
            sage: L.is_isomorphic(M)
            False
        """
        maps = self._maps_to(other, "_isotopy_form")
        return (maps is not None, maps) if certificate else maps is not None

    def isotopes(self) -> list[SageParent]:
        r"""
        Return the loops that are isotopic to this one, one from each isomorphism class.

        The first is this loop. The others are principal isotopes of it, on the same symbols.

        ALGORITHM: Every isotope is isomorphic to a principal one, which belongs to a cell of the
        Cayley table. Two of those are isomorphic when an isotopy of the loop to itself joins their cells.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: [len(L.isotopes()) for L in (loops.Alvarez(), loops.Cyclic(5), loops.small(5)[1])]
            [1, 1, 5]
        """
        return later("loop._families").isotopes(self)

    def automorphism_group(self) -> SageGroup:
        r"""
        Return the automorphism group, as permutations of the positions in ``self.list()``.

        Its elements take positions, not symbols or elements. For maps that act on those, see
        :meth:`automorphisms` and :meth:`automorphism`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.SmallGroup(8, 5).automorphism_group().order()
            168
        """
        cycles = [Permutation([x + 1 for x in g]).cycle_tuples() for g in self._automorphisms]
        generators = [[tuple(int(x) - 1 for x in cycle) for cycle in g] for g in cycles]
        return PermutationGroup(generators, domain=range(len(self._table)))

    def automorphism(self, permutation: SageElement) -> LoopMap:
        r"""
        Return an automorphism as a map of elements and symbols.

        INPUT:

        - ``permutation`` -- an element of :meth:`automorphism_group`, or anything else that
          :meth:`Cochain.act` takes

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: f = L.automorphism([0, 1, 2, 3, 5, 4, 7, 6])
            sage: f(L(5)), f(5)
            (6, 6)
        """
        return loop_map(self, self, automorphism_images(self, permutation))

    def automorphisms(self) -> SageParent:
        r"""
        Return the family of all automorphisms, as maps that take elements and symbols.

        Its keys are the elements of :meth:`automorphism_group`, and it lists them only on demand.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: sorted({f(L(5)) for f in L.automorphisms()})
            [5, 6, 7, 8]
        """
        return Family(self.automorphism_group(), self.automorphism, lazy=True, name="automorphism")

    @checked
    def hom(
        self,
        images: Iterable[SageElement] | Mapping[SageElement, SageElement],
        codomain: SageParent = None,
        check: bool | None = None,
    ) -> LoopMap:
        r"""
        Return the homomorphism with the given images. It is always checked.

        INPUT:

        - ``images`` -- the images of :meth:`gens`, a dictionary on any generating elements, or a
          function
        - ``codomain`` -- a loop; by default the parent of the images, or else this loop
        - ``check`` -- (optional) ignored; Sage passes it

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: f = L.hom([0, 0, 1], loops.Cyclic(2))
            sage: [f(x) for x in L]
            [0, 0, 0, 0, 1, 1, 1, 1]
            sage: L.hom([1, 0, 0], loops.Cyclic(2))
            Traceback (most recent call last):
            ...
            ValueError: not a homomorphism: it does not keep the product of ...
        """
        if isinstance(images, Parent):  # Sage's way to ask for a coercion
            return Parent.hom(self, images, codomain, check)
        if callable(images):
            if codomain is not None and not isinstance(codomain, LoopBase):
                return _checked_in_sage(Parent.hom(self, images, codomain, check))
            images = {a: images(a) for a in self._elements}
        is_mapping = isinstance(images, Mapping)
        sources = list(map(self._position, images)) if is_mapping else generating_set(self._table)
        values = list(images.values() if isinstance(images, Mapping) else images)
        if len(values) != len(sources):
            raise ValueError(
                f"{self} has {len(sources)} generators, but there are {len(values)} images"
            )
        if codomain is None:
            codomain = next((x.parent() for x in values if isinstance(x, LoopElement)), self)
        target, found = self._of(codomain), np.zeros(len(self._table), dtype=int)
        found[sources] = [target._position(x) for x in values]
        for a, b in spanning_products(self._table, sources):
            found[self._table[a, b]] = target._table[found[a], found[b]]
        _check_products(self, target, found, "a homomorphism")
        return loop_map(self, target, found)
