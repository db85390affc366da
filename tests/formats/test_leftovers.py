"""What a reader does not use is refused if it is square, and passed over if it is not."""

import json
from pathlib import Path

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import matrix
from scipy.io import savemat

from sage_hadaloop import arrays, loops, read_arrays, read_loops

FOLDER = Path(__file__).parents[1] / "fixtures" / "leftovers"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.parametrize(("name", "expected"), EXPECTED.items())
def test_files_that_lost_an_array_or_were_refused(name, expected):
    try:
        found = (read_loops if name.startswith("loop") else read_arrays)(FOLDER / name)
    except ValueError as error:
        assert expected["or_refusal"] in str(error).removeprefix(str(FOLDER / name))
    else:
        assert [x.order() for x in found] == expected["orders"]
        assert name.startswith("loop") or all(H.is_hadamard() for H in found)


def joined(rows, inner=" ", outer="\n", before="", after=""):
    lines = (before.format(i) + inner.join(map(str, row)) + after for i, row in enumerate(rows, 1))
    return outer.join(lines)


def markdown(rows):
    head = joined([["*", *range(len(rows))], ["---"] * (len(rows) + 1)], " | ", "\n", "| ", " |")
    return head + "\n" + joined(rows, " | ", "\n", "| r{} | ", " |")


LAYOUTS = [
    joined,
    markdown,
    lambda rows: joined(rows, ","),
    lambda rows: joined(rows, outer="\n\n"),
    lambda rows: joined(rows, before="row {}: "),
    lambda rows: joined(rows, before="Run #{}: "),
    lambda rows: joined(rows, before="[", after="]"),
    lambda rows: joined(rows, "</td><td>", before="<tr><td>", after="</td></tr>"),
    lambda rows: "Next: " + joined(rows, outer=" "),
    lambda rows: "Next: " + joined(rows, outer="; "),
    lambda rows: "T = [[" + joined(rows, ", ", "], [") + "]]",
    lambda rows: "Solution #2: [[" + joined(rows, ", ", "], [") + "]]",
    lambda rows: "\\begin{pmatrix}\n" + joined(rows, " & ", " \\\\\n") + "\n\\end{pmatrix}",
    lambda rows: "sage: K\n" + joined(rows, before="[", after="]"),
    lambda rows: "The automorphism group is large\n" + joined(rows),
]
WORDS = [
    lambda rows: joined(rows, ""),
    lambda rows: joined(rows, "", before="r{} "),
    lambda rows: joined(rows, "", " "),
    lambda rows: "Next: " + joined(rows, "", " "),
    lambda rows: "Next: " + joined(rows, "", ""),
]
REMARKS = [
    "",
    "Developed over C2 x C2 x C2 x C2 x C2 x C2 x C2 x C2",
    "Key: 1 = +, 0 = -",
    "Weight distribution: 1 0 0 0 14 0 0 0 1",
    "Weights: 1 0 0 0 0 0 0 0 30 0 0 0 0 0 0 0 1",
    "Smith form: 1 2 2 2 2 4 4 4 4 4 4 8 8 8 8 16",
    "Inverses: 0 3 2 1",
    "Diagonal: 1 -1 -1 1",
    "Golay pair: ++-+ +++-",
    "Divisors 1 2 4 8",
    "Orders 12 16 20 24 28 32 36 40",
    "Found in 2019 2020 2021 2022",
    "This one line has sixteen words in it, and none of them is any part thereof",
    "Loops of order four\nAll of order four\nFirst of order four\nLast of order four",
    "Generators\n(1,2)(3,4)\n(1,3)(2,4)\n(1,4)(2,3)\n(1,2)(4,3)",
    "2026-12-31",
    "$$\n2 + 2 = 0\n1 + 3 = 0\n$$",
]


def notations(H):
    signs = H.numpy() > 0
    spelled = lambda plus, minus: np.where(signs, plus, minus).tolist()  # noqa: E731
    pairs = [("1", "-1"), ("1", "0"), ("+", "-"), ("High", "Low"), ("0.5", "-0.5"), ("■", "□")]
    found = [layout(spelled(*pair)) for layout in LAYOUTS for pair in pairs]
    found += [layout(spelled(*pair)) for layout in WORDS for pair in ("+-", "10", "pm", "X.")]
    words = [f"{int(''.join(row), 2):0{len(row) // 4}x}" for row in spelled("1", "0")]
    return [*found, " ".join(words), "\n".join(words), "Next: 0x" + ", 0x".join(words)]


def table_notations(loop):
    table, names = loop.table(), np.array([f"g{i}" for i in range(len(loop))])
    letters = np.array(list("eabcdfgh"))[table].tolist()
    kinds = table.tolist(), (table + 1).tolist(), names[table].tolist(), letters
    return [f(rows) for f in LAYOUTS for rows in kinds] + [f(x) for f in WORDS for x in kinds[::3]]


