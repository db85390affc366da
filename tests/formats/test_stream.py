import pytest

from sage_hadaloop import (
    arrays,
    atlas,
    hadamard_matrices,
    read_arrays,
    write_arrays,
)
from sage_hadaloop._support import _compression
from sage_hadaloop.formats import _text, _write


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(_text, "MAX_FILE_BYTES", 4000)
    monkeypatch.setattr(_compression, "_SMALL_FILE", 1000)
    monkeypatch.setattr(_write, "_WORTH_STREAMING", 1000)


@pytest.mark.parametrize("name", ["a.hex", "a.hex.gz", "a.hex.xz"])
def test_a_list_beyond_the_limit_is_streamed(tmp_path, small_limits, name):
    selection = atlas(32).select(rank_2=lambda rank: rank > 7)
    write_arrays(selection, tmp_path / name)
    assert list(read_arrays(tmp_path / name, lazy=True)) == [c.array() for c in selection]
    with pytest.raises(ValueError, match="limit"):
        read_arrays(tmp_path / name)
    with pytest.raises(ValueError, match='"hex" may have any length'):
        write_arrays(selection, tmp_path / "a.csv")


@pytest.mark.parametrize(
    "good", ["f a c 9", "++++ +-+- ++-- +--+", str(arrays.sylvester(4).list())]
)
@pytest.mark.parametrize("count", [3, 900])
def test_what_precedes_a_bad_line_is_delivered(tmp_path, small_limits, good, count):
    path = tmp_path / "list.txt"
    path.write_text("# a list\n" + f"{good}\n" * count + good[:-2] + "?\n" + good)
    found = read_arrays(path, lazy=True)
    assert [next(found) for _ in range(count)] == [arrays.sylvester(4)] * count
    with pytest.raises(ValueError, match=f"list.txt: line {count + 2}: "):
        next(found)


def test_a_file_that_was_cut_off(tmp_path, small_limits):
    write_arrays(hadamard_matrices(28), path := tmp_path / "a.hex.gz")
    path.write_bytes(path.read_bytes()[:-3000])
    found = []
    with pytest.raises(ValueError, match="damaged from here on"):
        found.extend(read_arrays(path, lazy=True))
    assert found == hadamard_matrices(28)[: len(found)] and len(found) > 100


@pytest.mark.parametrize("suffix", ["txt", "hex", "json", "npz", "tex", "py"])
def test_other_files_are_read_alike(tmp_path, suffix):
    given = [arrays.paley_cube(5), arrays.paley(7)]
    write_arrays(given, path := tmp_path / f"a.{suffix}")
    assert list(read_arrays(path, lazy=True)) == given
