"""One cocycle for a given group: from smaller groups, and from the shipped table."""

from random import Random

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Unknown, libgap

from sage_hadaloop import LimitError, Loop, atlas, groups_with_cocycles, loops
from sage_hadaloop.constructions import _find, _group_table
from sage_hadaloop.constructions._from_subgroups import EFFORTS, Factorizations
from sage_hadaloop.loop._group_isomorphism import group_isomorphism
from sage_hadaloop.loop._subgroups import normal_subloops, soluble_subgroups
from sage_hadaloop.search._one_class import Classes

small_groups = st.sampled_from(
    [(n, k) for n in (16, 18, 24, 32, 48) for k in range(1, 6)] + [(32, 49)]
)


def is_hadamard_cocycle(table, values):
    return plain.is_hadamard_matrix(1.0 - 2 * values) and plain.is_cocycle(table, values)


@given(small_groups, plain.seeds)
def test_subgroups_against_gap(name, seed):
    subgroups, firsts = soluble_subgroups(plain.relabelled(loops.SmallGroup(*name), seed).table())
    classes = libgap.SmallGroup(*name).ConjugacyClassesSubgroups()
    assert sorted(subgroups[firsts].sum(axis=1)) == sorted(
        int(c.Representative().Size()) for c in classes
    )
    assert (
        len(np.unique(subgroups, axis=0)) == len(subgroups) == sum(int(c.Size()) for c in classes)
    )


@pytest.mark.parametrize(
    "loop",
    [
        loops.Alvarez(),
        loops.Moufang(24, 2),
        loops.LeftBol(8, 1),
        loops.SmallGroup(24, 12),
        *loops.small(6)[2::9],
    ],
    ids=str,
)
def test_normal_subloops_against_gap(loop):
    expected = [S for S in loop.to_gap().AllSubloops() if loop.to_gap().IsNormal(S)]
    assert sorted(normal_subloops(loop.table()).sum(axis=1)) == sorted(
        int(S.Size()) for S in expected
    )


@given(st.integers(1, 51), st.integers(-1, 1), plain.seeds)
def test_isomorphisms_against_the_library(k, step, seed):
    table = plain.relabelled(loops.SmallGroup(32, k), seed).table()
    other = loops.SmallGroup(32, (k + step - 1) % 51 + 1).table()
    images = group_isomorphism(table, other)
    assert (images is None) == (step != 0)
    assert step or (
        len(set(images)) == 32 and (images[table] == other[np.ix_(images, images)]).all()
    )


@pytest.mark.parametrize("name", [(8, 3), (12, 3), (16, 2), (16, 12), (28, 3)])
def test_good_classes_against_the_whole_search(name):
    group = loops.SmallGroup(*name)
    classes = Classes(group.table())
    every = np.array(
        [psi.numpy() for psi in group.hadamard_cocycles(normalized=True)], dtype=np.int8
    )
    good = {k for k in range(2 ** len(classes.basis)) if classes.hadamard(k, 60) is not None}
    assert good == set(classes.numbers(every)[:, 0].tolist())


@pytest.mark.parametrize(
    ("name", "how"),
    [
        ((128, 2280), "subgroups of the orders 2, 2, 2, 16"),
        ((128, 9), "characters"),
        ((256, 1858), "characters"),
        ((192, 968), "subgroups of the orders 12, 16"),
        ((96, 65), "a quotient"),
    ],
)
def test_each_construction(name, how):
    group = loops.SmallGroup(*name)
    psi = group.find_hadamard_cocycle(seed=1)
    assert psi.construction() == how and is_hadamard_cocycle(group.table(), psi.numpy())


@pytest.mark.parametrize("order", [32, 40, 48])
def test_constructions_agree_with_the_atlas(order):
    reached = 0
    for row in atlas(order).rows():
        table = plain.relabelled(row["loop"], 1).table()
        if found := Factorizations(table).first(EFFORTS[1]):
            assert row["hadamard_cocycles"] and is_hadamard_cocycle(table, found[0])
            reached += 1
    assert reached >= 4


def test_a_loop_that_is_a_direct_product():
    loop = plain.relabelled(loops.Alvarez().direct_product(loops.SmallGroup(12, 5)), 0)
    psi = loop.find_hadamard_cocycle()
    assert "direct factors" in psi.construction() and is_hadamard_cocycle(loop.table(), psi.numpy())


@pytest.mark.parametrize("order", [1, 2, *range(4, 129, 4)])
def test_a_sample_of_the_table_on_relabelled_copies(order, monkeypatch):
    monkeypatch.setattr(_find, "Search", None)
    monkeypatch.setattr(_find, "Factorizations", None)
    rows = groups_with_cocycles(order).rows()
    assert [row["id"] for row in rows] == list(range(1, int(libgap.NrSmallGroups(order)) + 1))
    decided = [row for row in rows if row["has_cocycle"] is not Unknown]
    for row in Random(order).sample(decided, min(len(decided), 3 + len(decided) // 200)):
        group = plain.relabelled(loops.SmallGroup(order, row["id"]), order)
        psi = group.find_hadamard_cocycle()
        assert (psi is not None) == row["has_cocycle"]
        assert psi is None or (
            psi.loop() is group and is_hadamard_cocycle(group.table(), psi.numpy())
        )


def test_the_table_is_small_and_keeps_the_unknown_apart():
    assert _group_table.PATH.stat().st_size < 10**6
    assert [row["has_cocycle"] for row in groups_with_cocycles(6).rows()] == [False, False]
    table = groups_with_cocycles(108)
    undecided = [row["id"] for row in table.rows() if row["has_cocycle"] is Unknown]
    assert f"{len(undecided)} undecided" in repr(table) and "Unknown" in table.to_csv()
    with pytest.raises(TimeoutError):
        loops.SmallGroup(108, undecided[0]).find_hadamard_cocycle(seconds=0.3)
    with pytest.raises(LimitError, match="find_hadamard_cocycle"):
        groups_with_cocycles(132)


def test_a_seed_or_a_symmetry_searches(monkeypatch):
    monkeypatch.setattr(_find, "shipped_answer", None)
    group = loops.SmallGroup(12, 3)
    assert group.find_hadamard_cocycle(seed=1).is_hadamard()
    assert group.find_hadamard_cocycle(symmetry=list(range(12))).is_hadamard()


@pytest.mark.parametrize("order", [132, 256])
def test_above_the_search_there_is_no_none(order):
    with pytest.raises(LimitError, match="no construction reaches"):
        Loop(loops.Cyclic(order)).find_hadamard_cocycle()
