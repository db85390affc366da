import pickle

import numpy as np
import plain
import pytest
import reference

from sage_hadaloop import atlas, classify, loops, table_1
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification import _labelling
from sage_hadaloop.classification._walks import leaders_by_walks
from sage_hadaloop.hadamard import _kernel
from sage_hadaloop.hadamard._profiles import pair_colours, row_colours

NON_ASSOCIATIVE = [
    loops.Alvarez(),
    loops.Hadamard(8, 2),
    loops.LeftBol(8, 1),
    loops.random(8, seed=1),
]


@pytest.mark.parametrize("algorithm", [None, "bliss", "paper"])
def test_table_1(algorithm):
    rows = table_1(algorithm).rows()
    assert [tuple(row.values())[2:6] for row in rows] == [
        (4, 4, 1, 1),
        (5, 12, 1, 3),
        (8, 0, 0, 0),
        (9, 32, 1, 3),
        (9, 64, 1, 3),
        (8, 0, 0, 0),
        (11, 336, 1, 4),
        (6, 8, 1, 1),
    ]
    labels = [label for row in rows for label in row["global_classes"]]
    assert labels == [f"G4.{i}" for i in range(1, 5)] + [f"G8.{i}" for i in range(1, 12)]


@pytest.mark.parametrize("row", reference.GROUPS, ids=str)
def test_classes_of_a_separate_program(row):
    group = loops.SmallGroup(*row[:2])
    for d, count in ((2, row[4]), (3, row[5])):
        classes = classify(group, d)
        assert len(classes) == count
        assert sum(c.size() for c in classes) == row[3]


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("order", [1, 2, 3, 4, 6, 8, pytest.param(12, marks=pytest.mark.long)])
def test_both_algorithms_agree(order, d):
    sources = loops.groups(order) + NON_ASSOCIATIVE * (order == 8)
    fast, slow = (classify(sources, d, algorithm=algorithm) for algorithm in (None, "paper"))
    assert plain.summary(fast) == plain.summary(slow)
    assert bool(len(fast)) == (order not in (3, 6))


def test_both_algorithms_agree_on_other_options():
    for sources, d, permute_axes in [
        (loops.groups(4), 4, False),
        (loops.groups(4) + NON_ASSOCIATIVE, 3, True),
        ([L.hadamard_loop_cocycles() for L in (loops.Moufang(12, 1), *NON_ASSOCIATIVE)], 2, False),
    ]:
        fast, slow = (classify(sources, d, permute_axes, a) for a in (None, "paper"))
        assert sorted(c.size() for c in fast) == sorted(c.size() for c in slow)


@pytest.mark.long
def test_order_16():
    groups = loops.groups(16)
    assert len(classify(groups, algorithm="bliss")) == 165
    assert len(classify(groups, permute_axes=True)) == 153


def test_copies_of_a_group_share_their_classes():
    group = loops.SmallGroup(8, 3)
    copy = plain.relabelled(group, 1)
    classes = classify([group, loops.SmallGroup(8, 2), copy, group])
    assert [len(c.loops()) for c in classes] == [2, 2, 2, 1, 1, 1]
    assert sum(c.size() for c in classes) == 2 * 64 + 32


def test_sources_and_results():
    table = loops.Cyclic(4).table()
    assert len(classify(table)) == len(classify(table.tolist())) == len(classify([table])) == 1
    assert len(classify(iter(loops.groups(4)))) == 4
    assert len(classify([])) == len(classify(loops.Cyclic(8))) == 0
    classes = classify(loops.groups(8), 9)
    assert all(
        c.cocycle() in c.loop().hadamard_cocycles() and c.array().is_proper() for c in classes
    )
    assert pickle.loads(pickle.dumps(classes)) == classes
    assert pickle.loads(pickle.dumps(classes[3])) == classes[3]
    with pytest.raises(IndexError):
        classes[10]


def test_large_buckets_are_labelled_in_pieces(monkeypatch):
    whole = classify(loops.groups(16)[:6], 2, algorithm="bliss")
    monkeypatch.setattr(_labelling, "_CHUNK", 3)
    assert classify(loops.groups(16)[:6], 2, algorithm="bliss") == whole


def test_colours_from_one_row():
    for c in [
        *classify(NON_ASSOCIATIVE),
        *atlas(24).classes(2),
        *atlas(16, "all").classes(3)[::40],
    ]:
        values, signs = c.cocycle()._values, c.cocycle().signs().numpy()
        for axis, side in enumerate((signs, signs.T)):
            colours = _labelling.cocyclic_colours(c.loop().table(), values, axis)
            assert np.array_equal(colours, pair_colours(side))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"dimension": 1}, "at least 2"),
        ({"dimension": "3"}, "integer"),
        ({"algorithm": "nauty"}, "algorithm must be"),
        ({"workers": 0}, "workers"),
        ({"loops": loops.SmallGroup(32, 51), "algorithm": "paper"}, "4,398,046,511,104 candidates"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        classify(**{"loops": loops.Cyclic(4), **arguments})


@pytest.mark.parametrize("order", [16, 24, 32, 36, 48])
def test_walks_give_the_partition_that_bliss_gave(order):
    """The atlas has the classes of release 1.0.0, where bliss alone decided: see test_stored_formats."""
    table, work = atlas(order)._contents.table, Work(Runner(workers=1))
    members, _ = table.batch(order)
    for seed in (1, 2)[: 1 + (order < 32)]:
        assert np.array_equal(
            leaders_by_walks(members, work, seed), atlas(order).classes(2)._source.leaders
        )


def test_walks_against_bliss_on_loops_and_transposes():
    sources = [
        *loops.groups(16)[:5],
        *(loops.Hadamard(16, k) for k in range(1, 281, 14)),
        *NON_ASSOCIATIVE,
    ]
    for permute_axes in (False, True):
        assert classify(sources, 2, permute_axes) == classify(sources, 2, permute_axes, "bliss")
    members, _ = atlas(68)._contents.table.batch(68)
    some, work = members.chosen(np.arange(30)).with_transposes(), Work(Runner(workers=1))
    by_bliss = _labelling.leaders_by_bliss(some, np.zeros(60), _labelling.Comparison(), work)
    assert np.array_equal(leaders_by_walks(some, work), by_bliss)


def test_bliss_decides_what_the_walks_leave(monkeypatch):
    expected = classify(loops.groups(16), 2)

    def idle(unit):
        return (
            np.arange(len(unit.batch.words)),
            np.zeros(len(unit.batch.words), dtype=np.uint64),
        )

    monkeypatch.setattr("sage_hadaloop.classification._walks._walk", idle)
    assert classify(loops.groups(16), 2, workers=1) == expected


def test_the_kernel_s_profile_is_the_plain_one():
    members, _ = atlas(32)._contents.table.batch(32)
    some = members.chosen(np.arange(0, len(members.words), 97)).with_transposes()
    matrices = [1 - 2 * some.cochain(i)[1] for i in range(len(some.words))]
    expected = _labelling.first_equal(tuple(sorted(row_colours(m))) for m in matrices)
    for isa in _kernel.instruction_sets():
        keys = _kernel.profiles(some, isa)
        assert _labelling.first_equal(keys[:, 0].tolist()) == expected
        assert np.array_equal(keys, _kernel.profiles(some))
        assert np.array_equal(keys[: len(keys) // 2], keys[len(keys) // 2 :, ::-1])
