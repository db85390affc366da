"""
The argument ``seconds=``.

A public call enforces its deadline for all that runs below it. Every costly step asks
:func:`seconds_left`, so none depends on its callers to pass a deadline on.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import SupportsFloat

_end: ContextVar[float] = ContextVar("deadline", default=math.inf)
_uncounted = [0.0]  # seconds


def _clock() -> float:
    return monotonic() - _uncounted[0]


@contextmanager
def clock_stopped() -> Iterator[None]:
    """No deadline is charged for this time, in which a worker loads Sage."""
    start = monotonic()
    try:
        yield
    finally:
        _uncounted[0] += monotonic() - start


def seconds_left() -> float:
    """Return the time until the nearest enforced deadline, or raise ``TimeoutError``."""
    if (left := _end.get() - _clock()) <= 0:
        raise TimeoutError
    return left


class Deadline:
    def __init__(self, seconds: SupportsFloat | None, failure: str = "nothing was found") -> None:
        if seconds is not None and (isinstance(seconds, bool) or not hasattr(seconds, "__float__")):
            raise TypeError(f"seconds must be a number, not {seconds!r}")
        self.seconds, self._failure = math.inf if seconds is None else float(seconds), failure
        if not self.seconds >= 0:
            raise ValueError(f"seconds must not be negative, but is {seconds}")
        self._end = _clock() + self.seconds

    def has_passed(self) -> bool:
        return _clock() >= self._end

    @contextmanager
    def enforced(self) -> Iterator[None]:
        previous = _end.set(min(self._end, _end.get()))
        try:
            yield
        except TimeoutError:
            raise TimeoutError(f"{self._failure} in {self.seconds:g} seconds") from None
        finally:
            _end.reset(previous)
