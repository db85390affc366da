import pickle

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, matrix, set_random_seed
from sage.all import TestSuite as Suite

from sage_hadaloop import SignArray, arrays, classify, loops, read_arrays, theorems
from sage_hadaloop.hadamard import _orthogonality as tests

ALGORITHMS = [None, "paper"]


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([], "empty"),
        ([1, -1], "at least 2"),
        ([[1, 1], [1]], "row 1 has 1 entries"),
        ([[1, 1, 1], [1, 1, 1]], "row 0 has 3 entries"),
        ([[[1, 1], [1, 1]], [[1, 1], 1]], r"position \(1, 1\) is not a list"),
        ([[1, 1], [1, [1]]], r"entry at \(1, 1\)"),
        ([[1, 1], [1, 1.5]], r"\(1, 1\) is 1.5"),
        ([[1, 1], [1, "x"]], r"\(1, 1\) is 'x'"),
        (np.array([[1, 1], [1, 255]], dtype=np.uint8), "is 255"),
        (np.array([[1, 1], [1, 257]]), "is 257"),
        (np.ones((2, 3)), "sides must be equal"),
        (matrix(GF(2), [[1, 1], [1, 1]]), "characteristic 2"),
        (7, "expected nested lists"),
    ],
)
def test_bad_entries(entries, message):
    with pytest.raises((ValueError, TypeError), match=message):
        SignArray(entries)


def test_immutable_and_picklable():
    source = np.ones((2, 2), dtype=np.int8)
    array = SignArray(source)
    source[0, 0] = array.numpy()[0, 1] = -1
    assert array.list() == [[1, 1], [1, 1]]
    Suite(array).run(raise_on_failure=True)
    Suite(plain.random_equivalence(array, 1)).run(raise_on_failure=True)
    huge = theorems.example_2().array(40)
    assert pickle.loads(pickle.dumps(huge)) == huge
    with pytest.raises(IndexError):
        array[0, 2]


@given(plain.sign_arrays(), plain.seeds)
def test_diagram_operations_agree_with_numpy(array, seed):
    entries, d = array.numpy(), int(array.dimension())
    g, h = (plain.random_equivalence(array, seed + i, permute_axes=True) for i in range(2))
    assert np.array_equal(g(array).numpy(), plain.apply(g, entries))
    assert (g * h)(array) == g(h(array))
    assert (~g)(g(array)) == array
    assert np.array_equal((-array).numpy(), -entries)
    if d > 2:
        axis, index = seed % d, seed // 5 % len(entries)
        assert np.array_equal(array.section(axis, index).numpy(), entries.take(index, axis))


def test_lazy_hadamard_tests_agree_with_the_definitions():
    set_random_seed(1)
    examples = [arrays.paley_cube(q) for q in (3, 5, 7)] + [theorems.example_2().array(4)]
    examples += [x.signs() for x in loops.Cyclic(2).cochains(3)]
    examples += [x.array(d) for x in loops.Cyclic(2).cochains(2) for d in (2, 4)]
    examples += [loops.Cyclic(4).cochains(2).random_element().array(3) for _ in range(30)]
    examples += [x.array(3) for x in loops.SmallGroup(4, 2).cocycles()]
    outcomes = set()
    for array in examples:
        expected = (
            tests.entries_are_hadamard(array.numpy()),
            tests.entries_are_proper(array.numpy()),
        )
        assert tests.diagram_is_hadamard(array._diagram) == expected[0]
        assert tests.diagram_is_proper(array._diagram) == expected[1]
        outcomes.add(expected)
    assert outcomes == {(False, False), (True, False), (True, True)}


@given(plain.sign_arrays(), plain.seeds, st.booleans(), st.sampled_from(ALGORITHMS))
def test_certificates(array, seed, permute_axes, algorithm):
    other = plain.random_equivalence(array, seed, permute_axes)(array)
    form = array.canonical_form(permute_axes, algorithm)
    assert form == other.canonical_form(permute_axes, algorithm)
    assert form == form.canonical_form(permute_axes, algorithm)
    equivalent, g = array.is_equivalent(other, permute_axes, True, algorithm)
    assert equivalent
    assert np.array_equal(plain.apply(g, array.numpy()), other.numpy())


