# distutils: language = c++
# cython: language_level = 3
"""The callback of ``_collection``. In Python, it would swallow a Ctrl-C that came while it ran."""
from posix.unistd cimport _exit, getppid, usleep

from gc import freeze, unfreeze
from threading import get_ident


def empty_collections_elsewhere(thread, phase, info):
    if get_ident() == thread:
        return
    if phase == "start":
        freeze()
    else:
        unfreeze()


def exit_without_parent(int parent):
    """End this process once its parent has gone. It needs no GIL, which bliss may hold for minutes."""
    with nogil:
        while getppid() == parent:
            usleep(200000)
        _exit(1)
