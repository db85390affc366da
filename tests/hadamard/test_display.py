import csv
import io

import numpy as np
import pytest
from matplotlib.image import imread
from sage.all import latex

from sage_hadaloop import Loop, arrays, atlas, classify, loops, table_1, theorems

HOSTILE = '=1+1 <script>&"\\input{x}%$_'


def test_names_stay_text(tmp_path):
    loop = Loop(loops.Cyclic(4), name=HOSTILE)
    classes = classify(loop)
    assert "<script>" not in classes._repr_html_()
    assert "<script>" not in Loop([[HOSTILE]])._repr_html_()
    assert "&lt;script&gt;&amp;" in classes._repr_html_()
    for text in (classes.to_latex(), latex(loop.cocycles()), latex(Loop([[HOSTILE]]))):
        assert r"\textbackslash{}input\{x\}\%\$\_" in text
    classes.to_csv(tmp_path / "out.csv")
    assert list(csv.reader(io.StringIO((tmp_path / "out.csv").read_text())))[1] == [
        "0",
        f"'{HOSTILE}",
        "4",
    ]


def test_long_tables_are_cut_only_on_screen():
    classes = atlas(16).classes(3)
    assert repr(classes).endswith("and 85 more rows; to_csv() has all")
    assert len(classes.to_csv().splitlines()) == 166
    assert classes.to_latex().count(r"\\") == 166


def test_a_table_for_a_paper(tmp_path):
    text = atlas(16).to_latex()
    assert r"$\dim Z^2$" in text and "_z2" not in text and "SmallGroup" not in text
    assert r"$C_{2}^{4}$~{[}16,~14{]} & 22 & 53760" in text
    assert r"$(C_{4} \times C_{2}) \mathbin{:} C_{2}$" in text and r"\mathrm{QD}_{16}" in text
    properties = atlas(16).classes(2).properties().to_latex(environment="longtable")
    assert " yes & " in properties and "True" not in properties and r"\endhead" in properties
    assert r"4 & $C_{2}^{2}$ & 5" in table_1().to_latex()


def test_titles_and_numbers_of_slices():
    figure = arrays.paley_cube(3).plot(title="Paley", numbering="paper").matplotlib()
    assert figure.get_suptitle() == "Paley"
    assert [axes.get_title() for axes in figure.axes] == [f"Slice {k}" for k in (1, 2, 3, 4)]
    layers = arrays.paley_cube(3).plot("layers", numbering="paper")
    assert [own.string for own in layers if hasattr(own, "string")] == list("1234")


def test_latex_of_everything():
    pair = theorems.example_2()
    loop = pair.loop()
    assert r"5 & 5 & 6 & 8 & 7" in latex(loop)
    assert "+ & - & - & +" in latex(pair[1])
    assert latex(loop.theta()).startswith(r"\Theta")
    for item in (
        loop,
        pair,
        pair[0],
        pair.array(3),
        pair.array(9),
        loop.cocycles(),
        loop.cohomology(),
    ):
        assert item._repr_latex_().startswith("$")
        assert item._repr_html_().startswith("<div>\\(")
        assert latex(item).count("{") == latex(item).count("}") > 0


def test_a_picture_shows_the_entries(tmp_path):
    matrix = arrays.paley(7)
    matrix.plot().save(str(tmp_path / "out.png"), frame=False)
    dark = imread(tmp_path / "out.png")[..., 0] < 0.5
    rows, columns = (np.flatnonzero(dark.any(axis=axis)) for axis in (1, 0))
    cell = (columns[-1] - columns[0]) / 8
    centres = (np.arange(8) + 0.5) * cell
    # Row 0 is all white, so the picture is measured from the bottom.
    sampled = dark[
        np.ix_((rows[-1] - centres[::-1]).astype(int), (columns[0] + centres).astype(int))
    ]
    assert np.array_equal(sampled, matrix.numpy() < 0)


def test_pictures_render(tmp_path):
    pair = theorems.example_2()
    pictures = [
        pair.array(3).plot(),
        pair.array(3).plot(style="layers"),
        loops.Cyclic(2).cocycles().an_element().array(4).plot(),
        pair.loop().plot(),
        Loop([["$", "_"], ["_", "$"]]).plot(),
        pair.loop().cochains(1).an_element().plot(),
    ]
    for picture in pictures:
        picture.save(str(tmp_path / "out.png"))
        assert imread(tmp_path / "out.png").std() > 0.05
    assert len(pair.array(3).plot3d().index_faces()) == 6 * (pair.array(3).numpy() < 0).sum()
    with pytest.raises(ValueError, match="512 slices"):
        pair.array(5).plot()
