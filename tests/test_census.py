import multiprocessing
import runpy
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import plain
import pytest
import reference

from sage_hadaloop import arrays, atlas, census, classify, estimate, hadamard_matrices, lookup
from sage_hadaloop.database._atlas import _FOLDER, shipped_orders

CITED = {4: 1, 8: 1, 12: 1, 16: 5, 20: 3, 24: 16, 28: 6, 32: 100}


def figures(result, dimensions=(2, 3)):
    """What must agree even if another version of GAP orders the elements differently."""
    rows = [{**row, "loop": str(row["loop"])} for row in result.rows()]
    return rows, [sorted(c.size() for c in result.classes(d)) for d in dimensions]


@pytest.mark.parametrize("order", [1, 2, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 52])
def test_census_recomputes_the_atlas(order):
    assert figures(census(order)) == figures(atlas(order))


@pytest.mark.parametrize("order", [4, 8, 12, 16, 20, 24])
def test_census_of_all_loops_recomputes_the_atlas(order):
    result = census(order, loops="all")
    assert figures(result) == figures(atlas(order, "all"))
    assert len(result.classes(4)) == len(atlas(order, "all").classes(4))


@pytest.mark.parametrize("order", [12, 16, 20, 24, 28])
def test_moufang_census_recomputes_the_atlas(order):
    result = census(order, loops="moufang")
    assert figures(result, [2]) == figures(atlas(order, "moufang"), [2])
    for c in result.classes():
        assert c.cocycle() in c.loop().hadamard_loop_cocycles()
        assert (
            lookup(plain.random_equivalence(c.array(), 1)(c.array()), "moufang").size() == c.size()
        )


def test_permuted_axes_from_a_census():
    for d in (2, 3):
        direct = classify([row["loop"] for row in atlas(16).rows()], d, permute_axes=True)
        assert atlas(16).classes(d, permute_axes=True) == direct


def test_atlas_agrees_with_outside_figures():
    assert {n: len(atlas(n).classes(2)) for n in CITED} == CITED
    for order, *expected in reference.GROUPS:
        assert list(atlas(order).rows()[expected[0] - 1].values())[1:] == expected


def test_shipped_representatives_are_hadamard_cocycles():
    assert sum(path.stat().st_size for path in _FOLDER.iterdir()) < 5_000_000
    for family in ("groups", "all"):
        for order in shipped_orders(family):
            assert atlas(order, family).is_complete()
            for member in atlas(order, family)._survey.members():
                table, psi = member.table, member.orbit.values(member.table)
                assert plain.is_hadamard_matrix(1.0 - 2 * psi)
                assert not (psi[:, :, None] ^ psi[table] ^ psi[:, table] ^ psi).any()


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
    assert lookup(np.ones((8, 8))) is None
    assert lookup(arrays.paley_cube(11)) is None
    with pytest.raises(ValueError, match="has the orders"):
        lookup(arrays.paley(67))


def test_order_36_by_nauty_and_by_an_invariant():
    script = runpy.run_path(Path(__file__).parents[1] / "checks" / "order_36.py")
    counts = script["counts"](atlas(36))
    assert counts["bliss"] == counts["nauty"] == counts["invariant"]
    assert counts["bliss"][0] == 63


def test_estimate_and_progress(capsys, monkeypatch):
    rows = {row["quantity"]: row["value"] for row in estimate(36, samples=4).rows()}
    assert rows["groups"] == 14
    assert rows["units"] >= rows["cosets"] > 0
    monkeypatch.setattr("sage_hadaloop.database._estimate._SECONDS_PER_SAMPLE", 0.01)
    assert estimate(56, samples=1).rows()[5] == {"quantity": "samples cut off", "value": 1}
    monkeypatch.setattr("sage_hadaloop.search._strategy._PER_JOIN", 1)
    census(44, progress=True)
    output = capsys.readouterr()
    assert "an estimated" in output.err
    assert not output.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"order": 0}, "at least 1"),
        ({"order": 68}, "at most 64"),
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
