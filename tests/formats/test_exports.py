"""What is written for other programs works in them."""

import csv
import io
import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from sage.all import DihedralGroup, latex, libgap, matrix, sage_eval
from sage.repl.rich_output import get_display_manager
from scipy.io import loadmat

from sage_hadaloop import (
    Loop,
    arrays,
    atlas,
    census,
    classify,
    loops,
    read_arrays,
    read_loops,
    table,
    theorems,
    write_arrays,
    write_loops,
)
from sage_hadaloop.cli import main
from sage_hadaloop.formats import _text

MATRICES = [arrays.paley(3), arrays.paley(7)]
needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="LaTeX is not installed"
)


def compiled(folder, source):
    (folder / "main.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "main.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return subprocess.check_output(["pdftotext", "-layout", "main.pdf", "-"], cwd=folder, text=True)


def in_formula(text):
    return f"\\documentclass{{article}}\\begin{{document}}\\[{text}\\]\\end{{document}}"


@needs_latex
@pytest.mark.parametrize("environment", [None, "pages"])
def test_a_document_holds_every_row(tmp_path, environment):
    classes = atlas(32).classes(2)
    text = compiled(tmp_path, classes.to_latex(environment=environment, document=True))
    assert re.findall(r"groups-32-2-(\d+)", text) == list(map(str, range(len(classes))))
    assert len(re.findall(r"\[32,\s+\d+\]", text)) == sum(len(c.loops()) for c in classes)


@needs_latex
def test_formulas_need_no_package(tmp_path):
    odd = Loop([["e", "ψ²", "中"], ["ψ²", "中", "e"], ["中", "e", "ψ²"]], name="Łoś ψ₁ ⊗ ð")
    write_loops([Loop(DihedralGroup(2)), odd], tmp_path / "loops.tex")
    write_arrays([*MATRICES, arrays.paley_cube(5)], tmp_path / "arrays.tex")
    proof = theorems.prove("f(a) = f(e)", ["f(x*y) = f(x)"])
    for formula in (r"\input{loops}", r"\input{arrays}", latex(odd), latex(proof)):
        assert compiled(tmp_path, in_formula(formula)).strip()
    named = classify(Loop(loops.Cyclic(4), name=repr(odd)))
    assert "U+00F0" in compiled(tmp_path, named.to_latex(document=True))
    assert "中" in odd._repr_html_()


def test_show_sends_no_tabular_to_mathjax():
    manager = get_display_manager()
    manager.preferences.text = "latex"
    try:
        for shown in (table(4), atlas(8)):
            output = shown._rich_repr_(manager)
            text = (output.html if hasattr(output, "html") else output.text).get_str()
            assert "hadamard_cocycles" in text and "tabular" not in text
    finally:
        manager.preferences.text = None


def test_matlab_gets_doubles(tmp_path):
    write_arrays(MATRICES[0], tmp_path / "h.mat")
    assert loadmat(tmp_path / "h.mat")["array_0"].dtype == float


@pytest.mark.parametrize("suffix", ["magma", "sage"])
def test_one_assignment_each(tmp_path, suffix):
    path, given = tmp_path / f"x.{suffix}", [*MATRICES, arrays.paley_cube(5)]
    write_loops([loops.Alvarez()] * 2, path)
    assert [L.table().tolist() for L in read_loops(path)] == [loops.Alvarez().table().tolist()] * 2
    write_arrays(given, path)
    assert read_arrays(path) == read_arrays(path, suffix) == given
    if suffix == "sage":
        assert sage_eval("H1, H2", cmds=path.read_text()) == tuple(map(matrix, MATRICES))
    else:
        assert path.read_text().startswith("H1 := Matrix(Integers(), [[")


@needs_latex
def test_a_document_holds_every_column(tmp_path):
    text = compiled(tmp_path, atlas(20).classes(2).properties().to_latex(document=True))
    assert re.findall(r"groups-20-2-(\d)", text) == ["0", "1", "2"]
    assert "Overfull" not in (tmp_path / "main.log").read_text()


@pytest.mark.parametrize("suffix", ["npy", "npz", "mat"])
def test_the_type_does_not_depend_on_the_size(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(_text, "MAX_FILE_BYTES", 2**16)
    given, path = [arrays.sylvester(128)] * 3, tmp_path / f"a.{suffix}"
    for dtype, size in ((None, 8), ("int8", 1)):
        write_arrays(given, path, dtype=dtype)
        stored = loadmat(path) if suffix == "mat" else np.load(path)
        assert (stored if suffix == "npy" else stored["array_2"]).itemsize == size
        assert read_arrays(path) == given
    for dtype, name in (("uint8", path), ("int8", tmp_path / "a.csv")):
        with pytest.raises(ValueError, match="dtype"):
            write_arrays(given, name, dtype=dtype)


def test_numpy_gets_64_bits_at_any_size():
    assert arrays.component_product(arrays.paley(263), 3).numpy().dtype == np.int64


def test_no_writer_replaces_what_it_should_keep(tmp_path):
    census(4, store := tmp_path / "store")
    (locked := tmp_path / "locked").write_text("mine")
    locked.chmod(0o444)
    writers = [
        lambda path: write_arrays(MATRICES, path),
        lambda path: write_loops(loops.Alvarez(), path),
        table(4).to_csv,
        table(4).to_latex,
    ]
    for path, cause in ((store, "census store"), (locked, "read-only")):
        before = path.read_bytes()
        for write in writers:
            with pytest.raises(ValueError, match=cause):
                write(path)
        assert path.read_bytes() == before
    store.chmod(0o444)
    with pytest.raises(ValueError, match="read-only|cannot write"):
        census(8, store)
    write_loops(loops.Alvarez(), mine := tmp_path / "my.txt")
    assert main(["classify", str(mine), "--output", str(mine)]) == 2
    assert len(read_loops(mine)) == 1


def test_exports_have_the_labels_that_properties_shows(tmp_path):
    libgap.LoadPackage("loops")
    classes = classify(Loop(libgap.CCLoop(16, 20)))
    labels = [c.properties()["label"] for c in classes]
    assert labels and all(labels)
    for suffix in ("json", "npz", "mat"):
        write_arrays(classes, tmp_path / f"c.{suffix}")
        assert read_arrays(tmp_path / f"c.{suffix}") == [c.array() for c in classes]
    assert [x["label"] for x in json.loads((tmp_path / "c.json").read_text())["arrays"]] == labels
    assert np.load(tmp_path / "c.npz")["labels"].tolist() == labels
    assert [x.strip() for x in loadmat(tmp_path / "c.mat")["labels"]] == labels
    write_arrays(atlas(80).classes(2)[0], tmp_path / "p.npz")
    assert str(np.load(tmp_path / "p.npz")["note"]).startswith("PARTIAL")


def test_matlab_counts_from_1(tmp_path):
    write_loops(loops.Alvarez(), tmp_path / "t.mat")
    assert (loadmat(tmp_path / "t.mat")["array_0"] == loops.Alvarez().table() + 1).all()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "txt", "tex"])
@pytest.mark.parametrize("symbol", ["a\rb", "a\nb", "a\x01b"])
def test_control_characters_in_symbols(tmp_path, suffix, symbol):
    loop = Loop([["e", symbol], [symbol, "e"]], ["e", symbol], name=symbol)
    write_loops(loop, tmp_path / f"t.{suffix}")
    assert read_loops(tmp_path / f"t.{suffix}")[0].table().tolist() == [[0, 1], [1, 0]]
    assert len(list(csv.reader(io.StringIO(classify(loop).to_csv(), newline="")))) == 2
