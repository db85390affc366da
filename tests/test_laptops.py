"""Setting up with the wrong Python, and workers that are not forked."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).parents[1]
SPAWNING = {**os.environ, "HADALOOP_WORKERS": "spawn"}


@pytest.fixture
def clone(tmp_path):
    """A folder with a space in its name, and a path whose only Python is 3.9."""
    folder, programs = tmp_path / "my clone", tmp_path / "bin"
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    for name in ("Makefile", "pyproject.toml", "setup.py"):
        shutil.copy(ROOT / name, folder)
    programs.mkdir()
    for name in ("make", "sh", "ls"):
        (programs / name).symlink_to(shutil.which(name))
    (programs / "python3").write_text('#!/bin/sh\n[ "$1" = --version ] && echo "Python 3.9.6"\n')
    (programs / "python3").chmod(0o755)
    return folder


def make(clone, *arguments):
    environment = {"PATH": str(clone.parent / "bin")}
    return subprocess.run(
        ["make", *arguments], cwd=clone, env=environment, capture_output=True, text=True
    )


@pytest.mark.parametrize(("given", "cause"), [([], "No suitable"), (["PYTHON=python3"], "3.9.6")])
def test_an_old_python_is_refused_before_anything_is_made(clone, given, cause):
    result = make(clone, "demo", *given)
    assert (
        result.returncode and cause in result.stderr and "3.11, 3.12, 3.13 or 3.14" in result.stderr
    )
    assert not (clone / ".venv").exists()


@pytest.mark.parametrize(
    ("name", "cause"), [("pyvenv.cfg", "has no working Python"), ("thesis.tex", "is not empty")]
)
def test_a_folder_that_is_there_is_never_cleared(clone, name, cause):
    (clone / ".venv").mkdir()
    (clone / ".venv" / name).write_text("mine")
    (clone.parent / "bin" / "python3.12").symlink_to(os.path.realpath(sys.executable))
    result = make(clone, "environment")
    assert result.returncode and cause in result.stderr
    assert [path.read_text() for path in (clone / ".venv").iterdir()] == ["mine"]


def test_an_environment_gets_pip_and_must_be_of_the_named_python(clone):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", clone / ".venv"], check=True)
    assert make(clone, "environment").returncode == 0
    assert subprocess.run([clone / ".venv/bin/python", "-c", "import pip"]).returncode == 0
    (other := clone.parent / "bin" / "other").write_text("#!/bin/sh\necho /elsewhere\n")
    other.chmod(0o755)
    assert "another Python than PYTHON=other" in make(clone, "environment", "PYTHON=other").stderr


def test_a_suitable_python_is_found(clone):
    (clone.parent / "bin" / "python3.12").symlink_to(os.path.realpath(sys.executable))
    assert make(clone, "environment").returncode == 0
    assert subprocess.run([clone / ".venv/bin/python", "-c", "import tomllib"]).returncode == 0
    commands = make(clone, "--dry-run", "demo").stdout
    assert (
        "--editable ." in commands and "dev" not in commands and str(clone.parent) not in commands
    )


WITHOUT_FORK = """
import os
from sage_hadaloop import arrays, atlas, census
from sage_hadaloop._support import _workers
def refuse(): raise AssertionError("forked")
os.fork, _workers._SECONDS_WORTH_STARTING, _workers._SECONDS_WORTH_FORKING = refuse, 0, 0
print("started")
assert census(24, workers=2) == atlas(24) and census(28, workers=2) == atlas(28)
assert arrays.paley(71).automorphism_group().order() == 357840
(pool,) = _workers._idle
print(len(pool._context.processes), "workers")
"""


def test_a_script_without_a_guard_starts_each_worker_once(tmp_path):
    (script := tmp_path / "script.py").write_text(WITHOUT_FORK)
    result = subprocess.run([sys.executable, script], env=SPAWNING, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("started\n2 workers\n", "")


@pytest.mark.long
def test_a_notebook(monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("HADALOOP_WORKERS", "spawn")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(WITHOUT_FORK)])
    nbclient.NotebookClient(notebook, kernel_name="sagemath", timeout=300).execute()
    assert "2 workers" in "".join(output.get("text", "") for output in notebook.cells[0].outputs)


def workers_of(process):
    return [
        own for own in process.children(recursive=True) if "popen_loky" in " ".join(own.cmdline())
    ]


@pytest.mark.parametrize(
    ("call", "stop"),
    [
        pytest.param(
            "classify(loops.SmallGroup(60, 5), workers=2)", signal.SIGINT, marks=pytest.mark.long
        ),
        pytest.param(
            "classify(loops.SmallGroup(60, 5), workers=2)", signal.SIGKILL, marks=pytest.mark.long
        ),
        pytest.param(
            "H.automorphism_group(algorithm='paper')", signal.SIGINT, marks=pytest.mark.long
        ),
        ("H.automorphism_group(algorithm='paper')", signal.SIGKILL),
    ],
)
def test_no_worker_is_left_behind(call, stop):
    code = f"""from sage_hadaloop import *
H = arrays.hadamard(188)
{call}"""
    parent = psutil.Popen(
        [sys.executable, "-c", code], env=SPAWNING, stderr=subprocess.PIPE, start_new_session=True
    )
    try:
        # Five seconds of work take a worker past the start of Sage, and into the search or bliss.
        while not any(own.cpu_times().user > 5 for own in workers_of(parent)):
            assert parent.poll() is None
            time.sleep(0.2)
        workers = workers_of(parent)
        parent.send_signal(stop)
        error = parent.communicate(timeout=60)[1]
        alive = psutil.wait_procs(workers, timeout=3)[1]
        assert not [own for own in alive if own.status() != psutil.STATUS_ZOMBIE]
        assert stop == signal.SIGKILL or b"KeyboardInterrupt" in error
    finally:
        for own in [*workers_of(parent), parent] if parent.poll() is None else ():
            own.kill()
