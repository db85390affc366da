"""The loop-cocycles of Moufang loops: their search, their orbits and their classes."""

import json
import lzma
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_hadaloop import atlas, census, classify, estimate, lookup, loops
from sage_hadaloop._support._packing import pack
from sage_hadaloop.database._census_result import Census
from sage_hadaloop.database._store import opened
from sage_hadaloop.hadamard._profiles import quadrangle_invariant
from sage_hadaloop.search import _kernel
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_loop_lifting import ByLoopLifting, best_half, blocks_of, loop_lifting
from sage_hadaloop.search._by_scan import Scan
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._quarters import quarters_of

long = pytest.mark.long
OLD = Path(__file__).parents[1] / "fixtures" / "moufang-1.json.xz"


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
        words, sizes = search(SearchUnit(coset, ByLoopLifting(*best_half(coset))))
        assert all(map(np.array_equal, (words, sizes), search(SearchUnit(coset, Scan()))))
        all_words, all_sizes = search(SearchUnit(replace(coset, is_moufang=False), Scan()))
        assert sizes.sum() == all_sizes.sum() and np.isin(words, all_words).all()


@pytest.mark.parametrize("order, number", [(20, 1), (24, 1), (28, 1), (36, 1), (36, 4)])
def test_closing_by_quarters_against_the_kernel(order, number):
    cosets, orbits = CosetSpace(loops.Moufang(order, number), "loop-cocycles").cosets(), 0
    for coset in cosets:
        plain_way = _kernel.lift(
            coset.problem(), loop_lifting(coset, best_half(coset)[0]), Settings()
        )
        # Any word has an orbit, Hadamard or not, and the last one here is seldom a least word.
        words = np.vstack([plain_way[0], pack(coset.directions)[-1:]])
        closed = _kernel.close(coset.problem(), words, Settings())
        assert all(map(np.array_equal, quarters_of(coset).close(words), closed))
        orbits += len(plain_way[1])
    assert orbits


def complementary_quadruples(t):
    """Count the quadruples of sequences whose periodic autocorrelations add up to zero."""
    signs = 1 - 2 * (np.arange(2**t)[:, None] >> np.arange(t) & 1)
    keys = [(signs * np.roll(signs, s, axis=1)).sum(axis=1) for s in range(1, t // 2 + 1)]
    values, counts = np.unique((8 * t) ** np.arange(t // 2) @ keys, return_counts=True)
    pairs = Counter()
    for value, count in zip(values.tolist(), counts.tolist()):
        pairs.update(dict(zip((value + values).tolist(), (count * counts).tolist())))
    return sum(count * pairs[-value] for value, count in pairs.items())


@pytest.mark.parametrize("t", [3, 5, 7, 9, 11])
def test_the_atlas_against_goethals_seidel_quadruples(t):
    """Over the double of the dihedral group of order 2t, four quadruples give one loop-cocycle."""
    (row,) = [
        row
        for row in atlas(4 * t, "moufang").rows()
        if sum(x * x == row["loop"].one() for x in row["loop"]) == 3 * t + 1
        and any(x.order() == t for x in row["loop"])
    ]
    assert 4 * row["hadamard_loop_cocycles"] == complementary_quadruples(t)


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


@pytest.mark.parametrize(
    "order, d",
    [
        (12, 3),
        (16, 3),
        (28, 4),
        (44, 3),
        *(pytest.param(*x, marks=long) for x in [(12, 4), (32, 3)]),
    ],
)
def test_lookup_finds_the_cubes(order, d):
    wanted = atlas(order, "moufang").classes(d)[-1]
    array = plain.random_equivalence(wanted.array(), 1)(wanted.array())
    found, g = lookup(array, certificate=True)
    assert (found.number(), found.loop()) == (wanted.number(), wanted.loop())
    assert g(array) == found.array()


@pytest.mark.parametrize("family", ["groups", pytest.param("moufang", marks=long)])
def test_colours_on_the_lines_of_a_cube_keep_its_automorphisms(family):
    cube = atlas(20, family).classes(3)[0].array()
    assert cube.automorphism_group() == cube.automorphism_group(algorithm="paper")


@given(st.integers(0, 38), st.integers(0, 10**6))
def test_equivalent_cubes_have_the_same_quadrangles(number, seed):
    cube = atlas(16, "moufang").classes(3)[number].array()
    image = plain.random_equivalence(cube, seed)(cube)
    assert quadrangle_invariant(cube.numpy()) == quadrangle_invariant(image.numpy())


def test_an_estimate_for_other_loops():
    figures = {row["quantity"]: row["value"] for row in estimate(24, 3, loops="moufang").rows()}
    assert figures["loops"] == 5 and figures["cosets"] > 5
    assert estimate(8, 0, loops="all").rows()[0]["value"] == 5
