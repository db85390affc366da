"""Atomic writing."""

import os
import shutil
import stat
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

PathLike = str | os.PathLike[str]
Bytes = bytes | memoryview

open_stores: set[str] = set()  # reading a store that this process has open would drop its lock


def check_target(path: PathLike) -> Path:
    """Return the file that a path names, unless writing to it would fail or lose what it holds."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {path}: its folder does not exist")
    if not target.exists():
        return target
    if not target.is_file():
        raise ValueError(f"cannot write {path}: it is not a regular file")
    if not (target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
        raise ValueError(f"cannot write {path}: it is read-only")
    if str(target) not in open_stores:
        with target.open("rb") as file:
            if file.read(16) != b"SQLite format 3\0":
                return target
    raise ValueError(f"cannot write {path}: it is a census store, or another database")


def write_atomically(path: PathLike, content: str | bytes | Iterable[Bytes]) -> None:
    """Replace the file in one step. After a failure it is as it was."""
    target = check_target(path)
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            content = content.encode() if isinstance(content, str) else content
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename is None or os.fspath(error.filename) != str(draft):
            raise
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
