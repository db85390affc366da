import signal

import numpy as np
import plain
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from sage.all import TestSuite as Suite
from searching import best_subgroup, found, lifted, listed

from sage_hadaloop import loops, theorems
from sage_hadaloop._support._packing import pack
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop.search import _kernel, _levels
from sage_hadaloop.search._affine_maps import Settings, affine_maps, without_symmetry
from sage_hadaloop.search._by_lifting import ways_by_lifting
from sage_hadaloop.search._by_scan import Scan
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._loop_search import LoopSearch
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._planning import options, plan


@given(
    st.sampled_from([2, 8, 30, 32, 34, 64, 66, 128]),
    st.integers(0, 13),
    st.integers(0, 10),
    plain.seeds,
)
def test_scan_against_python(isa, width, bits, rows, seed):
    rng = np.random.default_rng(seed)
    maps = rng.integers(0, 2, (min(rows, 3), bits + 1, width), dtype=np.int8)
    maps = maps[rng.integers(0, 3, rows) % max(len(maps), 1)]
    words = np.arange(2**bits)[:, None] >> np.arange(bits) & 1
    expected = np.ones(2**bits, dtype=bool)
    for row in maps:
        expected &= ((words @ row[:-1] + row[-1]) % 2).sum(axis=1) == width // 2
    problem = without_symmetry(affine_maps(maps[:, :-1], maps[:, -1]), width)
    parts = (
        _kernel.scan(problem, pack(np.eye(bits)), Settings(2**20, part, 3, isa))
        for part in range(3)
    )
    assert (
        sorted(int(word[0]) for words, _ in parts for word in words)
        == np.flatnonzero(expected).tolist()
    )


@pytest.mark.parametrize("order", [4, 8, 12, 16, 20, 24, 28])
def test_lifting_finds_what_the_scan_finds(isa, order):
    compared = 0
    for group in loops.groups(order):
        for coset in CosetSpace(group, "cocycles").cosets():
            scanned = found(coset)
            for chain in [*Extension(coset).chains(), ((0,),)]:
                assert found(coset, chain=chain, isa=isa) == scanned
            compared += len(scanned)
    assert compared


