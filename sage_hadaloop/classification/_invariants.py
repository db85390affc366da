"""
An invariant of a matrix that tells classes apart, and the order of its automorphism group.

For a cocyclic matrix both come from ``hadamard/kernel/canonical.hpp``. The atlas stores the invariant, so it
must not rest on bliss, whose labels may change.
"""

import numpy as np

from .._support._parallel import LazyList, Runner
from .._support._resumable import Work
from .._support._types import Array
from ..cohomology._gf2 import to_sage
from ..hadamard import _kernel
from ..hadamard._equivalence import Equivalence
from ..hadamard._profiles import is_plainly_intransitive
from ._labelling import Comparison, profile_keys
from ._members import Members

# It is stored with the invariants. A test pins their digest, and fails if they change without it.
INVARIANT_VERSION = 1
_BITS = np.uint64(2**32 - 1)  # a hit is confirmed anyway
_PER_UNIT = 500


def _forms(members: Members) -> tuple[Array, Array]:
    return _kernel.canonical_forms(members)[:2]


def binary_rank(bits: Array) -> int:
    """Return the rank over GF(2) of the normalized matrix, with 0 for -1."""
    return int(to_sage(bits ^ bits[0] ^ bits[:, :1] ^ bits[0, 0] ^ 1).rank())


def _ranks(members: Members) -> tuple[Array]:
    return (np.array([binary_rank(members.cochain(i)[1]) for i in range(len(members.words))]),)


def _in_units(members: Members) -> tuple[LazyList[Members], list[float]]:
    count, n = len(members.words), members.tables.shape[1]
    parts = np.array_split(np.arange(count), -(-count // _PER_UNIT))
    seconds = [len(part) * (1e-4 + 1e-9 * n**3) for part in parts]
    return LazyList(len(parts), lambda k: members.chosen(parts[k])), seconds


def invariants_and_automorphisms(members: Members, runner: Runner) -> tuple[list[int], list[int]]:
    """The members must be cocycles."""
    found = runner.run(_forms, *_in_units(members), "invariants")
    hashes, stabilizers = (np.concatenate(column) for column in zip(*found))
    signed_rows = 2 * members.tables.shape[1]
    return (hashes & _BITS).tolist(), [signed_rows * size for size in stabilizers.tolist()]


def profile_invariants(members: Members, runner: Runner) -> list[int]:
    """Return a weaker invariant, which needs no transitive group."""
    return (profile_keys(members, Comparison(are_cocycles=False), Work(runner)) & _BITS).tolist()


def binary_ranks(members: Members, runner: Runner) -> list[int]:
    return [
        rank
        for (ranks,) in runner.run(_ranks, *_in_units(members), "ranks")
        for rank in ranks.tolist()
    ]


class CanonicalMatrix:
    """Any Hadamard matrix of order up to 128, ready to be compared with cocyclic ones."""

    def __init__(self, signs: Array) -> None:
        self._signs, self.invariant = signs, None
        if not is_plainly_intransitive(signs):
            (found,), _, (self._lines,) = _kernel.canonical_forms(Members.of_matrix(signs))
            self.invariant = int(found & _BITS)

    def equivalence_to(self, member: Members) -> Equivalence | None:
        """Return an equivalence that is verified on the entries, or ``None`` if there is none."""
        (lines,), target = _kernel.canonical_forms(member)[2], 1 - 2 * member.cochain(0)[1]
        rows, columns = np.take_along_axis(self._lines, np.argsort(lines, axis=1), axis=1)
        changes = self._signs[np.ix_(rows, columns)] * target
        signs = changes[:, 0], changes[0] * changes[0, 0]
        if (changes != np.outer(*signs)).any():
            return None
        return Equivalence([rows.tolist(), columns.tolist()], [side.tolist() for side in signs])
