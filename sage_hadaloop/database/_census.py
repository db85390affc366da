"""The census of all groups, or all loops, of one order."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import SupportsIndex

import numpy as np

from .._support._arguments import checked, integer, one_of
from .._support._files import PathLike
from .._support._limits import MAX_SEARCH_ORDER, LimitError, within_limit
from .._support._parallel import Executor, Runner
from .._support._resumable import Work, digest
from .._support._types import Array, Json
from ..classification._orbit_table import OrbitTable
from ..classification._source import Coverage
from ..hadamard._interface import entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop import _catalog
from ..loop._interface import loop_of_table, table_of
from ..loop._parent import Loop
from ..recognition._cocyclic_loops import hadamard_matrix, loops_of_matrices
from ..search._affine_maps import DEFAULT_MEMORY
from ..search._orders import admits_hadamard_matrices, construction_advice
from ._all_matrices import KNOWN_TOTALS, distinct_matrices, has_repeated_matrices, shipped_matrices
from ._census_result import FAMILIES, Census
from ._contents import FullContents, decode_loop, encode_loop
from ._store import opened

MAX_CENSUS_ORDER = 100
_OUT_OF_REACH = (
    "the census of order 96 is out of reach: it has 231 groups, and a single subgroup of index 2 "
    "has 2^48 pieces"
)
_LEAST_MEMORY = 2**22
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def memory_budget(memory: SupportsIndex | str | None) -> int:
    if memory is None:
        return DEFAULT_MEMORY
    if isinstance(memory, str):
        match = re.fullmatch(r"(\d{1,20}(?:\.\d{1,20})?) *([KMGT]?)I?B?", memory.strip().upper())
        if not match:
            raise ValueError(f"memory must be a number of bytes or like '500MB', not {memory!r}")
        memory = int(float(match[1]) * _UNITS[match[2]])
    return integer(memory, "the memory in bytes", _LEAST_MEMORY, 2**60)


def _given_matrices(matrices: Iterable[ArrayLike], order: int) -> list[SignArray]:
    checked = [hadamard_matrix(matrix) for matrix in matrices]
    for i, matrix in enumerate(checked):
        if order_of(matrix) != order:
            raise ValueError(f"matrix {i} has order {order_of(matrix)}, not {order}")
    return checked


def check_family(order: int, family: str, has_matrices: bool) -> None:
    one_of(family, "loops", FAMILIES)
    if has_matrices and family != "all":
        raise ValueError('matrices= goes with loops="all"')
    is_listed = has_matrices or order in KNOWN_TOTALS or not admits_hadamard_matrices(order)
    if family == "all" and not is_listed:
        raise ValueError(
            f"matrices ship up to order 28; for order {order}, pass matrices= to census"
        )


def loops_of_family(
    order: int, family: str, given: list[SignArray] | None, work: Work
) -> tuple[list[Loop], str | None]:
    """Return the loops of a census, and what may be missing from that list."""
    if family != "all":
        return (_catalog.groups if family == "groups" else _catalog.moufang_loops)(order), None
    if not admits_hadamard_matrices(order):
        return [], None
    matrices = shipped_matrices(order) if given is None else distinct_matrices(given)
    missing = None
    if len(matrices) != KNOWN_TOTALS.get(order):
        missing = f"only the loops of {len(matrices)} given classes of matrices"
    return loops_of_matrices(matrices, work), missing


def _dimension_of_z2(unit: tuple[Array, str]) -> int:
    loop = loop_of_table(unit[0], name=unit[1])
    return int(loop.cocycles(normalized=True).dimension()) + 1  # the constant 1 is a cocycle


def compute(
    order: int, family: str, loops: list[Loop], missing: str | None, work: Work, memory: int
) -> Census:
    table = OrbitTable.of(loops, work, FAMILIES[family].kind, memory)
    contents = FullContents.of(table, FAMILIES[family].dimensions, Coverage(family, missing), work)
    tables = [(table_of(loop).astype(np.uint8), repr(loop)) for loop in loops]
    seconds = [3e-6 * order**2] * len(loops)
    dimensions = work.runner.run(_dimension_of_z2, tables, seconds, "dimensions")
    return Census(order, contents, dimensions)


def census_order(order: SupportsIndex) -> int:
    n = integer(order, "the order", 1)
    if n == 96:
        raise LimitError(f"{_OUT_OF_REACH}. {construction_advice(n)()}")
    if admits_hadamard_matrices(n):
        within_limit(
            n, MAX_CENSUS_ORDER, "each group of the census", "elements", construction_advice(n)
        )
    return integer(n, "the order", 1, MAX_SEARCH_ORDER)


def _left_out(order: int, family: str, numbers: Iterable[SupportsIndex]) -> list[Loop]:
    if not isinstance(numbers, Iterable):
        raise TypeError(f"without must be a list of the numbers of groups, not {numbers!r}")
    chosen = sorted({integer(number, "each number in without", 1) for number in numbers})
    if chosen and family != "groups":
        raise ValueError('without= goes with loops="groups"')
    return [_catalog.SmallGroup(order, number) for number in chosen]


def census_advice(order: int, family: str) -> str:
    """Return a sentence on how to compute a census, or nothing if it would be refused."""
    try:
        census_order(order)
        if family == "moufang":
            _catalog.moufang_loops(order)
    except ValueError:
        return ""
    if family == "all" and admits_hadamard_matrices(order) and order not in KNOWN_TOTALS:
        return 'For the loops of some matrices, pass them to census as matrices=, with loops="all"'
    return (
        f"Try census({order})" if family == "groups" else f'Try census({order}, loops="{family}")'
    )


@checked
def census(
    order: SupportsIndex,
    store: PathLike | None = None,
    executor: Executor | None = None,
    workers: SupportsIndex | None = None,
    *,
    loops: str = "groups",
    matrices: Iterable[ArrayLike] | None = None,
    without: Iterable[SupportsIndex] = (),
    memory: SupportsIndex | str | None = None,
    progress: bool | None = None,
) -> Census:
    r"""
    Compute the classes over all groups, or all loops, of one order up to 100, except 96.

    The result and its order do not depend on the workers. For shipped results see :func:`atlas`,
    and for the cost of a large order, :func:`estimate`.

    INPUT:

    - ``order`` -- the order of the loops
    - ``store`` -- (optional) an SQLite file for the finished units; the same call resumes from it
    - ``executor`` -- (optional) a ``concurrent.futures`` executor or a Dask client
    - ``workers`` -- without an executor, the number of local processes; by default one per core
    - ``loops`` -- ``"groups"`` (default); ``"all"`` for every loop with a Hadamard cocycle; or
      ``"moufang"`` for the loop-cocycles over the non-associative Moufang loops
    - ``matrices`` -- with ``loops="all"``, the Hadamard matrices whose loops are wanted. They ship
      with the package up to order 28. Unless the list is known to be complete, the census is partial.
    - ``without`` -- the numbers of some groups to leave out, which makes the census partial. The
      atlas has ``census(80, without=[49])``, since that one group would take days.
    - ``memory`` -- the budget of each worker's search, in bytes or like ``"500MB"``; by default 2 GB
    - ``progress`` -- whether to show progress; by default on a terminal and in a notebook

    OUTPUT: a :class:`Census`

    REFERENCES: [OCR2011]_

    EXAMPLES::

        sage: from sage_hadaloop import census
        sage: C = census(20)
        sage: len(C.classes(2))
        3
        sage: [row["loop"] for row in census(8, loops="all").rows()]
        [SmallGroup(8, 2), SmallGroup(8, 3), SmallGroup(8, 5), Alvarez loop, Loop 8.2]
    """
    n, budget = census_order(order), memory_budget(memory)
    check_family(n, loops, matrices is not None)
    if isinstance(store, str) and store in FAMILIES and not os.path.exists(store):
        raise ValueError(
            f'the second argument is the store. Did you mean loops="{store}"? For a new store of '
            f'that name, write "./{store}"'
        )
    given = None if matrices is None else _given_matrices(matrices, n)
    left_out = _left_out(n, loops, without)
    runner = Runner(executor, workers, progress)
    name = f"{n}:{loops}" + "".join(f":without {loop.small_group_id()}" for loop in left_out)
    if given is not None:
        name += ":" + digest(*(np.asarray(entries_of(matrix) < 0) for matrix in given))

    with opened(store) as opened_store:
        work = Work(runner, opened_store)

        def list_loops() -> Json:
            found, missing = loops_of_family(n, loops, given, work)
            if left_out:
                found = [loop for loop in found if loop not in left_out]
                missing = f"every group but {' and '.join(map(repr, left_out))}"
            return {"loops": [encode_loop(loop) for loop in found], "missing": missing}

        if loops == "all" and given is None and has_repeated_matrices(n, work):
            name += ":again"  # an old store may hold such a list as complete, and a census from it
        if opened_store and (finished := opened_store.get(f"census:{name}")):
            result = Census._from_data(finished)
            if tuple(result._counts()) == FAMILIES[loops].dimensions:
                return result
        # Stored tables, so that a resumed run does not rest on GAP's order of elements.
        listed = work.remembered(f"loops:{name}", list_loops)
        chosen = [decode_loop(data, n) for data in listed["loops"]]
        result = compute(n, loops, chosen, listed["missing"], work, budget)
        if opened_store:
            opened_store.put([(f"census:{name}", result._data())])
        return result
