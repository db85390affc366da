"""No reader drops a matrix in silence."""

import json
import re
from pathlib import Path

import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import hadamard_matrix, matrix
from sage.repl.display.formatter import SagePlainTextFormatter

from sage_hadaloop import SignArray, arrays, read_arrays, read_loops, write_arrays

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
        "++\n+-\nThe next one is ++-+ +-++",
        '{"H": [[1, 1], [1, -1]],\n"K": [1, 1, 1, -1, 1]}',
        "sage: H\n[1 1]\n[1 -1]\nsage: f([1, -1, 1, 1])",
        "\\begin{pmatrix} 1 & 1 \\\\ 1 & -1 \\end{pmatrix}\n1 & -1 & 1 & 1",
    ],
)
def test_unused_signs_are_refused(read, text):
    with pytest.raises(ValueError, match=f"line {text.count(chr(10)) + 1}: .*looks like data"):
        read(text)


def test_matrix_market(read, tmp_path):
    from scipy.io import mmwrite
    from scipy.sparse import coo_array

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
