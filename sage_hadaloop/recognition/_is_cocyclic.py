"""Is a Hadamard matrix cocyclic?"""

from __future__ import annotations

import numpy as np

from .._support._arguments import checked
from .._support._components import components
from .._support._deadline import Deadline
from .._support._parallel import Runner
from .._support._types import SageElement
from ..constructions._classical import classical_names
from ..hadamard._interface import entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray
from ..hadamard._triples import symmetries
from ..loop._parent import LoopLike
from ._cell_stabilizers import MAX_RECOGNIZED_ORDER, check_recognized_order
from ._cocyclic_loops import (
    Certificate,
    first_certificate,
    first_solution,
    is_large_sylvester,
    recognizable,
)
from ._over_a_loop import answer_over, one_loop


def _is_plainly_cocyclic(matrix: SignArray) -> bool:
    """Above the orders of loops, only a regular group of automorphisms or a known family can say yes."""
    n, group = order_of(matrix), symmetries(entries_of(matrix))
    if len(np.unique(components(2 * n, np.arange(2 * n), group.on_lines()))) > 2:
        return False
    if group.order != 2 * n and not classical_names(matrix):
        check_recognized_order(n)
    return True


@checked
def is_cocyclic(
    H: ArrayLike,
    groups_only: bool = False,
    certificate: bool = False,
    *,
    over: LoopLike | None = None,
    seconds: float | None = None,
    progress: bool | None = None,
) -> SageElement | tuple[SageElement, Certificate | None]:
    r"""
    Return whether a Hadamard matrix is equivalent to the matrix of a cocycle over some loop.

    Such a matrix need not come from a group; see :func:`theorems.loop_only_example`. The search stops
    at the first loop, and tries groups before other loops. :func:`cocyclic_loops` lists all.

    INPUT:

    - ``H`` -- a Hadamard matrix, as anything that :class:`SignArray` accepts
    - ``groups_only`` -- (default: ``False``) whether to leave out the non-associative loops
    - ``certificate`` -- (default: ``False``) whether to return ``(True, (L, psi, g))`` with
      ``g(H) == psi.signs()``, or ``(False, None)``
    - ``over`` -- (optional) a loop or a Sage group. Only that one is then asked about, and the answer is
      Sage's ``Unknown`` if a limit is met or the time runs out.
    - ``seconds`` -- (optional) after this time it raises ``TimeoutError``, unless ``over`` is given
    - ``progress`` -- as for :func:`classify`

    EXAMPLES::

        sage: from sage_hadaloop import arrays, is_cocyclic
        sage: is_cocyclic(arrays.sylvester(32))
        True
        sage: answer, (L, psi, g) = is_cocyclic(hadamard_matrix(20), certificate=True)
        sage: L.order(), g(hadamard_matrix(20)) == psi.matrix()
        (20, True)
        sage: [is_cocyclic(arrays.paley(7), over=G) for G in (DihedralGroup(4), QuaternionGroup())]
        [True, False]
    """
    deadline, matrix = Deadline(seconds, "no loop was found or ruled out"), recognizable(H)
    if over is not None:
        if groups_only and not one_loop(over).is_associative():
            raise ValueError(f"groups_only is set, but {over} is not associative")
        answer = answer_over(matrix, over, "cocycles", deadline, progress)
        return answer if certificate else answer[0]
    with Runner(progress=progress).progress("finding a loop"), deadline.enforced():
        if certificate:
            found = first_certificate(matrix, groups_only)
            return found is not None, found
        if order_of(matrix) > MAX_RECOGNIZED_ORDER:
            return _is_plainly_cocyclic(matrix)
        return is_large_sylvester(matrix) or first_solution(matrix, groups_only) is not None
