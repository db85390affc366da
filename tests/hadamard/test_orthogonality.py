"""The packed tests of an array, against products of matrices."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_hadaloop import SignArray, arrays, hadamard_cocycle, loops
from sage_hadaloop.cohomology._operators import pair_diagram
from sage_hadaloop.hadamard import _diagram, _kernel, _sign_array
from sage_hadaloop.hadamard import _orthogonality as tests

SHAPES = [(16, 2), (132, 2), (16, 3), (22, 3), (68, 3), (70, 3), (16, 4), (18, 4)]


@given(st.sampled_from(SHAPES), st.integers(0, 2**32), st.integers(0, 4))
def test_damaged_arrays(shape, seed, free_axes):
    """Negating a whole line or plane spoils some axes and not others."""
    source, entries = np.random.default_rng(seed), arrays.hadamard(*shape).numpy(np.int8)
    place = [slice(None)] * free_axes + source.integers(shape[0], size=shape[1]).tolist()
    entries[tuple(place[k] for k in source.permutation(shape[1]))] *= -1
    diagram = _diagram.Diagram.of_entries(entries)
    is_hadamard, is_proper = (
        tests.is_hadamard_by_products(entries),
        tests.is_proper_by_products(entries),
    )
    assert tests.entries_are_hadamard(entries) == tests.diagram_is_hadamard(diagram) == is_hadamard
    assert tests.entries_are_proper(entries) == tests.diagram_is_proper(diagram) == is_proper


def test_each_axis_is_tested():
    H = arrays.paley(19).numpy(np.int8)
    repeating = np.broadcast_to(H, (20, 20, 20))
    assert not any(tests.entries_are_hadamard(np.moveaxis(repeating, 0, k)) for k in range(3))
    one_bad_pair = H[:, :, None] * H[:, None]
    assert not any(tests.entries_are_proper(np.moveaxis(one_bad_pair, 0, k)) for k in range(3))


def test_latin_layers_against_the_states():
    answers = set()
    for loop in (loops.Alvarez(), loops.LeftBol(8, 1), loops.Moufang(16, 1), loops.Hadamard(16, 9)):
        for psi in list(loop.hadamard_loop_cocycles())[::97][:6]:
            for d in (2, 3, 4, 5):
                first = psi.numpy() ^ (np.arange(len(loop)) == 3) * np.eye(len(loop), dtype=int) * (
                    d % 2
                )
                diagram = pair_diagram(loop.table(), first, psi.numpy(), d)
                answers.add(is_proper := tests.diagram_is_proper(diagram))
                assert is_proper == tests.is_proper_by_states(diagram)
                assert is_proper == tests.is_proper_by_products(diagram.entries())
    assert answers == {True, False}
    assert hadamard_cocycle(256).array(9).is_proper()


@pytest.mark.parametrize(("n", "limbs"), [(3, 1), (20, 5), (70, 33), (9, 70)])
def test_the_kernel_on_each_instruction_set(isa, n, limbs):
    lines = np.tile(arrays.sylvester(128).numpy(np.int8)[:n].T, (limbs, 1))[None]
    words = _kernel.pack_signs(np.ascontiguousarray(lines), 9, isa)
    assert np.array_equal(
        words[0].T, np.packbits(lines[0].T < 0, 1, "little").copy("C").view("<u8")
    )
    assert _kernel.are_orthogonal(words, 64 * limbs, 9, isa)
    for limb, line in ((0, 0), (-1, -1), (limbs, n // 2)):
        changed = words.copy()
        changed[0, limb, line] ^= np.uint64(1)
        assert not _kernel.are_orthogonal(np.vstack([words, changed]), 64 * limbs, 9, isa)


def test_large_arrays_behave_as_small_ones(monkeypatch):
    def answers():
        A = SignArray(arrays.hadamard(22, 3).numpy())
        B = arrays.hadamard(22, 4)
        derived = [
            A[3],
            A[:, 4],
            -A,
            A.transpose([1, 2, 0]),
            B[0],
            B[:, :, :, 2],
            pickle.loads(pickle.dumps(A)),
        ]
        same = B[0] == A, A == -A, SignArray(A.numpy()) == A, hash(A) == hash(B[0])
        return [x.list() for x in derived], A[1, 2, 3], A[1, :, 3], same, B.is_hadamard()

    small = answers()
    monkeypatch.setattr(_diagram, "_LARGE", 100)
    monkeypatch.setattr(_sign_array, "_SMALL", 100)
    assert answers() == small and small[3] == (True, False, True, True)
