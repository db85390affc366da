"""Is a Hadamard matrix loop-cocyclic? It is, if it has a block form; the manual has the proof."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from enum import Enum
from functools import partial

import numpy as np
from sage.misc.unknown import Unknown

from .._pickles import Reduction, reduction
from .._support._arguments import checked
from .._support._deadline import Deadline, seconds_left
from .._support._limits import MAX_LOOP_ORDER, LimitError
from .._support._parallel import Runner
from .._support._reports import Tabular, counted
from .._support._types import Array, SageElement
from ..cohomology._interface import values_of
from ..cohomology._pairs import CompatiblePair
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop._parent import LoopLike
from ..loop._sage_groups import check_order
from . import _kernel
from ._block_form import BlockForm, constant_sums
from ._block_types import Magnitudes, all_magnitudes, rearranged, type_of
from ._cocyclic_loops import Certificate, first_certificate, hadamard_matrix
from ._is_cocyclic import is_cocyclic
from ._over_a_loop import answer_over

_FIRST_WORK = 2.0**26  # about a tenth of a second


class State(Enum):
    """Where one search stands. The value is what the explanation says."""

    FOUND = "found"
    NO_COCYCLE = "none, over any loop"
    NOT_VISIBLE = "none"
    NO_BLOCKS = "no blocks"
    NO_GROUP = "blocks, but over no group"
    WAITING = "not finished"
    OUT_OF_TIME = "out of time; nothing more was tried"


Outcome = tuple[BlockForm | None, State]


def _typed(matrix: SignArray, lines: Array, q: int) -> BlockForm | None:
    """Return the form for some signed rows and columns, if its sums come from a group."""
    sums = constant_sums(rearranged(entries_of(matrix), lines), q)
    if sums is None or (found := type_of(sums)) is None:
        return None
    block_type, blocks = found
    moved = np.take_along_axis(lines.reshape(2, q, -1), blocks[..., None] >> 1, axis=1) ^ (
        blocks[..., None] & 1
    )
    return BlockForm(matrix, moved.reshape(2, -1), *block_type)


def _cocyclic(matrix: SignArray) -> Outcome:
    n = len(entries_of(matrix))
    if (found := first_certificate(matrix)) is None:
        return None, State.NO_COCYCLE
    loop, psi, g = found
    lines = 2 * np.array(g.permutations()) + (np.array(g.signs()) < 0)
    return BlockForm(matrix, lines, loop, values_of(psi), np.ones(n, dtype=int)), State.FOUND


def _visible(matrix: SignArray) -> Outcome:
    n = len(entries_of(matrix))
    for q in (q for q in range(1, n) if n % q == 0):
        for order in (np.arange(n), np.arange(n).reshape(-1, q).T.ravel()):
            if (form := _typed(matrix, 2 * np.array([order, order]), q)) is not None:
                return form, State.FOUND
    return None, State.NOT_VISIBLE


def _searched(matrix: SignArray, magnitudes: Magnitudes, work: float = math.inf) -> Outcome:
    entries = np.ascontiguousarray(entries_of(matrix))
    t = len(entries) // len(magnitudes)
    counts = (t * np.bincount(magnitudes, minlength=t + 1)).tolist()
    most, seen = 1, 0
    while True:
        try:
            forms = _kernel.block_forms(entries, counts, most, seconds_left(), work)
        except _kernel.TurnIsOver:
            return None, State.WAITING
        for lines in forms[seen:]:
            form = _typed(matrix, np.reshape(lines, (2, -1)), len(magnitudes))
            if form is not None:
                return form, State.FOUND
        if len(forms) < most:
            return None, State.NO_GROUP if forms else State.NO_BLOCKS
        most, seen = 64 * most, most


def _all_sums(n: int) -> Iterator[tuple[str, Magnitudes]]:
    sides = [t for t in range(2, n + 1) if n % t == 0]
    # Up to order 28 four blocks nearly always succeed, so they count as cheap.
    for t in sorted(sides, key=lambda t: math.comb(n - 1, t - 1) << t >> (22 if 4 * t == n else 0)):
        for magnitudes in all_magnitudes(n, n // t):
            shown = " + ".join(
                f"{magnitudes.count(v)}·{v}²" for v in sorted(set(magnitudes), reverse=True)
            )
            yield f"{counted(n // t, 'block', 'blocks')}, {shown}", magnitudes


def _stages(
    matrix: SignArray, outcomes: dict[str, State | LimitError]
) -> Iterator[tuple[str, Callable[[], Outcome]]]:
    """Yield each stage, and again with more work for as long as ``outcomes`` says it is unfinished."""
    yield "cocycles", partial(_cocyclic, matrix)
    yield "blocks as given", partial(_visible, matrix)
    # A long search often succeeds early, so none may hold up the others.
    work, waiting = _FIRST_WORK, _all_sums(order_of(matrix))
    while True:
        unfinished = []
        for name, magnitudes in waiting:
            yield name, partial(_searched, matrix, magnitudes, work=work)
            if outcomes[name] is State.WAITING:
                unfinished.append((name, magnitudes))
        if not unfinished:
            return
        work, waiting = 4 * work if len(unfinished) > 1 else math.inf, iter(unfinished)


class Explanation(Tabular):
    r"""
    What :func:`explain_loop_cocyclic` searched, and what it found. It prints as a table.

    EXAMPLES::

        sage: from sage_hadaloop import explain_loop_cocyclic
        sage: explain_loop_cocyclic(hadamard_matrix(188))
        The matrix of order 188 is loop-cocyclic
        searched         outcome
        ---------------  -------------------
        cocycles         none, over any loop
        blocks as given  found
    """

    def __init__(self, order: int, stages: list[tuple[str, str]], form: BlockForm | None) -> None:
        self._order, self._stages, self._form = order, stages, form
        self._found = None if form is None else form._loop_cocycle()

    def __reduce__(self) -> Reduction:
        return reduction("Explanation", self._order, self._stages, self._form)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explanation) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._order, *map(tuple, self._stages)))

    def _title(self) -> str:
        verdict = "is loop-cocyclic" if self._found else "may or may not be loop-cocyclic"
        return f"The matrix of order {self._order} {verdict}"

    def _table(self) -> tuple[list[str], Sequence[Sequence[str]]]:
        return ["searched", "outcome"], self._stages

    def rows(self) -> list[dict[str, str]]:
        r"""
        Return a dictionary for each search.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic
            sage: explain_loop_cocyclic(hadamard_matrix(12)).rows()
            [{'outcome': 'found', 'searched': 'cocycles'}]
        """
        return [{"searched": name, "outcome": outcome} for name, outcome in self._stages]

    def certificate(self) -> Certificate | None:
        r"""
        Return a loop, a loop-cocycle and an equivalence with ``g(H) == psi.signs()``, or ``None``.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: explain_loop_cocyclic(hadamard_matrices(28)[-1]).certificate()[0]
            Loop of order 28
        """
        return None if self._found is None else self._found[0]

    def pair(self) -> CompatiblePair | None:
        r"""
        Return the compatible pair `(\psi, \phi_{\psi,f})` of Lemma 8, or ``None``.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
            sage: H = hadamard_matrices(28)[-1]
            sage: psi, phi = explain_loop_cocyclic(H).pair()
            sage: psi.signs().is_equivalent(H), phi.is_hadamard()
            (True, False)
        """
        if self._found is None:
            return None
        (loop, psi, _), f = self._found
        return loop.compatible_pairs()((psi, psi.phi(f)))

    def block_form(self) -> BlockForm | None:
        r"""
        Return the block form, or ``None``. That of a cocyclic matrix has blocks of one entry.

        EXAMPLES::

            sage: from sage_hadaloop import explain_loop_cocyclic
            sage: explain_loop_cocyclic(hadamard_matrix(4)).block_form().sums().nrows()
            4
        """
        return self._form


@checked
def explain_loop_cocyclic(
    H: ArrayLike, *, seconds: float | None = 60, progress: bool | None = None
) -> Explanation:
    r"""
    Return a report of the search of :func:`is_loop_cocyclic`: what it tried, and what it found.

    "No blocks" rules out every quotient of that order with those sums, associative or not.

    INPUT:

    - ``H`` -- a Hadamard matrix, as anything that :class:`SignArray` accepts
    - ``seconds`` -- (default: 60) when to give up, or ``None``
    - ``progress`` -- as for :func:`classify`

    EXAMPLES::

        sage: from sage_hadaloop import explain_loop_cocyclic, hadamard_matrices
        sage: explain_loop_cocyclic(hadamard_matrices(28)[-1], seconds=0)
        The matrix of order 28 may or may not be loop-cocyclic
        searched  outcome
        --------  -----------------------------------
        cocycles  out of time; nothing more was tried
    """
    deadline, matrix = Deadline(seconds), SignArray(H)
    check_order(order_of(matrix) if dimension_of(matrix) == 2 else 1)
    matrix, form = hadamard_matrix(matrix), None
    outcomes: dict[str, State | LimitError] = {}
    with Runner(progress=progress).progress("searching for a loop"):
        for name, stage in _stages(matrix, outcomes):
            try:
                with deadline.enforced():
                    seconds_left()
                    form, outcomes[name] = stage()
            except LimitError as error:
                outcomes[name] = error
            except TimeoutError:
                seconds_left()  # a caller's deadline is for the caller to report
                outcomes[name] = State.OUT_OF_TIME
                break
            if form is not None:
                break
        stages = [
            (name, state.value if isinstance(state, State) else f"not decided: {state}")
            for name, state in outcomes.items()
        ]
        return Explanation(order_of(matrix), stages, form)


@checked
def is_loop_cocyclic(
    H: ArrayLike,
    certificate: bool = False,
    *,
    over: LoopLike | None = None,
    seconds: float | None = 60,
    progress: bool | None = None,
) -> SageElement | tuple[SageElement, Certificate | None]:
    r"""
    Return ``True`` if `H` is equivalent to the matrix of a loop-cocycle, or else Sage's ``Unknown``.

    Without ``over`` it never returns ``False``: no Hadamard matrix is known not to be loop-cocyclic.
    For what was searched, the pair of Lemma 8 and the block form, see :func:`explain_loop_cocyclic`.

    INPUT:

    - ``H`` -- a Hadamard matrix. Above order 256 only :func:`is_cocyclic` is asked, for no certificate.
    - ``certificate`` -- (default: ``False``) whether to return ``(True, (L, psi, g))`` with ``psi`` in
      ``L.loop_cocycles()`` and ``g(H) == psi.signs()``, or ``(Unknown, None)``
    - ``over`` -- (optional) a loop or Sage group. Then all its loop-cocycles are searched, so the answer
      is ``True`` or ``False``, and ``Unknown`` only if a limit is met or the time runs out.
    - ``seconds`` -- (default: 60) when to give up, or ``None``
    - ``progress`` -- as for :func:`classify`

    ALGORITHM: Cocycles first, then blocks that are visible as given, then a search for blocks with
    constant sums, for each number of blocks that divides the order; those searches take turns.
    König's theorem turns the blocks into a loop. The certificate is checked from the paper's definition.

    REFERENCES: [FGG2026]_

    EXAMPLES::

        sage: from sage_hadaloop import hadamard_matrices, is_cocyclic, is_loop_cocyclic
        sage: H = hadamard_matrices(28)[-1]
        sage: is_cocyclic(H), is_loop_cocyclic(H)
        (False, True)
        sage: answer, (L, psi, g) = is_loop_cocyclic(H, certificate=True)
        sage: psi in L.loop_cocycles(), g(H) == psi.signs()
        (True, True)
    """
    if over is not None:
        decided = answer_over(
            hadamard_matrix(H), over, "loop-cocycles", Deadline(seconds), progress
        )
        return decided if certificate else decided[0]
    if not certificate and order_of(H := SignArray(H)) > MAX_LOOP_ORDER:
        with suppress(TimeoutError):
            return is_cocyclic(H, seconds=seconds, progress=progress) or Unknown
        seconds_left()  # a caller's deadline is for the caller to report
        return Unknown
    found = explain_loop_cocyclic(H, seconds=seconds, progress=progress).certificate()
    answer = Unknown if found is None else True
    return (answer, found) if certificate else answer
