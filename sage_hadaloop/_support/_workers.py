"""
Local worker processes: forked for each stage, or started once and then kept.

Forking needs no second start of Sage, but it is unsafe on macOS. There loky starts fresh
interpreters, which unlike Python's own "spawn" do not run the user's script again.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.process import BaseProcess
from typing import TypeVar

from ._arguments import one_of
from ._kernel import exit_without_parent

Result = TypeVar("Result")
_SECONDS_WORTH_FORKING, _SECONDS_WORTH_STARTING = 0.25, 5.0


def forks() -> bool:
    way = os.environ.get("HADALOOP_WORKERS") or ("fork" if sys.platform == "linux" else "spawn")
    one_of(way, "the variable HADALOOP_WORKERS", ("fork", "spawn"))
    return way == "fork"


def follow_parent(parent: int) -> None:
    """The parent answers Ctrl-C by killing its workers. If it is killed itself, they follow."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_without_parent, args=(parent,), daemon=True).start()


def _start_worker(parent: int) -> None:
    follow_parent(parent)
    import_module(f"{__package__}._sage")
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Sage installs its own handler


class _Recording:
    """A context of ``multiprocessing`` that remembers the processes that it has made."""

    def __init__(self, forking: bool) -> None:
        source = multiprocessing if forking else import_module("loky.backend")
        self._context = source.get_context("fork" if forking else "loky")
        self.processes: list[BaseProcess] = []

    def __getattr__(self, name: str) -> object:
        return getattr(self._context, name)

    def Process(self, **arguments: object) -> BaseProcess:
        self.processes.append(self._context.Process(**arguments))
        return self.processes[-1]


class Pool:
    def __init__(self, workers: int, forking: bool) -> None:
        self.workers, self._context = workers, _Recording(forking)
        self._executor = ProcessPoolExecutor(workers, self._context, _start_worker, (os.getpid(),))  # type: ignore[call-overload]

    def submit(self, function: Callable[..., Result], *arguments: object) -> Future[Result]:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            return self._executor.submit(function, *arguments)

    def is_whole(self) -> bool:
        return all(process.is_alive() for process in self._context.processes)

    def close(self, at_once: bool = False) -> None:
        for process in self._context.processes if at_once else ():
            with suppress(ProcessLookupError):  # the executor's own thread may have reaped it
                if process.pid is not None and process.is_alive():
                    os.kill(process.pid, signal.SIGKILL)
        self._executor.shutdown(cancel_futures=True)


_idle: list[Pool] = []  # that were not forked
_inherited: list[Pool] = []  # never freed, since that would signal the parent's workers


def _disown_pools() -> None:
    _inherited.extend(_idle)
    _idle.clear()


os.register_at_fork(after_in_child=_disown_pools)


def seconds_worth_a_pool() -> float:
    return _SECONDS_WORTH_FORKING if forks() or _idle else _SECONDS_WORTH_STARTING


@contextmanager
def local_pool(workers: int, most: int) -> Iterator[Pool]:
    """Yield a pool for some ``workers``. One that is kept may grow to ``most``, and never beyond."""
    forking, pool = forks(), None
    while _idle and pool is None:
        pool = _idle.pop()
        if forking or not workers <= pool.workers <= most or not pool.is_whole():
            pool = pool.close(at_once=True)  # type: ignore[func-returns-value]
    pool = pool or Pool(workers if forking else most, forking)
    try:
        yield pool
    except BaseException:
        pool.close(at_once=True)
        raise
    if forking:
        pool.close()
    else:
        _idle.append(pool)
