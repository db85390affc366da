import numpy as np
import plain
import pytest
from sage.all import matrix

from sage_hadaloop import SignArray, arrays, atlas, classify, hadamard_matrices

MATRICES = [plain.scrambled(hadamard_matrices(20)[k % 3], k) for k in range(20)]


@pytest.mark.parametrize(
    "form",
    [
        lambda H: matrix(H).rows(),
        matrix,
        SignArray.list,
        SignArray.numpy,
        lambda H: H.str().split(),
    ],
)
def test_twenty_matrices_of_order_twenty(form):
    assert [c.size() for c in classify(list(map(form, MATRICES)))] == [7, 7, 6]


@pytest.mark.parametrize("form", [SignArray.list, SignArray.numpy])
def test_a_hadamard_cube_in_plain_lists_is_ambiguous(form):
    cube = form(arrays.paley_cube(7))
    with pytest.raises(ValueError, match="dimension=2 or dimension=3"):
        classify(cube)
    assert [c.size() for d in (2, 3) for c in classify(cube, d)] == [8, 1]


def test_matrices_of_bits_are_named_as_such():
    for form in (np.array, matrix, np.ndarray.tolist):
        with pytest.raises(ValueError, match=r"array 0: .* pass 2\*M - 1"):
            classify([form((H.numpy() + 1) // 2) for H in MATRICES[:2]])


def test_classes_are_taken_for_their_arrays():
    assert len(classify(atlas(16).select(self_transposed=False), permute_axes=True)) == 1
    assert len(classify(atlas(8).classes(3))) == 10
