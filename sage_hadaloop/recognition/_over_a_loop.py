"""Decides whether a matrix comes from one given loop."""

from contextlib import suppress

import numpy as np
from sage.libs.gap.element import GapElement
from sage.misc.unknown import Unknown
from sage.structure.parent import Parent

from .._support._deadline import Deadline, seconds_left
from .._support._limits import LimitError
from .._support._parallel import Runner
from .._support._types import SageElement
from ..cohomology._cochain import Cochain
from ..cohomology._cochain_space import CochainSpace
from ..cohomology._interface import element_of
from ..hadamard import _triples
from ..hadamard._interface import entries_of, order_of
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop, LoopLike
from ..search._loop_search import LoopSearch, representatives
from ._cell_stabilizers import plan_recognition
from ._cocyclic_loops import Certificate, certificate_from_automorphisms

_FEW_ELEMENTS = 2000  # in the stabilizers of the cells: then the matrix shows its groups at once


def _certificate(matrix: SignArray, psi: Cochain) -> Certificate | None:
    quickest = "triples" if order_of(matrix) >= _triples.LEAST_ORDER else None
    g = matrix.is_equivalent(psi.signs(), certificate=True, algorithm=quickest)[1]
    return None if g is None else (psi.loop(), psi, g)


def _as_given(matrix: SignArray, space: CochainSpace) -> Certificate | None:
    values = (entries_of(matrix.normalized()) < 0).astype(np.int8)
    return _certificate(matrix, space(values)) if values in space else None


def _by_search(matrix: SignArray, loop: Loop, kind: str) -> Certificate | None:
    """All cochains of an orbit have equivalent matrices, so one of each decides."""
    space, runner = (
        loop.cocycles() if kind == "cocycles" else loop.loop_cocycles(),
        Runner(workers=1),
    )
    for orbits in LoopSearch(loop, kind).each_coset(runner):
        for values in representatives(loop, [orbits]):
            if found := _certificate(matrix, element_of(space, values)):
                return found
    return None


def certificate_over(matrix: SignArray, loop: Loop, kind: str) -> Certificate | None:
    """Return ``None`` only if there is none. If every route meets a limit, raise that."""
    if len(loop) != order_of(matrix):
        raise ValueError(
            f"the matrix has order {order_of(matrix)}, but {loop} has order {len(loop)}"
        )
    kind = "cocycles" if loop.is_associative() else kind
    if found := _as_given(matrix, loop.cocycles() if kind == "cocycles" else loop.loop_cocycles()):
        return found
    if kind != "cocycles":
        return _by_search(matrix, loop, kind)
    with suppress(LimitError):
        units = plan_recognition(matrix, loop.is_associative())
        if not units or sum(map(len, units[0].cells.stabilizers)) <= _FEW_ELEMENTS:
            return certificate_from_automorphisms(matrix, loop)
    try:
        return _by_search(matrix, loop, kind)
    except LimitError:
        return certificate_from_automorphisms(matrix, loop)


def one_loop(over: LoopLike) -> Loop:
    items = over if isinstance(over, list | tuple | set) else ()
    if any(isinstance(x, Parent) or (isinstance(x, GapElement) and x.IsMagma()) for x in items):
        raise TypeError("over= takes one loop, not a list of loops. Ask about each in turn")
    return Loop(over)


def answer_over(
    matrix: SignArray, loop: LoopLike, kind: str, deadline: Deadline, progress: bool | None
) -> tuple[SageElement, Certificate | None]:
    given = one_loop(loop)
    try:
        with Runner(progress=progress).progress(f"searching over {given}"), deadline.enforced():
            found = certificate_over(matrix, given, kind)
    except (LimitError, TimeoutError):
        seconds_left()  # a caller's deadline is for the caller to report
        return Unknown, None
    return found is not None, found
