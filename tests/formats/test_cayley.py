import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import DihedralGroup, libgap

from sage_hadaloop import Loop, loops, read_loops, write_loops
from sage_hadaloop.formats._table import LOOP_FORMATS

TABLE = [[0, 1, 2, 3, 4], [1, 0, 3, 4, 2], [2, 3, 4, 0, 1], [3, 4, 1, 2, 0], [4, 2, 0, 1, 3]]


def text(symbols="01234", separator=" ", corner=None, end="\n", order=range(5)):
    rows = [[symbols[TABLE[i][j]] for j in order] for i in order]
    if corner is not None:
        rows = [
            [corner, *(symbols[j] for j in order)],
            *([symbols[i], *r] for i, r in zip(order, rows)),
        ]
    return "".join(separator.join(row) + end for row in rows)


MACE4 = f"interpretation( 5, [number=1], [\n function(*(_,_), [\n{text(separator=',', end=',')[:-1]}])]).\n"
TEXTS = [
    text(),
    text("12345", "\t"),
    text("eabcd"),
    text([f"{i:.18e}" for i in range(5)]),
    "```\n" + text("\uff10\uff11\uff12\uff13\uff14") + "```\n",
    text(separator=""),
    text("abcde", ""),
    text(separator="", end="") + "\n",
    text(separator="", end=" ") + "\n",
    text(corner="*"),
    text("vwxyz", corner=" "),
    text("12345", ",", corner=""),
    text(["1", "a b", "x^2", "é", "-1"], ";", corner="*"),
    "* | e a b c d\n--+----------\n"
    + "".join(f"{row[0]} | {row}\n" for row in text("eabcd").splitlines()),
    f"Q := LoopByCayleyTable({(np.array(TABLE) + 1).tolist()});",
    str([["eabcd"[i] for i in row] for row in TABLE]),
    "\\[L\\equiv\\begin{array}{|c|c|c|c|c|}\\hline\n"
    + text("12345", " & ", end="\\\\ \\hline\n")
    + "\\end{array}.\\]",
    "\\begin{tabular}{c|ccccc}\n"
    + text(["$e$", "$a$", "$b$", "$c$", "$d$"], "&", "$\\cdot$", "\\\\\n")
    + "\\end{tabular}",
    MACE4,
]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "input").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_loops(tmp_path / "input", **options)

    return read


def tables(found):
    return [loop.table().tolist() for loop in found]


@pytest.mark.parametrize("source", TEXTS)
def test_formats_and_harmless_changes(read, source):
    for variant in [
        source,
        source.rstrip(),
        "\ufeff" + source,
        source.encode("utf-16"),
        source.replace("\n", "\r\n"),
        source.replace("\n", "\n\n"),
        "# 1 2 3\n" + source,
        "The table of a loop\n" + source + "\nFound by computer.\n",
        "Loop number 1 of 5\n" + source,
        "Loops\n" + source,
    ]:
        assert tables(read(variant)) == [TABLE]
    assert tables(read(f"{source}\n{source}")) == [TABLE] * 2


