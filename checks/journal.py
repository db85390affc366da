"""What has passed is noted in a folder, so that a run resumes and several runs can share the work."""

import fcntl
import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import TypeVar

from gate import HERE

import sage_hadaloop
from sage_hadaloop._support._files import write_atomically
from sage_hadaloop._support._parallel import Runner

Item = TypeVar("Item")
Noted = TypeVar("Noted")  # numbers, strings and lists of them
_SOURCES = ".py", ".pyx", ".pxi", ".hpp", ".xz", ".json"
_folder: ContextVar[Path | None] = ContextVar("folder", default=None)


def state() -> str:
    """Return a digest of all that a result rests on."""
    package, total = Path(sage_hadaloop.__file__).parent, hashlib.sha256()
    sources = [path for path in package.rglob("*") if path.suffix in _SOURCES]
    own = [*HERE.glob("*.py"), *HERE.glob("*.cpp"), HERE.parent / "doc" / "results.rst"]
    for path in [*sorted(sources), *sorted(own)]:
        total.update(path.read_bytes())
    return total.hexdigest()[:16]


@contextmanager
def claimed(folder: Path, waits: bool) -> Iterator[bool]:
    """Take the folder of one check for its notes. Yield ``False`` if another run has it."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | (0 if waits else fcntl.LOCK_NB))
        except BlockingIOError:
            yield False
            return
        previous = _folder.set(folder)
        try:
            yield True
        finally:
            _folder.reset(previous)


def noted(name: str, compute: Callable[[], Noted]) -> Noted:
    """Return ``compute()``, or what it gave in an earlier run. A failure is never noted."""
    if (folder := _folder.get()) is None:
        return compute()
    if not (path := folder / f"{name}.json").exists():
        write_atomically(path, json.dumps(compute()))
    return json.loads(path.read_text())


def shown(items: Sequence[Item], name: str) -> Iterator[Item]:
    return Runner(workers=1).shown(items, name)


def in_steps(compute: Callable[[Item], Noted], items: Sequence[Item], name: str) -> list[Noted]:
    """Return ``compute`` of each item, with progress and a note for each."""
    steps = enumerate(shown(items, name))
    return [noted(f"{name} {k}", partial(compute, item)) for k, item in steps]