@given(plain.sign_arrays(), plain.seeds, st.booleans())
def test_both_graphs_agree(array, seed, permute_axes):
    orders = [array.automorphism_group(permute_axes, a).order() for a in ALGORITHMS]
    assert orders[0] == orders[1]
    assert array.automorphism_group(permute_axes) == array.automorphism_group(permute_axes, "paper")
    other = plain.random_equivalence(array, seed, True)(array)
    assert array.is_equivalent(other) == array.is_equivalent(other, algorithm="paper")


def test_against_every_equivalence():
    cubes = [x.signs() for x in loops.Cyclic(2).cochains(3)]
    for cube in cubes[::37]:
        images = [g(cube) for g in plain.all_equivalences(2, 3)]
        assert {other for other in cubes if cube.is_equivalent(other)} == set(images)
        assert cube.automorphism_group().order() == images.count(cube)


@given(plain.random_loops, plain.seeds, st.booleans())
def test_lazy_and_dense_arrays_have_one_form(loop, seed, permute_axes):
    set_random_seed(seed)
    lazy = loop.cochains(2).random_element().array(3)
    assert lazy.canonical_form(permute_axes) == SignArray(lazy.numpy()).canonical_form(permute_axes)


def test_dimension_8_is_never_formed():
    first, second = (c.cocycle() for c in classify(loops.SmallGroup(16, 11))[:2])
    array = first.array(8)
    moved = plain.random_equivalence(array, 5)(array)
    _, g = array.is_equivalent(moved, certificate=True)
    assert g(array) == moved != array
    assert array.canonical_form() == moved.canonical_form()
    assert not array.is_equivalent(second.array(8))
    assert first.array(5).is_equivalent(first.array(5).transpose(), permute_axes=True)
    assert array.is_hadamard()
    assert not loops.SmallGroup(16, 11).cocycles().zero().array(8).is_proper()
    with pytest.raises(ValueError, match="paper's graph"):
        array.canonical_form(algorithm="paper")


@pytest.mark.parametrize(
    ("pattern", "orders"),
    [
        ("had.16.*", [10321920, 294912, 49152, 86016, 86016]),
        ("had20_*", [3840, 5760, 6840]),
    ],
)
def test_published_matrices(shared, pattern, orders):
    matrices = [read_arrays(path)[0] for path in sorted((shared / "hadamard").glob(pattern))]
    assert [H.automorphism_group().order() for H in matrices] == orders
    for i, H in enumerate(matrices):
        moved = plain.random_equivalence(H, i)(H)
        assert [moved.is_equivalent(other) for other in matrices] == [
            other is H for other in matrices
        ]
    merged = {H.canonical_form(permute_axes=True) for H in matrices}
    assert len(merged) == (4 if len(matrices) == 5 else 3)


@pytest.mark.parametrize("q", [3, 5, 7, 9, 11, 13, 17, 25, 27])
def test_paley(q):
    cube = arrays.paley_cube(q)
    assert cube.is_hadamard()
    assert cube.is_proper() == (q % 4 == 3)
    assert plain.is_hadamard_matrix(arrays.paley(q).numpy())


def test_paley_cube_by_definition():
    cube, chi = arrays.paley_cube(7), lambda x: 1 if x % 7 in (1, 2, 4) else -1
    for x, y, z in np.ndindex(8, 8, 8):
        if len({x, y, z}) < 3:
            expected = -1 if x == y == z else 1
        else:
            at_infinity = {x: z - y, y: x - z, z: y - x}
            expected = chi(at_infinity.get(7, (x - y) * (y - z) * (z - x)))
        assert cube[x, y, z] == expected


def test_other_constructions():
    H = arrays.paley(3).numpy()
    product = arrays.component_product(H, 3)
    assert all(product[i, j, k] == H[i, j] * H[i, k] * H[j, k] for i, j, k in np.ndindex(4, 4, 4))
    perfect = np.outer([1, 1, 1, -1], [1, 1, 1, -1])
    assert arrays.from_perfect_binary_array(perfect).is_hadamard()
    assert arrays.from_perfect_binary_array(perfect, 4).is_proper()
    with pytest.raises(ValueError, match=r"autocorrelation at \(1,\) is 4"):
        arrays.from_perfect_binary_array([1, 1, 1, 1])
    for q in (1, 8, 15):
        with pytest.raises(ValueError, match="odd prime power"):
            arrays.paley_cube(q)
