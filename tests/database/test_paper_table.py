import pickle
import shutil
import subprocess

import pytest
import sage.all

from sage_hadaloop import Loop, NotCovered, atlas, classify, lookup, loops, table, table_1
from sage_hadaloop.cli import main


def test_it_agrees_with_the_papers_table():
    rows = table([4, 8], [*loops.groups(4), *loops.groups(8), loops.Alvarez()]).rows()
    keys = ["order", "dim_z2", "hadamard_cocycles", "classes_2d", "classes_3d"]
    for row, expected in zip(rows, table_1().rows(), strict=True):
        assert [row[key] for key in keys] == [expected[key] for key in keys]
        names = expected["global_classes"]
        assert row["global_classes"] == "–".join(dict.fromkeys(names[:1] + names[-1:]))
    assert [row["loop"] for row in rows[:7]] == [row["loop"] for row in table_1().rows()[:7]]


def test_representatives_read_back():
    result = table(12, [sage.all.DihedralGroup(6)], representatives=True)
    (row,) = result.representatives().rows()
    psi = Loop(sage.all.DihedralGroup(6)).cocycle(row["cocycle"])
    assert lookup(psi.array(3)).label() == row["label"] == atlas(row["name"]).label()
    assert row["cocycle"] in result.to_csv() and row["cocycle"] in repr(result)
    assert pickle.loads(pickle.dumps(result)).to_latex() == result.to_latex()


def test_other_loops_and_dimensions():
    assert [row["classes_4d"] for row in table(order=8, loops="all", dimension=4).rows()] == [
        3,
        3,
        4,
        1,
        1,
    ]
    assert table(12, "moufang").rows()[0]["global_classes"] == "M12.1"
    assert [row["hadamard_cocycles"] for row in table(6).rows()] == [0, 0]
    with pytest.raises(NotCovered):
        table(96)
    with pytest.raises(ValueError, match="not among"):
        table(8, [loops.Cyclic(4)])


def test_sages_table_is_not_hidden():
    assert table([[1, 2], [3, 4]], frame=True) == sage.all.table([[1, 2], [3, 4]], frame=True)
    assert table(columns=[[1], [2]]) == sage.all.table(columns=[[1], [2]])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_its_latex_compiles_without_a_package(tmp_path):
    text = table([12, 16], representatives=True).to_latex()
    assert "$G_{16.165}$" in text and text.count(r"\begin{tabular}") > 4
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{text}\end{{document}}"
    )
    assert main(["table", "32", "--latex", str(tmp_path / "b.tex")]) == 0
    for name in "ab":
        subprocess.run(
            ["pdflatex", "-halt-on-error", name], cwd=tmp_path, check=True, capture_output=True
        )
        assert r"Overfull \vbox" not in (tmp_path / f"{name}.log").read_text()


def test_loops_that_no_atlas_has():
    loop = loops.Hadamard(32, 3)
    result = table([32], loops=[loop, loops.SmallGroup(32, 3)], representatives=True)
    own, shipped = result.rows()
    assert (own["hadamard_cocycles"], own["classes_2d"], own["classes_3d"]) == (1024, 1, 4)
    assert own["global_classes"] == "T32.1–T32.4" and shipped["global_classes"].startswith("G32.")
    cubes = [loop.cocycle(text).array(3) for text in own["representatives"].values()]
    assert len(classify(cubes)) == 4 and all(cube.is_proper() for cube in cubes)
    for text in (repr(result), result.to_csv(), result.to_latex(), result._repr_html_()):
        assert "only within this table" in text
    assert pickle.loads(pickle.dumps(result)) == result


def test_sets_of_loop_cocycles():
    double, bol = loops.Chein(sage.all.DihedralGroup(3)), loops.LeftBol(8, 2)
    sets = [L.hadamard_loop_cocycles() for L in (loops.Alvarez(), bol, double)]
    rows = table(loops=[*sets, double]).rows()
    assert [row["global_classes"] for row in rows] == ["G8.11", "T8.1–T8.6", "M12.1", ""]
    assert [row["hadamard_loop_cocycles"] for row in rows] == [*map(len, sets), None]
    assert [row["hadamard_cocycles"] for row in rows] == [None, None, None, 0]
    assert "only within" not in repr(table(loops=[sets[0], double]))


def test_a_class_has_one_name_in_a_table(monkeypatch):
    monkeypatch.setattr("sage_hadaloop.database._table_lines._in_an_atlas", lambda *_: None)
    monkeypatch.setattr("sage_hadaloop.database._labels._looked_up", lambda *_: None)
    rows = table(loops=[loops.Alvarez(), loops.Alvarez().hadamard_loop_cocycles()]).rows()
    assert [row["global_classes"] for row in rows] == ["T8.1", "T8.1"]


def test_each_representative_can_be_rebuilt_from_the_table_alone():
    from sage.all import DihedralGroup, libgap

    from sage_hadaloop import Loop

    libgap.LoadPackage("loops")
    for given in (libgap.RCCLoop(8, 7), DihedralGroup(10)):
        result = table(loops=[given], representatives=True)
        lines = repr(result).partition("products\n")[2].splitlines()[1:]
        loop = Loop([list(map(int, line.split()))[2:] for line in lines])
        assert (loop.table() + 1).tolist() == result.rows()[0]["cayley_table"]
        products = [row["cocycle"] for row in result.representatives().rows()]
        assert products and all(loop.cocycle(str(x)).is_hadamard() for x in products)
        assert "cayley_table" in result.to_csv() and "coboundary" in result.to_latex(document=True)
    assert "Cayley" not in repr(table(8, "all", representatives=True))


def test_an_argument_that_is_given_twice():
    for options in ({"order": 4}, {"dimensions": 2, "dimension": 3}):
        with pytest.raises(TypeError, match="twice"):
            table(8, **options)
