from collections import Counter
from itertools import combinations

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plain import scrambled

from sage_hadaloop import (
    SignArray,
    arrays,
)
from sage_hadaloop.hadamard._profiles import pair_colours, row_colours


@given(st.sampled_from([4, 5, 12, 63, 65, 70]), plain.seeds)
def test_colours_against_their_definition(isa, order, seed):
    signs = np.random.default_rng(seed).choice([1, -1], (order, order))
    if order < 20 or seed % 8 == 0:
        expected = plain.pair_colours(signs)
        assert np.array_equal(pair_colours(signs, isa), expected)
    assert np.array_equal(row_colours(signs, 3, isa), pair_colours(signs, isa)[3])


@given(st.integers(1, 11), plain.seeds)
def test_profile_and_normal_form(order, seed):
    signs = np.random.default_rng(seed).choice([1, -1], (order, order))
    H = SignArray(signs)
    sums = (abs(np.prod(rows, axis=0).sum()) for rows in combinations(signs, 4))
    assert H.profile() == Counter(sums) == scrambled(H, seed).profile()
    normal = H.normalized().numpy()
    assert normal[0].min() == normal[:, 0].min() == 1
    assert np.linalg.matrix_rank(normal * signs) == 1


def test_designs():
    H = scrambled(arrays.paley(19))
    parameters = [H.design(t).is_t_design(return_parameters=True)[1] for t in (2, 3)]
    assert parameters == [(2, 19, 9, 4), (3, 20, 10, 4)]
    with pytest.raises(ValueError, match="not Hadamard"):
        SignArray(["++", "++"]).design()
    with pytest.raises(ValueError, match="needs a matrix"):
        arrays.paley_cube(3).profile()


@pytest.mark.parametrize("order", [128, 156, 188])
def test_equivalence_of_large_matrices(order):
    H = arrays.hadamard(order)
    answer, g = H.is_equivalent(other := scrambled(H), certificate=True)
    assert answer and g(H) == other
    assert order == 128 or H.is_equivalent(H.T) == scrambled(H.T, 1).is_equivalent(other)
