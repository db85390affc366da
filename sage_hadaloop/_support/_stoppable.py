"""Runs a call that cannot be interrupted in a child process, which Ctrl-C or a deadline can end."""

import ctypes
import math
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import TypeVar

from ._deadline import seconds_left
from ._progress import progress

Result = TypeVar("Result")
_PR_SET_PDEATHSIG = 1


def _child(call: Callable[[], object], pipe: int) -> None:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if sys.platform == "linux":  # end with the parent, even if that is killed
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        outcome: tuple[object, Exception | None]
        try:
            outcome = call(), None
        except Exception as error:
            outcome = None, error
        with open(pipe, "wb") as file:
            pickle.dump(outcome, file)
    finally:
        os._exit(0)


def stoppable(call: Callable[[], Result], description: str) -> Result:
    """
    Return ``call()``, which must be plain data.

    A worker is stopped as a whole, so without a deadline it just calls.
    """
    is_worker = (
        multiprocessing.parent_process()
        or threading.current_thread() is not threading.main_thread()
    )
    if seconds_left() == math.inf and is_worker:
        return call()
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about threads; the child uses none
        child = os.fork()
    if not child:
        _child(call, writing)
    try:
        os.close(writing)
        with open(reading, "rb") as file, progress(description):
            while not wait([reading], min(0.2, seconds_left())):  # so that Python sees Ctrl-C
                pass
            content = file.read()
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    if not content:
        raise MemoryError(f"the process for {description} died")
    result, error = pickle.loads(content)
    if error is not None:
        raise error
    return result
