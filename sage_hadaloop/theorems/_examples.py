"""Examples 2 and 18 of the paper, and two Hadamard cocycles over special loops."""

from __future__ import annotations

import numpy as np

from ..cohomology._cochain import Cochain
from ..cohomology._operators import delta
from ..cohomology._pairs import CompatiblePair
from ..constructions._cocycles import checked_cocycle
from ..loop._catalog import Alvarez
from ..loop._parent import Loop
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

    OUTPUT: a verdict, whose witness has the cube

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


def moufang_example() -> Cochain:
    r"""
    Return a Hadamard cocycle over a non-associative Moufang loop of order 256.

    The element `(v, u)` of :ref:`that loop <moufang-example>` has the symbol `v + 16u`, with the
    coordinates as binary digits. The loop and the cocycle are checked from their definitions.

    EXAMPLES::

        sage: from sage_hadaloop import arrays, theorems
        sage: psi = theorems.moufang_example()
        sage: L = psi.loop()
        sage: L.order(), L.is_moufang(), L.is_associative(), psi.is_cocycle()
        (256, True, False, True)
        sage: psi.signs().is_equivalent(arrays.sylvester(256))
        True
    """
    elements = np.arange(256)
    digits = elements >> np.arange(8)[:, None] & 1
    v, w, table = digits[:4, :, None], digits[:4, None], elements[:, None] ^ elements
    for l in range(4):
        i, j, k = (index for index in range(4) if index != l)
        table ^= (v[i] * v[j] * w[k] ^ v[i] * w[j] * v[k] ^ w[i] * v[j] * v[k]) << 4 + l
    loop = Loop(table, name="Moufang loop of order 256")
    if not loop.is_moufang() or loop.is_associative():
        raise ArithmeticError("the table is no non-associative Moufang loop")
    f = (digits[:4] * digits[4:]).sum(axis=0).astype(np.int8) & 1
    return checked_cocycle(loop, delta(table, f[None])[0], "the inner product of v and u")


def loop_only_example() -> Cochain:
    r"""
    Return a Hadamard cocycle of order 64 whose matrix is cocyclic over no group.

    The symbols of :ref:`its loop <loop-only>` are the triples `(a, j, e)`. The loop and the cocycle
    are checked from their definitions.

    EXAMPLES::

        sage: from sage_hadaloop import is_cocyclic, theorems
        sage: psi = theorems.loop_only_example()
        sage: L = psi.loop()
        sage: L.order(), len(L.nucleus()), psi.is_cocycle(), psi.is_hadamard()
        (64, 32, True, True)
        sage: is_cocyclic(psi.signs(), groups_only=True)
        False
    """
    symbols = list(np.ndindex(16, 2, 2))
    (a, j, e), (b, l, f) = np.transpose(symbols)[..., None], np.transpose(symbols)
    first = a + (-1) ** j * (9**e * b + 5 * e * l) + (-1) ** (j + l) * e * f
    table = np.ravel_multi_index((first, j + l, e + f), (16, 2, 2), mode="wrap")
    loop = Loop(
        [[symbols[k] for k in row] for row in table], symbols, "Loop-only example of order 64"
    )
    golay = np.array([list(map(int, word)) for word in ("00010010", "01000111")])
    twist = golay[l, b % 8] + (1 - f) * (b // 8)
    values = (j * l + delta(table, twist[None])[0]) % 2
    return checked_cocycle(loop, values.astype(np.int8), "a Golay pair of length 8")
