from sage.all import hadamard_matrix

from sage_hadaloop import arrays, cocycles


def test_order_188_has_an_explicit_loop_cocycle():
    row = list(hadamard_matrix(188)[0])
    sequences = row[:47], row[93:46:-1], row[140:93:-1], row[:140:-1]
    psi = cocycles.goethals_seidel(*sequences)
    assert psi.is_hadamard() and psi.loop().is_moufang() and not psi.is_cocycle()
    assert psi.signs().is_equivalent(arrays.goethals_seidel(*sequences))
    assert psi.signs().is_equivalent(hadamard_matrix(188))
