"""The census of all groups, or all loops, of one order."""

import re
from typing import Any

import numpy as np

from .._support._arguments import MAX_SEARCH_ORDER, integer, one_of
from .._support._files import PathLike
from .._support._parallel import Runner
from .._support._resumable import Work, digest
from ..classification._orbit_table import Survey
from ..hadamard._sign_array import SignArray
from ..loop import _catalog
from ..loop._parent import Loop
from ..recognition._cocyclic_loops import hadamard_matrix, loops_of_matrices
from ..search._loop_search import admits_hadamard_matrices
from ..search._strategy import DEFAULT_MEMORY
from ._all_matrices import KNOWN_TOTALS, all_matrices, distinct_matrices
from ._census_result import FAMILIES, Census, decode_loop, encode_loop
from ._store import opened

_LEAST_MEMORY = 2**22
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def memory_budget(memory: Any) -> int:
    if memory is None:
        return DEFAULT_MEMORY
    if isinstance(memory, str):
        match = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*([KMGT]?)I?B?\s*", memory.upper())
        if not match:
            raise ValueError(f"memory must be a number of bytes or like '500MB', not {memory!r}")
        memory = int(float(match[1]) * _UNITS[match[2]])
    return integer(memory, "the memory in bytes", _LEAST_MEMORY, 2**60)


def _given_matrices(matrices: Any, order: int) -> list[SignArray]:
    checked = [hadamard_matrix(matrix) for matrix in matrices]
    for i, matrix in enumerate(checked):
        if matrix._order != order:
            raise ValueError(f"matrix {i} has order {matrix._order}, not {order}")
    return checked


def _all_loops(order: int, given: list[SignArray] | None, work: Work) -> tuple[list[Loop], Any]:
    """Return the loops that carry a Hadamard cocycle, and what may be missing from that list."""
    if not admits_hadamard_matrices(order):
        return [], None
    matrices = all_matrices(order, work) if given is None else distinct_matrices(given)
    missing = None
    if len(matrices) != KNOWN_TOTALS.get(order):
        missing = f"only the loops of {len(matrices)} given classes of matrices"
    return loops_of_matrices(matrices, work), missing


def _dimension_of_z2(loop: Loop) -> int:
    # The constant 1 is a cocycle, and the search has solved the normalized system already.
    return int(loop.cocycles(normalized=True).dimension()) + 1


def compute(
    order: int, family: str, loops: list[Loop], missing: str | None, work: Work, memory: int
) -> Census:
    survey = Survey.of(loops, work, FAMILIES[family].kind, memory)
    partitions: dict[tuple[int, bool], list[int]] = {}
    for d in FAMILIES[family].dimensions:
        coarser = partitions.get((d - 1, False))
        partitions[d, False] = survey.partition(d, False, work, coarser=coarser)
    return Census(order, family, survey, [_dimension_of_z2(L) for L in loops], partitions, missing)


def census(
    order: Any,
    store: PathLike | None = None,
    executor: Any = None,
    workers: Any = None,
    *,
    loops: str = "groups",
    matrices: Any = None,
    memory: Any = None,
    progress: bool | None = None,
) -> Census:
    r"""
    Compute the classes over all groups, or all loops, of one order up to 64.

    The result and its order do not depend on the workers. For shipped results see :func:`atlas`,
    and for the cost of a large order, :func:`estimate`.

    INPUT:

    - ``store`` -- (optional) an SQLite file for the finished units; the same call resumes from it
    - ``executor`` -- (optional) a ``concurrent.futures`` executor or a Dask client
    - ``workers`` -- without an executor, the number of local processes; by default one per core
    - ``loops`` -- ``"groups"`` (default); ``"all"`` for every loop with a Hadamard cocycle; or
      ``"moufang"`` for the loop-cocycles over the non-associative Moufang loops, in dimension 2
    - ``matrices`` -- with ``loops="all"``, the Hadamard matrices whose loops are wanted. They are
      generated up to order 28. Unless the list is known to be complete, the census is partial.
    - ``memory`` -- the budget of each worker's search, in bytes or like ``"500MB"``; by default 2 GB
    - ``progress`` -- whether to show progress; by default on a terminal and in a notebook

    EXAMPLES::

        sage: from sage_hadaloop import census
        sage: C = census(20)
        sage: len(C.classes(2))
        3
        sage: [row["loop"] for row in census(8, loops="all").rows()]
        [SmallGroup(8, 2), SmallGroup(8, 3), SmallGroup(8, 5), Alvarez loop, Hadamard8(1)]
    """
    n, budget = integer(order, "the order", 1, MAX_SEARCH_ORDER), memory_budget(memory)
    one_of(loops, "loops", FAMILIES)
    if matrices is not None and loops != "all":
        raise ValueError('matrices= goes with loops="all"')
    given = None if matrices is None else _given_matrices(matrices, n)
    if loops == "all" and given is None and admits_hadamard_matrices(n) and n not in KNOWN_TOTALS:
        raise ValueError(f"matrices are generated up to order 28; for order {n}, pass matrices=")
    runner = Runner(executor, workers, progress)
    name = f"{n}:{loops}"
    if given is not None:
        name += ":" + digest(*(np.asarray(matrix._entries < 0) for matrix in given))

    with opened(store) as opened_store:
        work = Work(runner, opened_store)

        def list_loops() -> dict[str, Any]:
            library = _catalog.groups if loops == "groups" else _catalog.moufang_loops
            found, missing = _all_loops(n, given, work) if loops == "all" else (library(n), None)
            return {"loops": [encode_loop(loop) for loop in found], "missing": missing}

        def finish() -> dict[str, Any]:
            # Stored tables, so that a resumed run does not rest on GAP's order of elements.
            listed = work.remembered(f"loops:{name}", list_loops)
            chosen = [decode_loop(data, n) for data in listed["loops"]]
            return compute(n, loops, chosen, listed["missing"], work, budget)._data()

        return Census._from_data(work.remembered(f"census:{name}", finish))
