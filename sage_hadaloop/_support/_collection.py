"""
Keeps Python's garbage collector on the main thread while other threads work for the package.

The collector runs on whichever thread allocates. If it frees a PARI object there, such as a user's
old number field, PARI's heap is damaged and Sage crashes later (sagemath/cypari2, issue 107).
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from ._kernel import empty_collections_elsewhere, user_has_frozen


@contextmanager
def collecting_on_main_thread() -> Iterator[None]:
    # Otherwise the main thread may be idle, and nothing would be collected.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # The callback would have to thaw what the user has frozen, so collections wait instead.
    if gc.isenabled() and user_has_frozen():
        gc.disable()
        try:
            yield
        finally:
            gc.enable()
        return
    callback = partial(empty_collections_elsewhere, threading.get_ident())
    gc.callbacks.append(callback)
    try:
        yield
    finally:
        gc.callbacks.remove(callback)
