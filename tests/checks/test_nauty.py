import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from loop_atlases import signs_of
from nauty import edges_of, nauty_forms, sparse6
from sage.all import Graph

from sage_hadaloop import SignArray, atlas


@st.composite
def two_arrays(draw):
    n, d = draw(st.sampled_from([(2, 2), (3, 2), (4, 2), (2, 3), (3, 3), (2, 4)]))
    source = np.random.default_rng(draw(st.integers(0, 1000)))
    return list(source.choice(np.int8([1, -1]), (2, *[n] * d), p=[0.8, 0.2]))


@given(two_arrays())
def test_sage_reads_the_graph(pair):
    edges = edges_of(pair[0])
    read = Graph(sparse6(edges).decode().strip())
    assert sorted(read.edges(labels=False)) == sorted(map(tuple, edges[:, ::-1].tolist()))


@given(two_arrays())
def test_traces_agrees_with_bliss(pair):
    moved = -np.flip(pair[0], -1)
    moved[0] *= -1
    first, second, third = nauty_forms([*pair, moved])
    assert first == third
    assert (first == second) == SignArray(pair[0]).is_equivalent(SignArray(pair[1]))


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_the_array_of_a_cocycle(dimension):
    psi = atlas(8, "all").classes(3)[-1].cocycle()
    assert not psi.loop().is_associative()
    found = signs_of(psi.loop().table(), psi.numpy(), dimension)
    assert np.array_equal(found, psi.array(dimension).numpy())
