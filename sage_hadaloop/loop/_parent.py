"""A finite loop as a Sage parent."""

from __future__ import annotations

import builtins
import operator
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import SupportsIndex, TypeAlias, Union

import numpy as np
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.homset import Hom
from sage.categories.magmas import Magmas
from sage.categories.morphism import SetMorphism
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.libs.gap.element import GapElement
from sage.matrix.operation_table import OperationTable
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._pickles import Reduction, reduction
from .._support._arguments import checked, integer
from .._support._help import WithHelp
from .._support._label import Label
from .._support._later import later
from .._support._latex import latex_math, latex_symbol
from .._support._reports import Typeset
from .._support._types import (
    Array,
    GapObject,
    SageElement,
    SageGraphics,
    SageGroup,
    SageInteger,
    SageParent,
    frozen,
)
from . import _gap
from ._category import Loops
from ._delegates import LoopDelegates
from ._element import LoopElement
from ._sage_groups import check_order, from_coordinates
from ._structure import LoopStructure, generating_set
from ._subloops import LoopSubloops
from ._tables import loop_table, plain_symbol

# What counts as a loop: one of ours, a Cayley table, or a group or loop of Sage or GAP.
LoopLike: TypeAlias = Union["Loop", Sequence[Sequence[Hashable]], Array, SageGroup]

_MAX_TYPESET_ORDER = 32


def latex_table(table: Array, names: Sequence[str]) -> str:
    head = f"\\begin{{array}}{{c|{'c' * len(names)}}}\n\\cdot & {' & '.join(names)} \\\\ \\hline"
    body = " \\\\\n".join(" & ".join(names[i] for i in [row[0], *row]) for row in table)
    return f"{head}\n{body}\n\\end{{array}}"


