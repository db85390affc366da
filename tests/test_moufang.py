"""The loop-cocycles of Moufang loops: their search, their orbits and their classes."""

import json
import lzma
from dataclasses import replace
from pathlib import Path

import numpy as np
import plain
import pytest

from sage_hadaloop import atlas, census, classify, estimate, lookup, loops
from sage_hadaloop.database._census_result import Census
from sage_hadaloop.database._store import opened
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._loop_levels import best_half, blocks_of
from sage_hadaloop.search._strategy import Method, SearchUnit, search

long = pytest.mark.long
OLD = Path(__file__).parent / "fixtures" / "moufang-1.json.xz"


@pytest.mark.parametrize(
    "loop, block",
    [
        (loops.Moufang(12, 1), 3),
        (loops.Moufang(16, 2), 1),
        (loops.Moufang(20, 1), 5),
        (loops.Moufang(24, 1), 3),
        (loops.LeftBol(12, 2), 3),
        (loops.Alvarez(), 1),
        pytest.param(loops.Moufang(32, 1), 1, marks=long),
    ],
    ids=str,
)
def test_lifting_against_the_scan_without_translations(loop, block):
    cosets = CosetSpace(loop, "loop-cocycles").cosets()
    assert {blocks_of(coset).shape[1] for coset in cosets} == {block}
    for coset in cosets:
        words, sizes = search(SearchUnit(coset, Method(chain=(best_half(coset)[0],))))
        assert all(map(np.array_equal, (words, sizes), search(SearchUnit(coset))))
        all_words, all_sizes = search(SearchUnit(replace(coset, is_moufang=False)))
        assert sizes.sum() == all_sizes.sum() and np.isin(words, all_words).all()


@pytest.mark.parametrize(
    "order, d", [(12, 3), (16, 3), *(pytest.param(*x, marks=long) for x in [(12, 4), (28, 3)])]
)
def test_the_theorem_against_bliss(order, d):
    sets = [loop.hadamard_loop_cocycles() for loop in loops.moufang_loops(order)]
    assert (
        classify(sets, d, algorithm="bliss")
        == classify(sets, d)
        == atlas(order, "moufang").classes(d)
    )


def test_a_census_with_smaller_orbits_and_no_cubes(tmp_path):
    """Its orbits are closed under automorphisms alone, so bliss must merge them."""
    data = json.loads(lzma.decompress(OLD.read_bytes()))
    old, new = Census._from_data(data), atlas(12, "moufang")
    assert len(old._contents.table) > len(new._contents.table)
    assert old == new and "classes_3d" not in old.rows()[0]
    assert old.classes(3) == new.classes(3)
    with opened(tmp_path / "a.db") as store:
        store.put([("census:12:moufang", data)])
    assert census(12, tmp_path / "a.db", loops="moufang").rows() == new.rows()


@pytest.mark.parametrize("order, d", [(12, 3), (12, 4), (16, 3), (28, 3), (32, 3)])
def test_lookup_finds_the_cubes(order, d):
    wanted = atlas(order, "moufang").classes(d)[-1]
    array = plain.random_equivalence(wanted.array(), 1)(wanted.array())
    found, g = lookup(array, certificate=True)
    assert (found.number(), found.loop()) == (wanted.number(), wanted.loop())
    assert g(array) == found.array()


def test_an_estimate_for_other_loops():
    figures = {row["quantity"]: row["value"] for row in estimate(24, 3, loops="moufang").rows()}
    assert figures["loops"] == 5 and figures["cosets"] > 5
    assert estimate(8, 0, loops="all").rows()[0]["value"] == 5
