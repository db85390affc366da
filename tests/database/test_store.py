"""Stores, interruptions and clusters, with real processes."""

import os
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing

import psutil
import pytest
from distributed import Client
from processes import is_gone, wait_until

from sage_hadaloop import atlas, census
from sage_hadaloop.database import _store
from sage_hadaloop.database._store import opened
from sage_hadaloop.search import _driver

COMMAND = [sys.executable, "-m", "sage_hadaloop.cli"]


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.fixture(scope="module")
def order_56():
    return atlas(56)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_resume_after_a_signal(tmp_path, stop, order_56):
    store = tmp_path / "census.db"
    command = [*COMMAND, "census", "56", "--store", store, "--workers", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        wait_until(lambda: store.exists() and b"coset:" in store.read_bytes())
        workers = psutil.Process(run.pid).children()
        run.send_signal(signal.SIGSTOP)
        with pytest.raises(ValueError, match="in use"):
            census(56, store)
        run.send_signal(stop)
        run.send_signal(signal.SIGCONT)
        output, errors = run.communicate(timeout=60)
    assert not output
    if stop == signal.SIGINT:
        assert (run.returncode, errors) == (130, b"hadaloop: interrupted\n")
    assert workers
    wait_until(lambda: all(map(is_gone, workers)))
    assert not execute(store, "SELECT key FROM units WHERE key LIKE 'census:%'")
    assert census(56, store) == order_56


def test_finished_units_are_not_repeated(tmp_path, monkeypatch):
    store = tmp_path / "it's; a store?.db"
    whole = census(20, store)
    execute(store, "DELETE FROM units WHERE key LIKE 'census:%'")
    execute(
        store, "DELETE FROM units WHERE key = (SELECT max(key) FROM units WHERE key LIKE 'coset:%')"
    )
    calls, search = [], _driver.search_together
    monkeypatch.setattr(_driver, "search_together", lambda own: calls.extend(own) or search(own))
    assert census(20, store, workers=1) == whole == census(20, store)
    assert len(calls) == 1
    assert census(8, store, loops="all") == census(8, loops="all")


def flip_a_digit(path):
    content = bytearray(path.read_bytes())
    content[content.index(b'"sizes":"') + 12] ^= 1
    path.write_bytes(content)


def foreign_database(path):
    path.unlink()
    execute(path, "CREATE TABLE units (x)")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_text("my notes"), "not a sage_hadaloop store"),
        (foreign_database, "not a sage_hadaloop store"),
        (lambda path: execute(path, "PRAGMA user_version = 3"), "newer version"),
        (lambda path: execute(path, "DROP TABLE units"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-100]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:8192]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(20480, b"\xff")), "damaged"),
        (flip_a_digit, "checksum"),
    ],
)
def test_bad_stores_are_left_alone(tmp_path, spoil, message):
    store = tmp_path / "census.db"
    census(12, store)
    spoil(store)
    before = store.read_bytes()
    with pytest.raises(ValueError, match=message):
        census(12, store)
    assert store.read_bytes() == before
    assert os.listdir(tmp_path) == ["census.db"]


def test_stores_that_cannot_be_opened(tmp_path):
    with opened(tmp_path / "a.db"), pytest.raises(ValueError, match="in use"):
        census(4, tmp_path / "a.db")
    with pytest.raises(ValueError, match="not a file"):
        census(4, tmp_path)
    with pytest.raises(ValueError, match="folder does not exist"):
        census(4, tmp_path / "missing" / "a.db")


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, each a process of its own."""
    dask, address = (
        [sys.executable, "-m", "dask"],
        ["--scheduler-file", tmp_path / "scheduler.json"],
    )
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [[*dask, "scheduler", "--port", "0", *local, *address]]
    commands += [[*dask, "worker", "--nthreads", "1", "--no-nanny", *local, *address]] * 2
    processes = [subprocess.Popen(c, cwd=tmp_path, stderr=subprocess.DEVNULL) for c in commands]
    try:
        with Client(scheduler_file=address[1], timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.long
def test_dask_survives_a_killed_worker(cluster, tmp_path, order_56):
    client, workers = cluster
    store, unfinished = tmp_path / "census.db", []

    def kill_midway():
        wait_until(lambda: store.exists() and any(client.processing().values()))
        workers[0].kill()
        unfinished.append(any(client.processing().values()))

    killer = threading.Thread(target=kill_midway)
    killer.start()
    result = census(56, store, executor=client)
    killer.join()
    assert unfinished == [True]
    assert result == order_56
    plugins = client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.worker_plugins))
    census(8, executor=client)
    assert (
        client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.worker_plugins))
        == plugins
    )
    command = [*COMMAND, "census", "8", "--loops", "all", "--scheduler", client.scheduler.address]
    assert "Alvarez loop" in subprocess.run(command, capture_output=True, text=True).stdout


def test_a_large_value_is_stored_in_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(_store, "_PIECE", 500)
    whole = census(24, tmp_path / "census.db")
    assert execute(tmp_path / "census.db", "SELECT max(length(result)) FROM units") == [(500,)]
    assert census(24, tmp_path / "census.db") == whole == atlas(24)
