"""Sessions, constructors, block matrices and foreign JSON around one known matrix or table."""

import json

import pytest
from samples import NUMBERS, ROWS, Z3, H, tables

from sage_hadaloop import arrays, loops, read_arrays, read_loops

NESTED = str(H.list())
FLAT = ", ".join(str(x) for row in H.list() for x in row)
BY_COLUMNS = ", ".join(str(x) for row in H.T.list() for x in row)
PRINTED = str(H.matrix())
TWO = r"\begin{pmatrix} 1 & 1 \\ 1 & -1 \end{pmatrix}"
BARE = r"\begin{array}{rr} 1 & 1 \\ 1 & -1 \end{array}"


@pytest.mark.parametrize(
    "text",
    [
        f"sage: 2 + 2\n4\nsage: H\n{PRINTED}\nsage: H * H.T\n{H.matrix() * H.matrix().T}\nsage: H[0]\n(1, 1, 1, 1)",
        f"sage: H = matrix({NESTED})\nsage: H\n{PRINTED}\nsage: H.elementary_divisors()\n[1, 2, 2, 4]",
        "sage: H = matrix(" + NESTED.replace("], ", "],\n....: ") + "); H.det()\n16\n",
        f"gap> H := {NESTED};\n{NESTED}\ngap> DeterminantMat(H);\n16\ngap> Size(H);\n4\ngap> quit;",
        f"gap> Display(H);\n{NESTED}\ngap> H * TransposedMat(H);\n[[4,0,0,0],[0,4,0,0],[0,0,4,0],[0,0,0,4]]",
        f"Magma V2.28\n> D := HadamardDatabase();\n> H := Matrix(D, 4, 1);\n> H;\n{PRINTED}\n> IsHadamard(H);\ntrue\n> #D;\n-1\n",
        f"> H := MatrixAlgebra(Integers(), 4) ! [{FLAT}];\n> Determinant(H);\n16",
        f"In [1]: H\nOut[1]:\narray({NESTED})\n\nIn [2]: H.shape\nOut[2]: (4, 4)\n",
        f"H := Matrix(Integers(), 4, 4, [{FLAT}]);",
        f"MatrixSpace(ZZ, 4)([{FLAT}])",
        f"H = np.array([{FLAT}]).reshape(4, 4)",
        f"H <- matrix(c({FLAT}), nrow = 4, byrow = TRUE)",
        f"H <- matrix(c({BY_COLUMNS}), 4, 4)",
        f"torch.tensor({NESTED}, dtype=torch.int8, device='cpu')",
        f"H = sympy.ImmutableMatrix({NESTED})",
        f"H = pd.DataFrame(np.asarray({NESTED}, np.int8))",
        f"int[][] H = new int[][] {NESTED.replace('[', '{').replace(']', '}')};",
        f"rows = {ROWS.split()}",
        '{"++++", "-++-", "--++", "-+-+"}',
        " ".join(ROWS.split()),
        ", ".join(ROWS.split()),
        json.dumps({"order": 4, "tags": ["a", "b"], "result": {"matrix": H.list()}}, indent=1),
        json.dumps([{"rows": ROWS.split(), "generators": [[2, 3, 4], [4, 3, 2]]}]),
        f'{{"shape": [4, 4], "data": [{FLAT}]}}',
        f"Search of order 4\nResult of order 4\n{NUMBERS}",
        r"\begin{pmatrix}"
        + NUMBERS.replace(" ", "&").replace("\n", r"\\").replace("-1", r"\bar 1")
        + r"\end{pmatrix}",
    ],
)
def test_one_matrix(saved, text):  # noqa: F811
    assert read_arrays(saved(text)) == [H]


