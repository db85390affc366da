"""What the atlas ships for each class, against plain computation, and the questions that use it."""

import json
from collections import Counter
from itertools import combinations

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plain import scrambled
from sage.all import GF, DihedralGroup, matrix

from sage_hadaloop import (
    SignArray,
    arrays,
    atlas,
    census,
    classify,
    cocyclic_loops,
    hadamard_matrices,
    is_cocyclic,
    lookup,
    loops,
    read_arrays,
    write_arrays,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification import _invariants
from sage_hadaloop.classification._finding import find
from sage_hadaloop.classification._source import Coverage
from sage_hadaloop.cli import main
from sage_hadaloop.constructions._classical import classical_names
from sage_hadaloop.database import _atlas
from sage_hadaloop.database._census_result import Census
from sage_hadaloop.database._contents import FullContents
from sage_hadaloop.formats import _stream, _text, _write
from sage_hadaloop.hadamard._profiles import pair_colours, row_colours

SHIPPED = [
    (n, family) for family in ("groups", "all", "moufang") for n in _atlas.shipped_orders(family)
]


@pytest.mark.parametrize(("order", "family"), SHIPPED)
def test_shipped_cells_against_plain_ones(order, family, monkeypatch):
    classes = atlas(order, family).classes(2)
    some = classes[:: 1 + len(classes) // 2]
    with monkeypatch.context() as nothing_computed:
        nothing_computed.setattr("sage_hadaloop.classification._source.Source.learn", None)
        rows = [c.properties() for c in some]
    for c, row in zip(some, rows):
        H = c.array()
        assert row["automorphisms"] == H.automorphism_group(algorithm="bliss").order()
        assert row["name"] == (", ".join(classical_names(H)) or None)
        assert H.T.is_equivalent(classes[row["transpose"]].array())
        assert row["rank_2"] == matrix(GF(2), (H.normalized().numpy() > 0).astype(int)).rank()
        assert row["cocycles"] == sum(c.sizes().values())
        found, g = lookup(other := scrambled(H), family, certificate=True)
        assert found == c and g(other) == H


@pytest.mark.parametrize(("order", "family"), SHIPPED)
def test_every_transpose_is_there(order, family):
    _atlas.check_transposes(atlas(order, family), Runner(workers=1))
    assert sum(
        row[key] for row in atlas(order, family).rows() for key in row if "hadamard" in key
    ) == (atlas(order, family).classes(2)._source.total())


def test_a_lost_class_would_be_noticed():
    full = atlas(16)._contents
    planar, lost = full.planar, atlas(16).select(self_transposed=False)[0].number()
    table = full.table.chosen(np.flatnonzero(planar.classes_of(slice(None)) != lost))
    result = Census(
        16, FullContents.of(table, (2,), Coverage("groups"), Work(Runner(workers=1))), [0] * 14
    )
    with pytest.raises(ArithmeticError, match="transpose"):
        _atlas.check_transposes(result, Runner(workers=1))


@pytest.mark.parametrize("order", [16, 24, 36])
def test_a_computed_census_answers_alike(order):
    assert census(order, workers=1).classes(2).rows() == atlas(order).classes(2).rows()


@pytest.mark.parametrize("key", [(2, False), (2, True), (3, False), (3, True)])
def test_single_classes_and_whole_columns_agree(key):
    sources = [*loops.groups(8), *loops.groups(12), loops.Alvarez(), loops.SmallGroup(16, 6)]
    whole, single = classify(sources, *key), classify(sources, *key)
    assert whole.rows() == [c.properties() for c in single]
    for c, row in zip(whole, whole.rows()):
        assert row["automorphisms"] == c.automorphism_group().order()
        mirror = c.array().transpose()
        assert [row["transpose"]] == (
            [k for k, other in enumerate(whole) if mirror.is_equivalent(other.array(), key[1])]
            or [None]
        )


def test_difference_sets_by_their_own_search():
    for group in loops.groups(36)[8:11]:
        developed = {
            lookup(np.where(np.isin(group.table(), [group.list().index(x) for x in D]), -1, 1))
            for D in group.hadamard_difference_sets()
        }
        assert developed <= set(atlas(36).select(difference_set=True, loop=group))
    assert atlas(36).select(difference_set=True) and not atlas(40).select(difference_set=True)


def test_select_against_the_rows():
    classes = atlas(32).classes(2)
    rows, group = classes.rows(), loops.SmallGroup(32, 18)

    def numbers(**conditions):
        return [c.number() for c in classes.select(**conditions)]

    for key in set(rows[0]) - {"class"}:
        value = rows[40][key]
        assert numbers(**{key: value}) == [r["class"] for r in rows if r[key] == value]
    expected = [r["class"] for r in rows if r["automorphisms"] > 10**4 and r["rank_2"] in (7, 8)]
    assert numbers(automorphisms=lambda a: a > 10**4, rank_2=[7, 8]) == expected != []
    over = [r["class"] for r in rows if group in r["loops"]]
    assert numbers(loop=group) == numbers(loop=DihedralGroup(16)) == over
    assert numbers(loop=lambda L: L is group, number=range(50)) == [k for k in over if k < 50]
    assert numbers() == list(range(100)) and numbers(loop=loops.Cyclic(32)) == []
    assert atlas(8).select(name="Paley I") == atlas(8).select(name="Sylvester") != []


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"colour": 1}, "a column must be one of"),
        ({"name": "Paley"}, "name must be one of"),
        ({"automorphisms": "many"}, "automorphisms must be an integer"),
        ({"difference_set": "yes"}, "difference_set must be one of"),
    ],
)
def test_bad_conditions(conditions, message):
    with pytest.raises((ValueError, TypeError), match=message):
        atlas(8).select(**conditions)


