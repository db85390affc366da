"""Files that gzip or xz may have packed."""

import gzip
import io
import lzma
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from ._files import Bytes, PathLike

DAMAGE = (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error)
_PACKED = {b"\x1f\x8b": gzip.open, b"\xfd7": lzma.open}
_SMALL_FILE = 2**20  # bytes; such a file is first tried as a whole


class _Rejoined(io.RawIOBase):
    """The start of a stream, which has been read already, and then its rest. A pipe cannot seek."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        return self._start.readinto(buffer) or self._rest.readinto1(buffer)  # type: ignore[attr-defined]


@contextmanager
def unpacking(path: PathLike) -> Iterator[tuple[bytes, bool, IO[bytes]]]:
    """Yield the start of a file, whether that is all of it, and a stream from the beginning."""
    with ExitStack() as stack:
        raw = stack.enter_context(Path(path).expanduser().open("rb"))
        opener = _PACKED.get(raw.peek(2)[:2])
        file: IO[bytes] = stack.enter_context(opener(raw)) if opener else raw  # type: ignore[operator]
        start, is_whole = b"", False
        # The reading of the lines meets any damage again, and can then name its place.
        try:
            while len(start) < _SMALL_FILE and (more := file.read1(_SMALL_FILE - len(start))):  # type: ignore[attr-defined]
                start += more
            is_whole = len(start) < _SMALL_FILE
        except DAMAGE:
            if not start:
                raise ValueError("this packed file cannot be read") from None
        yield start, is_whole, io.BufferedReader(_Rejoined(start, file))


def packed(parts: Iterable[Bytes], path: PathLike) -> Iterator[Bytes]:
    """Pack the content of a file if its suffix asks for that."""
    if (suffix := Path(path).suffix.lower()) not in (".gz", ".xz"):
        yield from parts
        return
    packer = zlib.compressobj(9, wbits=31) if suffix == ".gz" else lzma.LZMACompressor()
    yield from map(packer.compress, parts)
    yield packer.flush()
