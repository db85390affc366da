"""No reader drops a matrix in silence."""

import json
import re
from pathlib import Path

import numpy as np
import plain
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sage.all import hadamard_matrix, matrix
from sage.repl.display.formatter import SagePlainTextFormatter
from scipy.io import mmwrite, savemat
from scipy.sparse import coo_array, csc_array

from sage_hadaloop import SignArray, arrays, loops, read_arrays, read_loops, write_arrays

FOLDER = Path(__file__).parents[1] / "fixtures" / "written_elsewhere"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
MATRICES = [plain.scrambled(arrays.paley(7), seed) for seed in range(3)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    def from_text(text, **options):
        (path := tmp_path_factory.getbasetemp() / "text").write_text(text)
        return list(read_arrays(path, **options))

    return from_text


@pytest.mark.parametrize(("name", "expected"), EXPECTED.items())
def test_output_of_other_programs(name, expected):
    if isinstance(expected, dict):
        with pytest.raises(ValueError, match=expected["message"]):
            read_arrays(FOLDER / name)
    elif name.startswith("loop"):
        assert list(map(len, read_loops(FOLDER / name))) == expected
    else:
        assert read_arrays(FOLDER / name) == [SignArray(rows.split()) for rows in expected]


def as_sage_shows(items):
    return SagePlainTextFormatter()(items)


@pytest.mark.parametrize("orders", [(4, 4), (4, 4, 4, 4), (2, 8, 4), (12,) * 5, (8,) * 8, (4,)])
@pytest.mark.parametrize("kind", [list, tuple])
def test_sages_display_of_several_matrices(read, orders, kind):
    given = [plain.scrambled(SignArray(hadamard_matrix(n)), k) for k, n in enumerate(orders)]
    text = as_sage_shows(kind(map(matrix, given)))
    assert read(text) == read(f"sage: found\n{text}\nsage: len(found)\n2") == given


def rows_of(H, between=", "):
    return [between.join(map(str, row)) for row in H.list()]


def each(write):
    return lambda matrices: "\n".join(write(k, H) for k, H in enumerate(matrices))


OTHERS = {
    "side by side": lambda matrices: as_sage_shows([matrix(H) for H in matrices]),
    "session": each(lambda k, H: f"sage: found[{k}]\n{matrix(H)}"),
    "JSON lines": each(lambda k, H: json.dumps({"id": k, "matrix": H.list()})),
    "R": each(lambda k, H: f"H{k} <- rbind(c(" + "),\n c(".join(rows_of(H)) + "))"),
    "Maxima": each(lambda k, H: f"H{k}: matrix([" + "],\n [".join(rows_of(H)) + "])$"),
    "Julia": each(lambda k, H: f"H{k} = Int8[" + "; ".join(rows_of(H, " ")) + "]"),
    "Magma": each(lambda k, H: f"H{k} := M![" + ",\n".join(rows_of(H)) + "];"),
    "words": each(lambda k, H: " ".join(H.str().split())),
}
OURS = ["signs", "numbers", "binary", "csv", "hex", "gap", "python", "mathematica", "latex", "json"]
OURS += ["magma", "sage"]
DAMAGE = {
    "cut": lambda line, at: line[:at] + line[at + 1 :],
    "letter": lambda line, at: line[:at] + "x" + line[at + 1 :],
    "word": lambda line, at: f"{line[:at]} see {line[at:]}",
    "title": lambda line, at: "Matrix number two: " + line,
    "commas": lambda line, at: line.replace(" ", ",") if " " in line else ",".join(line),
    "end": lambda line, at: line[:at],  # it leaves a few entries at least
}


@pytest.mark.parametrize("format", [*OURS, *OTHERS])
@settings(max_examples=60)
@given(st.sampled_from(list(DAMAGE)), st.floats(0.1, 0.9), st.floats(0, 0.99), st.booleans())
def test_one_damaged_matrix_among_several(
    read, tmp_path_factory, format, damage, down, across, lazy
):
    """The damage is refused, or else all matrices are read, and at most one of them differs."""
    if format in OURS:
        write_arrays(MATRICES, path := tmp_path_factory.getbasetemp() / "whole", format)
    lines = (path.read_text() if format in OURS else OTHERS[format](MATRICES)).split("\n")
    assert read("\n".join(lines), lazy=lazy) == MATRICES
    k = int(down * len(lines))
    lines[k] = DAMAGE[damage](lines[k], max(int(across * len(lines[k])), min(len(lines[k]), 24)))
    try:
        found = read("\n".join(lines), lazy=lazy)
    except ValueError as error:
        assert re.search(r"line \d|item \d|JSON|under the key", str(error))
    else:
        assert len(found) == 3 and sum(other != H for H, other in zip(found, MATRICES)) <= 1


TYPED = "H = [[1, 1], [1, -1]]\n"


@pytest.mark.parametrize(
    "change",
    [
        "H = H.T",
        "H = -H",
        "H *= -1",
        "H[0] = H[1]",
        "H[0, 1] *= -1",
        "H(1, :) = -H(1, :);",
        "H := TransposedMat(H);",
        "H <- t(H)",
        "H.swap_rows(0, 1)",
        "np.random.shuffle(H)",
        "SwapRows(~H, 1, 2);",
        "for i in range(2): H[i][0] = 1",
    ],
)
def test_a_later_change_is_refused(read, change):
    for text in (TYPED + change, f"sage: {TYPED}sage: {change}"):
        with pytest.raises(ValueError, match="line 2: .* changes H"):
            read(text)


@pytest.mark.parametrize(
    "use", ["K = H.T", "H = np.array(H)", "H[0] == H[1]", "print(H)", "# H = -H"]
)
def test_a_later_use_is_not(read, use):
    assert read(TYPED + use) == [arrays.sylvester(2)]


@pytest.mark.parametrize(
    "text",
    [
        TYPED + "v = (1, -1, 1, 1)",
        "++\n+-\nThe next one is ++-+ +-++ -+++",
        "sage: H\n[1 1]\n[1 -1]\nsage: f([1, -1, 1, 1])",
        "\\begin{pmatrix} 1 & 1 \\\\ 1 & -1 \\end{pmatrix}\n1 & -1 & 1 & 1",
    ],
)
def test_unused_signs_are_refused(read, text):
    with pytest.raises(ValueError, match=f"line {text.count(chr(10)) + 1}: .*looks like data"):
        read(text)


def test_matrix_market(read, tmp_path):
    for H in (MATRICES[0], arrays.sylvester(8)):  # the second is written as symmetric
        for entries in (
            H.numpy(),
            H.numpy(float),
            coo_array(H.numpy()),
            coo_array((H.numpy() + 1) // 2),
        ):
            mmwrite(tmp_path / "a.mtx", entries)
            assert read_arrays(tmp_path / "a.mtx") == [H]
    text = (FOLDER / "matrix_market.mtx").read_text()
    for damaged in (
        text + "1\n",
        text[:-3],
        text.replace("-1", "-1x", 1),
        text.replace("4 4", "4 5"),
    ):
        with pytest.raises(ValueError, match="Matrix Market"):
            read(damaged)


SIGNS, HEXADECIMAL = "++\n+-\n", "f a c 9\n7 b d e\n"
TITLES = [
    "Generated on 2026-12-29 15:37:15",
    "Automorphism group has order 10321920 = 2^15*3^2*5*7",
    "J. Combin. Theory Ser. A 12 (1972), 306-318",
    "Матрица Адамара",
    "H_2 =",
]
REMARKS = [
    "Williamson matrices A, B, C, D",
    "Groups A4, D12, C6, C2",
    "Smith form: 1 2 2 2 2 2 6 6 6 6 6 12",
    "Row sums: 4 0 0 0 4 -4 0 0 0 4 0 0",
    "Rows in the order 3 1 2 5 4 8 7 6 9 10",
]
STRAYS = [
    "Next: 0xFF, 0xAA, 0xCC, 0x99, 0xF0, 0xA5, 0xC3, 0x96",
    "Next: fff a3a 91d c8e a47 d23 e91 f48 ba4 9d2 8e9 c74",
    "Next: 1111 1010 1100 1001",
    "Next: pppp pmpm ppmm pmmp",
    "Next: p p p p p m p m p p m m p m m p",
    "Next: ■■■■ ■□■□ ■■□□ ■□□■",
    "Next: 1 2 3 2 3 1 3 1 2",
    "Next: 0123103223013210",
]


@pytest.mark.parametrize("line", TITLES + REMARKS)
def test_words_and_remarks_are_passed_over(read, line):
    assert read(f"{line}\n{SIGNS}{line}\n") == read(f"{line}\n{TYPED}") == read(SIGNS)
    if line in TITLES:
        assert read(f"{line}\n{HEXADECIMAL}") == read(HEXADECIMAL)


@pytest.mark.parametrize("line", STRAYS)
@pytest.mark.parametrize("lazy", [False, True])
def test_no_other_line_is(read, line, lazy):
    latex = "\\begin{pmatrix} 1 & 1 \\\\\n1 & -1 \\end{pmatrix}\n"
    for start in (SIGNS, HEXADECIMAL, TYPED + "\n", latex, f"sage: {TYPED}sage: K\n"):
        with pytest.raises(ValueError, match="line 3"):
            read(f"{start}{line}\n", lazy=lazy)


def test_a_table_in_a_title_is_not_dropped(saved):
    for start in ("1 2\n2 1\n", "0123103223013210\n\n"):
        with pytest.raises(ValueError, match="line 3"):
            read_loops(saved(f"{start}The next loop of the list is e a b a b e b e a\n"))


@given(plain.random_loops, st.integers(0, 1), st.integers(0, 99), st.booleans())
def test_a_cayley_table_is_no_list_in_hexadecimal(read, loop, first, typo, lazy):
    n, table = len(loop), np.array(loop.table()) + first
    if typo % 2:
        table.flat[typo % n**2] = first + typo % n
    assume(n > 2)
    with pytest.raises(ValueError):
        read("\n".join(" ".join(map(str, row)) for row in table), lazy=lazy)


def test_hexadecimal_that_is_a_latin_square(read, tmp_path):
    text = "0 3 5 6\n3 0 6 5\n5 6 0 3\n6 5 3 0\n"
    with pytest.raises(ValueError, match="Cayley"):
        read(text)
    write_arrays(found := read(text, format="hex"), tmp_path / "a.hex")
    assert read_arrays(tmp_path / "a.hex") == found and len(found) == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("array integer skew-symmetric\n2 2\n1\n1", "asks for 1 entries"),
        ("coordinate integer general\n2 2 4\n1 1\n1 2\n2 1\n2 2", "line 3"),
        ("coordinate integer general\n2 2 4\n1 1 1\n1 2 1\n2 1 1\n2 1 -1", "twice"),
        ("coordinate pattern general\n2 2 3\n1 1\n1 2", "asks for 3 entries"),
    ],
)
def test_matrix_market_is_held_to_its_header(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(f"%%MatrixMarket matrix {text}\n")


@pytest.mark.parametrize("axis", [0, -1])
@pytest.mark.parametrize("count", [3, 8])
def test_stacks_of_matlab(tmp_path, axis, count):
    given = [plain.scrambled(arrays.paley(7), seed) for seed in range(count)]
    savemat(path := tmp_path / "a.mat", {"H": np.stack([H.numpy() for H in given], axis)})
    assert read_arrays(path, dimension=2) == given
    tables = [loops.random(8, seed=seed).table() for seed in range(count)]
    savemat(path, {"T": np.stack(tables, axis) + 1.0})
    assert np.array_equal([L.table() for L in read_loops(path)], tables)


def test_a_sparse_logical_of_matlab(tmp_path):
    savemat(tmp_path / "a.mat", {"H": csc_array(MATRICES[0].numpy() > 0)})
    assert read_arrays(tmp_path / "a.mat") == MATRICES[:1]


@pytest.mark.parametrize(("mark", "line"), [("//", 1), ("#", 1), ("//", 2)])
def test_a_comment_in_json_is_named(tmp_path, mark, line):
    write_arrays(arrays.paley(3), path := tmp_path / "a.json")
    lines = path.read_text().splitlines()
    lines.insert(line - 1, f"{mark} from my thesis")
    path.write_text("\n".join(lines))
    with pytest.raises(ValueError, match=f"line {line}: .*JSON: it allows no comments"):
        read_arrays(path)
