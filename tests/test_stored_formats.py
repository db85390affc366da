"""Files that each version of each format wrote. They are never regenerated."""

import hashlib
import json
import lzma
import pickle
import shutil
import sqlite3
from pathlib import Path

import numpy as np
import plain
import pytest
from sage.all import load

from sage_hadaloop import (
    Equivalence,
    Loop,
    Loops,
    _pickles,
    arrays,
    atlas,
    census,
    classify,
    explain_loop_cocyclic,
    hadamard_arrays,
    hadamard_matrices,
    lookup,
    loops,
    read_arrays,
    read_loops,
    table,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import digest
from sage_hadaloop.classification._finding import find
from sage_hadaloop.database import _census
from sage_hadaloop.database._census_result import Census
from sage_hadaloop.database._store import opened
from sage_hadaloop.search._driver import store_key
from sage_hadaloop.search._planning import planned

FIXTURES = Path(__file__).parent / "fixtures"


def test_json_1():
    assert read_arrays(FIXTURES / "arrays-1.json") == [arrays.sylvester(4), arrays.paley_cube(3)]
    (loop,) = read_loops(FIXTURES / "loops-1.json")
    assert loop is Loop([["e", "a"], ["a", "e"]], name="two")


def test_store_1(tmp_path, monkeypatch):
    monkeypatch.setattr(_census, "compute", None)
    store = shutil.copy(FIXTURES / "store-1.sqlite", tmp_path)
    assert [row["hadamard_cocycles"] for row in census(8, store).rows()] == [0, 32, 64, 0, 336]
    assert all(c.array().is_proper() for c in census(8, store, loops="all").classes(4))


def test_unfinished_store_1(tmp_path):
    store = shutil.copy(FIXTURES / "store-1.sqlite", tmp_path)
    assert [row["hadamard_cocycles"] for row in census(12, store).rows()] == [0, 0, 192, 144, 48]


def test_atlas_file_1():
    data = json.loads(lzma.decompress((FIXTURES / "atlas-1.json.xz").read_bytes()))
    assert len(Census._from_data(data).classes(3)) == 12
    with pytest.raises(ValueError, match="newer"):
        Census._from_data({**data, "version": 5})


def test_sage_save_1():
    saved = load(str(FIXTURES / "objects-1.sobj"))
    loop = saved["loop"]
    assert saved["category"] is Loops()
    assert (repr(loop), saved["element"]) == ("Alvarez loop", loop(5))
    assert saved["isomorphism"](loop(5)) == loop(5)
    assert saved["space"] is loop.cocycles()
    assert saved["cochain"].is_hadamard()
    assert saved["class of cochains"] in loop.cohomology()
    assert saved["array"] == saved["pair"].array(9)
    assert saved["map"](saved["pair"]) in loop.theta().source()
    assert saved["equivalence"] == Equivalence([[1, 0], [0, 1]], [[1, -1], [1, 1]], [1, 0])
    assert saved["set"].cardinality() == saved["class"].size() == 8
    assert len(saved["classification"]) == len(saved["census"].classes(3)) == 4
    assert saved["report"].rows()[0]["hadamard_cocycles"] == 4
    assert all(saved["verdicts"])
    assert saved["proof"].check()


def test_a_newer_pickle_is_refused(monkeypatch):
    monkeypatch.setattr(_pickles, "VERSION", 5)
    content = pickle.dumps(arrays.sylvester(2))
    monkeypatch.undo()
    with pytest.raises(ValueError, match="newer"):
        pickle.loads(content)


def test_a_finished_store_1_is_left_as_it_is(tmp_path):
    store = Path(shutil.copy(FIXTURES / "store-1.sqlite", tmp_path))
    assert census(8, store) == atlas(8)
    assert store.read_bytes() == (FIXTURES / "store-1.sqlite").read_bytes()
    assert census(12, store) == atlas(12)
    assert sqlite3.connect(store).execute("PRAGMA user_version").fetchone() == (2,)
    assert census(8, store) == atlas(8)


def test_a_census_from_repeated_matrices_is_not_trusted(tmp_path):
    """With workers that labelled differently, 1.0.0 could store a class twice and miss another."""
    text = np.packbits(hadamard_matrices(20)[0].numpy() < 0).tobytes().hex()
    with opened(tmp_path / "a.db") as store:
        store.put([("matrices:20", [text] * 3), ("census:20:all", atlas(12, "all")._data())])
    assert census(20, tmp_path / "a.db", loops="all") == atlas(20, "all")


def test_version_2(tmp_path, monkeypatch):
    store = shutil.copy(FIXTURES / "store-2.sqlite", tmp_path)
    monkeypatch.setattr("sage_hadaloop.search._driver.search_together", None)
    assert census(8, store) == atlas(8)
    assert census(16, store) == atlas(16)  # unfinished, but with all its units
    for name in ("atlas-2", "summary-2"):
        data = json.loads(lzma.decompress((FIXTURES / f"{name}.json.xz").read_bytes()))
        assert Census._from_data(data) == atlas(12)
    saved = load(str(FIXTURES / "objects-2.sobj"))
    assert saved["census"] == atlas(8)
    assert saved["classification"] == atlas(8).classes(3)
    assert saved["cocycle"].construction() == "Paley's first family, q = 11"
    assert saved["subloop"].is_normal()
    assert saved["quotient map"].kernel() is saved["subloop"]
    assert saved["explanation"].block_form().sums().nrows() == 4
    assert saved["certified class"].number() == 486
    assert saved["proof"].check()


def test_version_3(monkeypatch):
    monkeypatch.setattr("sage_hadaloop.classification._invariants._forms", None)
    for name in ("atlas-3", "summary-3"):
        data = json.loads(lzma.decompress((FIXTURES / f"{name}.json.xz").read_bytes()))
        stored = Census._from_data(data)
        assert stored == atlas(16)
        assert stored.classes(2).rows() == atlas(16).classes(2).rows()
    saved = load(str(FIXTURES / "objects-3.sobj"))
    assert saved["census"] == atlas(12)
    assert saved["golay"].cocycle().is_hadamard()
    now = atlas(20).classes(2).properties().to_csv().splitlines()
    then = saved["properties"].to_csv().splitlines()
    assert len(now) == len(then) == 4 and all(map(str.startswith, now, then))


def test_invariants_of_another_version_are_computed_again():
    data = atlas(20)._data()
    data["columns"] |= {"invariant_version": 0, "invariant": "1:AAAA"}
    hit = find(Census._from_data(data).classes(2)._source, arrays.paley(19), Runner(workers=1))
    assert hit[0] == 2


DIGESTS = json.loads((FIXTURES / "classes-1.0.0.json").read_text())


@pytest.mark.parametrize("name", DIGESTS)
def test_numbers_and_representatives_are_those_of_release_1_0_0(name):
    family, order, d = name.split()
    total = hashlib.sha256()
    for c in atlas(int(order), family).classes(int(d)):
        total.update(
            f"{c.loops()} {c.size()}".replace("Loop 8.2", "Hadamard8(1)").encode()
            + c.cocycle().numpy().astype("u1").tobytes()
        )
    assert total.hexdigest()[:24] == DIGESTS[name]


@pytest.mark.parametrize("name", json.loads((FIXTURES / "classes-1.1.0.json").read_text()).items())
def test_numbers_and_representatives_are_those_of_release_1_1_0(name):
    """At order 64 the digest has the groups of all classes, and the representatives of some."""
    assert plain.digest_of_classes(atlas(int(name[0]))) == name[1]


def test_every_kind_of_object_of_release_1_2_0():
    saved = load(str(FIXTURES / "objects-1.2.0.sobj"))
    given = [arrays.paley(31), arrays.sylvester(32), -arrays.paley(31)]
    now = {
        "Hadamard8": loops.Hadamard(8, 2),
        "set": loops.Alvarez().hadamard_cocycles(),
        "set of 3-cocycles": loops.Cyclic(4).hadamard_cocycles(dimension=3),
        "classification": classify(loops.groups(8)),
        "class": classify(loops.groups(8))[4],
        "atlas class": atlas("groups-20-2-2"),
        "atlas cube": atlas("G12.3"),
        "selection": atlas(20).select(name="Paley I"),
        "merged": atlas(16).classes(2, True),
        "loop-cocycles": classify(loops.Moufang(12, 1).hadamard_loop_cocycles(), 3),
        "cubes of order 64": atlas(64).classes(3),
        "class of order 64": atlas("groups-64-2-7"),
        "census": atlas(12),
        "partial census": census(12, without=[3]),
        "partial classes": census(12, without=[3]).classes(2),
        "census of loops": atlas(8, "all"),
        "moufang": atlas(12, "moufang"),
        "arrays": classify(given),
        "array class": classify(given)[0],
        "cubes": classify(hadamard_arrays(2, 3), permute_axes=True),
        "explanation": explain_loop_cocyclic(hadamard_matrices(28)[5]),
        "certified class": lookup(hadamard_matrices(28)[100], "loop-cocyclic"),
    }
    assert [key for key in now if saved[key] != now[key]] == []
    assert len(saved) == 42 and all(map(repr, pickle.loads(pickle.dumps(saved)).values()))
    assert (
        saved["atlas class"].label() == "groups-20-2-2"
        and "PARTIAL" in saved["partial classes"].to_csv()
    )


def test_version_4():
    for name in ("atlas-4", "summary-4"):
        stored = Census._from_data(
            json.loads(lzma.decompress((FIXTURES / f"{name}.json.xz").read_bytes()))
        )
        assert stored == atlas(16) and len(stored.extension_groups()) == 45
        assert stored.classes(2)._source.known("skew").values.sum() == 2
    saved = load(str(FIXTURES / "objects-4.sobj"))
    assert saved["selection"] == atlas(20).select(skew=True) and "groups-20-2" in repr(
        saved["selection"]
    )
    assert "PARTIAL: every group but" in repr(saved["loops"]) + saved["partial"].to_csv()
    assert saved["table"].to_latex() == table(4, representatives=True).to_latex()
    assert saved["factors"] == "d2*beta1" and len(saved["coset"]) == 4


def test_the_names_of_shares_are_those_of_release_1_2_0():
    """An unfinished store resumes only if they are."""
    plans = planned(loops.groups(60), Runner(workers=1), step=0.2)
    assert (
        digest([store_key(unit) for plan in plans for unit in plan])
        == "72396c722b67564b3aeb4fd2c49223ca"
    )
