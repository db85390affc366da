import csv
from itertools import combinations

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import DihedralGroup, matrix

from sage_hadaloop import Loop, arrays, cocycles, hadamard_cocycle, loops
from sage_hadaloop.cohomology import _systems
from sage_hadaloop.constructions import _seeds
from sage_hadaloop.constructions._williamson_search import williamson_sequences
from sage_hadaloop.search import _fixed


def is_hadamard_cocycle(psi):
    values = psi.numpy().astype(np.int8)
    return plain.is_hadamard_matrix(1.0 - 2 * values) and plain.is_cocycle(
        psi.loop().table(), values
    )


@pytest.mark.parametrize("n", [1, 2, *range(4, 257, 4)])
def test_a_cocycle_of_each_order(n, monkeypatch):
    monkeypatch.setattr(_systems, "two_cocycles", None)  # nothing may solve for all cocycles
    if n in (188, 236):
        with pytest.raises(ValueError, match=f"no Hadamard cocycle of order {n} is known"):
            hadamard_cocycle(n)
        return
    psi = hadamard_cocycle(n)
    assert len(psi.loop()) == n and psi.loop().is_associative() and is_hadamard_cocycle(psi)
    assert psi.construction() in repr(psi) and psi.is_hadamard() and psi in psi.loop().cocycles()


@pytest.mark.parametrize("q", [3, 5, 7, 9, 11, 13, 19, 25, 27, 31])
def test_paley(q):
    assert cocycles.paley(q).signs().is_equivalent(arrays.paley(q))


