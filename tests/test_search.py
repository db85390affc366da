import signal

import numpy as np
import plain
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from sage.all import TestSuite as Suite

from sage_hadaloop import loops, theorems
from sage_hadaloop._support._packing import pack
from sage_hadaloop.loop import _gap
from sage_hadaloop.search import _kernel, _levels, _splitting
from sage_hadaloop.search._affine_maps import Settings, affine_maps, without_symmetry
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._splitting import split
from sage_hadaloop.search._strategy import Method, SearchUnit, options, plan, search, subgroups


@pytest.fixture(params=["portable", "avx2", "avx512"])
def isa(request):
    if request.param not in _kernel.instruction_sets():
        pytest.skip(f"this processor has no {request.param}")
    return request.param


def maximal_subgroups(group):
    permutations = _gap.permutation_group(group._group_generators())
    classes = permutations.MaximalSubgroupClassReps()
    return [tuple(sorted(int(x) - 1 for x in K.Orbit(1))) for K in classes]


def listed(result):
    return [(tuple(word), size) for word, size in zip(*(column.tolist() for column in result))]


def found(coset, subgroup=None, chain=None, **settings):
    return listed(search(SearchUnit(coset, Method(subgroup, chain), Settings(**settings))))


def largest_subgroup(space):
    return max(subgroups(space.loop.table(), space.homomorphisms), key=len)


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
def test_join_and_lifting_find_what_the_scan_finds(isa, order):
    compared = 0
    for group in loops.groups(order):
        choices = [K for K in maximal_subgroups(group) if order // len(K) <= 4]
        for coset in CosetSpace(group, "cocycles").cosets():
            scanned = found(coset)
            for subgroup in choices[:2] + choices[2:][-1:]:
                assert found(coset, subgroup, isa=isa) == scanned
            for chain in [*Extension(coset).chains(), ((0,),)]:
                assert found(coset, chain=chain, isa=isa) == scanned
            compared += len(scanned)
    assert compared


@pytest.mark.parametrize("order", [32, 36, 40, 44, 48])
def test_lifting_finds_what_the_join_finds(order):
    """At order 48 a sample. checks/second_methods.py runs every coset."""
    for group in loops.groups(order)[:: 7 if order == 48 else 1]:
        for coset, ways in options(CosetSpace(group, "cocycles")):
            other = next(method for _, method in ways if method.chain is None)
            chain = next((m.chain for _, m in ways if m.chain), None) or next(
                Extension(coset).chains()
            )
            assert found(coset, chain=chain) == found(coset, other.subgroup), group


@pytest.mark.parametrize("number", [4, 11])
def test_join_on_wide_rows(number):
    """SmallGroup(36, 11) has no subgroup of index 2."""
    space = CosetSpace(loops.SmallGroup(36, number), "cocycles")
    subgroup = largest_subgroup(space)
    coset = max(space.cosets(), key=lambda coset: len(found(coset, subgroup)))
    scanned = found(coset)
    assert scanned
    for isa in _kernel.instruction_sets():
        assert found(coset, subgroup, isa=isa) == scanned


def test_automorphisms_in_the_join_lose_nothing():
    space = CosetSpace(loops.SmallGroup(36, 11), "cocycles")
    for coset in space.cosets():
        splittings = [split(coset, largest_subgroup(space), used) for used in (True, False)]
        assert len(splittings[0].moves) > 1
        first, second = (listed(_kernel.join(coset.problem(), s, Settings())) for s in splittings)
        assert first == second


@pytest.mark.parametrize("order", [16, 24, 32])
def test_automorphisms_with_two_cosets_lose_nothing(order, monkeypatch):
    monkeypatch.setattr(_splitting, "_ORDER_WORTH_AUTOMORPHISMS", 0)
    for group in loops.groups(order)[3::3]:
        space = CosetSpace(group, "cocycles")
        subgroup = largest_subgroup(space)
        for coset in space.cosets()[:8]:
            splittings = [split(coset, subgroup, used) for used in (True, False)]
            assert len(splittings[0].moves) > len(splittings[1].moves)
            first, second = (
                listed(_kernel.join(coset.problem(), s, Settings())) for s in splittings
            )
            assert first == second


def test_rows_of_two_words():
    space = CosetSpace(loops.SmallGroup(68, 5), "cocycles")
    coset, ways = max(options(space), key=lambda option: option[1][0][0].seconds)
    orbits = search(SearchUnit(coset, ways[0][1]))
    members = _kernel.members(coset.problem(), orbits[0][0], Settings())
    assert len(members) == orbits[1][0]
    assert members[:, 1].any()
    assert listed(_kernel.close(coset.problem(), members[-1:], Settings())) == listed(orbits)[:1]


def test_parts_and_small_memory_lose_nothing():
    for group in (loops.SmallGroup(40, 6), loops.SmallGroup(36, 11), loops.SmallGroup(32, 18)):
        space = CosetSpace(group, "cocycles")
        subgroup = largest_subgroup(space)
        for coset in space.cosets():
            whole, chain = (
                found(coset, subgroup),
                max(Extension(coset).chains(), key=lambda c: len(c[-1])),
            )
            joined = [found(coset, subgroup, part=i, parts=3, memory=2**17 << i) for i in range(3)]
            small = 2**17 if len(group) == 32 else 2**24
            lifted = [found(coset, chain=chain, part=i, parts=3, memory=small) for i in range(3)]
            for parts in (joined, lifted):
                assert sorted({orbit for part in parts for orbit in part}) == whole


def test_parts_that_divide_a_step_lose_nothing(monkeypatch):
    monkeypatch.setattr(_levels, "SHARED_STEP", 0.0)
    for group in (loops.SmallGroup(28, 3), loops.SmallGroup(36, 11), loops.SmallGroup(16, 3)):
        for coset in CosetSpace(group, "cocycles").cosets():
            chain = next(Extension(coset).chains())
            parts = [found(coset, chain=chain, part=i, parts=3) for i in range(3)]
            assert sorted({orbit for part in parts for orbit in part}) == found(coset, chain=chain)


def test_spectral_bounds_prune_and_lose_nothing():
    space = CosetSpace(loops.SmallGroup(28, 3), "cocycles")
    for coset in space.cosets():
        splitting = split(coset, largest_subgroup(space))
        bounds = splitting.bounds
        bounded, unbounded, overtight = (
            listed(_kernel.join(coset.problem(), splitting._replace(bounds=b), Settings()))
            for b in (bounds, bounds[:0], np.column_stack([bounds[:, :-1], bounds[:, -1] // 9]))
        )
        assert bounded == unbounded
        assert overtight != bounded or not bounded


def test_first_searches_only_as_far_as_it_must():
    cocycles = loops.SmallGroup(64, 207).hadamard_cocycles()
    assert cocycles.first().is_hadamard()
    assert 0 < len(cocycles._search._results) < len(cocycles._search.units) / 2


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
            search(SearchUnit(coset))  # days of work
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
        loops.Hadamard8(1),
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
        sorted(size for orbits in loop.hadamard_cocycles()._orbits() for size in orbits.sizes)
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
        loops.SmallGroup(8, 5).hadamard_cocycles(dimension=3)
    with pytest.raises(ValueError, match="candidates"):
        loops.Moufang(64, 1).hadamard_loop_cocycles()


@pytest.mark.parametrize("order, number", [(68, 4), (76, 3)])
def test_the_plan_lifts_in_one_step_where_the_bounds_prune(order, number):
    """The other chains and the join take ten times as long on these cosets."""
    space = CosetSpace(loops.SmallGroup(order, number), "cocycles")
    chains = [found[0][1].chain for _, found in options(space)]
    assert all(chain and len(chain[1]) == order // 4 for chain in chains)


def test_the_plan_of_a_few_long_steps():
    """This coset has under 400 last steps, which take many hours in all."""
    units = plan(CosetSpace(loops.SmallGroup(84, 11), "cocycles"))
    assert len(units) < 100 and sum(unit.seconds for unit in units) > 5 * 3600