def test_lifting_where_its_bounds_run(isa):
    """The bounds are used in long blocks alone, from order 44 on."""
    coset = CosetSpace(loops.SmallGroup(52, 4), "cocycles").cosets()[-1]
    chain = next(chain for chain in Extension(coset).chains(4) if len(chain[1]) == 13)
    lifting = _levels.lifting(Extension(coset), chain)
    *coarse, last = lifting.levels
    assert any(bounds.size for bounds in last.bounds)
    bounded = listed(_kernel.lift(coset.problem(), lifting, Settings(isa=isa)))
    assert bounded == found(coset, best_subgroup(coset)) != []
    tight = [np.column_stack([b[:, :-1], b[:, -1] // 3]) if b.size else b for b in last.bounds]
    overtight = lifting._replace(levels=[*coarse, last._replace(bounds=tight)])
    assert listed(_kernel.lift(coset.problem(), overtight, Settings(isa=isa))) != bounded


def test_rows_of_two_words():
    space = CosetSpace(loops.SmallGroup(68, 5), "cocycles")
    coset, ways = options(space)[-1]
    orbits = search(SearchUnit(coset, ways[0][1]))
    members = _kernel.orbit_of(coset.problem(), orbits[0][0], Settings())
    assert len(members) == orbits[1][0]
    assert members[:, 1].any()
    assert listed(_kernel.close(coset.problem(), members[-1:], Settings())) == listed(orbits)[:1]


def test_parts_and_small_memory_lose_nothing():
    for group in (loops.SmallGroup(40, 6), loops.SmallGroup(36, 11), loops.SmallGroup(32, 18)):
        for coset in CosetSpace(group, "cocycles").cosets():
            chain = max(Extension(coset).chains(), key=lambda c: len(c[-1]))
            small = 2**17 if len(group) == 32 else 2**24
            parts = [found(coset, chain=chain, part=i, parts=3, memory=small) for i in range(3)]
            assert sorted({orbit for part in parts for orbit in part}) == lifted(coset)


def test_orbits_that_outgrow_the_memory_are_each_reported_once():
    # Dozens of orbits, of up to 21504 words: the landmarks have to be made rarer.
    coset = CosetSpace(loops.SmallGroup(32, 51), "cocycles").cosets()[1]
    choices = np.random.default_rng(0).integers(0, 2, (60, len(coset.directions)))
    words = pack(np.tile(choices @ coset.directions & 1, (3, 1)))
    tight, ample = (
        _kernel.close(coset.problem(), words, Settings(size)) for size in (2_200_000, 2**28)
    )
    assert len(ample[1]) > 40
    assert all(map(np.array_equal, tight, ample))


def test_a_first_level_that_needs_many_passes_is_not_chosen():
    for coset in CosetSpace(loops.SmallGroup(76, 3), "cocycles").cosets():
        assert len(ways_by_lifting(Extension(coset))[0][1].chain[-1]) > 2


def test_parts_that_divide_a_step_lose_nothing(monkeypatch):
    monkeypatch.setattr(_levels, "SHARED_STEP", 0.0)
    for group in (loops.SmallGroup(28, 3), loops.SmallGroup(36, 11), loops.SmallGroup(16, 3)):
        for coset in CosetSpace(group, "cocycles").cosets():
            chain = next(Extension(coset).chains())
            parts = [found(coset, chain=chain, part=i, parts=3) for i in range(3)]
            assert sorted({orbit for part in parts for orbit in part}) == found(coset, chain=chain)


def test_the_bindings_refuse_what_would_overrun_a_buffer():
    wide = without_symmetry(affine_maps(np.zeros((1, 129, 2)), np.zeros((1, 2))), 2)
    with pytest.raises(ValueError, match="room for 128 bits"):
        _kernel.scan(wide, pack(np.eye(3, 129)), Settings())
    coset = CosetSpace(loops.SmallGroup(4, 2), "cocycles").cosets()[0]
    many = coset.problem()._replace(shifts=coset.problem().shifts.repeat(33, axis=0))
    with pytest.raises(ValueError, match="room for 128 shifts"):
        _kernel.scan(many, pack(coset.directions), Settings())
    with pytest.raises(ValueError, match="room for 256 points"):
        _kernel.transversals(np.zeros((1, 257), dtype=int))
    with pytest.raises(ValueError, match="no part 2 of 2"):
        found(coset, part=2, parts=2)


def test_first_searches_only_as_far_as_it_must():
    cocycles = loops.SmallGroup(64, 207).hadamard_cocycles()
    assert cocycles.first().is_hadamard()
    assert 0 < len(cocycles._search.found) < len(cocycles._search.units) / 2


def test_an_empty_set_says_so():
    for method in ("first", "last", "an_element"):
        with pytest.raises(ValueError, match="there are no Hadamard 2-cocycles"):
            getattr(loops.Cyclic(8).hadamard_cocycles(), method)()


def test_kernel_answers_a_signal():
    def stop(*arguments):
        raise TimeoutError

    coset = CosetSpace(loops.SmallGroup(52, 4), "cocycles").cosets()[0]
    previous = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    try:
        with pytest.raises(TimeoutError):
            search(SearchUnit(coset, Scan()))  # days of work
    finally:
        signal.signal(signal.SIGVTALRM, previous)


@pytest.mark.parametrize("row", reference.GROUPS, ids=str)
def test_counts_of_a_separate_program(row):
    group = loops.SmallGroup(*row[:2])
    assert group.cocycles().dimension() == row[2]
    assert group.hadamard_cocycles().cardinality() == row[3]


@pytest.mark.parametrize(
    "loop",
    [
        *(group for n in (1, 2, 3, 4, 6, 8, 12) for group in loops.groups(n)),
        loops.Alvarez(),
        loops.Hadamard(8, 2),
        loops.LeftBol(8, 1),
        loops.Moufang(12, 1),
        loops.random(8, seed=3),
    ],
    ids=str,
)
def test_sets_against_every_member_of_the_space(loop):
    for space, hadamard in [
        (loop.cocycles(), loop.hadamard_cocycles()),
        (loop.cocycles(normalized=True), loop.hadamard_cocycles(normalized=True)),
        (loop.loop_cocycles(), loop.hadamard_loop_cocycles()),
    ]:
        members = list(hadamard)
        assert set(members) == plain.hadamard_members(space)
        assert len(members) == len(set(members)) == hadamard.cardinality()
    assert all(x.is_hadamard() == x.signs().is_hadamard() for x in loop.cocycles(normalized=True))
    Suite(loop.hadamard_cocycles()).run(raise_on_failure=True)


@given(st.sampled_from([(16, 3), (16, 12), (20, 4), (24, 3), (36, 13)]), plain.seeds)
def test_counts_do_not_depend_on_the_order_of_elements(name, seed):
    group = loops.SmallGroup(*name)
    counts = [
        sorted(
            size for orbits in LoopSearch(loop).orbits(Runner(workers=1)) for size in orbits.sizes
        )
        for loop in (group, plain.relabelled(group, seed))
    ]
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    ("order", "expected"), [(12, (6, 13, 432, 432, 0)), (16, (12, 19, 5888, 3072, 0))]
)
def test_moufang_table(order, expected):
    loop = loops.Moufang(order, 1)
    assert expected == (
        loop.cocycles().dimension(),
        loop.loop_cocycles().dimension(),
        theorems.loop_cocycle_test(loop).witness["zero_row_sums"],
        loop.hadamard_loop_cocycles().cardinality(),
        loop.hadamard_cocycles().cardinality(),
    )


@pytest.mark.parametrize(("number", "count"), [(2, 64), (1, 32)])
def test_three_cocyclic_arrays(number, count):
    group = loops.SmallGroup(4, number)
    found = group.hadamard_cocycles(dimension=3)
    assert set(found) == {psi for psi in group.cocycles(3) if psi.signs().is_hadamard()}
    assert found.cardinality() == group.hadamard_loop_cocycles(dimension=3).cardinality() == count
    assert not any(psi.signs().is_proper() for psi in found)


def test_higher_search_on_other_loops():
    for d in (3, 4):
        space = loops.Cyclic(2).cocycles(d)
        expected = {psi for psi in space if psi.signs().is_hadamard()}
        assert set(loops.Cyclic(2).hadamard_cocycles(dimension=d)) == expected
    assert loops.Cyclic(1).hadamard_cocycles(dimension=3).cardinality() == 1
    assert loops.small(5)[1].hadamard_loop_cocycles(dimension=3).cardinality() == 0
    assert all(x.is_hadamard() for x in loops.small(6)[5].hadamard_loop_cocycles(dimension=3))


def test_limits():
    assert loops.Cyclic(101).hadamard_cocycles().cardinality() == 0
    with pytest.raises(ValueError, match="132 bits; the limit is 128.*hadamard_cocycle"):
        loops.Cyclic(132).hadamard_cocycles()
    with pytest.raises(ValueError, match="candidates"):
        loops.Cyclic(2).hadamard_cocycles(dimension=8)
    with pytest.raises(ValueError, match="candidates"):
        loops.random(64, seed=1).hadamard_loop_cocycles()


@pytest.mark.parametrize(("order", "number"), [(76, 3), (84, 10), (84, 11)])
def test_the_plan_takes_pieces_where_lifting_takes_hours(order, number):
    units = plan(CosetSpace(loops.SmallGroup(order, number), "cocycles"))
    assert max(units, key=lambda unit: unit.seconds).method.team() is not None
    assert sum(unit.seconds for unit in units) < 600
