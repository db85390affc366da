"""One model of results: every list and every class answers alike, and says what it covers."""

import pickle

import pytest
from sage.all import AlternatingGroup, Unknown, latex, matrix

import sage_hadaloop
from sage_hadaloop import (
    Census,
    Classification,
    Loop,
    NotCovered,
    atlas,
    census,
    classify,
    hadamard_matrices,
    lookup,
    loops,
    read_arrays,
    table,
    write_arrays,
)
from sage_hadaloop.classification._cocycle_source import OrbitSource

LISTS = {
    "atlas": lambda: atlas(16).classes(2),
    "cubes": lambda: classify(loops.groups(4)),
    "arrays": lambda: classify(hadamard_matrices(16)),
    "selection": lambda: atlas(16).select(number=range(1, 4)),
    "slice": lambda: classify(hadamard_matrices(16))[::-2],
}


@pytest.mark.parametrize("make", LISTS.values(), ids=LISTS)
def test_every_list_and_class(make):
    classes = make()
    rows = classes.rows()
    assert rows == [c.properties() for c in classes] and len(rows) > 2
    assert [row["automorphisms"] for row in rows] == [
        c.automorphism_group().order() for c in classes
    ]
    chosen = classes.select(automorphisms=rows[1]["automorphisms"])
    assert isinstance(chosen, list) and classes[1] in chosen and chosen.select() == chosen
    assert (
        len(classes.to_csv().splitlines()) == len(classes) + 1 and "tabular" in classes.to_latex()
    )
    assert all(c.matrix() * matrix(c).T == c.matrix().nrows() for c in classes)
    assert pickle.loads(pickle.dumps(classes)) == classes
    assert {type(classes).__name__, type(classes[0]).__name__} <= set(sage_hadaloop.__all__)


def test_a_certified_class():
    c = lookup(hadamard_matrices(28)[100], "loop-cocyclic")
    assert c.properties()["class"] == 100 and c.matrix() == c.cocycle().matrix()
    assert c.properties()["automorphisms"] == c.automorphism_group().order()


def test_partial_reaches_every_view(tmp_path):
    result = census(12, without=[3])
    classes = result.classes(2)
    c, lists = classes[0], [classes, classes[:1], classes.select(rank_2=1), classify(classes[:])]
    tables = [
        result,
        result.properties(),
        table(80, [loops.SmallGroup(80, 1)]),
        *lists,
        classes.properties(),
    ]
    views = [
        c,
        c.loops(),
        c.sizes(),
        c.properties(),
        c.extension_groups(),
        result.extension_groups(),
    ]
    views += [
        lookup(atlas(80).classes(2)[5].array()).loops(),
        classes.rows(),
        result.rows(),
        *tables,
    ]
    views += [pickle.loads(pickle.dumps(view)) for view in views[: -len(tables)] + lists]
    views += [export for t in tables for export in (t.to_csv(), t.to_latex(), latex(t))]
    views.append(classes._repr_html_())
    for suffix in ("txt", "hex", "csv", "json", "g", "py", "m", "tex"):
        write_arrays(classes, path := tmp_path / f"a.{suffix}")
        assert read_arrays(path) == [c.array()]
        views.append(path.read_text())
    assert [view for view in views if "PARTIAL" not in repr(view)] == []
    assert c.loops() == [loops.SmallGroup(12, 4), loops.SmallGroup(12, 5)]
    with pytest.warns(UserWarning, match="PARTIAL"):
        write_arrays(classes, tmp_path / "a.npy")


def test_a_table_of_cubes_says_what_describes_the_planes():
    cubes = atlas(8).classes(3)
    for view in (cubes.select(name="Paley I"), cubes.properties(), cubes[0].properties()):
        assert "the matrix of the planes" in repr(view)
    assert "planes" not in repr(cubes.select(cocycles=8)) + repr(atlas(8).select(name="Paley I"))


def test_membership_compares_no_classifications(monkeypatch):
    classes, copy = atlas(100).classes(2), pickle.loads(pickle.dumps(atlas(20).classes(2)))
    assert copy[2] in atlas(20).classes(2) and copy[2] not in classify(loops.SmallGroup(20, 4), 2)
    monkeypatch.setattr(OrbitSource, "fingerprint", None)
    monkeypatch.setattr(Classification, "__iter__", None)
    assert classes[-1] in atlas(100).classes(2) and copy[2] not in classes and 3 not in classes


def test_a_costly_cell_is_unknown_until_it_is_selected():
    classes = Census._from_data(atlas(68)._data()).classes(2)
    assert (
        classes[7].properties()["skew"] is Unknown and classes[7].properties()["regular"] is False
    )
    chosen = classes[7:8].select(skew=True)
    assert classes[7].properties()["skew"] is bool(chosen)


@pytest.mark.parametrize("order", [8, 16, 20, 36])
def test_extensions_and_cocycles_over_each_group(order):
    classes, summary = atlas(order).classes(2), atlas(order)._summarized().classes(2)
    for c, same in list(zip(classes, summary))[:: 1 + len(classes) // 4]:
        assert c.extension_groups() == same.extension_groups()
        for G in c.loops()[-2:]:
            for psi in (c.cocycle(G), same.cocycle(G)):
                assert psi in G.cocycles() and psi.signs().is_equivalent(c.array())
                assert psi.extension().small_group_id() in [
                    E.small_group_id() for E in c.extension_groups()
                ]


@pytest.mark.parametrize("order", [4, 8, 12])
def test_extensions_against_all_cocycles(order):
    every = (psi for G in loops.groups(order) for psi in G.hadamard_cocycles(normalized=True))
    numbers = sorted({psi.extension().small_group_id() for psi in every})
    assert [E.small_group_id() for E in atlas(order).extension_groups()] == numbers


def test_a_cocycle_over_another_loop():
    c = atlas(12).classes(2)[0]
    assert c.cocycle(AlternatingGroup(4)) in Loop(AlternatingGroup(4)).hadamard_cocycles()
    with pytest.raises(ValueError, match="no cocycle over .* its loops are"):
        c.cocycle(loops.Cyclic(12))
    with pytest.raises(NotCovered):
        c.cocycle(loops.Moufang(12, 1))
