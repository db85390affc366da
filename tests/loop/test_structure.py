from itertools import product

import pytest

from sage_hadaloop import (
    loops,
)


@pytest.mark.parametrize(
    "loop",
    [
        loops.Alvarez(),
        loops.Hadamard(8, 2),
        loops.Code(16, 1),
        loops.RightBol(8, 2),
        loops.ConjugacyClosed(6, 1),
    ],
    ids=str,
)
def test_properties_against_their_definitions(loop):
    pairs = list(product(loop, loop))
    assert loop.is_flexible() == all((x * y) * x == x * (y * x) for x, y in pairs)
    assert loop.is_power_associative() == all(loop.subloop([x]).is_associative() for x in loop)
    assert loop.is_conjugacy_closed() == all(
        x * (y * w) == ((x * y) / x) * (x * w) and (w * y) * x == (w * x) * x.left_divide(y * x)
        for x, y in pairs
        for w in loop
    )
    quotient = loop
    while len(quotient.center()) > 1:
        quotient = quotient.quotient(quotient.center())
    assert loop.is_nilpotent() == (len(quotient) == 1)
    opposite = loop.opposite()
    assert all(
        (opposite(x.symbol()) * opposite(y.symbol())).symbol() == (y * x).symbol() for x, y in pairs
    )
