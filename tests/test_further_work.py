"""Cubes from loop-cocycles, the classes of any arrays, and more properties of loops."""

import json
import pickle
from itertools import product

import numpy as np
import plain
import pytest

from sage_hadaloop import (
    Loop,
    arrays,
    atlas,
    classify,
    hadamard_matrices,
    lookup,
    loops,
    read_arrays,
    theorems,
    write_arrays,
)
from sage_hadaloop.cli import main


@pytest.mark.parametrize("permute_axes", [False, True])
@pytest.mark.parametrize(
    "loop", [loops.Alvarez(), loops.LeftBol(8, 1), loops.LeftBol(8, 3)], ids=str
)
def test_arrays_of_loop_cocycles_against_each_one(loop, permute_axes):
    members = loop.hadamard_loop_cocycles()
    proper = [psi.array(3) for psi in members if psi.array(3).is_proper()]
    found = classify(members, 3, permute_axes)
    assert found.improper() == len(members) - len(proper)
    expected = [c.size() for c in classify(proper, permute_axes=permute_axes)]
    assert sorted(c.size() for c in found) == sorted(expected)
    assert pickle.loads(pickle.dumps(found)) == found
    assert ("not proper" in repr(found)) == bool(found.improper())


def test_a_fourth_cube_of_order_12():
    found = classify(loops.Moufang(12, 1).hadamard_loop_cocycles(), dimension=3)
    assert found.improper() == 0 and len(found) and all(c.array().is_proper() for c in found)
    assert all(lookup(c.array(), "all") is None for c in found)
    assert len(atlas(12, "moufang").classes(3)) == len(found)


def test_the_moufang_theorem_and_its_hypothesis():
    assert all(theorems.moufang_theorem(loops.Moufang(16, k)) for k in range(1, 6))
    fault = theorems.moufang_theorem(loops.LeftBol(12, 2)).counterexample()
    psi = fault["cochains"]
    assert psi in loops.LeftBol(12, 2).loop_cocycles()
    assert psi.array(3)[fault["plane"]].profile() != psi.signs().profile() or not (
        psi.array(3)[fault["plane"]].is_equivalent(psi.signs(), algorithm="paper")
    )


@pytest.mark.parametrize("d", [3, 4, 5, 6, 7])
def test_a_plane_of_rank_one(d):
    for loop in [loops.Cyclic(2), loops.Cyclic(3), loops.small(5)[1]][
        : 3 if d < 5 else 8 - d - (d == 5)
    ]:
        assert theorems.rank_one_theorem(loop, d)


def test_in_dimension_5_it_is_not_the_plane_of_dimension_3():
    basis = loops.Cyclic(2).cocycles(5).basis()
    assert any(psi.signs()[:, 0, :, 0, 0].is_hadamard() for psi in basis)


def test_the_three_cocyclic_arrays_of_order_4():
    found = classify([G.hadamard_cocycles(dimension=3) for G in loops.groups(4)])
    assert (len(found), sum(c.size() for c in found)) == (2, 96)


def test_any_arrays(tmp_path):
    given = [
        plain.random_equivalence(H, seed)(H) for seed in range(2) for H in hadamard_matrices(16)
    ]
    found = classify(iter(given))
    assert [c.positions() for c in found] == [[k, k + 5] for k in range(5)]
    assert found == classify([H.matrix() for H in given]) == pickle.loads(pickle.dumps(found))
    assert len(classify([H.numpy() for H in given], permute_axes=True)) == 4
    write_arrays(found, tmp_path / "a.hex")
    assert read_arrays(tmp_path / "a.hex") == given[:5]
    every = [np.reshape(signs, (2, 2)) for signs in product((1, -1), repeat=4)]
    assert [c.size() for c in classify(every)] == [8, 8]
    assert classify([[1, -1], [-1, 1]])[0].loop() == Loop([[1, -1], [-1, 1]])


def test_mixed_shapes_are_refused():
    with pytest.raises(ValueError, match="array 2 has order 8 and dimension 2, where order 4"):
        classify([arrays.sylvester(4), arrays.paley(3), arrays.paley(7), arrays.paley(11)])
    with pytest.raises(ValueError, match="array 0 has order 4 and dimension 2"):
        classify([arrays.sylvester(4)], dimension=3)


def test_the_command_takes_arrays(tmp_path, capsys):
    write_arrays(hadamard_matrices(20) * 2, path := tmp_path / "a.hex")
    assert main(["classify", str(path), "--json"]) == 0
    assert [c["positions"] for c in json.loads(capsys.readouterr().out)["classes"]] == [
        [0, 3],
        [1, 4],
        [2, 5],
    ]


@pytest.mark.parametrize(
    "loop",
    [
        loops.Alvarez(),
        loops.Hadamard8(1),
        loops.Code(16, 1),
        loops.RightBol(8, 2),
        loops.ConjugacyClosed(6, 1),
    ],
    ids=str,
)
def test_properties_against_their_definitions(loop):
    pairs = list(product(loop, loop))
    assert loop.is_flexible() == all((x * y) * x == x * (y * x) for x, y in pairs)
    assert loop.is_power_associative() == all(loop.subloop([x]).is_associative() for x in loop)
    assert loop.is_conjugacy_closed() == all(
        x * (y * w) == ((x * y) / x) * (x * w) and (w * y) * x == (w * x) * x.left_divide(y * x)
        for x, y in pairs
        for w in loop
    )
    quotient = loop
    while len(quotient.center()) > 1:
        quotient = quotient.quotient(quotient.center())
    assert loop.is_nilpotent() == (len(quotient) == 1)
    opposite = loop.opposite()
    assert all(
        (opposite(x.symbol()) * opposite(y.symbol())).symbol() == (y * x).symbol() for x, y in pairs
    )
