# distutils: language = c++
# cython: language_level = 3
"""The callback of ``_collection``. In Python, it would swallow a Ctrl-C that came while it ran."""
from posix.unistd cimport _exit, getppid, usleep

from gc import freeze, get_freeze_count, unfreeze
from threading import get_ident

cdef bint frozen_here = False


def user_has_frozen():
    """Python itself keeps a few hundred objects frozen, and ``gc.freeze()`` adds thousands."""
    return not frozen_here and get_freeze_count() > 2000


def empty_collections_elsewhere(thread, phase, info):
    global frozen_here
    if get_ident() == thread:
        return
    if phase == "start" and not frozen_here and not user_has_frozen():
        freeze()
        frozen_here = True
    elif phase == "stop" and frozen_here:
        unfreeze()
        frozen_here = False


def exit_without_parent(int parent):
    """End this process once its parent has gone. It needs no GIL, which bliss may hold for minutes."""
    with nogil:
        while getppid() == parent:
            usleep(200000)
        _exit(1)
