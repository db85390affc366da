"""The classes of a user's own arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import SupportsIndex, overload

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._arguments import Row, SageInteger
from .._support._parallel import Runner
from .._support._reports import Report, Tabular, counted
from ..hadamard._interface import diagram_of, dimension_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray


class ArrayClass(SageObject):
    r"""
    One class among some given arrays.

    EXAMPLES::

        sage: from sage_hadaloop import arrays, classify
        sage: classify([arrays.sylvester(8), arrays.paley(7)])[0]
        Class 0 of order 8 and dimension 2, with 2 of the arrays
    """

    def __init__(self, number: int, array: SignArray, positions: list[int]) -> None:
        self._number, self._array, self._positions = number, array, positions

    def __reduce__(self) -> Reduction:
        return reduction("ArrayClass", self._number, self._array, self._positions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ArrayClass) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._array)

    def _repr_(self) -> str:
        shape = f"order {order_of(self._array)} and dimension {dimension_of(self._array)}"
        return f"Class {self._number} of {shape}, with {len(self._positions)} of the arrays"

    def number(self) -> int:
        r"""
        Return the position of this class. Classes come in the order of their first arrays.

        EXAMPLES::

            sage: from sage_hadaloop import classify, hadamard_matrices
            sage: classify(hadamard_matrices(20))[-1].number()
            2
        """
        return self._number

    def array(self) -> SignArray:
        r"""
        Return the first of the given arrays in this class.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, classify
            sage: classify([arrays.paley(7), arrays.sylvester(8)])[0].array() == arrays.paley(7)
            True
        """
        return self._array

    def positions(self) -> list[int]:
        r"""
        Return the positions of its arrays among those given, counted from 0.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, classify
            sage: classify([arrays.paley(31), arrays.sylvester(32), -arrays.paley(31)])[0].positions()
            [0, 2]
        """
        return list(self._positions)

    def size(self) -> SageInteger:
        r"""
        Return how many of the given arrays lie in this class.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, classify
            sage: classify([arrays.paley(7), arrays.sylvester(8)])[0].size()
            2
        """
        return ZZ(len(self._positions))


class ArrayClassification(Tabular):
    r"""
    A list of the classes of some given arrays. It prints as a table.

    EXAMPLES::

        sage: from sage_hadaloop import arrays, classify
        sage: classify([arrays.paley(31), arrays.sylvester(32), -arrays.paley(31)])
        2 classes among 3 arrays
        class  first  arrays
        -----  -----  ------
            0      0       2
            1      1       1
    """

    def __init__(self, classes: list[ArrayClass], permute_axes: bool) -> None:
        self._classes, self._permute_axes = classes, permute_axes

    def __reduce__(self) -> Reduction:
        return reduction("ArrayClassification", self._classes, self._permute_axes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ArrayClassification) and self.__reduce__() == other.__reduce__()

    def __len__(self) -> int:
        return len(self._classes)

    def __iter__(self) -> Iterator[ArrayClass]:
        return iter(self._classes)

    @overload
    def __getitem__(self, position: SupportsIndex) -> ArrayClass: ...
    @overload
    def __getitem__(self, position: slice) -> list[ArrayClass]: ...
    def __getitem__(self, position: SupportsIndex | slice) -> ArrayClass | list[ArrayClass]:
        return self._classes[position]

    def _title(self) -> str:
        total = counted(sum(int(c.size()) for c in self), "array", "arrays")
        axes = ", with axes permuted" * self._permute_axes
        return f"{counted(len(self), 'class', 'classes')} among {total}{axes}"

    def _table(self) -> tuple[list[str], list[list[int]]]:
        rows = [[c.number(), c.positions()[0], int(c.size())] for c in self]
        return ["class", "first", "arrays"], rows

    def rows(self, *, progress: bool | None = None) -> list[Row]:
        r"""
        Return a dictionary for each class: the columns of the table, and some properties.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, classify
            sage: sorted(classify([arrays.sylvester(4)]).rows()[0].items())
            [('arrays', 1), ('automorphisms', 192), ('class', 0), ('first', 0), ('hadamard', True),
             ('proper', True)]
        """
        header, rows = self._table()
        return [
            dict(zip(header, row))
            | {
                "hadamard": c.array().is_hadamard(),
                "proper": c.array().is_proper(),
                "automorphisms": int(c.array().automorphism_group(self._permute_axes).order()),
            }
            for c, row in zip(Runner(progress=progress).shown(self._classes, "properties"), rows)
        ]

    def properties(self, *, progress: bool | None = None) -> Report:
        r"""
        Return :meth:`rows` as a table.

        EXAMPLES::

            sage: from sage_hadaloop import arrays, classify
            sage: classify([arrays.sylvester(4)]).properties().to_csv().split()[1]
            '0,0,1,True,True,192'
        """
        return Report(self._title(), self.rows(progress=progress))


def classified(
    given: Iterable[ArrayLike],
    dimension: int | None,
    permute_axes: bool,
    algorithm: str | None,
    runner: Runner,
) -> ArrayClassification:
    """It labels in this process alone, since only labels from one version of bliss can be compared."""
    classes: dict[Hashable, ArrayClass] = {}
    shape = None
    with runner.progress("labelling", len(given) if isinstance(given, list) else None) as advance:
        for position, item in enumerate(given):
            try:
                array = SignArray(item)
            except (TypeError, ValueError) as error:
                raise type(error)(f"array {position}: {error}") from None
            own = order_of(array), dimension_of(array)
            if own != (shape := shape or (own[0], dimension or own[1])):
                raise ValueError(
                    f"array {position} has order {own[0]} and dimension {own[1]}, "
                    f"where order {shape[0]} and dimension {shape[1]} are expected"
                )
            key = diagram_of(array.canonical_form(permute_axes, algorithm)).key
            classes.setdefault(key, ArrayClass(len(classes), array, []))._positions.append(position)
            advance(1)
    return ArrayClassification(list(classes.values()), permute_axes)