def test_the_groups_of_sylvesters_matrix():
    found = lookup(scrambled(arrays.sylvester(64)))
    assert [found] == atlas(64).select(name="Sylvester")
    assert (
        loops.SmallGroup(64, 267) in found.loops() and loops.SmallGroup(64, 1) not in found.loops()
    )


def test_a_hit_is_confirmed(monkeypatch):
    """With an invariant of no bits, every class is a candidate."""
    monkeypatch.setattr(_invariants, "_BITS", np.uint64(0))
    source = census(24).classes(2)._source
    hits = [find(source, H, Runner(workers=1)) for H in hadamard_matrices(24)]
    assert sorted(hit[0] for hit in hits if hit) == list(range(16))


def test_order_80_is_marked_and_96_refused():
    assert [row["id"] for row in census(8, without=[2, 5]).rows()] == [1, 3, 4]
    assert "PARTIAL" in repr(atlas(80)) and "SmallGroup(80, 49)" in repr(atlas(80)).split("\n")[0]
    assert not atlas(80).is_complete() and "PARTIAL" in repr(atlas(80).classes(2))
    with pytest.raises(ValueError, match="order 96 is out of reach"):
        census(96)


def test_published_classes_of_williamson_type():
    types = (loops.Cyclic(t).direct_product(loops.SmallGroup(4, 2)) for t in range(7, 22, 2))
    assert [len(atlas(len(G)).select(loop=G)) for G in types] == [3, 7, 2, 6, 7, 5, 11, 13]


@given(st.sampled_from([4, 5, 12, 63, 65, 70]), plain.seeds)
def test_colours_against_their_definition(isa, order, seed):
    signs = np.random.default_rng(seed).choice([1, -1], (order, order))
    if order < 20 or seed % 8 == 0:
        expected = plain.pair_colours(signs)
        assert np.array_equal(pair_colours(signs, isa), expected)
    assert np.array_equal(row_colours(signs, 3, isa), pair_colours(signs, isa)[3])


@given(st.integers(1, 11), plain.seeds)
def test_profile_and_normal_form(order, seed):
    signs = np.random.default_rng(seed).choice([1, -1], (order, order))
    H = SignArray(signs)
    sums = (abs(np.prod(rows, axis=0).sum()) for rows in combinations(signs, 4))
    assert H.profile() == Counter(sums) == scrambled(H, seed).profile()
    normal = H.normalized().numpy()
    assert normal[0].min() == normal[:, 0].min() == 1
    assert np.linalg.matrix_rank(normal * signs) == 1


def test_designs():
    H = scrambled(arrays.paley(19))
    parameters = [H.design(t).is_t_design(return_parameters=True)[1] for t in (2, 3)]
    assert parameters == [(2, 19, 9, 4), (3, 20, 10, 4)]
    with pytest.raises(ValueError, match="not Hadamard"):
        SignArray(["++", "++"]).design()
    with pytest.raises(ValueError, match="needs a matrix"):
        arrays.paley_cube(3).profile()


@pytest.mark.parametrize("order", [128, 156, 188])
def test_equivalence_of_large_matrices(order):
    H = arrays.hadamard(order)
    answer, g = H.is_equivalent(other := scrambled(H), certificate=True)
    assert answer and g(H) == other
    assert order == 128 or H.is_equivalent(H.T) == scrambled(H.T, 1).is_equivalent(other)


