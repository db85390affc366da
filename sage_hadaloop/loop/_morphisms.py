"""Isomorphisms, isotopies and automorphisms, from bliss on the graph of a Cayley table."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.combinat.permutation import Permutation
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.structure.richcmp import richcmp

from .._pickles import reduction
from .._support._arguments import Array
from .._support._bliss import ColouredGraph
from ._category import Loops


def _table_graph(table: Array, isotopy: bool) -> ColouredGraph:
    """Join each cell to its row, column and symbol. For isomorphism, tie those three together."""
    graph, n = ColouredGraph(), len(table)
    rows, columns, symbols = (graph.add_cell(n) for _ in range(3))
    cells = graph.add_cell(n, n)
    for ends in (rows[:, None], columns, symbols[table]):
        graph.join(cells, ends)
    if not isotopy:
        graph.join(rows, columns)
        graph.join(rows, symbols)
    return graph


def canonical_table(table: Array, isotopy: bool = False) -> tuple[bytes, Array]:
    """Return a key for the class of the table, and the rank of each row, column and symbol."""
    n = len(table)
    labels = _table_graph(table, isotopy).canonical_labels()[: 3 * n].reshape(3, n)
    orders = np.argsort(labels if isotopy else labels[[0, 0, 0]], axis=1)
    ranks = np.argsort(orders, axis=1)
    return ranks[2][table[np.ix_(orders[0], orders[1])]].astype(np.uint8).tobytes(), ranks


class LoopMap(Morphism):
    r"""
    A bijection between two loops: an isomorphism, or one of the three maps of an isotopy.

    EXAMPLES::

        sage: from sage_hadaloop import Loop, loops
        sage: L, M = loops.Cyclic(2), Loop([["e", "a"], ["a", "e"]])
        sage: f = L.is_isomorphic(M, certificate=True)[1]
        sage: f(L(1)), (~f)(M("a"))
        (a, 1)
    """

    def __init__(self, parent: Any, images: Sequence[int]) -> None:
        Morphism.__init__(self, parent)
        self._images = tuple(map(int, images))

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("LoopMap", self.domain(), self.codomain(), self._images)

    def _repr_type(self) -> str:
        return "Loop" if self.category_for() is Loops() else "Bijective set"

    def _call_(self, element: Any) -> Any:
        return self.codomain()._elements[self._images[element._index]]

    def _richcmp_(self, other: Any, op: int) -> bool:
        images = [other(a)._index for a in self.domain()]
        return richcmp(list(self._images), images, op)

    def __hash__(self) -> int:
        return hash(self._images)

    def __invert__(self) -> "LoopMap":
        return loop_map(self.codomain(), self.domain(), np.argsort(self._images))


def loop_map(source: Any, target: Any, images: Any) -> LoopMap:
    images = np.asarray(images)
    multiplies = (images[source._table] == target._table[np.ix_(images, images)]).all()
    maps = Hom(source, target, Loops() if multiplies else Sets())
    return maps.__make_element_class__(LoopMap)(maps, images)


class LoopMorphisms:
    """The methods of a loop that compare it with another, or with itself."""

    _table: Array

    @cached_property
    def _isomorphism_form(self) -> tuple[bytes, Array]:
        return canonical_table(self._table)

    @cached_property
    def _isotopy_form(self) -> tuple[bytes, Array]:
        return canonical_table(self._table, isotopy=True)

    @cached_property
    def _automorphisms(self) -> list[list[int]]:
        return _table_graph(self._table, isotopy=False).automorphisms(len(self._table))

    def _maps_to(self, other: Any, form: str) -> tuple[LoopMap, ...] | None:
        from ._parent import Loop

        other = Loop(other)
        if len(other._table) != len(self._table):
            return None
        (key, ranks), (other_key, other_ranks) = getattr(self, form), getattr(other, form)
        if key != other_key:
            return None
        return tuple(loop_map(self, other, np.argsort(b)[a]) for a, b in zip(ranks, other_ranks))

    def is_isomorphic(self, other: Any, certificate: bool = False) -> Any:
        r"""
        Return whether this loop is isomorphic to ``other``.

        With ``certificate=True``, return ``(True, f)`` for an isomorphism `f`, or ``(False, None)``.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L, M = loops.Chein(SymmetricGroup(3)), loops.Moufang(12, 1)
            sage: isomorphic, f = L.is_isomorphic(M, certificate=True)
            sage: all(f(a * b) == f(a) * f(b) for a in L for b in L)
            True
        """
        maps = self._maps_to(other, "_isomorphism_form")
        return (maps is not None, maps and maps[0]) if certificate else maps is not None

    def is_isotopic(self, other: Any, certificate: bool = False) -> Any:
        r"""
        Return whether there are bijections to ``other`` with `\alpha(a)\beta(b) = \gamma(ab)`.

        With ``certificate=True``, return ``(True, (alpha, beta, gamma))`` or ``(False, None)``.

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

    def automorphism_group(self) -> Any:
        r"""
        Return the automorphism group, as permutations of the positions in ``self.list()``.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.SmallGroup(8, 5).automorphism_group().order()
            168
        """
        cycles = [Permutation([x + 1 for x in g]).cycle_tuples() for g in self._automorphisms]
        generators = [[tuple(int(x) - 1 for x in cycle) for cycle in g] for g in cycles]
        return PermutationGroup(generators, domain=range(len(self._table)))
