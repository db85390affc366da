import numpy as np
import pytest
from sage.all import ZZ, PermutationGroup, SymmetricGroup

from sage_hadaloop import (
    Equivalence,
    SignArray,
    loops,
)

A, Z4 = loops.Alvarez(), loops.Cyclic(4)


SWAP = [0, 1, 2, 3, 5, 4, 7, 6]


BY_SYMBOL = {a.symbol(): A[SWAP[i]].symbol() for i, a in enumerate(A)}


FORMS = {
    "list": SWAP,
    "numpy": np.array(SWAP),
    "positions": dict(reversed(list(enumerate(SWAP)))),
    "symbols": BY_SYMBOL,
    "elements": {A(a): A(b) for a, b in BY_SYMBOL.items()},
    "generators": {g: BY_SYMBOL[g.symbol()] for g in A.gens()},
    "images": [A[i] for i in SWAP],
    "function": lambda a: BY_SYMBOL[a.symbol()],
    "map": A.automorphism(SWAP),
    "permutation": PermutationGroup([[(4, 5), (6, 7)]], domain=range(8)).gen(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_an_automorphism(form):
    given, f = FORMS[form], A.cochains(1)([0, 0, 0, 0, 1, 0, 0, 1])
    assert [A.automorphism(given)(a) for a in A] == [A[i] for i in SWAP]
    assert f.act(given) == A.cochains(1)([0, 0, 0, 0, 0, 1, 1, 0])
    expected = A.find_hadamard_cocycle(symmetry=SWAP)
    assert A.find_hadamard_cocycle(symmetry=given) == expected
    assert A.find_hadamard_cocycle(symmetry=[given, given]) == expected


def test_a_dictionary_is_not_read_as_its_keys():
    with pytest.raises(ValueError, match="does not keep the product"):
        Z4.automorphism({0: 0, 1: 2, 2: 1, 3: 3})
    assert Z4.automorphism({0: 0, 1: 3, 2: 2, 3: 1})(1) == Z4(3)
    assert Equivalence([{0: 1, 1: 0}] * 2, [[1, 1]] * 2).permutations() == [[1, 0]] * 2
    cube = SignArray([[[1, 1], [1, -1]], [[1, 1], [1, 1]]])
    assert cube.transpose({0: 1, 1: 2, 2: 0}) == cube.transpose([1, 2, 0]) != cube
    with pytest.raises(TypeError, match="list of images"):
        Z4.automorphism({0, 3, 2, 1})


@pytest.mark.parametrize("group", [loops.SmallGroup(4, 2), loops.SmallGroup(8, 5)])
def test_several_automorphisms(group):
    listed = np.array([[g(i) for i in range(len(group))] for g in group.automorphism_group()])
    expected = group.find_hadamard_cocycle(symmetry=group.automorphism_group())
    assert (expected is None) == all(
        any(psi.act(g) != psi for g in listed) for psi in group.hadamard_cocycles(True)
    )
    for given in (group.automorphisms(), listed):
        assert (group.find_hadamard_cocycle(symmetry=given) is None) == (expected is None)


def test_a_function_is_checked():
    for codomain in (Z4, None):
        with pytest.raises(ValueError, match="not a homomorphism"):
            Z4.hom(lambda x: Z4(1), codomain)
    assert Z4.hom(lambda x: x * x, Z4).kernel().list() == [Z4(0), Z4(2)]
    S2 = SymmetricGroup(2)
    with pytest.raises(ValueError, match="not a homomorphism"):
        Z4.hom(lambda x: S2.gen(), S2)
    assert Z4.hom(lambda x: ZZ(-1) ** x.symbol(), ZZ)(Z4(1)) == -1
