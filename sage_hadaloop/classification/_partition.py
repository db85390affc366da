"""
Sorts a table of orbits into classes.

The *leader* of a class is its first orbit. A partition is an array that holds each orbit's leader.
"""

from collections import Counter, deque
from collections.abc import Hashable, Iterator
from functools import cache, partial
from itertools import count, islice
from typing import SupportsIndex

import numpy as np

from .._support._arguments import array_dimension
from .._support._parallel import Runner
from .._support._resumable import Work
from .._support._types import Array
from ..cohomology._operators import pair_diagram
from ..hadamard._canonical import automorphisms
from ..hadamard._orthogonality import diagram_is_proper
from ..loop._gap import permutation_group
from ..loop._interface import isomorphism_key, table_of
from ..loop._parent import Loop
from ..search._nucleus import first_shifts
from ._labelling import Comparison, first_equal, leaders_by_bliss
from ._orbit_batch import OrbitBatch
from ._orbit_table import OrbitTable
from ._walks import leaders_by_walks, transposed_classes

_ALONE = -1
_TESTED_AT_ONCE = 200
_MOST_STEPS = 4  # above this dimension, the stability theorem says when to stop


def checked_dimension(kind: str, dimension: SupportsIndex | None) -> int:
    """Return the dimension to classify in: by default 3, or 2 for loop-cocycles."""
    return array_dimension((3 if kind == "cocycles" else 2) if dimension is None else dimension)


def _are_proper(unit: tuple[OrbitBatch, int]) -> list[bool]:
    batch, d = unit
    cochains = map(batch.cochain, range(len(batch.words)))
    return [diagram_is_proper(pair_diagram(table, psi, psi, d)) for table, psi in cochains]


