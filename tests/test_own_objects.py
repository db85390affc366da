"""What the package returns, it also takes."""

import pytest
from sage.all import SymmetricGroup

from sage_hadaloop import LimitError, arrays, is_loop_cocyclic, loops

L = loops.Alvarez()


def test_elements_of_a_loop():
    assert loops.principal_isotope(L, L(5), L(2)) is loops.principal_isotope(L, 4, 1)
    assert [L(x) for x in L.to_gap().Elements()] == L.list()
    x, y = L.to_gap().Elements()[4], L.to_gap().Elements()[2]
    assert L(x * y) == L(x) * L(y)


def test_a_cochain_is_lifted():
    delta = L.coboundary_map(1)
    psi = delta(L.cochains(1)([0, 1, 1, 0, 1, 0, 0, 0]))
    assert delta(delta.lift(psi)) == psi
    with pytest.raises(ValueError):
        delta.lift(L.find_hadamard_cocycle())


def test_a_permutation_of_further_points_is_no_automorphism():
    with pytest.raises(ValueError, match="no signed permutation"):
        arrays.paley(3).automorphism(SymmetricGroup(20)((17, 18)))


def test_a_large_cocyclic_matrix_is_loop_cocyclic():
    assert is_loop_cocyclic(arrays.paley(263)) is True


@pytest.mark.parametrize(("t", "call"), [(33, "hadamard_cocycle(132)"), (34, "loop_cocycle(")])
def test_the_advice_for_a_large_loop_succeeds(t, call):
    with pytest.raises(LimitError) as refusal:
        len(loops.GoethalsSeidel(t).hadamard_loop_cocycles())
    assert call in str(refusal.value)
