import pickle

import numpy as np
import plain
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, VectorSpace, matrix, set_random_seed
from sage.all import TestSuite as Suite
from sage.modules.vector_space_morphism import VectorSpaceMorphism

from sage_hadaloop import SignArray, loops, theorems
from sage_hadaloop.cohomology import _gf2

L = loops.Alvarez()
SPACES = [
    L.cochains(1),
    L.cochains(2, normalized=True),
    L.cocycles(3),
    L.coboundaries(),
    L.coboundaries(1),
    L.loop_cocycles(normalized=True),
    L.loop_coboundaries(),
    L.cohomology(),
    L.compatible_pairs(),
    L.compatible_pairs(symmetric=True),
    L.theta().source(),
    loops.Cyclic(1).cocycles(),
    loops.Cyclic(3).cohomology(),
]


@pytest.mark.parametrize("space", SPACES, ids=str)
def test_spaces_are_sage_parents(space):
    Suite(space).run(raise_on_failure=True)
    element = space.random_element()
    Suite(element).run(raise_on_failure=True)
    assert pickle.loads(pickle.dumps(space)) is space
    assert space.vector_space().dimension() == space.dimension() == len(space.basis())
    assert element.vector() in space.vector_space()
    assert space(element.vector()) == element
    assert element + element == space.zero() == 0 * element
    assert GF(2)(1) * element == element
    assert "no cochain" not in space


@pytest.mark.parametrize("name", ["mu", "nu", "theta"])
def test_maps_are_sage_morphisms(name):
    linear_map = getattr(L, name)()
    Suite(linear_map).run(raise_on_failure=True)
    assert linear_map.kernel() == VectorSpaceMorphism.kernel(linear_map)
    assert linear_map.image() == VectorSpaceMorphism.image(linear_map)


@given(plain.random_loops, st.integers(1, 3), plain.seeds)
def test_coboundary_by_definition(loop, k, seed):
    set_random_seed(seed)
    f = loop.cochains(k).random_element()
    assert np.array_equal(f.coboundary().numpy(), plain.delta(loop.table(), f.numpy()))
    assert loop.coboundary_map(k)(f) == f.coboundary()
    assert f.coboundary() in loop.coboundaries(k + 1)


@pytest.mark.parametrize(
    "loop", [*loops.groups(6), *loops.groups(4), *loops.small(5)[1:3]], ids=str
)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_cocycles_are_the_kernel_of_the_whole_system(loop, k):
    rows = [plain.delta(loop.table(), f.numpy()).ravel().tolist() for f in loop.cochains(k).basis()]
    kernel = matrix(GF(2), rows).left_kernel()
    assert loop.cocycles(k).vector_space() == kernel
    normalized = kernel.intersection(loop.cochains(k, normalized=True).vector_space())
    assert loop.cocycles(k, normalized=True).vector_space() == normalized


@given(st.integers(0, 90), st.integers(1, 90), plain.seeds)
def test_bit_matrices_agree_with_sage(rows, columns, seed):
    bits = np.random.default_rng(seed).integers(0, 2, (rows, columns), dtype=np.int8)
    assert _gf2.Subspace(bits).sage == VectorSpace(GF(2), columns).span(bits.tolist())
    assert np.array_equal(_gf2.product(bits, bits.T), bits.astype(int) @ bits.T % 2)


def test_coercions():
    psi = L.cocycles().an_element()
    assert L.cochains(2).has_coerce_map_from(L.cocycles())
    assert L.loop_cocycles().has_coerce_map_from(L.coboundaries())
    assert not L.cocycles().has_coerce_map_from(L.coboundaries())
    assert L.compatible_pairs().has_coerce_map_from(L.compatible_pairs(symmetric=True))
    assert psi == L.cochains(2)(psi)
    assert hash(psi) == hash(L.cochains(2)(psi))
    assert psi != loops.Cyclic(8).cochains(2)(psi.numpy())
    assert len(set(L.cocycles())) == 64


@given(plain.random_loops, plain.seeds, st.integers(2, 4))
def test_theta_and_arrays_by_definition(loop, seed, d):
    set_random_seed(seed)
    psi, f = loop.cocycles().random_element(), loop.cochains(1).random_element()
    pair = loop.theta()(psi, f)
    assert tuple(pair) == (psi + f.coboundary(), psi + loop.nu()(f))
    assert pair[0] + pair[1] == loop.mu()(f)
    assert pair[0].phi(f) == pair[1]
    assert tuple(loop.theta().inverse()(pair)) == (psi, f)
    entries = plain.pair_array(loop.table(), pair[0].numpy(), pair[1].numpy(), d)
    assert np.array_equal(pair.array(d).numpy(), entries)
    assert pair.array(d) == SignArray(entries)


def test_examples_2_and_18_and_figure_1():
    pair = theorems.example_2()
    psi, phi = pair
    assert not pair.is_symmetric()
    assert pair not in L.compatible_pairs(symmetric=True)
    assert phi(1, 1) + psi(1, 2) != psi(1, 2) + phi(1, 2)
    assert phi.is_hadamard()
    assert phi not in L.cocycles()
    cube = pair.array(3)
    for k, layer in enumerate(reference.FIGURE_1):
        for i, row in enumerate(layer.split()):
            assert [cube[i, j, k] for j in range(8)] == [int(sign + "1") for sign in row]


def test_automorphisms_act():
    group = loops.SmallGroup(8, 5)
    psi = group.cocycles().an_element()
    for pi in group.automorphism_group().gens():
        moved = psi.act(pi)
        assert all(moved(a, b) == psi(pi(a), pi(b)) for a in range(8) for b in range(8))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: L.cochains(2)([[0, 1], [1, 0]]), "shape"),
        (lambda: L.cochains(2)(np.full((8, 8), 2)), r"entry at \(0, 0\) is 2"),
        (lambda: L.cochains(2).from_signs(np.zeros((8, 8))), "must be 1 or -1"),
        (lambda: L.cochains(2, normalized=True)(1), "normalized"),
        (lambda: L.cochains(2)(loops.Cyclic(8).cochains(2)(0)), "different loop"),
        (lambda: L.compatible_pairs()((0, loops.Cyclic(8).cochains(2)(0))), "different loop"),
        (lambda: L.cochains(2)(0) + loops.Cyclic(8).cochains(2)(0), "Cyclic"),
        (lambda: L.compatible_pairs()((0, np.eye(8, dtype=int))), "not compatible"),
        (lambda: L.compatible_pairs(symmetric=True)(theorems.example_2()), "not symmetric"),
        (lambda: L.cochains(2)(0).array(1), "at least 2"),
        (lambda: L.cochains(2)(0).array(2.5), "integer"),
        (lambda: L.cochains(0), "at least 1"),
        (lambda: L.cochains(12), "68,719,476,736 values"),
        (lambda: L.cocycles(6), "the limit"),
        (lambda: L.coboundary_map(6), "the limit"),
        (lambda: L.cochains(2)(0).array(12).numpy(), "68,719,476,736 entries"),
        (lambda: L.cochains(2)(0).act([0, 2, 1, 3, 4, 5, 6, 7]), "not an automorphism"),
        (lambda: L.cochains(2)(np.eye(8, dtype=int)).phi(), "not a loop-cocycle"),
        (lambda: L.nu().inverse(), "not invertible"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
