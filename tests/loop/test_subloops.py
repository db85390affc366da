from sage_hadaloop import (
    loops,
)

A, Z4 = loops.Alvarez(), loops.Cyclic(4)


def test_normality_of_a_subloop_of_a_subloop():
    N = A.subloop([2, 3])
    for generator in (2, 3, 4):
        inner = N.subloop([generator])
        assert inner.is_normal() and N.is_normal(inner)
        assert inner.is_normal(A) == A.is_normal(inner) == A.subloop([generator]).is_normal()
