"""All Hadamard arrays of the smallest shapes."""

from itertools import product

import numpy as np
import plain
import pytest

from sage_hadaloop import (
    SignArray,
    arrays,
    atlas,
    classify,
    hadamard_arrays,
    hadamard_matrices,
    loops,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop.classification._by_slices import all_arrays, size_of_class

long = pytest.mark.long


@pytest.mark.parametrize("d, total", [(3, 64), (4, 4128)])
def test_order_2_against_every_array(d, total):
    every = np.array(list(product((1, -1), repeat=2**d))).reshape(-1, *(2,) * d)
    sums = [
        (every.take(0, k) * every.take(1, k)).sum(axis=tuple(range(1, d))) for k in range(1, d + 1)
    ]
    hadamard = every[~np.any(sums, axis=0)]
    assert len(hadamard) == total == sum(map(size_of_class, hadamard_arrays(2, d)))
    assert hadamard_arrays(2, d, regenerate=True) == hadamard_arrays(2, d)
    assert len(classify([*hadamard_arrays(2, d), *hadamard[::8]])) == len(hadamard_arrays(2, d))


def test_the_proper_cubes_of_order_4_are_the_papers():
    classes, met = all_arrays(4, 3, True, Runner())
    assert met == sum(map(size_of_class, classes))
    papers = [c.array() for c in atlas(4).classes(3)]
    sorted_ = classify([*classes, *hadamard_arrays(4, 3, proper=True), *papers])
    assert [c.size() for c in sorted_] == [3] * 4


@pytest.mark.parametrize("n, d, proper", [(2, 5, False), (4, 3, False), (8, 3, True)])
def test_a_sample_of_each_long_list(n, d, proper):
    listed = hadamard_arrays(n, d, proper)
    sample = listed[:: len(listed) // 60]
    assert all(A.is_proper() if proper else A.is_hadamard() for A in sample)
    scrambled = [plain.random_equivalence(A, 0)(A) for A in sample]
    assert [c.size() for c in classify(sample + scrambled)] == [2] * len(sample)


@long
def test_the_list_of_order_8_holds_the_known_cubes():
    listed = hadamard_arrays(8, 3, proper=True)
    known = [c.array() for c in atlas(8, "all").classes(3)]
    known += [arrays.paley_cube(7), arrays.component_product(arrays.paley(7), 3)]
    assert len(classify(listed + known)) == len(listed)


def test_other_shapes():
    assert hadamard_arrays(20, 2) == hadamard_matrices(20)
    for n, d in [(2, 6), (4, 4), (6, 3), (8, 3), (10**6, 1000)]:
        with pytest.raises(ValueError, match=f"arrays of order {n} and dimension {d}"):
            hadamard_arrays(n, d)


@pytest.mark.parametrize("d", [3, 4])
@pytest.mark.parametrize("loop", [loops.Cyclic(1), loops.Cyclic(2), loops.Cyclic(3)], ids=str)
def test_one_higher_cocycle_against_the_list(loop, d):
    psi = loop.find_hadamard_cocycle(dimension=d)
    members = loop.hadamard_cocycles(dimension=d)
    assert psi in members if members else psi is None


def test_a_three_cocycle_is_found_refuted_or_left_open():
    for group in loops.groups(4):
        psi = group.find_hadamard_cocycle(dimension=3)
        assert psi in group.cocycles(3) and SignArray(psi.signs().numpy()).is_hadamard()
    assert loops.Hadamard(8, 2).find_hadamard_cocycle(dimension=3) is None
    with pytest.raises(TimeoutError, match="no Hadamard 3-cocycle"):
        loops.SmallGroup(8, 4).find_hadamard_cocycle(dimension=3, seconds=0)
    with pytest.raises(ValueError, match="144 entries"):
        loops.Cyclic(12).find_hadamard_cocycle(dimension=3)
