"""
Sorts orbits into equivalence classes: into buckets by an invariant, and within those by bliss.

A unit returns a partition, never labels, so workers may run different versions of bliss.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array
from .._support._resumable import Work, digest
from ..cohomology._operators import pair_diagram
from ..hadamard._canonical import canonical
from ..hadamard._profiles import first_row_colours, profile_invariant
from ..search._loop_search import Orbit

_CHUNK = 200  # a larger bucket is labelled in pieces first, and then their leaders together
_FINGERPRINTS_PER_UNIT = 50


class Member(NamedTuple):
    """An orbit with its loop's table: all that a worker needs."""

    table: Array
    orbit: Orbit
    is_cocycle: bool


class _Bucket(NamedTuple):
    members: list[Member]
    dimension: int
    permute_axes: bool


def fingerprint(signs: Array, is_transitive: bool) -> tuple[str, ...]:
    """Return an invariant of the rows and one of the columns. With a transitive Aut, one row serves."""
    sides = signs, signs.T
    if is_transitive:
        return tuple(digest(np.sort(first_row_colours(side)).tolist()) for side in sides)
    return tuple(digest(profile_invariant(side)) for side in sides)


def fingerprints(members: list[Member]) -> list[tuple[str, ...]]:
    return [fingerprint(1 - 2 * m.orbit.values(m.table), m.is_cocycle) for m in members]


def cocyclic_colours(table: Array, values: Array, axis: int) -> Array:
    """Return the pair colours of an axis from its first index: translations are automorphisms."""
    table, values = table.swapaxes(0, axis), values.swapaxes(0, axis)
    colours = np.zeros(table.shape, dtype=np.int64)
    np.put_along_axis(colours, table.T.astype(np.intp), first_row_colours(1 - 2 * values), axis=1)
    np.fill_diagonal(colours, 0)
    return colours


def _form(member: Member, dimension: int, permute_axes: bool) -> Hashable:
    values = member.orbit.values(member.table)
    diagram = pair_diagram(member.table, values, values, dimension)
    shortcut = dimension == 2 and member.is_cocycle and not permute_axes
    colours = partial(cocyclic_colours, member.table, values) if shortcut else None
    return canonical(diagram, permute_axes, colours=colours)[0].key


def first_equal(keys: Iterable[Hashable]) -> list[int]:
    """Return, for each key, the position of the first key that equals it."""
    first: dict[Hashable, int] = {}
    return [first.setdefault(key, i) for i, key in enumerate(keys)]


def _partition(bucket: _Bucket) -> list[int]:
    return first_equal(_form(m, bucket.dimension, bucket.permute_axes) for m in bucket.members)


def _bucket_key(bucket: _Bucket) -> str:
    members = [digest(m.table, m.orbit.base, m.orbit.word) for m in bucket.members]
    return "classes:" + digest(bucket.dimension, bucket.permute_axes, members)


def labelling_seconds(order: int, dimension: int) -> float:
    return 1e-3 + (3e-6 if dimension == 2 else 4e-5 * (dimension - 2)) * order**2


def _buckets(
    members: Sequence[Member], kinds: Sequence[Hashable], permute_axes: bool, work: Work
) -> list[list[int]]:
    """Every plane of the array is equivalent to the matrix, so one fingerprint serves all d."""
    sizes = Counter(kinds)
    open_ = [i for i, kind in enumerate(kinds) if kind is not None and sizes[kind] > 1]
    chunks = [
        [members[i] for i in open_[start : start + _FINGERPRINTS_PER_UNIT]]
        for start in range(0, len(open_), _FINGERPRINTS_PER_UNIT)
    ]
    seconds = [
        sum(1e-4 + 1e-10 * len(m.table) ** (4 if m.is_cocycle else 5) for m in c) for c in chunks
    ]
    found = work.runner.run(fingerprints, chunks, seconds, "invariants")
    buckets = defaultdict(list)
    for i, sides in zip(open_, (f for chunk in found for f in chunk)):
        buckets[kinds[i], tuple(sorted(sides) if permute_axes else sides)].append(i)
    return list(buckets.values())


def leaders(
    members: Sequence[Member],
    kinds: Sequence[Hashable],
    dimension: int,
    permute_axes: bool,
    work: Work,
) -> list[int]:
    """
    Return, for each member, the first member of its class.

    Members of different ``kinds`` are known to differ, and one of kind ``None`` is alone.
    """
    leader = list(range(len(members)))

    def label(groups: list[list[int]]) -> None:
        groups = [group for group in groups if len(group) > 1]
        units = [_Bucket([members[i] for i in g], dimension, permute_axes) for g in groups]
        seconds = [len(g) * labelling_seconds(len(members[g[0]].table), dimension) for g in groups]
        for group, firsts in zip(
            groups, work.run(_partition, units, seconds, "labelling", _bucket_key)
        ):
            for i, first in zip(group, firsts):
                leader[i] = group[first]

    buckets = _buckets(members, kinds, permute_axes, work)
    label([b[start : start + _CHUNK] for b in buckets for start in range(0, len(b), _CHUNK)])
    label([[i for i in b if leader[i] == i] for b in buckets if len(b) > _CHUNK])
    return [leader[first] for first in leader]
