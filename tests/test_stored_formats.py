"""Files that version 1 of each format wrote. They are never regenerated."""

import json
import lzma
import pickle
import shutil
from pathlib import Path

import pytest
from sage.all import load

from sage_hadaloop import (
    Equivalence,
    Loop,
    Loops,
    _pickles,
    arrays,
    census,
    read_arrays,
    read_loops,
)
from sage_hadaloop.database import _census
from sage_hadaloop.database._census_result import Census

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
        Census._from_data({**data, "version": 2})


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
    monkeypatch.setattr(_pickles, "VERSION", 2)
    content = pickle.dumps(arrays.sylvester(2))
    monkeypatch.undo()
    with pytest.raises(ValueError, match="newer"):
        pickle.loads(content)
