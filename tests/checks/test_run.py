import re

import gate
import journal
import pytest
import run
from gate import HERE, Compared, Mismatch


@pytest.fixture
def checked(tmp_path):
    return lambda *words: run.main(["--journal", str(tmp_path / "journal"), *words])


def test_the_gate(monkeypatch, checked, capsys):
    calls = []

    def check(order):
        calls.append(order)
        if order == 12:
            raise Mismatch("two routes")
        return Compared(order - 4, "some")

    monkeypatch.setattr(run, "PARTS", {"toy": (check, [4, 8, 12])})
    assert [checked(part) for part in ("toy:4", "toy:8", "toy:12", "toy")] == [1, 0, 1, 1]
    assert calls == [4, 8, 12, 4, 12]  # only what has passed is skipped
    assert "compared nothing" in capsys.readouterr().out
    assert checked("--again", "toy:8") == 0 and calls[5:] == [8]
    with pytest.raises(SystemExit, match="no check"):
        checked("toy:16")


def test_a_check_that_breaks_down_fails_alone(monkeypatch, checked, capsys):
    monkeypatch.setattr(run, "PARTS", {"toy": (lambda n: Compared(8 // n, "some"), [0, 4])})
    assert checked() == 1
    assert capsys.readouterr().out.endswith("1 passed, 1 failed\n")


def test_a_check_resumes_at_its_step(monkeypatch, checked, capsys):
    calls = []

    def square(k):
        calls.append(k)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return k * k

    def check(order):
        total = sum(journal.in_steps(square, range(order), "squares"))
        return Compared(total, f"a sum of {total}")

    monkeypatch.setattr(run, "PARTS", {"toy": (check, [4])})
    with pytest.raises(KeyboardInterrupt):
        checked()
    assert checked() == 0 and calls == [0, 1, 2, 2, 3]
    assert "a sum of 14" in capsys.readouterr().out


def test_what_another_run_holds_comes_last(monkeypatch, checked, tmp_path):
    calls, lock = [], tmp_path / "journal" / journal.state() / "toy-4" / "lock"
    lock.parent.mkdir(parents=True)

    def check(order):
        calls.append(order)
        other.close()
        return Compared(1, "some")

    monkeypatch.setattr(run, "PARTS", {"toy": (check, [4, 8])})
    with lock.open("w") as other:
        journal.fcntl.flock(other, journal.fcntl.LOCK_EX)
        assert checked() == 0 and calls == [8, 4]


@pytest.fixture
def manual(monkeypatch, tmp_path):
    """A copy of results.rst, which the checks read in place of the real one."""
    (page := tmp_path / "doc" / "results.rst").parent.mkdir()
    page.write_text((HERE.parent / "doc" / "results.rst").read_text())
    for module in (gate, journal):
        monkeypatch.setattr(module, "HERE", tmp_path / "checks")
    return page


@pytest.mark.parametrize(
    ("part", "right", "wrong"),
    [
        ("tables:20", "20, 5, 2, 3, 4640,", "20, 5, 2, 3, 4641,"),
        ("transposes:24", "94464, 16, 10,", "94464, 16, 11,"),
        ("bol:8", "6 carry 96", "6 carry 960"),
        ("bol:8", "in 3 classes of cubes", "in 13 classes of cubes"),
        ("one-cocycle:116", "116, 5, 2, 3, 0", "116, 5, 3, 2, 0"),
    ],
)
def test_a_wrong_figure_in_the_manual(manual, checked, capsys, part, right, wrong):
    assert right in manual.read_text()
    manual.write_text(manual.read_text().replace(right, wrong))
    assert checked(part) == 1
    printed = capsys.readouterr()
    assert "FAILED" in printed.out and "Traceback" not in printed.err


def test_a_check_that_writes_fails(monkeypatch, manual, checked, capsys):
    monkeypatch.setattr(
        run, "PARTS", {"toy": (lambda _: Compared(manual.write_text("x"), ""), [4])}
    )
    assert checked() == 1
    assert "changed during the run" in capsys.readouterr().out


def test_the_manual_names_every_part():
    named = re.findall(r"``([\w-]+)(?::\d+)?``", (HERE.parent / "doc" / "checks.rst").read_text())
    assert set(named) == set(run.PARTS)


@pytest.mark.parametrize(
    "part",
    [
        "moufang:12",
        "moufang-classes:12",
        "libraries:8",
        "cubes:4",
        "planes:12",
        "bol:8",
        "3-cocycles:6",
        "difference-sets:16",
    ],
)
def test_the_quick_parts(checked, part):
    assert checked(part) == 0
