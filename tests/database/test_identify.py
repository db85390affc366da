import json

from plain import scrambled

from sage_hadaloop import (
    SignArray,
    arrays,
    hadamard_matrices,
    write_arrays,
)
from sage_hadaloop.cli import main


def test_identify(tmp_path, capsys):
    broken = SignArray(["++++", "+-+-", "+-+-", "+--+"])
    given = [scrambled(arrays.paley(19)), broken, hadamard_matrices(28)[100], arrays.paley_cube(5)]
    write_arrays(given, path := tmp_path / "a.json")
    assert main(["identify", str(path), "--json"]) == 0
    paley, second, third, cube = json.loads(capsys.readouterr().out)["arrays"]
    assert (paley["atlas"]["class"], paley["automorphisms"]) == (2, 6840)
    assert (paley["groups"], paley["loop_cocyclic"]) == (["SmallGroup(20, 4)"], True)
    assert (second["hadamard"], second["fault"]["rows"]) == (False, [1, 2])
    assert (third["atlas"], third["groups"], third["loop_cocyclic"]) == (None, [], True)
    assert (cube["proper"], cube["atlas"], cube["undecided"]) == (False, None, [])
    assert main(["identify", str(path), "--seconds", "0"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert "rows 1 and 2" in lines[1] and "undecided" in lines[2]


def test_identify_stops_at_a_bad_line(tmp_path, capsys):
    (path := tmp_path / "a.hex").write_text("f a c 9\nf a c 9\nf a x 9\n")
    assert main(["identify", str(path), "--json"]) == 2
    out, error = capsys.readouterr()
    assert len(json.loads(out)["arrays"]) == 2 and "line 3" in error


def test_no_group_is_not_no_loop():
    from sage_hadaloop import theorems
    from sage_hadaloop.database._identify import described, identified

    text = described(identified(theorems.loop_only_example().signs(), None))
    assert "over no group, but perhaps over another loop" in text
