import pytest

from sage_hadaloop import (
    cocycles,
    loops,
)

A, Z4 = loops.Alvarez(), loops.Cyclic(4)


def test_sequences_as_text():
    expected = cocycles.williamson([1, 1, 1], *[[1, -1, -1]] * 3)
    for one in ("+--", "+ - -", ["+", "-", "-"], ["+--", "-+-", "--+"], "1 -1 -1"):
        assert cocycles.williamson("+++", one, one, one) == expected


def test_a_product_names_a_factor_of_another_degree():
    with pytest.raises(ValueError, match="factor 1 is a 1-cochain"):
        cocycles.product(cocycles.paley(3), Z4.cochains(1).zero())