@pytest.mark.parametrize(
    ("opening", "block", "closing"),
    [
        (r"\begin{bmatrix}", TWO, r"\end{bmatrix}"),
        (r"\left(\begin{array}{c|c}", BARE, r"\end{array}\right)"),
        (r"\begin{array}{cc}", rf"\left[{BARE}\right]", r"\end{array}"),
    ],
)
def test_block_matrices(saved, opening, block, closing):  # noqa: F811
    text = rf"{opening} {block} & {block} \\ \hline {block} & -{block} {closing}"
    assert read_arrays(saved(text)) == [arrays.sylvester(4)]


def test_a_layout_is_no_block_matrix(saved):  # noqa: F811
    text = rf"\begin{{tabular}}{{cc}} ${TWO}$ & ${TWO}$ \\ ${TWO}$ & ${TWO}$ \end{{tabular}}"
    assert read_arrays(saved(text), dimension=2) == [arrays.sylvester(2)] * 4


def test_words_are_rows_or_parts_of_rows(saved):  # noqa: F811
    large = arrays.sylvester(16)
    cut = [" ".join(row[i : i + 4] for i in range(0, 16, 4)) for row in large.str().split()]
    assert read_arrays(saved("\n".join(cut))) == [large]
    assert read_arrays(saved((" ".join(ROWS.split()) + "\n") * 16), dimension=2) == [H] * 16


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rf"\begin{{pmatrix}} {TWO} & 1 \\ 1 & {TWO} \end{{pmatrix}}", "not equally tall"),
        (
            rf"\begin{{pmatrix}} {TWO} & 2{TWO} \\ {TWO} & {TWO} \end{{pmatrix}}",
            "other than a sign",
        ),
        (f"sage: H\n{PRINTED.replace('-1', '7', 1)}\nsage: H.det()\n16", "line 3: entry 1 is '7'"),
        (f"sage: H = -matrix({NESTED})", "before the list"),
        (f"TransposedMat({NESTED})", "before the list"),
        (f"matrix(ZZ, 4, [{FLAT}]).T", "after the list"),
        ("[[2, 2], [2, -2]]", "entry 1 is '2', not a sign; scale"),
        ('{"H": [[1, 1], [1, 3]]}', "key 'H'.*entry 2 is '3'"),
        ('{"order": 4}', "no list of rows"),
        ('["++++", "-++", "--++", "-+-+"]', "has 3 entries"),
    ],
)
def test_a_refusal_names_the_cause(saved, text, cause):  # noqa: F811
    with pytest.raises(ValueError, match=cause):
        read_arrays(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        f"Run 3\nLoop 3\n{Z3}",
        f"Loops of order 3\nAll of order 3\nFirst of order 3\n{Z3}",
        "gap> T := CayleyTable(L);\n[ [ 1, 2, 3 ], [ 2, 3, 1 ], [ 3, 1, 2 ] ]\ngap> Size(L);\n3\n",
        f"sage: L.cayley_table()\n{loops.Cyclic(3).cayley_table()}\nsage: L.order()\n3\nsage: L.list()\n[0, 1, 2]",
        "matrix(ZZ, 3, 3, [0, 1, 2, 1, 2, 0, 2, 0, 1])",
        '["eab", "abe", "bea"]',
        '{"name": "Z3", "table": [[0, 1, 2], [1, 2, 0], [2, 0, 1]]}',
        "% | e a b\ne | e a b\na | a b e\nb | b e a",
    ],
)
def test_one_table(saved, text):  # noqa: F811
    assert tables(read_loops(saved(text))) == tables([loops.Cyclic(3)])


def test_a_corner_and_accents_keep_the_symbols(saved):  # noqa: F811
    assert str(read_loops(saved("#,b,e,a\ne,b,e,a\na,e,a,b\nb,a,b,e"))[0].one()) == "e"
    text = (
        r"\begin{array}{cc} \overline 0 & \overline{1} \\ \overline{1} & \overline{0} \end{array}"
    )
    assert list(map(str, read_loops(saved(text))[0])) == [r"\overline{0}", r"\overline{1}"]
