"""The package's threads must not free a user's PARI objects. Each case has a process of its own."""

import subprocess
import sys

import pytest

SCRIPT = """
import gc, threading, weakref
from concurrent.futures import ThreadPoolExecutor
from sage_hadaloop._support import _progress
from sage_hadaloop._support._parallel import Runner

class Cycle:
    pass

def collect(*_):
    gc.collect()
    collected.set()

collected = threading.Event()
gc.disable()
cycle = Cycle()
cycle.itself = cycle
weakref.finalize(cycle, lambda: print(threading.current_thread() is threading.main_thread()))
del cycle
{work}
assert collected.is_set() and not gc.callbacks and gc.get_freeze_count() < 1000  # Python 3.12 has some
gc.collect()
"""
BARE = "ThreadPoolExecutor(1).submit(collect).result()"
EXECUTOR = "Runner(ThreadPoolExecutor(1)).run(collect, [0], [1.0], 'work')"
BAR = """
_progress._DELAY, _progress._Line.show = 0, collect
with _progress.progress("work", shown=True):
    collected.wait()
"""


@pytest.mark.parametrize("work, on_main_thread", [(BARE, False), (EXECUTOR, True), (BAR, True)])
def test_where_old_garbage_is_freed(work, on_main_thread):
    command = [sys.executable, "-c", SCRIPT.format(work=work)]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.stdout == f"{on_main_thread}\n"
