"""The classes of Hadamard arrays over one loop or several."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from .._support._arguments import one_of
from .._support._parallel import Runner
from .._support._resumable import Work
from ..loop._parent import Loop, LoopLike
from ..search._hadamard_set import HadamardSet
from ._algorithm_1 import algorithm_1
from ._catalogue import Catalogue
from ._classification import Classification
from ._numbering import FullNumbering
from ._orbit_table import OrbitTable
from ._partition import checked_dimension, partition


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
        raise ValueError("classify takes whole sets of 2-cocycles, not normalized or higher ones")
    loops = (s._loop if isinstance(s, HadamardSet) else Loop(s) for s in sources)
    return list(dict.fromkeys(loops)), kinds.pop()


def classify(
    loops: LoopLike | HadamardSet | Iterable[LoopLike | HadamardSet],
    dimension: SupportsIndex | None = None,
    permute_axes: bool = False,
    algorithm: str | None = None,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Classification:
    r"""
    Return the equivalence classes of the arrays `H_{\psi,\psi,d}` of all Hadamard cocycles.

    By Section 4 of the paper these are the classes of all Hadamard compatible pairs.

    INPUT:

    - ``loops`` -- a loop, anything that :class:`Loop` accepts, or a list of them. For the matrices
      of loop-cocycles, pass ``L.hadamard_loop_cocycles()`` or a list of such sets.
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
    chosen, kind = sources_of(loops)
    d, permute_axes = checked_dimension(kind, dimension), bool(permute_axes)
    work = Work(Runner(workers=workers, progress=progress))
    if algorithm == "paper":
        numbering = algorithm_1(chosen, kind, d, permute_axes, work)
    else:
        table = OrbitTable.of(chosen, work, kind)
        leaders = partition(table, d, permute_axes, work, only_bliss=algorithm == "bliss")
        numbering = FullNumbering(table, leaders)
    return Classification(Catalogue(numbering, d, permute_axes), runner=work.runner)
