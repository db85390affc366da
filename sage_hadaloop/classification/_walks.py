"""
Sorts cocyclic matrices into classes by random walks; ``hadamard/kernel/walks.hpp`` has the method.

Every merge is verified on the entries, and bliss decides among the leaders that no exact invariant
separates. So the classes do not depend on the seed.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._support._parallel import LazyList
from .._support._resumable import Columns, Work
from .._support._types import Array
from ..hadamard import _kernel
from ._labelling import HASH_VERSION, Comparison, label, profile_keys, shared_buckets
from ._members import Members

_LEAST_PER_UNIT, _MOST_PER_UNIT, _UNITS = 500, 20000, 32  # members


class _Buckets(NamedTuple):
    members: Members
    ends: list[int]
    seed: int


def walk_seconds(order: int) -> float:
    return 5e-6 + 1.2e-8 * order**2


def _walk(unit: _Buckets) -> Columns:
    return _kernel.walk(*unit)


def leaders_by_walks(members: Members, work: Work, seed: int = 0) -> Array:
    """Return, for each member, the first member of its class."""
    keys = profile_keys(members, Comparison(), work)
    order, ends = shared_buckets(keys)
    step = int(np.clip(len(order) // _UNITS, _LEAST_PER_UNIT, _MOST_PER_UNIT))
    cuts = np.unique(
        np.r_[0, ends[np.searchsorted(ends, np.arange(step, len(order), step))], len(order)]
    )
    spans = list(pairwise(cuts.tolist()))

    def unit(k: int) -> _Buckets:
        start, end = spans[k]
        inside = ends[slice(*np.searchsorted(ends, spans[k], side="right"))]
        return _Buckets(members.chosen(order[start:end]), (inside - start).tolist(), seed)

    seconds = [walk_seconds(members.tables.shape[1]) * (end - start) for start, end in spans]
    found = work.run(
        _walk,
        LazyList(len(spans), unit),
        seconds,
        "walking",
        lambda u: f"walks-{HASH_VERSION}:{u.members.key()}",
    )
    leader = np.arange(len(keys), dtype=np.int32)
    invariants = np.zeros(len(keys), dtype=np.uint64)
    for (start, end), (firsts, separating) in zip(spans, found):
        leader[order[start:end]] = order[start:end][firsts]
        invariants[order[start:end]] = separating
    left = np.flatnonzero(leader == np.arange(len(leader)))
    tied = shared_buckets(keys[left], invariants[left])
    leader[left] = left[label(members.chosen(left), tied, Comparison(), work)]
    return leader[leader]


def transposed_classes(leaders: Members, work: Work) -> Array:
    """Return for each of some inequivalent matrices the one equivalent to its transpose, or -1."""
    count = len(leaders.words)
    found = leaders_by_walks(leaders.with_transposes(), work)[count:]
    return np.where(found < count, found, -1)
