"""Shows that long work goes on. Nothing appears in the first two seconds, and nothing stays."""

import html
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from tqdm import tqdm

from ._collection import collecting_on_main_thread

_DELAY, _REFRESH = 2.0, 0.5  # seconds
_showing = threading.Lock()  # held by the outermost work, which alone is shown


def in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def is_watched() -> bool:
    return sys.stderr.isatty() or in_notebook()


class _Line:
    """One line that is written over: on standard error, or as a notebook's output."""

    def __init__(self) -> None:
        self._width, self._output = 0, None

    def show(self, text: str) -> None:
        if not in_notebook():
            print(f"\r{text:<{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
            self._width = len(text)
            return
        # On standard error, a finished bar would leave an empty pink box.
        from IPython.display import display

        content = {
            "text/html": f"<pre>{html.escape(text)}</pre>" if text else "",
            "text/plain": text,
        }
        if self._output is None:
            self._output = display(content, raw=True, display_id=True)
        else:
            self._output.update(content, raw=True)


@contextmanager
def progress(
    description: str, total: float | None = None, shown: bool | None = None
) -> Iterator[Callable[[float], None]]:
    """Yield a function that advances the bar. Without a ``total``, only the time shows."""
    done, start, finished = [0.0], monotonic(), threading.Event()

    def advance(amount: float) -> None:
        done[0] += amount

    def draw() -> None:
        line, pause = _Line(), _DELAY
        layout = "{l_bar}{bar}| {elapsed}<{remaining}" if total else "{desc}: {elapsed}"
        while not finished.wait(pause):
            count = min(done[0], total or 0)
            line.show(
                tqdm.format_meter(
                    count, total, monotonic() - start, 72, description, bar_format=layout
                )
            )
            pause = _REFRESH
        if pause == _REFRESH:
            line.show("")

    if not (is_watched() if shown is None else shown) or not _showing.acquire(blocking=False):
        yield advance
        return
    drawer = threading.Thread(target=draw, daemon=True)
    with collecting_on_main_thread():
        try:
            drawer.start()
            yield advance
        finally:
            finished.set()
            _showing.release()
            drawer.join()


def duration(seconds: float) -> str:
    for length, name in ((86400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {name}"
    return f"{seconds:.0f} s"
