"""The argument ``seconds=``."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import SupportsFloat


class Deadline:
    def __init__(self, seconds: SupportsFloat | None, failure: str = "nothing was found") -> None:
        if seconds is not None and (isinstance(seconds, bool) or not hasattr(seconds, "__float__")):
            raise TypeError(f"seconds must be a number, not {seconds!r}")
        self.seconds, self._failure = math.inf if seconds is None else float(seconds), failure
        if not self.seconds >= 0:
            raise ValueError(f"seconds must not be negative, but is {seconds}")
        self._end = monotonic() + self.seconds

    def has_passed(self) -> bool:
        return monotonic() >= self._end

    def left(self) -> float:
        """Return the seconds that are left, or raise ``TimeoutError``."""
        if self.has_passed():
            raise TimeoutError
        return self._end - monotonic()

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except TimeoutError:
            raise TimeoutError(f"{self._failure} in {self.seconds:g} seconds") from None