def test_the_catalog():
    circulants = [matrix.circulant(row) for row in ([1, 1, 1], *[[1, -1, -1]] * 3)]
    assert is_hadamard_cocycle(cocycles.williamson(*circulants))
    # Shifting all four keeps them amicable, and makes them asymmetric.
    assert is_hadamard_cocycle(cocycles.williamson("+++", "-+-", "-+-", "-+-"))
    assert (
        cocycles.williamson("+++", "+--", "+--", "+--", dihedral=True)
        .loop()
        .is_isomorphic(DihedralGroup(6))
    )
    assert is_hadamard_cocycle(cocycles.williamson(*["+++-"] * 4, group=loops.SmallGroup(4, 2)))
    assert is_hadamard_cocycle(cocycles.negaperiodic_golay("++-+-+--++", "++-+++++--"))
    assert is_hadamard_cocycle(cocycles.from_difference_set(loops.Cyclic(4), [2]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hadamard_cocycle(6), "multiple of 4"),
        (lambda: cocycles.paley(15), "odd prime power"),
        (lambda: cocycles.williamson("+++", "+++", "+--", "+--"), "add up to 4 at the shift 1"),
        (lambda: cocycles.williamson("+++", "+--", "+--", "-+-"), "not amicable"),
        (lambda: cocycles.williamson("+", "+", "+", "++"), "one length"),
        (lambda: cocycles.negaperiodic_golay("++++", "++++"), "do not cancel"),
        (lambda: cocycles.negaperiodic_golay("+x", "++"), "'x'"),
        (
            lambda: cocycles.from_difference_set(loops.Cyclic(4), [1, 2]),
            "not a Hadamard difference set",
        ),
        (
            lambda: cocycles.from_relative_difference_set(loops.Cyclic(8), [0, 1, 2, 3]),
            "not a difference set",
        ),
        (
            lambda: loops.Cyclic(4).cocycles().zero().relative_difference_set(),
            "only a Hadamard cocycle",
        ),
        (lambda: loops.Alvarez().hadamard_difference_sets(), "not associative"),
        (lambda: arrays.hadamard(6), "multiple of 4"),
        (lambda: arrays.hadamard(9, 3), "odd order"),
        (
            lambda: loops.Cyclic(4).find_hadamard_cocycle(symmetry=[0, 2, 1, 3]),
            "not an automorphism",
        ),
        (lambda: loops.Cyclic(4).find_hadamard_cocycle(seconds=-1), "negative"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@given(
    plain.random_loops
    | st.sampled_from([loops.Moufang(12, 1), loops.Hadamard(16, 9), *loops.groups(12)]),
    st.booleans(),
)
def test_cocycles_from_few_unknowns(loop, normalized):
    assert _systems.cocycles(loop, 2, normalized) == _systems.cocycles_from_all_unknowns(
        loop, 2, normalized
    )


@pytest.mark.parametrize("loop", [loops.SmallGroup(8, 3), loops.Alvarez()], ids=str)
def test_what_the_literature_calls_it(loop):
    for psi in list(loop.hadamard_cocycles())[::3]:
        E, p = psi.extension(projection=True)
        assert E.is_associative() == loop.is_associative()
        assert all(p(x * y) == p(x) * p(y) for x in E for y in E) and len(p.kernel()) == 2
        R = psi.relative_difference_set()
        assert sorted(x / y for x in R for y in R if x != y) == sorted(
            4 * [x for x in E if x not in p.kernel()]
        )
        assert cocycles.from_relative_difference_set(E, R).signs().is_equivalent(psi.signs())
        assert (psi + psi.shift(loop[3])).is_coboundary()
        assert not loop.is_associative() or is_hadamard_cocycle(psi.shift(loop[3]))
    for x in (loop.loop_cocycles().an_element(), *loop.loop_cocycles().basis()):
        assert x.is_cocycle() == plain.is_cocycle(loop.table(), x.numpy())


@pytest.mark.parametrize(
    "loop",
    [
        loops.SmallGroup(64, 267),
        loops.SmallGroup(128, 2328),
        loops.SmallGroup(60, 5),
        loops.SmallGroup(64, 100),
        *(Loop(DihedralGroup(n // 2)) for n in range(60, 129, 4)),
        *(loops.Cyclic(t).direct_product(loops.SmallGroup(4, 2)) for t in range(1, 32, 2)),
    ],
    ids=str,
)
def test_finding_over_a_given_group(loop):
    psi = loop.find_hadamard_cocycle()
    assert psi.loop() is loop and is_hadamard_cocycle(psi)


@pytest.mark.parametrize("order", [2, 6, 8, 12, 16, 20, 28])
def test_none_exactly_when_there_is_none(order):
    others = {
        8: [loops.Alvarez(), loops.LeftBol(8, 1)],
        16: [loops.Hadamard(16, 3), loops.Moufang(16, 1)],
    }
    for loop in loops.groups(order) + others.get(order, []):
        psi = loop.find_hadamard_cocycle()
        assert (psi is not None and is_hadamard_cocycle(psi)) == bool(loop.hadamard_cocycles())


@pytest.mark.parametrize("meet_in_the_middle", [False, True])
def test_prescribed_symmetry_against_the_whole_list(meet_in_the_middle, monkeypatch):
    if meet_in_the_middle:
        monkeypatch.setattr(_fixed, "_MAX_SCANNED", 1)
        monkeypatch.setattr(_fixed, "_MAX_SCANNED_ALONE", 1)
    answers = set()
    for loop in (
        loops.SmallGroup(12, 5),
        loops.SmallGroup(12, 3),
        loops.SmallGroup(16, 2),
        loops.Alvarez(),
    ):
        everything = list(loop.hadamard_cocycles(normalized=True))
        for g in loop.automorphism_group().conjugacy_classes_representatives():
            psi = loop.find_hadamard_cocycle(symmetry=[g])
            assert psi in ([x for x in everything if x.act(g) == x] or [None])
            answers.add(psi is None)
    assert answers == {True, False}


def test_running_out_of_time():
    with pytest.raises(TimeoutError, match="in 0.3 seconds"):
        loops.SmallGroup(120, 34).find_hadamard_cocycle(seed=1, seconds=0.3)


# Counts by Dylan Peifer, from GAP's DifSets.
DIFFERENCE_SETS = {
    16: [0, 3, 4, 3, 2, 2, 0, 2, 2, 2, 2, 2, 2, 1],
    36: [0, 0, 0, 0, 0, 6, 1, 4, 5, 6, 3, 6, 1, 3],
}


@pytest.mark.parametrize("order", DIFFERENCE_SETS)
def test_difference_sets(order):
    assert [len(G.hadamard_difference_sets()) for G in loops.groups(order)] == DIFFERENCE_SETS[
        order
    ]


def test_difference_sets_from_the_definition():
    group = loops.SmallGroup(16, 3)
    table, maps = group.table(), [np.array(f._images) for f in group.automorphisms()]

    def least(members):
        return min(tuple(sorted(row[f[list(members)]])) for f in maps for row in table)

    sets = [
        D
        for D in combinations(range(16), 6)
        if not D[0] and all(np.isin(row[list(D)], D).sum() == 2 for row in table[1:])
    ]
    assert sorted(set(map(least, sets))) == sorted(
        least([x.symbol() for x in D]) for D in group.hadamard_difference_sets()
    )


def test_difference_sets_of_order_64(shared):
    """A sample. checks/difference_sets.py runs every row, if it is given the file."""
    with (shared / "difference_sets.csv").open() as file:
        for order, number, count in (map(int, row) for row in list(csv.reader(file))[30:270:40]):
            assert len(loops.SmallGroup(order, number).hadamard_difference_sets()) == count


def test_the_search_finds_the_shipped_quadruple_again():
    assert np.array_equal(
        williamson_sequences(43, _seeds._WILLIAMSON[43]), _seeds.williamson_quadruple(43)
    )
