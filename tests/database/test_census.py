import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import islice

import numpy as np
import order_36
import plain
import pytest
import reference

from sage_hadaloop import (
    arrays,
    atlas,
    census,
    classify,
    cocycles,
    estimate,
    hadamard_matrices,
    lookup,
    loops,
    theorems,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._shipped import ATLAS_DATA
from sage_hadaloop.classification._finding import find
from sage_hadaloop.database._atlas import shipped_orders
from sage_hadaloop.database._census_result import Census
from sage_hadaloop.search._costs import PRICES

CITED = {4: 1, 8: 1, 12: 1, 16: 5, 20: 3, 24: 16, 28: 6, 32: 100}


def figures(result, dimensions=(2, 3)):
    """What must agree even if another version of GAP orders the elements differently."""
    rows = [{**row, "loop": str(row["loop"])} for row in result.rows()]
    return rows, [sorted(c.size() for c in result.classes(d)) for d in dimensions]


@pytest.mark.parametrize(
    "order",
    [
        1,
        2,
        4,
        8,
        12,
        16,
        20,
        24,
        28,
        32,
        36,
        40,
        44,
        pytest.param(48, marks=pytest.mark.long),
        52,
        56,
    ],
)
def test_census_recomputes_the_atlas(order):
    assert figures(census(order)) == figures(atlas(order))


@pytest.mark.parametrize("order", [4, 8, 12, pytest.param(16, marks=pytest.mark.long), 20, 24])
def test_census_of_all_loops_recomputes_the_atlas(order):
    result = census(order, loops="all")
    assert figures(result) == figures(atlas(order, "all"))
    assert len(result.classes(4)) == len(atlas(order, "all").classes(4))


@pytest.mark.parametrize("order", [12, 16, 20, 24, 28])
def test_moufang_census_recomputes_the_atlas(order):
    result = census(order, loops="moufang")
    assert figures(result, [2, 3, 4]) == figures(atlas(order, "moufang"), [2, 3, 4])
    for c in result.classes():
        assert c.cocycle() in c.loop().hadamard_loop_cocycles()
        assert (
            lookup(plain.random_equivalence(c.array(), 1)(c.array()), "moufang").size() == c.size()
        )


@pytest.mark.long
def test_permuted_axes_from_a_census():
    for d in (2, 3):
        direct = classify([row["loop"] for row in atlas(16).rows()], d, permute_axes=True)
        assert atlas(16).classes(d, permute_axes=True) == direct


def test_atlas_agrees_with_outside_figures():
    assert {n: len(atlas(n).classes(2)) for n in CITED} == CITED
    for order, *expected in reference.GROUPS:
        assert list(atlas(order).rows()[expected[0] - 1].values())[1:] == expected


@pytest.mark.long
def test_shipped_representatives_are_hadamard_cocycles():
    assert sum(path.stat().st_size for path in ATLAS_DATA.iterdir()) < 25_000_000
    for family in ("groups", "all"):
        for order in shipped_orders(family):
            assert atlas(order, family).is_complete() == (order != 80)
            if hasattr(atlas(order, family)._contents, "table"):
                step = 1 if order < 48 else 37
                for loop, psi in islice(plain.orbits(atlas(order, family)), 0, None, step):
                    assert plain.is_hadamard_matrix(1.0 - 2 * psi)
                    assert plain.is_cocycle(loop.table(), psi)


@pytest.mark.parametrize("order", [4, 8, 12, 16, 20, 24, 28])
def test_the_matrices_give_the_groups_of_the_group_census(order):
    from_matrices = [row for row in atlas(order, "all").rows() if row["id"] is not None]
    assert from_matrices == [row for row in atlas(order).rows() if row["hadamard_cocycles"]]


def test_workers_do_not_change_the_result():
    alone = census(24, workers=1)
    assert census(24, workers=3) == alone
    with ThreadPoolExecutor(2) as threads:
        assert census(24, executor=threads) == alone
        assert census(8, loops="all", executor=threads) == census(8, loops="all", workers=1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        assert census(24, executor=processes) == alone
    assert census(40, memory="4MB") == census(40)


def test_orders_without_matrices():
    assert [row["hadamard_cocycles"] for row in census(6).rows()] == [0, 0]
    assert census(7, loops="all").rows() == []
    assert "0 classes" in repr(census(7, loops="all"))


def test_a_short_list_of_matrices_is_partial():
    matrices = hadamard_matrices(20)
    assert census(20, loops="all", matrices=matrices + matrices).is_complete()
    partial = census(20, loops="all", matrices=[arrays.paley(19)] * 3)
    assert not partial.is_complete()
    assert repr(partial).startswith("PARTIAL")
    assert repr(partial.classes(3)).startswith("PARTIAL")


@pytest.mark.parametrize(("order", "d"), [(16, 2), (16, 3), (8, 5), (32, 2), (36, 2), (52, 3)])
def test_lookup(order, d):
    classes = atlas(order).classes(d)
    for c in classes[:: max(1, len(classes) // 5)]:
        array = plain.random_equivalence(c.array(), 1)(c.array())
        assert lookup(array) == c


def test_lookup_of_strangers():
    with pytest.raises(ValueError, match="not Hadamard: rows 0 and 1"):
        lookup(np.ones((8, 8)))
    with pytest.raises(ValueError, match="not Hadamard"):
        lookup(np.ones((8, 8, 8)))
    cube = theorems.example_2().array(3)
    assert lookup(cube).loop() == loops.Alvarez()
    found, g = lookup(cube, certificate=True)
    assert g(cube) == found.array()
    assert lookup(cube, "groups", certificate=True) == (None, None)
    # Order 32 has no census of all loops, so the matrix itself must decide.
    assert lookup(plain.switched(arrays.sylvester(32), 20, 1)) is None
    psi = loops.Alvarez().hadamard_cocycles().first().tensor(cocycles.paley(3))
    with pytest.raises(ValueError, match="not covered"):
        lookup(psi.array(3))
    assert lookup(arrays.paley_cube(11)) is None
    with pytest.raises(ValueError, match="not covered.*has the orders.*is_cocyclic"):
        lookup(arrays.paley(103))


@pytest.mark.long
def test_order_36_by_nauty_and_by_an_invariant():
    counts = order_36.counts(atlas(36))
    assert counts["the atlas"] == counts["nauty"] == counts["invariant"]
    assert counts["the atlas"][0] == 63


def test_estimate_and_progress(capsys, monkeypatch):
    rows = {row["quantity"]: row["value"] for row in estimate(36, samples=4).rows()}
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(estimate, 12, samples=1).result().rows()[0]["value"] == 5
    assert rows["groups"] == 14
    assert rows["units"] >= rows["cosets"] > 0
    cut_off = estimate(76, samples=1, seed=2, seconds=1e-6)  # this seed draws a long unit
    assert cut_off.rows()[5] == {"quantity": "samples cut off", "value": 1}
    assert estimate(36, 2, seconds=None).rows()[5] == {"quantity": "samples cut off", "value": 0}
    for kind in ("embeddings", "liftings"):
        monkeypatch.setitem(PRICES, kind, 1)
    census(44, progress=True)
    output = capsys.readouterr()
    assert "an estimated" in output.err
    assert not output.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"order": 0}, "at least 1"),
        ({"order": 96}, "out of reach.*hadamard_cocycle"),
        ({"loops": "bol"}, "loops must be"),
        ({"memory": "lots"}, "memory must be"),
        ({"memory": 10}, "at least"),
        ({"executor": 3}, "executor must be"),
        ({"order": 32, "loops": "all"}, "pass matrices="),
        ({"matrices": []}, "goes with"),
        ({"loops": "all", "matrices": [arrays.paley(3)]}, "matrix 0 has order 4"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        census(**{"order": 8, **arguments})


def test_a_summary_gives_the_same_classes():
    full = atlas(24)
    summary = Census._from_data(full._summarized()._data())
    assert summary == full
    assert (repr(summary), summary.rows()) == (repr(full), full.rows())
    for d in (2, 3, 4):
        assert len(summary.classes(d)) == len(full.classes(d))
        for c, same in list(zip(summary.classes(d), full.classes(d)))[::3]:
            assert (c.cocycle(), c.loops(), c.size()) == (same.cocycle(), same.loops(), same.size())
    assert summary.classes(2).rows() == full.classes(2).rows()
    small = Census._from_data(atlas(8)._summarized()._data()).classes(3)
    assert small.rows() == atlas(8).classes(3).rows()
    assert [find(small._source, c.array(), Runner(workers=1))[0] for c in small] == list(range(10))
    merged, same = (own.classes(2, permute_axes=True) for own in (summary, full))
    assert [c.cocycle() for c in merged] == [c.cocycle() for c in same]
    assert merged.rows() == same.rows()


def test_order_64_on_demand():
    classes = atlas(64).classes(2)
    for c in (classes[0], classes[300]):
        assert plain.is_cocycle(c.loop().table(), c.cocycle().numpy())
        assert c.array().is_hadamard()
    assert lookup(plain.random_equivalence(c.array(), 1)(c.array())) == c
    assert pickle.loads(pickle.dumps(c)).array() == c.array()
    assert "more rows" in repr(atlas(64).classes(3))
    cube = atlas(64).classes(3, workers=1)[7]
    assert lookup(plain.random_equivalence(cube.array(), 1)(cube.array()), workers=1) == cube
    assert len(atlas(64).classes(2, permute_axes=True)) == 139513
    with pytest.raises(ValueError, match="no cubes of order 64"):
        atlas(64).classes(3, permute_axes=True)
