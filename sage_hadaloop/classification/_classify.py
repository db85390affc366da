"""The classes of Hadamard arrays over one loop or several."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, SupportsIndex, overload

from sage.structure.parent import Parent

from .._support._arguments import array_dimension, one_of
from .._support._parallel import Runner
from .._support._resumable import Work
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop._parent import Loop, LoopLike
from ..search._hadamard_set import HadamardSet
from ._algorithm_1 import algorithm_1
from ._any_arrays import ArrayClassification, classified
from ._catalogue import Catalogue
from ._classification import Classification
from ._numbering import FullNumbering
from ._orbit_table import OrbitTable
from ._partition import checked_dimension, partition, proper_orbits


def _is_row(item: object) -> bool:
    if isinstance(item, list | tuple):
        return bool(item) and not isinstance(item[0], list | tuple)
    return isinstance(item, str) or getattr(item, "ndim", None) == 1


def sources_of(sources: Any) -> tuple[list[Loop], str]:
    """Return the distinct loops, and whether their cocycles or their loop-cocycles are meant."""
    if hasattr(sources, "__next__") or isinstance(sources, set | frozenset):
        sources = list(sources)
    if not isinstance(sources, list | tuple) or (sources and _is_row(sources[0])):
        sources = [sources]
    kinds = {s._kind if isinstance(s, HadamardSet) else "cocycles" for s in sources} or {"cocycles"}
    if len(kinds) > 1:
        raise ValueError("classify takes either loops or sets of loop-cocycles, not a mixture")
    if any(isinstance(s, HadamardSet) and (s._degree != 2 or s._normalized) for s in sources):
        raise ValueError(
            "classify takes whole sets of 2-cocycles, not normalized ones or a mixture of degrees"
        )
    loops = (s._loop if isinstance(s, HadamardSet) else Loop(s) for s in sources)
    return list(dict.fromkeys(loops)), kinds.pop()


def _is_array(item: Any) -> bool:
    """What is a loop is taken for one, even if its symbols are 1 and -1."""
    if isinstance(item, SignArray | Parent):
        return isinstance(item, SignArray)
    try:
        SignArray(item)
    except (TypeError, ValueError):
        return False
    try:
        Loop(item)
    except (TypeError, ValueError):
        return True
    return False


def _as_arrays(sources: Any) -> tuple[Any, bool]:
    """Return the sources, and whether they are arrays. Of an iterator, the first item decides."""
    if isinstance(sources, Iterator):
        start = list(islice(sources, 1))
        if any(map(_is_array, start)):
            return chain(start, sources), True
        sources = [*start, *sources]
    is_list = isinstance(sources, list | tuple | set | frozenset)
    is_stack = getattr(sources, "ndim", None) == 3
    items = list(sources) if is_list or is_stack else [sources]
    if is_list and items and _is_row(items[0]):
        items = [sources]
    if items and all(isinstance(own, HadamardSet) and own._degree > 2 for own in items):
        return [psi.signs() for own in items for psi in own], True
    return (items, True) if any(map(_is_array, items)) else (sources, False)


@overload
def classify(
    loops: Iterable[SignArray],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> ArrayClassification: ...


@overload
def classify(
    loops: LoopLike | HadamardSet | Iterable[LoopLike | HadamardSet],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification: ...


def classify(
    loops: LoopLike | HadamardSet | Iterable[LoopLike | HadamardSet | ArrayLike],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification | ArrayClassification:
    r"""
    Return the equivalence classes of the arrays `H_{\psi,\psi,d}` of all Hadamard cocycles.

    By Section 4 of the paper these are the classes of all Hadamard compatible pairs.

    INPUT:

    - ``loops`` -- a loop, anything that :class:`Loop` accepts, or a list of them. For loop-cocycles,
      pass ``L.hadamard_loop_cocycles()`` or a list of such sets; only their proper arrays are classified.
      A list or iterator of arrays of one shape, or a set of `d`-cocycles with `d \geq 3`, is sorted into
      classes as it is.
    - ``dimension`` -- `d \geq 2`; by default 3, or 2 for loop-cocycles
    - ``permute_axes`` -- (default: ``False``) whether an equivalence may permute the axes
    - ``algorithm`` -- one of

      - ``None``: the compiled search; in dimension 2 random walks merge equivalent matrices, and
        bliss decides wherever they, exact invariants and the orbit theorem do not
      - ``"bliss"``: the same search, but bliss alone sorts the orbits
      - ``"paper"``: Algorithm 1 on the paper's graph, practical up to order 12

    - ``workers`` -- the number of processes for long work; by default one per core
    - ``progress`` -- whether to show progress; by default on a terminal and in a notebook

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
    work, permute_axes = Work(Runner(workers=workers, progress=progress)), bool(permute_axes)
    sources, are_arrays = _as_arrays(loops)
    if are_arrays:
        expected = None if dimension is None else array_dimension(dimension)
        graph = "paper" if algorithm == "paper" else None
        return classified(sources, expected, permute_axes, graph, work.runner)
    chosen, kind = sources_of(sources)
    d, improper = checked_dimension(kind, dimension), 0
    may_be_improper = kind != "cocycles" and d > 2
    if algorithm == "paper":
        numbering = algorithm_1(chosen, kind, d, permute_axes, work)
    else:
        table = OrbitTable.of(chosen, work, kind)
        if may_be_improper:
            improper, table = table.total(), table.chosen(proper_orbits(table, d, work.runner))
        leaders = partition(table, d, permute_axes, work, only_bliss=algorithm == "bliss")
        numbering = FullNumbering(table, leaders)
    if may_be_improper:
        improper = (improper or OrbitTable.of(chosen, work, kind).total()) - numbering.total()
    return Classification(Catalogue(numbering, d, permute_axes), False, work.runner, improper)
