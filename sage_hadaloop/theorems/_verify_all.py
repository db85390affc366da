"""Every check at once."""

from __future__ import annotations

from typing import SupportsIndex

from ..loop._parent import LoopLike
from . import _arrays, _blocks, _cocycles, _hadamard_tests, _loops, _pairs, _planes, _theta
from ._verdict import Verdicts

_MAX_ORDER_FOR_DEGREE_3 = 12
_MAX_ORDER_FOR_QUOTIENTS = 24


def verify_all(L: LoopLike, dimension: SupportsIndex = 3) -> Verdicts:
    r"""
    Decide every statement for one loop of order up to 32, and return the list of verdicts.

    Each claim is checked in the form that is true. The statements on 3-cochains are checked up to
    order 12, and the block theorem up to order 24. The orbit theorem needs a group, the Moufang theorem
    a Moufang loop, and the code loop theorem a code loop. :func:`regular_corollary` and
    :func:`cube_theorem` are not about a loop, and are not run.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts
    - ``dimension`` -- (default: 3) the `d` of the statements about arrays

    OUTPUT: a list of verdicts, which prints as a table

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.verify_all(loops.Alvarez())
        29 of 29 statements hold for Alvarez loop
        statement                    holds  covered
        ...
        Lemma 4                      True   the whole kernel of the projection to phi
        ...
        sage: all(all(theorems.verify_all(G)) for G in loops.groups(4) + loops.groups(8))
        True
    """
    loop = _pairs.checked_loop(L)
    d = _arrays.checked_dimension(loop, dimension)
    verdicts = [
        _pairs.strict_inclusions(loop),
        _pairs.lemma_3(loop),
        _pairs.lemma_4(loop),
        _pairs.lemma_5(loop),
        _pairs.lemma_6(loop),
        _pairs.proposition_7(loop),
        _pairs.lemma_8(loop),
        _pairs.lemma_9(loop),
        _pairs.proposition_10(loop),
        _theta.theorem_11(loop),
        _theta.corollary_12(loop),
        _theta.proposition_13(loop),
        _arrays.lemma_14(loop, d),
        _arrays.lemma_15(loop),
        _arrays.theorem_16(loop, d),
        _arrays.corollary_17(loop, d),
        _arrays.lemma_19(loop),
        _arrays.sign_change_identity(loop, d),
        _cocycles.cocyclic_test(loop),
        _cocycles.loop_cocycle_test(loop),
        _cocycles.decomposition(loop, 2),
        _hadamard_tests.pair_test(loop, d),
        _hadamard_tests.section_test(loop, 2),
        _loops.two_sidedness(loop),
        _loops.bol_corollary(loop),
    ]
    if len(loop) <= _MAX_ORDER_FOR_DEGREE_3:
        verdicts.append(_cocycles.decomposition(loop, 3))
        verdicts += [_hadamard_tests.section_test(loop, 3), _planes.rank_one_theorem(loop, 3)]
    if len(loop) <= _MAX_ORDER_FOR_QUOTIENTS:
        verdicts.append(_blocks.block_theorem(loop))
    if loop.is_moufang():
        verdicts.append(_planes.moufang_theorem(loop, d))
    if _loops.is_code_loop(loop):
        verdicts.append(_loops.code_loop_theorem(loop))
    if loop.is_associative():
        verdicts.append(_cocycles.orbit_theorem(loop, max(d, 3)))
    holding = sum(map(bool, verdicts))
    return Verdicts(verdicts, f"{holding} of {len(verdicts)} statements hold for {loop}")
