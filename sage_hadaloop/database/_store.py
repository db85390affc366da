"""
The result store: one SQLite file with a row for each finished unit of work.

A key names everything that its unit depends on, so one file can serve several censuses, and a unit
that a later version plans differently is computed again rather than misread.
"""

import hashlib
import json
import os
import sqlite3
import stat
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._support._files import PathLike, open_stores
from .._support._shipped import check_version
from .._support._types import Json

VERSION = 2
_PIECE = 2**24  # characters in one row. SQLite refuses a value of a gigabyte.
_APPLICATION_ID = int.from_bytes(b"HDLP")
_HEADER = struct.Struct(">16sH42xI4xI")  # magic, page size, user_version, application_id
_SCHEMA = "CREATE TABLE units (key TEXT PRIMARY KEY, result TEXT NOT NULL, checksum TEXT NOT NULL)"


def _checksum(key: str, result: str) -> str:
    return hashlib.sha256(f"{key}\n{result}".encode()).hexdigest()[:16]


def _piece_key(key: str, number: int) -> str:
    return f"{key}#{number}" if number else key


def _check_header(path: Path) -> None:
    """Refuse a foreign file before SQLite touches it."""
    if not path.parent.is_dir():
        raise ValueError(f"cannot make the store {path}: its folder does not exist")
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    if not path.is_file():
        raise ValueError(f"{path} is not a sage_hadaloop store: it is not a file")
    with path.open("rb") as file:
        header = file.read(_HEADER.size).ljust(_HEADER.size, b"\0")
    magic, page_size, version, application = _HEADER.unpack(header)
    if magic != b"SQLite format 3\0" or application != _APPLICATION_ID:
        raise ValueError(f"{path} is not a sage_hadaloop store")
    check_version(version, VERSION, f"the store {path}")
    if path.stat().st_size % max(page_size, 1) and not Path(f"{path}-journal").exists():
        raise ValueError(f"the store {path} is damaged: it is cut short")


def _check_writable(path: Path) -> None:
    """SQLite lets root write to any file."""
    if not path.stat().st_mode & stat.S_IWUSR:
        raise ValueError(f"cannot write to the store {path}: it is read-only")


class Store:
    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self._connection, self._path = connection, path
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")  # held until the file is closed
        connection.execute("BEGIN EXCLUSIVE")
        if not connection.execute("PRAGMA application_id").fetchone()[0]:
            _check_writable(path)
            connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {VERSION}")
            connection.execute(_SCHEMA)
        if connection.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            raise ValueError(f"the store {path} is damaged: it fails SQLite's integrity check")
        for key, result, checksum in connection.execute("SELECT key, result, checksum FROM units"):
            if _checksum(key, result) != checksum:
                raise ValueError(f"the store {path} is damaged: a result fails its checksum")
        connection.commit()

    def get(self, key: str) -> Json:
        pieces: list[str] = []
        select = "SELECT result FROM units WHERE key = ?"
        while row := self._connection.execute(select, [_piece_key(key, len(pieces))]).fetchone():
            pieces.append(row[0])
        return json.loads("".join(pieces)) if pieces else None

    def put(self, results: Iterable[tuple[str, Json]]) -> None:
        """Write the results in one transaction. A store of version 1 becomes version 2 here."""
        _check_writable(self._path)
        with self._connection as connection:
            for key, result in results:
                text = json.dumps(result, separators=(",", ":"))
                connection.execute(
                    "DELETE FROM units WHERE key > ? AND key < ?", [f"{key}#", f"{key}$"]
                )
                for number, start in enumerate(range(0, len(text), _PIECE)):
                    row = _piece_key(key, number), text[start : start + _PIECE]
                    connection.execute(
                        "INSERT OR REPLACE INTO units VALUES (?, ?, ?)", [*row, _checksum(*row)]
                    )
            connection.execute(f"PRAGMA user_version = {VERSION}")


def _explained(error: sqlite3.Error, path: Path) -> ValueError:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return ValueError(f"the store {path} is in use by another census")
    if name.startswith(
        (
            "SQLITE_CANTOPEN",
            "SQLITE_READONLY",
            "SQLITE_FULL",
            "SQLITE_IOERR",
            "SQLITE_TOOBIG",
            "SQLITE_NOMEM",
        )
    ):
        return ValueError(f"cannot write to the store {path}: {error}")
    return ValueError(f"the store {path} is damaged: {error}")


@contextmanager
def opened(location: PathLike | None) -> Iterator[Store | None]:
    if location is None:
        yield None
        return
    path = Path(location).expanduser()
    identity = os.path.realpath(path)
    if identity in open_stores:
        raise ValueError(f"the store {path} is in use by another census")
    _check_header(path)
    open_stores.add(identity)
    connection = None
    try:
        connection = sqlite3.connect(identity, timeout=0)
        try:
            store = Store(connection, path)
        except UnicodeDecodeError:
            raise ValueError(f"the store {path} is damaged: its schema is not text") from None
        yield store
    except sqlite3.Error as error:
        raise _explained(error, path) from error
    finally:
        if connection is not None:
            connection.close()
        open_stores.discard(identity)
