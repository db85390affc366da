r"""
The statements of the paper, executable.

Each numbered function decides its statement for all cochains of the loop that it is given.
:func:`prove` and :func:`proofs` derive identities for all loops at once.

EXAMPLES::

    sage: from sage_hadaloop import loops, theorems
    sage: all(theorems.verify_all(loops.Alvarez()))
    True
"""

from .._support import _sage  # noqa: F401
from ._arrays import (
    corollary_17,
    lemma_14,
    lemma_15,
    lemma_19,
    sign_change_identity,
    theorem_16,
)
from ._blocks import block_theorem, regular_corollary
from ._cocycles import cocyclic_test, decomposition, loop_cocycle_test, orbit_theorem
from ._cubes import cube_theorem
from ._examples import example_2, example_18, loop_only_example, moufang_example
from ._hadamard_tests import pair_test, section_test
from ._loops import bol_corollary, code_loop_theorem, two_sidedness
from ._pairs import (
    lemma_3,
    lemma_4,
    lemma_5,
    lemma_6,
    lemma_8,
    lemma_9,
    proposition_7,
    proposition_10,
    strict_inclusions,
)
from ._planes import moufang_theorem, rank_one_theorem
from ._proofs import proofs
from ._theta import corollary_12, proposition_13, theorem_11
from ._verify_all import verify_all
from .prover._checker import check_certificate
from .prover._search import prove

__all__ = [
    "block_theorem",
    "bol_corollary",
    "check_certificate",
    "cocyclic_test",
    "code_loop_theorem",
    "corollary_12",
    "corollary_17",
    "cube_theorem",
    "decomposition",
    "example_2",
    "example_18",
    "lemma_3",
    "lemma_4",
    "lemma_5",
    "lemma_6",
    "lemma_8",
    "lemma_9",
    "lemma_14",
    "lemma_15",
    "lemma_19",
    "loop_cocycle_test",
    "loop_only_example",
    "moufang_example",
    "moufang_theorem",
    "orbit_theorem",
    "pair_test",
    "proofs",
    "proposition_7",
    "proposition_10",
    "proposition_13",
    "prove",
    "rank_one_theorem",
    "regular_corollary",
    "section_test",
    "sign_change_identity",
    "strict_inclusions",
    "theorem_11",
    "theorem_16",
    "two_sidedness",
    "verify_all",
]