def test_a_header_says_what_each_row_is(read):
    (loop,) = read(text("eabcd", corner="*", order=[3, 1, 0, 4, 2]))
    names = "eabcd"
    assert all(
        loop(names[i]) * loop(names[j]) == loop(names[TABLE[i][j]]) for i, j in np.ndindex(5, 5)
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no Cayley table"),
        (text()[:-10], "line 4: .*4 rows of 5"),
        (text().replace("2 3 4 0 1", "2 3 4 0"), "line 3: the row has 4 entries"),
        (text().replace("2 3 4 0 1", "2 3 4 0 0"), "line 3: the row repeats the symbol 0"),
        (text().replace("2 3 4 0 1", "2 3 4 1 0"), "line 5: .*column 3"),
        (text() + "4 3 2 1 0\n", "line 6"),
        (text(corner="*").replace("\n3 3", "\n2 3"), "line 5: the label 2"),
        ("0 2 1\n2 1 0\n1 0 2\n", "line 1: .*no identity.*principal_isotope"),
        ("012120201\n01212020\n", "line 2"),
        (MACE4.replace("0,1,2,3,4,1", "0,1,2,3,1"), "24 values"),
        (MACE4[:-4], "cut short"),
        (
            '{"format": "sage-hadaloop loops", "version": 1, "loops": [{"table": [[0]], "symbols": [null]}]}',
            "a symbol",
        ),
        (MACE4.replace("])]).", "]), function(+(_,_), [0])])."), "operations \\*, \\+"),
        ("e é\né e\n".encode("cp1252"), "encoding="),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_damaged_and_ambiguous_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_options(read):
    assert read("0 2 1\n2 1 0\n1 0 2\n", isotope=True)[0].is_isomorphic(loops.Cyclic(3))
    assert read("e é\né e\n".encode("cp1252"), encoding="cp1252")[0][1].symbol() == "é"


@pytest.mark.parametrize("format", LOOP_FORMATS)
@given(st.lists(st.builds(loops.random, st.integers(1, 12), plain.seeds), min_size=1, max_size=3))
def test_round_trips(tmp_path, format, items):
    write_loops(items, tmp_path / "out", format)
    assert tables(read_loops(tmp_path / "out")) == tables(items)
    assert tables(read_loops(tmp_path / "out", format)) == tables(items)


@pytest.mark.parametrize("format", LOOP_FORMATS)
@given(st.lists(st.text("ab1 ,;\"'#%&$\\{}[=-\n", max_size=4), min_size=5, max_size=5, unique=True))
def test_any_symbols_and_names(tmp_path, format, symbols):
    loop = Loop([[symbols[i] for i in row] for row in TABLE], symbols, name="".join(symbols))
    write_loops([loop, loop], tmp_path / "out", format)
    assert tables(read_loops(tmp_path / "out")) == [TABLE] * 2
    assert format != "json" or read_loops(tmp_path / "out") == [loop, loop]


@pytest.mark.parametrize("format", LOOP_FORMATS)
@settings(max_examples=150)
@given(st.integers(0, 10**6), st.sampled_from([b"", b"?", b"\n", b"7", b"\xff", b"z", b"["]))
def test_damage_is_refused_or_harmless(read, tmp_path, format, position, replacement):
    items = [Loop(TABLE), loops.Cyclic(6)]
    write_loops(items, tmp_path / "out", format)
    content = (tmp_path / "out").read_bytes()
    position %= len(content)
    try:
        found = read(content[:position] + replacement + content[position + 1 :])
    except ValueError:
        return
    assert tables(found) == tables(items)


def test_gap_reads_the_export_and_names_stay_text(tmp_path):
    items = [Loop(TABLE, name='x"\ninjected := true;; #\\'), Loop(DihedralGroup(3))]
    write_loops(items, tmp_path / "out.g")
    libgap.Read(str(tmp_path / "out.g"))
    items[0].to_gap()
    assert tables(map(Loop, libgap.eval("List(tables, LoopByCayleyTable)"))) == tables(items)
    assert not libgap.eval("IsBound(injected)")


def test_shared_models(shared):
    folder = shared / "loops"
    assert [(L.order(), L.small_group_id()) for L in read_loops(folder / "mace4_g2.model")] == [
        (6, 1),
        (4, 2),
    ]
    for name in ("mace4_kenken6.out", "mace4_qg.iso3"):
        with pytest.raises(ValueError, match="no identity"):
            read_loops(folder / name)
    assert len(read_loops(folder / "mace4_kenken6.out", isotope=True)) == 1
    assert len(read_loops(folder / "mace4_qg.iso3", operation="/", isotope=True)) == 5


def test_no_damaged_tag_of_a_matlab_file_crashes(read, tmp_path):
    items = [Loop(TABLE), loops.Cyclic(6)]
    write_loops(items, tmp_path / "out.mat")
    content, refused = (tmp_path / "out.mat").read_bytes(), 0
    for position in range(128, 200):
        for byte in b"\x00\x05\x08\x0e?\xff":
            try:
                read(content[:position] + bytes([byte]) + content[position + 1 :])
            except ValueError:
                refused += 1
    assert refused > 200
