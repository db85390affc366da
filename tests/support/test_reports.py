import csv
import pickle

from sage_hadaloop import (
    atlas,
)


def test_exports_name_every_loop():
    classes = atlas(20).classes(2)
    assert "and 1 more" in repr(classes) and "and 1 more" in repr(classes.properties())
    names = [[repr(loop) for loop in c.loops()] for c in classes]
    for table in (classes, classes.properties(), pickle.loads(pickle.dumps(classes.properties()))):
        _, *rows = csv.reader(table.to_csv().splitlines())
        assert [row[1].split("; ") for row in rows] == names
        assert "more" not in table.to_latex()
    assert [row["loops"] for row in classes.properties().rows()] == names
