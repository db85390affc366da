"""All Hadamard matrices of an order up to 28."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._support._arguments import Array, integer
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._classes import Classification
from ..classification._orbit_table import Survey, decode_bits, encode_bits
from ..constructions import _arrays as arrays
from ..hadamard._orthogonality import non_orthogonal_rows
from ..hadamard._profiles import profile_invariant
from ..hadamard._sign_array import SignArray
from ..hadamard._switching import neighbours
from ..loop._catalog import groups
from ..search._loop_search import admits_hadamard_matrices

# The published numbers of classes. They show when a list is complete, and are never reported.
KNOWN_TOTALS = {1: 1, 2: 1, 4: 1, 8: 1, 12: 1, 16: 5, 20: 3, 24: 60, 28: 487}
_PER_ROUND = 40


def _form(matrix: SignArray) -> Hashable:
    return matrix._labelled(False, None)[0].key


def distinct_matrices(matrices: list[SignArray]) -> list[SignArray]:
    first: dict[Hashable, SignArray] = {}
    for matrix in matrices:
        first.setdefault(_form(matrix), matrix)
    return list(first.values())


def _neighbours(unit: tuple[Array, bool]) -> list[tuple[Hashable, Array]]:
    """Return the transpose and the switches; unless thorough, one switch for each invariant."""
    entries, thorough = unit
    switches = list(neighbours(entries))
    if not thorough:
        switches = list({profile_invariant(matrix): matrix for matrix in switches}.values())
    found = distinct_matrices([SignArray(matrix) for matrix in (entries.T, *switches)])
    return [(_form(matrix), matrix._entries) for matrix in found]


def _by_switching(seeds: list[SignArray], total: int, work: Work) -> list[Array]:
    known = {_form(seed): seed._entries for seed in seeds}
    for thorough in (False, True):
        done = 0
        while done < len(known) < total:
            units = [(entries, thorough) for entries in list(known.values())[done:][:_PER_ROUND]]
            for pairs in work.runner.run(_neighbours, units, [0.1] * len(units), "switching"):
                for form, entries in pairs:
                    known.setdefault(form, entries)
            done += len(units)
    return list(known.values())


def _generate(order: int, work: Work) -> list[str]:
    if order <= 20:
        survey = Survey.of(groups(order), work)
        classes = Classification(survey, survey.partition(2, False, work), 2)
        found = [c.array()._entries for c in classes]
    else:
        start = arrays.paley(order // 2 - 1)
        if start._order < order:
            start = SignArray(np.kron(arrays.sylvester(2).numpy(), start.numpy()))
        found = _by_switching([arrays.paley(order - 1), start], KNOWN_TOTALS[order], work)
    if len(found) != KNOWN_TOTALS[order] or any(map(non_orthogonal_rows, found)):
        raise ArithmeticError(
            f"found {len(found)} matrices of order {order}, not {KNOWN_TOTALS[order]} Hadamard ones"
        )
    return [encode_bits(entries < 0) for entries in found]


def all_matrices(order: int, work: Work) -> list[SignArray]:
    texts = work.remembered(f"matrices:{order}", lambda: _generate(order, work))
    return [SignArray(1 - 2 * decode_bits(text, order)) for text in texts]


def hadamard_matrices(
    order: Any, *, workers: Any = None, progress: bool | None = None
) -> list[SignArray]:
    r"""
    Return one Hadamard matrix from each equivalence class, for an order up to 28.

    ALGORITHM: Up to order 20 the classes over the groups; at orders 24 and 28 Orrick's switching
    and transposition, from the Paley matrices and a Kronecker product. The published totals show
    that the list is complete.

    EXAMPLES::

        sage: from sage_hadaloop import hadamard_matrices
        sage: sorted(H.automorphism_group().order() for H in hadamard_matrices(20))
        [3840, 5760, 6840]
    """
    n = integer(order, "the order", 1, max(KNOWN_TOTALS))
    if not admits_hadamard_matrices(n):
        return []
    return all_matrices(n, Work(Runner(workers=workers, progress=progress)))
