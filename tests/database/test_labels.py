import json
from pathlib import Path

import numpy as np
import plain
import pytest

from sage_hadaloop import (
    Census,
    NotCovered,
    SignArray,
    arrays,
    atlas,
    census,
    classify,
    hadamard_matrices,
    lookup,
    loops,
    table_1,
    write_arrays,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._shipped import read_json
from sage_hadaloop.cli import main
from sage_hadaloop.database._atlas import write_atlas_file

FIXED = json.loads((Path(__file__).parents[1] / "fixtures" / "labels.json").read_text())


@pytest.mark.parametrize("label", FIXED)
def test_labels_never_change(label):
    """The arrays are those of release 1.2.0. Never write this fixture again."""
    family, n, d, _ = label.split("-")
    bits = np.unpackbits(
        np.frombuffer(bytes.fromhex(FIXED[label]), np.uint8), count=int(n) ** int(d)
    )
    array = SignArray(1 - 2 * bits.astype(int).reshape((int(n),) * int(d)))
    assert atlas(label).array() == array and label in repr(atlas(label))
    assert lookup(plain.scrambled(array), family).label() == label


def test_a_class_of_any_classification():
    assert classify(loops.SmallGroup(32, 51), 2)[0].label() == "groups-32-2-25"
    moufang = classify(loops.Moufang(12, 1).hadamard_loop_cocycles(), 3)
    assert [moufang[0].label(), classify(loops.groups(12))[0].label()] == [
        "moufang-12-3-0",
        "groups-12-3-0",
    ]
    for c in [
        *classify([loops.Alvarez(), loops.SmallGroup(8, 5)]),
        *classify(hadamard_matrices(20)),
    ]:
        assert atlas(c.label()).array().is_equivalent(c.array())


def test_the_papers_names():
    for row in table_1().rows():
        for name in row["global_classes"]:
            assert atlas(name).loop().cocycles().dimension() == row["dim_z2"]
            assert atlas(name).number() + 1 == int(name.split(".")[1])
    assert (
        atlas("G8.11").loop() is loops.Alvarez()
        and atlas("$G_{16.165}$").label() == "groups-16-3-164"
    )


@pytest.mark.parametrize(
    ("label", "message"),
    [
        ("G8.13", "from G8.1 to G8.12"),
        ("G8.0", "no class 'G8.0'"),
        ("groups-20-2-3", "groups-20-2-0 to groups-20-2-2"),
        ("rings-8-2-0", "'groups', 'all', 'moufang'"),
        ("groups-96-2-0", "has the orders"),
        ("groups-8-1-0", "dimension"),
        ("8", "not a label"),
    ],
)
def test_bad_labels(label, message):
    with pytest.raises(ValueError, match=message):
        atlas(label)


def test_classes_without_a_label():
    for c in (
        classify(hadamard_matrices(28)[-1:])[0],
        classify([arrays.paley(103)])[0],
        atlas(16).classes(2, True)[0],
    ):
        with pytest.raises(NotCovered):
            c.label()


def test_exports_show_labels(tmp_path, capsys):
    classes = atlas(20).classes(2)
    write_arrays(classes, path := tmp_path / "a.hex")
    assert main(["identify", str(path)]) == 0
    for text in (
        path.read_text(),
        capsys.readouterr().out,
        repr(classes),
        classes.to_csv(),
        classes.to_latex(),
    ):
        assert "groups-20-2-2" in text


def test_a_completed_order_appends_its_classes(tmp_path):
    def written(result):
        path = write_atlas_file(result, tmp_path, Runner(workers=1))
        return Census._from_data(read_json(path, 4))

    earlier, whole = written(census(16, without=[2, 7])), written(census(16))
    assert whole.is_complete() and [len(whole.classes(d)) for d in (2, 3)] == [5, 165]
    for d in (2, 3):
        assert all(a.cocycle() == b.cocycle() for a, b in zip(earlier.classes(d), whole.classes(d)))
    with pytest.raises(ValueError, match="change the labels"):
        written(census(16, without=[3]))
