"""Processes, in the settings that users have."""

import gc
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from sage_hadaloop import atlas, census
from sage_hadaloop._support import _files, _stoppable, _workers
from sage_hadaloop._support._parallel import Runner


def test_the_mode_of_macos():
    script = """
from sage.all import parallel
from sage_hadaloop import arrays, is_loop_cocyclic
from sage_hadaloop._support import _deadline, _stoppable

ask = lambda: is_loop_cocyclic(arrays.paley(43), seconds=30)
with _deadline.Deadline(0.5).enforced():  # less than Sage takes to start
    assert _stoppable.stoppable(int, "nothing") == 0
assert ask() is True
assert [answer for _, answer in parallel(ncpus=1)(lambda _: ask())([0])] == [True]
assert ask() is True
"""
    environment = {**os.environ, "HADALOOP_WORKERS": "spawn"}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True, timeout=300)


def test_with_sigchld_ignored():
    previous = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert _stoppable.stoppable(lambda: 7, "counting") == 7
        assert Runner(workers=2).run(abs, [-1, -2], [1, 1], "counting") == [1, 2]
    finally:
        signal.signal(signal.SIGCHLD, previous)


@pytest.mark.skipif(not _workers.forks(), reason="a kept worker is no copy of its parent")
def test_only_the_child_stops_collecting():
    assert _stoppable.stoppable(gc.isenabled, "asking") is False
    assert gc.isenabled()


def test_threads_leave_the_users_freeze():
    gc.freeze()
    try:
        with ThreadPoolExecutor(2) as threads:
            assert census(12, executor=threads) == atlas(12)
            threads.submit(gc.collect, 0).result()
        assert gc.get_freeze_count() > 10**4 and gc.isenabled()
    finally:
        gc.unfreeze()


def test_a_worker_that_dies_while_its_pool_closes(monkeypatch):
    def gone(pid, number):
        kill(pid, number)
        raise ProcessLookupError

    pool, kill = _workers.Pool(1, True), os.kill
    assert pool.submit(int).result() == 0
    monkeypatch.setattr(os, "kill", gone)
    pool.close(at_once=True)
    assert not pool.is_whole()


def test_a_folder_that_cannot_be_written(tmp_path, monkeypatch):
    def refuse(path, *arguments):
        raise PermissionError(13, "Permission denied", str(path))

    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(PermissionError, match=r"Permission denied: '.*/a\.txt'"):
        _files.write_atomically(tmp_path / "a.txt", "")
