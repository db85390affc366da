import json
import subprocess
import sys

import pytest

from sage_hadaloop import Equivalence, arrays, loops, read_arrays, write_arrays, write_loops
from sage_hadaloop.cli import main
from sage_hadaloop.formats._table import ARRAY_FORMATS


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command):
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_table(run):
    assert "G8.7 G8.8 G8.9 G8.10" in run("table")[1]
    assert json.loads(run("table --json")[1])["rows"][6]["hadamard_cocycles"] == 336


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("SmallGroup(32,51)", 33),
        ("8,5 Alvarez", 5),
        ("Hadamard(8,2) -d 4", 1),
        ("groups(16) --dimension 2 --permute-axes", 4),
        ("Cyclic(4) --algorithm paper", 1),
        ("tables.csv", 4),
    ],
)
def test_classify(run, arguments, count):
    write_loops(loops.groups(4), "tables.csv")
    status, output, errors = run(f"classify {arguments} --json --output out.json")
    assert (status, errors) == (0, "")
    assert json.loads(output)["count"] == len(read_arrays("out.json")) == count


def test_census_and_atlas(run, tmp_path):
    computed = run("census 12 --json --store a.db --workers 1 --save-atlas .")
    assert computed == run("atlas 12 --json")
    assert json.loads(computed[1])["classes_3d"] == 3
    assert (tmp_path / "groups-12.json.xz").exists()
    assert "sampled" in run("census 20 --estimate")[1]
    write_arrays(arrays.paley(19), "m.txt")
    assert not json.loads(run("census 20 --loops all --matrices m.txt --json")[1])["complete"]


def test_equivalent(run):
    for name, array in {
        "a": arrays.paley(7),
        "b": arrays.sylvester(8),
        "c": arrays.paley(3),
    }.items():
        write_arrays(array, name)
    g = Equivalence(**json.loads(run("equivalent a b --json")[1])["certificate"])
    assert g(arrays.paley(7)) == arrays.sylvester(8)
    assert run("equivalent a c") == (0, "not equivalent\n", "")


@pytest.mark.parametrize(
    "command",
    [
        "",
        "tables",
        "census x",
        "census 96",
        "census 8 --memory lots",
        "census 8 --store .",
        "classify SmallGroup(8,6)",
        "classify print(1)",
        "classify Alvarez -d 1",
        "classify Alvarez --output missing/out",
        "equivalent missing missing",
        "equivalent . .",
        "atlas 3",
    ],
)
def test_bad_input_is_one_line(run, command):
    status, output, errors = run(command)
    assert (status, output, errors.count("\n")) == (2, "", 1)


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_help_needs_no_sage():
    result = python(
        "import sys; sys.modules['sage'] = None; from sage_hadaloop.cli import main; main(['--help'])"
    )
    assert (result.returncode, "census" in result.stdout) == (0, True)


def test_missing_bliss_names_the_command():
    result = python(
        "import sys; sys.modules['sage.graphs.bliss'] = None\n"
        "from sage_hadaloop.cli import main; sys.exit(main(['table']))"
    )
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "pip install passagemath-bliss" in result.stderr


@pytest.mark.parametrize("name", ["Loops", "SignArray", "read_loops", "table_1", "theorems", "*"])
def test_any_name_imports_first_in_a_bare_python(name):
    result = python(f"from sage_hadaloop import {name}")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("format", ARRAY_FORMATS)
def test_construct(tmp_path, format):
    assert main(["construct", "6", "-d", "3", "-o", str(tmp_path / "out"), "--format", format]) == 0
    assert read_arrays(tmp_path / "out") == [arrays.hadamard(6, 3)]


def test_construct_prints_what_can_be_read(tmp_path, capsys):
    assert main(["construct", "68", "--cocyclic"]) == 0
    (tmp_path / "out").write_text(text := capsys.readouterr().out)
    assert "Paley" in text and read_arrays(tmp_path / "out")[0].is_hadamard()
    assert main(["construct", "6"]) == 2
    assert "multiple of 4" in capsys.readouterr().err
