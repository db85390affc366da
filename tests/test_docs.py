import re
from pathlib import Path

from sage_hadaloop import atlas
from sage_hadaloop.database._atlas import shipped_orders

ROOT = Path(__file__).parents[1]


def test_the_session_prints_what_it_shows():
    readme = (ROOT / "README.md").read_text()
    steps = re.findall(r"^sage: (.*)\n((?!sage: |```).*)?", readme, re.MULTILINE)
    names = {}
    for command, shown in steps:
        setup, _, last = command.rpartition("; ")
        exec(setup, names)
        if shown:
            assert repr(eval(last, names)) == shown
        else:
            exec(last, names)
    assert len(steps) >= 6


def test_the_table_of_results_is_the_atlas():
    page = (ROOT / "doc" / "results.rst").read_text()
    rows = [
        list(map(int, row))
        for row in re.findall(r"^   " + r"(\d+), " * 7 + r"[*a-z]", page, re.MULTILINE)
    ]
    assert [row[0] for row in rows] == shipped_orders("groups")[2:]
    for n, *shown in rows:
        counts = [row["hadamard_cocycles"] for row in atlas(n).rows()]
        assert shown[:4] == [
            len(counts),
            sum(map(bool, counts)),
            sum(counts),
            len(atlas(n).classes(2)),
        ]
        assert shown[5] == len(atlas(n).classes(3))
        assert n > 36 or shown[4] == len(atlas(n).classes(2, permute_axes=True))
