"""Certificates, run in GAP."""

import shutil
import subprocess
import sys

import plain
import pytest
from sage.all import hadamard_matrix, libgap

from sage_hadaloop import (
    Loop,
    arrays,
    atlas,
    classify,
    hadamard_matrices,
    is_cocyclic,
    is_loop_cocyclic,
    lookup,
    loops,
    theorems,
    write_certificate,
)


@pytest.fixture
def checked(tmp_path):
    def checked(x):
        write_certificate(x, tmp_path / "c.g")
        libgap.Read(str(tmp_path / "c.g"))
        return libgap.eval("CheckCertificate()").sage()

    return checked


@pytest.fixture(scope="module")
def matrix_and_certificate():
    H = plain.scrambled(hadamard_matrices(28)[100])
    return H, is_loop_cocyclic(H, certificate=True)[1]


@pytest.mark.parametrize(
    ("make", "label"),
    [
        (lambda: atlas("groups-20-2-2"), "groups-20-2-2"),
        (lambda: atlas("moufang-12-3-0"), "moufang-12-3-0"),
        (lambda: classify(loops.Alvarez(), 2)[0], "groups-8-2-0"),
        (lambda: lookup(hadamard_matrices(28)[100], loops="loop-cocyclic"), ""),
        (lambda: list(loops.Alvarez().hadamard_cocycles())[-1], "groups-8-2-0"),
        (lambda: is_cocyclic(hadamard_matrix(12), certificate=True), "groups-12-2-0"),
        (lambda: loops.Cyclic(1).find_hadamard_cocycle(), "groups-1-2-0"),
        (theorems.loop_only_example, ""),
    ],
)
def test_each_kind_of_input(checked, make, label):
    assert checked(make()) is True and str(libgap.eval("Certificate.label")) == label


def test_the_matrix_is_the_given_one(checked, matrix_and_certificate):
    H, certificate = matrix_and_certificate
    assert checked(certificate) and libgap.eval("Certificate.matrix").sage() == H.list()


DAMAGES = [
    ("Certificate.table[2][3] := Certificate.table[2][4]", "Latin square"),
    ("Certificate.table{[1, 2]} := Certificate.table{[2, 1]}", "Latin square"),
    ("Certificate.psi[2][3] := 1 - Certificate.psi[2][3]", "psi(a, b) +"),
    ("Certificate.psi[2][3] := 2", "values 0 and 1"),
    ("Certificate.f := 0 * Certificate.f", "psi(a, b) +"),
    ("Certificate.isCocycle := true", "zero for a cocycle"),
    ("Certificate.matrix[2][3] := -Certificate.matrix[2][3]", "is Hadamard"),
    ("Certificate.matrix[2] := -Certificate.matrix[2]", "takes the matrix"),
    ("Certificate.rows[1] := Certificate.rows[2]", "permutations"),
    ("Certificate.columns{[1, 2]} := Certificate.columns{[2, 1]}", "takes the matrix"),
    ("Certificate.rowSigns[3] := -Certificate.rowSigns[3]", "takes the matrix"),
    ("Certificate.columnSigns[3] := 0", "permutations and signs"),
]


def in_bare_gap(script):
    gap = (
        shutil.which("gap", path=":".join(f"{folder}/sage_wheels/bin" for folder in sys.path))
        or "gap"
    )
    script = f'SetPrintFormattingStatus("*stdout*", false);\n{script}'
    return subprocess.run(
        [gap, "--bare", "-q"], input=script, capture_output=True, text=True
    ).stdout


def test_each_damage_is_named(matrix_and_certificate, tmp_path):
    write_certificate(matrix_and_certificate[1], path := tmp_path / "c.g")
    runs = [
        f'Read("{path}"); {damage};; CheckCertificate();' for damage, _ in [("0", ""), *DAMAGES]
    ]
    clean, *lines = in_bare_gap("\n".join(runs)).splitlines()[-1 - 2 * len(DAMAGES) :]
    assert clean == "true" and lines[1::2] == ["false"] * len(DAMAGES)
    assert all(claim in line for (_, claim), line in zip(DAMAGES, lines[::2]))


def test_a_name_stays_text(tmp_path):
    name = 'Álvarez"); QUIT_GAP(3); \\\n# ∎'
    psi = Loop(loops.Alvarez(), name=name).find_hadamard_cocycle()
    write_certificate(psi, path := tmp_path / "c.g")
    libgap.Read(str(path))
    assert bytes(libgap.eval("List(Certificate.name, IntChar)").sage()).decode() == name


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: arrays.paley(7), TypeError, "not SignArray"),
        (lambda: classify([arrays.paley(7)])[0], TypeError, "not ArrayClass"),
        (lambda: (False, None), ValueError, "no certificate"),
        (lambda: loops.Alvarez().cocycles().zero(), ValueError, "Hadamard 2-cochain"),
        (lambda: theorems.example_2()[1], ValueError, "loop-cocycle"),
    ],
)
def test_bad_input(make, error, cause, tmp_path):
    with pytest.raises(error, match=cause):
        write_certificate(make(), tmp_path / "c.g")
    assert not list(tmp_path.iterdir())