class Loop(
    WithHelp, UniqueRepresentation, LoopStructure, LoopSubloops, LoopDelegates, Typeset, Parent
):
    r"""
    A finite loop, given by its Cayley table.

    INPUT:

    - ``table`` -- rows of symbols, a Sage matrix, a numpy array, a ``LatinSquare``, any finite
      Sage group or its ``cayley_table()``, or a GAP group or loop. The identity may be any element.
    - ``symbols`` -- (optional) the symbol that each row and column stands for. By default integers
      are in increasing order, and other symbols are read from the identity's row.
    - ``name`` -- (optional) what the loop prints as. A loop of GAP keeps the name that it has there.

    Loops with the same table, symbols and name are one object. ``L(x)`` gives the element of a symbol. It
    also takes an element of the GAP object that the loop came from or of :meth:`to_gap`, and a tuple that
    the Sage group takes.

    EXAMPLES::

        sage: from sage_hadaloop import Loop
        sage: L = Loop([[2, 3, 1], [3, 1, 2], [1, 2, 3]]); L
        Group of order 3
        sage: L.list(), L(1) * L(1)
        ([3, 1, 2], 2)
        sage: Loop(DihedralGroup(4)).small_group_id()
        3

    TESTS::

        sage: TestSuite(L).run()
        sage: Loop([[0, 1], [1, 1]])
        Traceback (most recent call last):
        ...
        ValueError: row 1 repeats the symbol 1
    """

    Element = LoopElement

    @staticmethod
    def __classcall_private__(
        cls: SageParent,
        table: SageElement,
        symbols: Iterable[Hashable] | None = None,
        name: str | None = None,
    ) -> Loop:
        if isinstance(table, Loop):
            if symbols is None and name is None:
                return table
            table, symbols = table._rows(), table._symbols if symbols is None else symbols
        if name is not None and not isinstance(name, str):
            raise TypeError(f"the name must be a string, not {name!r}")
        is_gaps = isinstance(table, GapElement) and not table.IsList()
        if is_gaps and name is None and not table.IsGroup() and table.HasName():
            name = table.Name().sage().strip("<>")
        try:
            loop = cls._from_positions(*loop_table(table, symbols), name)
        except ValueError as error:
            if type(error) is ValueError:
                raise
            raise ValueError(str(error)) from error
        if is_gaps and table.AsSSortedList() not in loop._gap_elements:
            loop._gap_elements.append(table.AsSSortedList())
        return loop

    @classmethod
    def _from_positions(
        cls,
        table: Array,
        symbols: Iterable[Hashable] | None = None,
        name: str | None = None,
        ambient: Loop | None = None,
    ) -> Loop:
        """Return the loop of a table that is known to be Latin, with the identity at 0."""
        symbols = tuple(range(len(table)) if symbols is None else symbols)
        return super().__classcall__(Loop, table.astype(np.uint8).tobytes(), symbols, name, ambient)

    @classmethod
    def _of(cls, data: object) -> Loop:
        return Loop(data)

    def __init__(
        self,
        table: SageElement,  # bytes, once __classcall__ has read it
        symbols: SageElement = None,
        name: str | None = None,
        ambient: Loop | None = None,
    ) -> None:
        n = len(symbols)
        self._table = frozen(np.frombuffer(table, dtype=np.uint8).reshape(n, n).astype(np.intp))
        self._symbols: tuple[Hashable, ...] = symbols
        self._name, self._ambient = name, ambient
        self._gap_elements: builtins.list[GapObject] = []  # of each GAP object with this table
        Parent.__init__(self, category=Loops() & FiniteEnumeratedSets())

    @cached_property
    def _elements(self) -> tuple[LoopElement, ...]:
        return tuple(self.element_class(self, i) for i in range(len(self._table)))

    def _rows(self) -> builtins.list[builtins.list[Hashable]]:
        return [[self._symbols[i] for i in row] for row in self._table.tolist()]

    def __reduce__(self) -> Reduction:
        if self._ambient is not None:
            return reduction("call", self._ambient, "subloop", self._symbols)
        return reduction("Loop", self._rows(), self._symbols, self._name)

    def _repr_(self) -> str:
        kind = "Group" if self.is_associative() else "Loop"
        return self._name or f"{kind} of order {len(self._table)}"

    def _latex_(self) -> str:
        if len(self._table) > _MAX_TYPESET_ORDER:
            return latex_math(self)
        return latex_table(self._table, list(map(latex_symbol, self._symbols)))

    def _in_table(self) -> Label:
        return later("loop._names").labels([self])[0]

    def _element_constructor_(self, symbol: object) -> LoopElement:
        if isinstance(symbol, LoopElement):
            if symbol.parent()._outermost() is not self._outermost():
                raise ValueError(f"{symbol} is an element of another loop, {symbol.parent()}")
            symbol = symbol.symbol()
        elif isinstance(symbol, GapElement) and "_in_gap" in vars(self) and symbol in self._in_gap:
            return self._elements[int(self._in_gap.AsSSortedList().Position(symbol)) - 1]
        elif isinstance(symbol, GapElement) and self._gap_elements:
            symbol = self._symbol_in_gap(symbol, self._gap_elements)
        elif isinstance(symbol, tuple | list):
            symbol = from_coordinates(symbol, self._symbols[0])
        try:
            return self._elements[self._symbols.index(plain_symbol(symbol))]
        except ValueError:
            raise ValueError(f"{symbol!r} is not a symbol of {self}") from None

    def _symbol_in_gap(self, element: GapObject, listed: Iterable[GapObject]) -> Hashable:
        """GAP's groups with one table are one loop here, and they may share an element."""
        places = {int(xs.Position(element)) for xs in listed if element in xs}
        if len(places) > 1:
            raise ValueError(
                f"{element} has different places in two GAP objects with this table. "
                f"Tell them apart by Loop(G, name=...)"
            )
        if not places:
            raise ValueError(f"{element} is not an element of the GAP object behind {self}")
        return min(self._symbols) + places.pop() - 1  # type: ignore[type-var,operator]

    def _outermost(self) -> Loop:
        return self if self._ambient is None else self._ambient._outermost()

    def _coerce_map_from_(self, other: SageParent) -> bool | None:
        is_related = isinstance(other, Loop) and other._outermost() is self._outermost()
        return (
            is_related and other._ambient is not None and set(other._symbols) <= set(self._symbols)
        ) or None

    def _pushout_(self, other: SageParent) -> Loop | None:
        is_related = isinstance(other, Loop) and other._outermost() is self._outermost()
        return self._outermost() if is_related else None

    def _position(self, element: SageElement) -> int:
        return self(element)._index

    def __iter__(self) -> Iterator[LoopElement]:
        return iter(self._elements)

    def __len__(self) -> int:
        return len(self._table)

    def __getitem__(self, position: SupportsIndex) -> LoopElement:
        return self._elements[position]

    def _an_element_(self) -> LoopElement:
        return self._elements[-1]

    def list(self) -> builtins.list[LoopElement]:
        r"""
        Return the elements: the identity, then the others in the order of the table.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(3).list()
            [0, 1, 2]
        """
        return builtins.list(self._elements)

    def unrank(self, position: SupportsIndex) -> LoopElement:
        r"""
        Return the element at ``position`` in :meth:`list`.

        INPUT:

        - ``position`` -- an integer, counted from 0

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().unrank(0)
            1
        """
        return self._elements[integer(position, "the position", 0, len(self._table) - 1)]

    def one(self) -> LoopElement:
        r"""
        Return the identity.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().one()
            1
        """
        return self._elements[0]

    identity = one

    def cayley_table(
        self, names: str | Sequence[str] = "elements", elements: Sequence[SageElement] | None = None
    ) -> SageElement:
        r"""
        Return Sage's table of the product, by default in the loop's own symbols.

        For positions, see :meth:`table`.

        INPUT:

        - ``names`` -- (default: ``"elements"``) ``"elements"``, ``"letters"``, ``"digits"`` or a list of
          names, as for Sage's ``OperationTable``
        - ``elements`` -- (optional) the elements to show, in their order

        EXAMPLES::

            sage: from sage_hadaloop import Loop
            sage: Loop(["eab", "abe", "bea"]).cayley_table()
            *  e a b
             +------
            e| e a b
            a| a b e
            b| b e a
        """
        return OperationTable(self, operator.mul, names, elements)

    def order(self) -> SageInteger:
        r"""
        Return the number of elements.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().order()
            8
        """
        return ZZ(len(self._table))

    cardinality = order

    def table(self) -> Array:
        r"""
        Return the Cayley table as a numpy array of positions in :meth:`list`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(3).table().tolist()
            [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
        """
        return self._table.copy()

    def direct_product(self, other: SageElement) -> Loop:
        r"""
        Return the direct product, whose symbols are pairs.

        INPUT:

        - ``other`` -- a loop, or anything that :class:`Loop` accepts

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: P = loops.Alvarez().direct_product(loops.Cyclic(2)); P
            Loop of order 16
            sage: P((5, 1)) * P((3, 1))
            (8, 0)
        """
        other = Loop(other)
        n = len(self) * len(other)
        check_order(n)
        table = len(other) * self._table[:, None, :, None] + other._table[:, None, :]
        pairs = [(a, b) for a in self._symbols for b in other._symbols]
        return Loop._from_positions(table.reshape(n, n), pairs)

    def _group_generators(self) -> Array:
        if not self.is_associative():
            raise ValueError(f"{self} is not associative, so it is not a group")
        return self._table.T[generating_set(self._table)]

    @checked
    def to_group(self, certificate: bool = False) -> SageGroup | tuple[SageGroup, SageElement]:
        r"""
        Return an associative loop as a Sage permutation group, by its right translations.

        INPUT:

        - ``certificate`` -- (default: ``False``) whether to return ``(G, f)``, with the isomorphism ``f``
          from this loop to the group

        EXAMPLES::

            sage: from sage_hadaloop import cocycles, loops
            sage: loops.SmallGroup(8, 4).to_group().structure_description()
            'Q8'

        A relative difference set goes into the group with its extension::

            sage: psi = cocycles.paley(3)
            sage: G, f = psi.extension().to_group(certificate=True)
            sage: R = [f(x) for x in psi.relative_difference_set()]
            sage: len({x / y for x in R for y in R}), G.order()
            (7, 8)
        """
        group = PermutationGroup((self._group_generators() + 1).tolist())
        if not certificate:
            return group
        images = [group(column, check=False) for column in (self._table.T + 1).tolist()]
        return group, SetMorphism(Hom(self, group, Magmas()), dict(zip(self, images)).__getitem__)

    def to_gap(self) -> GapObject:
        r"""
        Return this loop as a loop of GAP's LOOPS package. So does ``libgap(self)``.

        EXAMPLES::

            sage: from sage_hadaloop import Loop, loops
            sage: Q = loops.Alvarez().to_gap(); Q
            <loop of order 8>
            sage: Loop(Q).is_isomorphic(loops.Alvarez())
            True
        """
        return self._in_gap

    @cached_property
    def _in_gap(self) -> GapObject:
        return _gap.function("LoopByCayleyTable")(_gap.integers(self._table + 1))

    _libgap_ = to_gap

    @cached_property
    def _id(self) -> int | None:
        if not self.is_associative():
            return None
        return _gap.small_group_number(self._group_generators())

    def small_group_id(self) -> int | None:
        r"""
        Return the number in GAP's SmallGroups library, or ``None`` if this is not a group.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Cyclic(12).small_group_id(), loops.Alvarez().small_group_id()
            (2, None)
        """
        return self._id

    def plot(self, **options: object) -> SageGraphics:
        r"""
        Return the Cayley table as a picture, with a colour for each element.

        INPUT:

        - ``options`` -- passed on to Sage's plotting

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().plot()
            Graphics object consisting of 65 graphics primitives
        """
        from sage.plot.matrix_plot import matrix_plot
        from sage.plot.text import text

        n = len(self)
        defaults = {"cmap": "Spectral", "vmin": -0.15 * n, "vmax": 1.1 * n, "ticks": [[], []]}
        picture = matrix_plot(self._table.astype(float), **{**defaults, "figsize": 5, **options})
        if n <= 16 and all(len(str(symbol)) <= 3 for symbol in self._symbols):
            for (row, column), entry in np.ndenumerate(self._table):
                label = str(self._symbols[entry]).replace("$", r"\$")
                picture.add_primitive(text(label, (column, row), color="black")[0])
        return picture
