import pytest

from sage_hadaloop import (
    loops,
    theorems,
)


def test_the_moufang_theorem_and_its_hypothesis():
    assert all(theorems.moufang_theorem(loops.Moufang(16, k)) for k in range(1, 6))
    fault = theorems.moufang_theorem(loops.LeftBol(12, 2)).counterexample()
    psi = fault["cochains"]
    assert psi in loops.LeftBol(12, 2).loop_cocycles()
    assert psi.array(3)[fault["plane"]].profile() != psi.signs().profile() or not (
        psi.array(3)[fault["plane"]].is_equivalent(psi.signs(), algorithm="paper")
    )


@pytest.mark.parametrize("d", [3, 4, 5, 6, 7])
def test_a_plane_of_rank_one(d):
    for loop in [loops.Cyclic(2), loops.Cyclic(3), loops.small(5)[1]][
        : 3 if d < 5 else 8 - d - (d == 5)
    ]:
        assert theorems.rank_one_theorem(loop, d)


def test_in_dimension_5_it_is_not_the_plane_of_dimension_3():
    basis = loops.Cyclic(2).cocycles(5).basis()
    assert any(psi.signs()[:, 0, :, 0, 0].is_hadamard() for psi in basis)
