import plain
import sage.all as sage
from hypothesis import given
from sage.all import (
    hadamard_matrix,
    matrix,
)

from sage_hadaloop import loops

L = loops.Alvarez()


def test_arrays_compare_by_entries():
    psi = L.hadamard_cocycles().first()
    for same in (
        psi.matrix(),
        psi.matrix().change_ring(sage.QQ),
        psi.signs().numpy(),
        psi.signs().list(),
    ):
        assert (psi.array(2) == same) is True
        assert (psi.array(2) != same) is False
    assert psi.matrix() == psi.array(2)
    for other in (-psi.matrix(), matrix(8), hadamard_matrix(4), [1], "text"):
        assert psi.array(2) != other


@given(plain.sign_arrays(5, 2), plain.seeds)
def test_signed_permutation_matrices(array, seed):
    g = plain.random_equivalence(array, seed, permute_axes=True)
    P, Q = g.matrices()
    assert P * matrix(array.transpose(g.axes())) * Q.T == g(array)
