"""Examples 2 and 18 of the paper."""

from __future__ import annotations

from ..cohomology._pairs import CompatiblePair
from ..loop._catalog import Alvarez
from ._verdict import Verdict, decide, unless

_PSI = "++++++++ ++++++++ ++--++-- ++--++-- ++++++-- ++++++-- ++------ ++------"
_PHI = "+--+--++ -++---++ -+-+++++ +-+-++++ --++-++- --+++--+ ++++-+-+ +++++-+-"


def example_2() -> CompatiblePair:
    r"""
    Return the pair of Example 2, which is compatible but not symmetric.

    Its array in dimension 3 is Figure 1, where the third index is the slice.

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: pair = theorems.example_2()
        sage: psi, phi = pair
        sage: pair.is_symmetric(), psi.is_normalized(), phi.is_normalized()
        (False, True, False)
        sage: psi(2, 4) + phi(3, 7) == phi(2, 6) + psi(4, 7)
        True
    """
    rows = [[[int(sign == "-") for sign in row] for row in text.split()] for text in (_PSI, _PHI)]
    return Alvarez().compatible_pairs()(rows)


def example_18() -> Verdict:
    r"""
    In Example 2, `M_\phi` is Hadamard though `\phi` is no cocycle, and the cube is proper.

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: theorems.example_18()
        Example 18: True (the pair of Example 2, by the direct tests)
    """
    pair = example_2()
    phi, cube = pair[1], pair.array(3)
    holds = phi.is_hadamard() and phi not in pair.loop().cocycles() and cube.is_proper()
    covered = "the pair of Example 2, by the direct tests"
    return decide("Example 18", covered, unless(holds, cochains=tuple(pair)), cube=cube)