def test_recognition_with_points_of_two_bytes():
    H = arrays.hadamard(156)
    certificates = cocyclic_loops(H, groups_only=True, certificate=True, workers=1)
    assert [L.small_group_id() for L, _, _ in certificates] == [14, 17, 18]
    assert all(g(H) == psi.signs() and psi in L.cocycles() for L, psi, g in certificates)
    assert is_cocyclic(arrays.sylvester(256)) and not is_cocyclic(arrays.hadamard(188))


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(_text, "MAX_FILE_BYTES", 4000)
    monkeypatch.setattr(_stream, "_SMALL_FILE", 1000)
    monkeypatch.setattr(_write, "_WORTH_STREAMING", 1000)


@pytest.mark.parametrize("name", ["a.hex", "a.hex.gz", "a.hex.xz"])
def test_a_list_beyond_the_limit_is_streamed(tmp_path, small_limits, name):
    selection = atlas(32).select(rank_2=lambda rank: rank > 7)
    write_arrays(selection, tmp_path / name)
    assert list(read_arrays(tmp_path / name, lazy=True)) == [c.array() for c in selection]
    with pytest.raises(ValueError, match="limit"):
        read_arrays(tmp_path / name)
    with pytest.raises(ValueError, match='"hex" may have any length'):
        write_arrays(selection, tmp_path / "a.csv")


@pytest.mark.parametrize(
    "good", ["f a c 9", "++++ +-+- ++-- +--+", str(arrays.sylvester(4).list())]
)
@pytest.mark.parametrize("count", [3, 900])
def test_what_precedes_a_bad_line_is_delivered(tmp_path, small_limits, good, count):
    path = tmp_path / "list.txt"
    path.write_text("# a list\n" + f"{good}\n" * count + good[:-2] + "?\n" + good)
    found = read_arrays(path, lazy=True)
    assert [next(found) for _ in range(count)] == [arrays.sylvester(4)] * count
    with pytest.raises(ValueError, match=f"list.txt: line {count + 2}: "):
        next(found)


def test_a_file_that_was_cut_off(tmp_path, small_limits):
    write_arrays(hadamard_matrices(28), path := tmp_path / "a.hex.gz")
    path.write_bytes(path.read_bytes()[:-3000])
    found = []
    with pytest.raises(ValueError, match="damaged from here on"):
        found.extend(read_arrays(path, lazy=True))
    assert found == hadamard_matrices(28)[: len(found)] and len(found) > 100


@pytest.mark.parametrize("suffix", ["txt", "hex", "json", "npz", "tex", "py"])
def test_other_files_are_read_alike(tmp_path, suffix):
    given = [arrays.paley_cube(5), arrays.paley(7)]
    write_arrays(given, path := tmp_path / f"a.{suffix}")
    assert list(read_arrays(path, lazy=True)) == given


def test_identify(tmp_path, capsys):
    broken = SignArray(["++++", "+-+-", "+-+-", "+--+"])
    given = [scrambled(arrays.paley(19)), broken, hadamard_matrices(28)[100], arrays.paley_cube(5)]
    write_arrays(given, path := tmp_path / "a.json")
    assert main(["identify", str(path), "--json"]) == 0
    paley, second, third, cube = json.loads(capsys.readouterr().out)["arrays"]
    assert (paley["atlas"]["class"], paley["automorphisms"]) == (2, 6840)
    assert (paley["groups"], paley["loop_cocyclic"]) == (["SmallGroup(20, 4)"], True)
    assert (second["hadamard"], second["fault"]["rows"]) == (False, [1, 2])
    assert (third["atlas"], third["groups"], third["loop_cocyclic"]) == (None, [], True)
    assert (cube["proper"], cube["atlas"], cube["undecided"]) == (False, None, [])
    assert main(["identify", str(path), "--seconds", "0"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert "rows 1 and 2" in lines[1] and "undecided" in lines[2]


def test_identify_stops_at_a_bad_line(tmp_path, capsys):
    (path := tmp_path / "a.hex").write_text("f a c 9\nf a c 9\nf a x 9\n")
    assert main(["identify", str(path), "--json"]) == 2
    out, error = capsys.readouterr()
    assert len(json.loads(out)["arrays"]) == 2 and "line 3" in error


def test_the_command_writes_an_atlas(tmp_path, capsys):
    assert main(["atlas", "24", "--output", str(path := tmp_path / "a.hex")]) == 0
    assert read_arrays(path) == [c.array() for c in atlas(24).classes(2)]


def test_normalizers_hold_every_regular_group(monkeypatch):
    """The route of the large orders, against the atlas."""
    monkeypatch.setattr("sage_hadaloop.recognition._cell_stabilizers._MAX_NARROW_ORDER", 0)
    for H in map(arrays.paley, (19, 27, 43, 25, 67)):
        assert cocyclic_loops(scrambled(H), groups_only=True, workers=1) == lookup(H).loops()
