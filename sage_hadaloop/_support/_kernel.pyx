# distutils: language = c++
# cython: language_level = 3
"""The callback of ``_collection``. In Python, it would swallow a Ctrl-C that came while it ran."""
from gc import freeze, unfreeze
from threading import get_ident


def empty_collections_elsewhere(thread, phase, info):
    if get_ident() == thread:
        return
    if phase == "start":
        freeze()
    else:
        unfreeze()
