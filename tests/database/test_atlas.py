import numpy as np
import pytest
from plain import scrambled

from sage_hadaloop import (
    arrays,
    atlas,
    census,
    hadamard_matrices,
    lookup,
    loops,
    read_arrays,
)
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop.classification import _invariants
from sage_hadaloop.classification._finding import find
from sage_hadaloop.cli import main
from sage_hadaloop.database._shipped_sources import ShippedCubes


def test_the_groups_of_sylvesters_matrix():
    found = lookup(scrambled(arrays.sylvester(64)))
    assert [found] == atlas(64).select(name="Sylvester")
    assert (
        loops.SmallGroup(64, 267) in found.loops() and loops.SmallGroup(64, 1) not in found.loops()
    )


def test_a_hit_is_confirmed(monkeypatch):
    """With an invariant of no bits, every class is a candidate."""
    monkeypatch.setattr(_invariants, "_BITS", np.uint64(0))
    source = census(24).classes(2)._source
    hits = [find(source, H, Runner(workers=1)) for H in hadamard_matrices(24)]
    assert sorted(hit[0] for hit in hits if hit) == list(range(16))


def test_order_80_is_marked_and_96_refused():
    assert [row["id"] for row in census(8, without=[2, 5]).rows()] == [1, 3, 4]
    assert "PARTIAL" in repr(atlas(80)) and "SmallGroup(80, 49)" in repr(atlas(80)).split("\n")[0]
    assert not atlas(80).is_complete() and "PARTIAL" in repr(atlas(80).classes(2))
    with pytest.raises(ValueError, match="order 96 is out of reach"):
        census(96)


def test_published_classes_of_williamson_type():
    types = (loops.Cyclic(t).direct_product(loops.SmallGroup(4, 2)) for t in range(7, 22, 2))
    assert [len(atlas(len(G)).select(loop=G)) for G in types] == [3, 7, 2, 6, 7, 5, 11, 13]


def test_the_command_writes_an_atlas(tmp_path, capsys):
    assert main(["atlas", "24", "--output", str(path := tmp_path / "a.hex")]) == 0
    assert read_arrays(path) == [c.array() for c in atlas(24).classes(2)]


def test_the_command_refuses_the_cubes_of_order_64_at_once(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(ShippedCubes, "new_array", lambda *_: pytest.fail("a cube was formed"))
    assert main(["atlas", "64", "--dimension", "3", "--output", str(tmp_path / "cubes")]) == 2
    assert "limit" in capsys.readouterr().err and not list(tmp_path.iterdir())
