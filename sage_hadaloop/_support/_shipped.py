"""The files that ship with the package, and the versions of all stored formats."""

import json
import lzma
from pathlib import Path

from ._files import write_atomically
from ._types import Json

PACKAGE = Path(__file__).parents[1]
ATLAS_DATA = PACKAGE / "database" / "atlas_data"


def read_text(path: Path) -> str:
    content = path.read_bytes()
    return (lzma.decompress(content) if path.suffix == ".xz" else content).decode()


def write_text(path: Path, text: str) -> None:
    content = text.encode()
    write_atomically(path, lzma.compress(content, preset=9) if path.suffix == ".xz" else content)


def check_version(version: int, newest: int, subject: str) -> None:
    if version > newest:
        raise ValueError(
            f"{subject} is in format {version}, from a newer version of sage_hadaloop; "
            f"this one reads formats up to {newest}"
        )


def read_json(path: Path, newest: int) -> Json:
    """A file without a version has the first."""
    data = json.loads(read_text(path))
    check_version(data.get("version", 1), newest, path.name)
    return data
