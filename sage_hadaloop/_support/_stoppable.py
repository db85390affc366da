"""Runs a call that cannot be interrupted in a child process, which Ctrl-C or a deadline can end."""

import gc
import math
import multiprocessing
import os
import pickle
import signal
import threading
import warnings
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from multiprocessing.connection import wait
from typing import TypeVar

from loky import cpu_count

from ._deadline import clock_stopped, seconds_left
from ._progress import progress
from ._workers import follow_parent, forks, local_pool

Result = TypeVar("Result")


def _child(call: Callable[[], object], pipe: int, parent: int) -> None:
    try:
        gc.disable()  # a collection would copy the pages of all of Sage's objects, in every child
        follow_parent(parent)
        outcome: tuple[object, Exception | None]
        try:
            outcome = call(), None
        except Exception as error:
            outcome = None, error
        with open(pipe, "wb") as file:
            pickle.dump(outcome, file)
    finally:
        os._exit(0)


def _in_a_kept_worker(call: Callable[[], Result], description: str) -> Result:
    with local_pool(1, cpu_count()) as pool, progress(description):
        with clock_stopped():
            pool.submit(int).result()
        future = pool.submit(call)
        while not futures.wait([future], min(0.2, seconds_left())).done:
            pass
        return future.result()


def stoppable(call: Callable[[], Result], description: str) -> Result:
    """
    Return ``call()``. The call and its result must be plain data.

    A worker is stopped as a whole, so without a deadline it just calls.
    """
    is_worker = (
        multiprocessing.parent_process()
        or threading.current_thread() is not threading.main_thread()
    )
    if is_worker and (seconds_left() == math.inf or not forks()):
        return call()
    if not forks():
        return _in_a_kept_worker(call, description)
    parent = os.getpid()
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about threads; the child uses none
        child = os.fork()
    if not child:
        _child(call, writing, parent)
    content = b""
    try:
        os.close(writing)
        with open(reading, "rb") as file, progress(description):
            while not wait([reading], min(0.2, seconds_left())):  # so that Python sees Ctrl-C
                pass
            content = file.read()
    finally:
        # Where SIGCHLD is ignored, a child that has ended is gone at once.
        with suppress(ProcessLookupError, ChildProcessError):
            if not content:
                os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    if not content:
        raise MemoryError(f"the process for {description} died")
    result, error = pickle.loads(content)
    if error is not None:
        raise error
    return result
