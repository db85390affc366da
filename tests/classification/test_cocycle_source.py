import pickle

import pytest

from sage_hadaloop import (
    atlas,
    classify,
    lookup,
    loops,
)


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


def test_the_three_cocyclic_arrays_of_order_4():
    found = classify([G.hadamard_cocycles(dimension=3) for G in loops.groups(4)])
    assert (len(found), sum(c.size() for c in found)) == (2, 96)
