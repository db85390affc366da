"""The classes of Hadamard arrays over one loop or several."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from typing import Any, SupportsIndex, overload

from .._support._arguments import array_dimension, checked, one_of
from .._support._parallel import Runner
from .._support._resumable import Work
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop._parent import LoopLike
from ..search._hadamard_set import HadamardSet
from ._algorithm_1 import algorithm_1
from ._array_class import ArrayClass
from ._array_source import ArraySource
from ._classification import Classification
from ._cocycle_source import ComputedSource
from ._equivalence_class import EquivalenceClass
from ._hadamard_class import HadamardClass
from ._input import as_arrays, sources_of
from ._interface import missing_from
from ._orbit_table import OrbitTable
from ._partition import checked_dimension, deciding_dimension, partition, proper_orbits
from ._sorting_arrays import checked_arrays, sorted_arrays
from ._source import Source


def _of_arrays(
    given: Iterable[ArrayLike | EquivalenceClass],
    dimension: int | None,
    permute_axes: bool,
    algorithm: str | None,
    runner: Runner,
) -> Source:
    lacking: dict[str | None, None] = {}

    def representative(item: ArrayLike | EquivalenceClass) -> ArrayLike:
        if not isinstance(item, EquivalenceClass):
            return item
        lacking[missing_from(item)] = None
        return item.array()

    count = len(given) if isinstance(given, Sized) else None
    arrays = checked_arrays(map(representative, given), dimension)
    firsts, positions = sorted_arrays(arrays, count, permute_axes, algorithm, runner)
    return ArraySource(firsts, positions, permute_axes, "; ".join(filter(None, lacking)) or None)


def sorted_orbits(
    whole: OrbitTable, dimension: int, permute_axes: bool, work: Work, only_bliss: bool = False
) -> ComputedSource:
    """Return the classes of the orbits whose arrays are proper."""
    table = whole
    if whole.kind != "cocycles" and dimension > 2:
        table = whole.chosen(
            proper_orbits(whole, deciding_dimension(whole, dimension), work.runner)
        )
    leaders = partition(table, dimension, permute_axes, work, only_bliss)
    source = ComputedSource(table, leaders, dimension, permute_axes)
    source.improper = whole.total() - table.total()
    return source


def _of_cocycles(
    given: Iterable[LoopLike | HadamardSet],
    dimension: int | None,
    permute_axes: bool,
    algorithm: str | None,
    runner: Runner,
) -> Source:
    loops, kind = sources_of(given)
    d, work = checked_dimension(kind, dimension), Work(runner)
    if algorithm != "paper":
        return sorted_orbits(
            OrbitTable.of(loops, work, kind), d, permute_axes, work, algorithm == "bliss"
        )
    source = ComputedSource(*algorithm_1(loops, kind, d, permute_axes, work), d, permute_axes)
    if kind != "cocycles" and d > 2:
        source.improper = OrbitTable.of(loops, work, kind).total() - source.total()
    return source


@overload
def classify(
    loops: Iterable[SignArray | EquivalenceClass],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification[ArrayClass]: ...


@overload
def classify(
    loops: LoopLike | HadamardSet | Iterable[LoopLike | HadamardSet],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification[HadamardClass]: ...


@checked
def classify(
    loops: LoopLike | HadamardSet | Iterable[LoopLike | HadamardSet | ArrayLike | EquivalenceClass],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification[Any]:
    r"""
    Return the equivalence classes of the arrays `H_{\psi,\psi,d}` of all Hadamard cocycles.

    By Section 4 of the paper these are the classes of all Hadamard compatible pairs.

    INPUT:

    - ``loops`` -- a loop, anything that :class:`Loop` accepts, or a list of them. For loop-cocycles,
      pass ``L.hadamard_loop_cocycles()`` or a list of such sets; only their proper arrays are classified.
      A list or iterator of arrays or classes of one shape, or a set of `d`-cocycles with `d \geq 3`,
      is sorted into classes as it is.
    - ``dimension`` -- `d \geq 2`; :ref:`by default <default-dimension>` 3, or 2 for loop-cocycles
    - ``permute_axes`` -- (default: ``False``) whether an equivalence may permute the axes
    - ``algorithm`` -- one of

      - ``None``: the compiled search. Random :term:`walks <walk>` sort the matrices into classes,
        the :ref:`orbit theorem <orbit-theorem>` sorts the higher arrays of groups, and bliss
        decides the rest.
      - ``"bliss"``: the same search, but bliss alone sorts the orbits
      - ``"paper"``: Algorithm 1 on the paper's graph, practical up to order 12

    - ``workers`` -- the number of processes for long work; by default one per core
    - ``progress`` -- whether to show progress; by default on a terminal and in a notebook

    REFERENCES: [GF2026]_

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops
        sage: len(classify(loops.SmallGroup(8, 5)))
        4
        sage: len(classify(loops.groups(16), dimension=2))
        5
        sage: classify(loops.Alvarez(), algorithm="paper")
        1 class in dimension 3, from 8 Hadamard cocycles
        class  loop          cocycles
        -----  ------------  --------
            0  Alvarez loop         8
        sage: len(classify(loops.Moufang(12, 1).hadamard_loop_cocycles()))
        1
    """
    one_of(algorithm, "algorithm", (None, "bliss", "paper"))
    runner = Runner(workers=workers, progress=progress)
    d = None if dimension is None else array_dimension(dimension)
    sources, are_arrays = as_arrays(loops, d)
    classes = _of_arrays if are_arrays else _of_cocycles
    return Classification(classes(sources, d, permute_axes, algorithm, runner), runner)