def proper_orbits(table: OrbitTable, dimension: int, runner: Runner) -> Array:
    """Return the orbits whose arrays are proper. Those of a loop-cocycle need not be."""
    found = [np.arange(0)]
    for batch, numbers in table.by_order():
        chunks = np.array_split(np.arange(len(numbers)), -(-len(numbers) // _TESTED_AT_ONCE))
        units = [(batch.chosen(chunk), dimension) for chunk in chunks]
        seconds = [1e-3 * dimension * len(chunk) for chunk in chunks]
        found.append(numbers[np.concatenate(runner.run(_are_proper, units, seconds, "testing"))])
    return np.concatenate(found)


def _name_in_theorem(loop: Loop, table: OrbitTable) -> Hashable | None:
    if loop.is_associative():
        return loop.small_group_id()
    applies = table.kind != "cocycles" and table.is_fresh and len(loop) % 3 and loop.is_moufang()
    return isomorphism_key(loop) if applies else None


def _kinds(table: OrbitTable) -> Array:
    """
    Return a number for each orbit, such that orbits with different numbers have inequivalent cubes.

    By the orbit theorem, the orbits of a group are its classes, and it shares them only with its copies.
    The same holds for the loop-cocycles over a Moufang loop of an order prime to 3. So the orbits of such
    a loop get ``_ALONE`` unless the table has a copy of it, and they are never compared.
    """
    names = [
        (len(L), _name_in_theorem(L, table) if found else None)
        for L, found in zip(table.loops, table.cosets)
    ]
    copies = Counter(names)
    kinds = [
        k if name[1] is None or copies[name] > 1 else _ALONE
        for k, name in zip(first_equal(names), names)
    ]
    return np.array(kinds, dtype=np.int32).repeat(np.diff(table.starts))


def deciding_dimension(table: OrbitTable, dimension: int) -> int:
    """Return the lowest dimension known to have the same classes. Over Moufang loops that is at most 3."""
    is_moufang = dimension > 3 and all(loop.is_moufang() for loop in table.loops)
    return 3 if is_moufang else dimension


def joined_by_shifts(table: OrbitTable) -> Array:
    """Return for each orbit of cocycles the first that a shift reaches. Over a group, that is itself."""
    firsts = np.arange(len(table), dtype=np.int32)
    for loop, cosets, start, end in zip(table.loops, table.cosets, table.starts, table.starts[1:]):
        if not loop.is_associative():
            firsts[start:end] = start + first_shifts(loop, cosets)
    return firsts


def _first_axis_order(table: OrbitTable, orbit: int, dimension: int) -> int:
    """Return the order of the group that the automorphisms of an array induce on its first axis."""
    position = table.position_of(orbit)
    loop, psi = table.loops[position], table.values(position, orbit - table.starts[position])
    generators = automorphisms(pair_diagram(table_of(loop), psi, psi, dimension))
    return int(permutation_group(np.array(generators)[:, : 2 * len(loop)]).Size())


def refinements(table: OrbitTable, work: Work) -> Iterator[Array]:
    """Yield the partition of cocycles in dimension 2, 3, ..., until the stability theorem ends that."""
    order = cache(partial(_first_axis_order, table))
    # Orbits that `joined` has together are known to be equivalent in every dimension.
    joined, leaders = joined_by_shifts(table), partition(table, 2, False, work)
    yield leaders
    for d in count(3):
        yield (leaders := partition(table, d, False, work, coarser=leaders, finer=joined))
        unsettled = np.unique(leaders[leaders != joined]).tolist()
        for first in work.runner.shown(unsettled, f"groups in dimension {d}"):
            is_moufang = table.loops[table.position_of(first)].is_moufang()
            if is_moufang or order(first, d - 1) == order(first, d):
                joined[leaders == first] = first
        if (leaders == joined).all():
            return


def partition(
    table: OrbitTable,
    dimension: int,
    permute_axes: bool,
    work: Work,
    only_bliss: bool = False,
    coarser: Array | None = None,
    finer: Array | None = None,
) -> Array:
    """
    Return, for each orbit, the first orbit of its class.

    The sections of an array are equivalent to the array of one dimension less. So the partition in a
    lower dimension is ``coarser``, and only orbits that it leaves together are compared. Of a
    ``finer`` partition, only the first orbit of each class is compared. For cocycles both are computed
    here unless they are given.
    """
    if not permute_axes and not only_bliss:
        dimension = deciding_dimension(table, dimension)
    comparison = Comparison(dimension, permute_axes, table.kind == "cocycles")
    by_walks = dimension == 2 and comparison.are_cocycles and not only_bliss
    in_steps = dimension > 2 and comparison.are_cocycles and not only_bliss
    is_high = in_steps and dimension > _MOST_STEPS
    if (by_walks or is_high) and permute_axes and finer is None:
        finer = partition(table, dimension, False, work)
    if is_high and finer is None:
        return deque(islice(refinements(table, work), dimension - 1), 1)[0]
    if in_steps and finer is None and not all(loop.is_associative() for loop in table.loops):
        finer = joined_by_shifts(table)
    leader = np.arange(len(table), dtype=np.int32)
    kinds = np.zeros(len(table), dtype=np.int32)
    if dimension > 2 and not permute_axes and not only_bliss:
        kinds = _kinds(table)
    if finer is not None:
        kinds[finer != leader] = _ALONE
    if (kinds == _ALONE).all():
        return leader if finer is None else finer
    for batch, numbers in table.by_order():
        if len(open_ := np.flatnonzero(kinds[numbers] != _ALONE)) < 2:
            continue
        if len(open_) < len(numbers):
            batch, numbers = batch.chosen(open_), numbers[open_]
        del open_
        if by_walks and permute_axes:
            mirrors, places = transposed_classes(batch, work), np.arange(len(numbers))
            found = np.where(mirrors < 0, places, np.minimum(mirrors, places))
        elif by_walks:
            found = leaders_by_walks(batch, work)
        else:
            together = (
                0 if coarser is None else coarser[numbers].astype(np.int64) * len(table.loops)
            )
            apart = kinds[numbers] + together
            if in_steps and coarser is None and not permute_axes:
                apart = apart + leaders_by_walks(batch, work).astype(np.int64) * len(table.loops)
                for lower in range(3, dimension):
                    apart = leaders_by_bliss(batch, apart, Comparison(lower), work)
            found = leaders_by_bliss(batch, apart, comparison, work)
        leader[numbers] = numbers[found]
    return leader if finer is None else leader[finer]
