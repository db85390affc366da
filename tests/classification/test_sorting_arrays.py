import plain
import pytest

from sage_hadaloop import SignArray, arrays, classify, hadamard_matrices
from sage_hadaloop.classification import _sorting_arrays


def positions(classes):
    return [(c.array(), c.positions()) for c in classes]


@pytest.mark.parametrize("permute_axes", [False, True])
@pytest.mark.parametrize("workers", [1, 2])
def test_batches_against_bliss(monkeypatch, permute_axes, workers):
    monkeypatch.setattr(_sorting_arrays, "_BATCH", 7)
    given = [plain.scrambled(H, k) for k, H in enumerate(hadamard_matrices(24)[:30] * 2)]
    given[3:3] = [plain.scrambled(SignArray(plain.random_signs(24, 2, 0)), k) for k in range(3)]
    found = classify(iter(given), permute_axes=permute_axes, workers=workers)
    assert positions(found) == positions(classify(given, None, permute_axes, "bliss"))


def test_large_matrices_are_compared_in_pairs():
    H = arrays.hadamard(268)
    given = [H, H.T, plain.scrambled(H), plain.scrambled(H.T)]
    assert [c.positions() for c in classify(given)] == [[0, 2], [1, 3]]
    assert len(classify(given, permute_axes=True)) == 1
