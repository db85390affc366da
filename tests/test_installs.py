"""Installs outside the checkout. To spare a second copy of Sage, the dependencies are borrowed."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SESSION = """from sage_hadaloop import *
print(len(atlas(2^5).classes(2)), len(classify(loops.SmallGroup(2^3, 5), 3)))"""


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def source(tmp_path):
    """A repository with the files that git would ship, and no build products."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    copy = tmp_path / "source"
    for name in run(
        "git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT
    ).splitlines():
        if (ROOT / name).exists():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-m",
        "Test",
        cwd=copy,
    )
    return copy


@pytest.mark.long
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_install(route, source, tmp_path, monkeypatch):
    target = f"git+{source.as_uri()}"
    if route == "wheel":
        (source / ".venv").symlink_to(sys.prefix)
        run("make", "--old-file=.venv/.installed", "wheel", cwd=source)
        (target,) = (source / "dist").glob("*-cp311-abi3-manylinux*.whl")
        assert target.stat().st_size < 30e6
        monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
        assert not any(map(shutil.which, ["cc", "c++", "gcc", "g++", "clang"]))
    environment = tmp_path / "environment"
    run(sys.executable, "-m", "venv", environment, cwd=tmp_path)
    python = environment / "bin" / "python"
    run(python, "-m", "pip", "install", "--no-deps", target, cwd=tmp_path)
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    shutil.rmtree(source)

    where = run(
        python, "-c", "import sage_hadaloop.search._kernel as k; print(k.__file__)", cwd=tmp_path
    )
    assert where.startswith(str(environment))
    assert "G8.11" in run(environment / "bin" / "hadaloop", "table", cwd=tmp_path)
    assert "100 classes" in run(environment / "bin" / "hadaloop", "atlas", "32", cwd=tmp_path)


def test_sage_prompt(tmp_path):
    assert run(Path(sys.executable).with_name("sage"), "-c", SESSION, cwd=tmp_path).split() == [
        "100",
        "4",
    ]