MATRICES = [plain.scrambled(arrays.paley(q), q) for q in (3, 7, 11)]
TABLES = [loops.random(n, seed=n) for n in (4, 6, 8)]


@pytest.mark.parametrize(
    ("reader", "items", "write"),
    [(read_arrays, MATRICES, notations), (read_loops, TABLES, table_notations)],
)
@settings(max_examples=600)
@given(st.data())
def test_two_notations_give_both_arrays_or_a_refusal(tmp_path_factory, reader, items, write, data):
    chosen = [data.draw(st.sampled_from(items)) for _ in range(2)]
    parts = [data.draw(st.sampled_from(x)) for y in chosen for x in (REMARKS, write(y))]
    (path := tmp_path_factory.getbasetemp() / "joined").write_text("\n\n".join(parts))
    try:
        found = reader(path)
    except ValueError:
        return
    assert [x.order() for x in found] == [x.order() for x in chosen]


@pytest.mark.parametrize("remark", REMARKS)
def test_remarks_pass_in_every_notation(saved, remark):
    for H, loop in zip(MATRICES, TABLES):
        for text in (H.str(), joined(H.list()), f"H = {H.list()}", LAYOUTS[-3](H.list())):
            assert read_arrays(saved(f"{remark}\n\n{text}\n\n{remark}\n")) == [H]
        for text in (joined(loop.table()), str(loop.table().tolist())):
            (found,) = read_loops(saved(f"{remark}\n\n{text}\n\n{remark}\n"))
            assert (found.table() == loop.table()).all()


@pytest.mark.parametrize(
    "rest", ["1 -1 -1 1", "Also: + - - +", "\n+--+", "Then ++ +-", "K # [[1, 1], [1, -1]]"]
)
def test_one_more_row_and_a_small_table_are_refused(saved, rest):
    with pytest.raises(ValueError, match="line [23]"):
        read_arrays(saved(f"H = {MATRICES[0].list()}\n{rest}\n"))


def test_a_session_may_show_a_diagonal_matrix_but_no_other(saved):
    H = matrix(MATRICES[0])
    assert (
        len(read_arrays(saved(f"sage: H\n{H}\nsage: H.smith_form()[0]\n{H.smith_form()[0]}"))) == 1
    )
    with pytest.raises(ValueError, match="line 7"):
        read_arrays(saved(f"sage: H\n{H}\nsage: 3 * H\n{3 * H}"))


@pytest.mark.parametrize("symbols", [(0.5, -0.5), ("High", "Low")])
def test_squares_in_json(saved, symbols):
    rows = np.where(MATRICES[0].numpy() > 0, *symbols).tolist()
    records = [dict(zip("abcd", row)) for row in rows]
    for value in (rows, records, dict(zip("wxyz", rows)), dict(zip("wxyz", records))):
        with pytest.raises(ValueError, match="second"):
            read_arrays(saved(json.dumps({"first": MATRICES[0].list(), "second": value})))
    listed = [
        {"id": k, "order": 4, "rank": 3, "seed": k, "H": MATRICES[0].list()} for k in range(5)
    ]
    assert len(read_arrays(saved(json.dumps(listed)))) == 5


def test_four_sequences_in_json_get_advice(saved):
    four = [[1, 1, 1], [1, -1, -1], [1, -1, -1], [1, -1, -1]]
    for value in ({"k": four}, {"k": ["+++", "+--", "+--", "+--"]}, dict(zip("ABCD", four))):
        with pytest.raises(ValueError, match="goethals_seidel"):
            read_arrays(saved(json.dumps(value)))


def test_no_binary_file_hides_a_matrix(tmp_path):
    for other in (MATRICES[0].numpy().ravel(), MATRICES[0].str().split()):
        savemat(tmp_path / "a.mat", {"H": MATRICES[1].numpy(), "other": other})
        np.savez(tmp_path / "a.npz", H=MATRICES[1].numpy(), other=other)
        for name in ("a.mat", "a.npz"):
            with pytest.raises(ValueError, match="other.*looks like data"):
                read_arrays(tmp_path / name)


def test_a_stack_of_matlab_that_the_entries_do_not_decide(tmp_path):
    stack = np.stack([plain.scrambled(arrays.paley(7), k).numpy() for k in range(8)], -1)
    stack[0, 0, 3] *= -1
    savemat(tmp_path / "a.mat", {"H": stack})
    with pytest.raises(ValueError, match="first axis or the last"):
        read_arrays(tmp_path / "a.mat", dimension=2)
