"""Runs independent units of work: in this process, on local processes, or on a user's executor."""

from __future__ import annotations

import itertools
import multiprocessing
import sys
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, closing
from importlib import import_module
from typing import Any, SupportsIndex, TypeAlias, TypeVar

from loky import cpu_count

from ._arguments import integer
from ._collection import collecting_on_main_thread
from ._deadline import seconds_left
from ._progress import in_notebook, is_watched, progress
from ._workers import local_pool, seconds_worth_a_pool

_SECONDS_PER_BATCH = 0.05  # shorter units travel together
_BATCHES_IN_FLIGHT = 256  # on a user's executor, whose size is unknown


Executor: TypeAlias = Any  # a concurrent.futures executor, or a client of the untyped Dask
Unit = TypeVar("Unit")
Result = TypeVar("Result")


class LazyList(Sequence[Unit]):
    """Builds each item when it is asked for, so that large units never all exist at once."""

    def __init__(self, length: int, build: Callable[[int], Unit]) -> None:
        self._length, self._build = length, build

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, position: int) -> Unit:  # type: ignore[override]
        return self._build(range(self._length)[position])


def _run_batch(function: Callable[[Unit], Result], units: list[Unit]) -> list[Result]:
    return [function(unit) for unit in units]


def _batches(seconds: Sequence[float]) -> list[list[int]]:
    """Group the units, the longest first so that the workers finish together."""
    batches: list[list[int]] = []
    load = _SECONDS_PER_BATCH
    for index in sorted(range(len(seconds)), key=lambda i: -seconds[i]):
        if load >= _SECONDS_PER_BATCH:
            batches.append([])
            load = 0.0
        batches[-1].append(index)
        load += seconds[index]
    return batches


class Runner:
    """
    Where work runs, and whether its progress shows.

    Units are plain data, and their functions never call GAP, which cannot run on the threads that
    an executor may use.
    """

    def __init__(
        self,
        executor: Executor = None,
        workers: SupportsIndex | None = None,
        progress: bool | None = None,
    ) -> None:
        if executor is not None and not hasattr(executor, "submit"):
            raise TypeError(f"executor must be an executor or a Dask client, not {executor!r}")
        if executor is not None and workers is not None:
            raise ValueError("give either executor or workers, not both")
        self.workers = cpu_count() if workers is None else integer(workers, "workers", 1, 4096)
        if hasattr(executor, "get_executor"):
            # Sage installs signal handlers as it loads, which only a main thread may do.
            loader = import_module(f"{__package__}._dask").PackageLoader()
            executor.register_plugin(loader)
            executor = executor.get_executor(pure=False)
        self._executor = executor
        self.shows_progress = bool(is_watched() if progress is None else progress)
        unwatched = 120 if progress is None else float("inf")
        self._seconds_worth_a_notice = 2 if self.shows_progress else unwatched

    def announce(self, message: str, seconds: float) -> None:
        """Warn of long work: of a few seconds where progress shows, of minutes even in a log."""
        if seconds > self._seconds_worth_a_notice:
            # A notebook shows standard error in pink, like a fault.
            print(message, file=sys.stdout if in_notebook() else sys.stderr, flush=True)

    def shown(self, items: Sequence[Unit], description: str) -> Iterator[Unit]:
        """Yield the items of some work in this process, with a bar once that has lasted a while."""
        with self.progress(description, len(items)) as advance:
            for item in items:
                yield item
                advance(1)

    def run(
        self,
        function: Callable[[Unit], Result],
        units: Sequence[Unit],
        seconds: Sequence[float],
        description: str,
        on_result: Callable[[list[int], list[Result]], None] | None = None,
    ) -> list[Result]:
        """Return ``function`` of each unit, in order. ``seconds`` estimates their costs."""
        results: dict[int, Result] = {}
        with (
            collecting_on_main_thread(),
            self.progress(description, sum(seconds) if len(units) > 1 else None) as advance,
            closing(self._completed(function, units, seconds)) as completed,
        ):
            for batch, values in completed:
                if on_result is not None:
                    on_result(batch, values)
                for index, value in zip(batch, values):
                    results[index] = value
                advance(sum(seconds[index] for index in batch))
        return [results[index] for index in range(len(units))]

    def progress(
        self, description: str, total: float | None = None
    ) -> AbstractContextManager[Callable[[float], None]]:
        return progress(description, total, self.shows_progress)

    def _completed(
        self, function: Callable[[Unit], Result], units: Sequence[Unit], seconds: Sequence[float]
    ) -> Generator[tuple[list[int], list[Result]], None, None]:
        batches = _batches(seconds)
        jobs = ((batch, [units[i] for i in batch]) for batch in batches)
        if self._executor is not None:
            pending: dict[Future[list[Result]], list[int]] = {}
            try:
                yield from _gather(self._executor, function, jobs, _BATCHES_IN_FLIGHT, pending)
            finally:
                for future in pending:
                    future.cancel()
        elif (
            min(self.workers, len(batches)) > 1
            and sum(seconds) >= seconds_worth_a_pool()
            and not multiprocessing.current_process().daemon
        ):
            with local_pool(min(self.workers, len(batches)), self.workers) as pool:
                yield from _gather(pool, function, jobs, 4 * self.workers, {})
        else:
            for batch, batch_units in jobs:
                seconds_left()
                yield batch, _run_batch(function, batch_units)


def _gather(
    executor: Executor,
    function: Callable[[Unit], Result],
    jobs: Iterator[tuple[list[int], list[Unit]]],
    in_flight: int,
    pending: dict[Future[list[Result]], list[int]],
) -> Iterator[tuple[list[int], list[Result]]]:
    while True:
        for batch, units in itertools.islice(jobs, in_flight - len(pending)):
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
                pending[executor.submit(_run_batch, function, units)] = batch
        if not pending:
            return
        # The timeout lets Python see Ctrl-C.
        for future in wait(pending, min(0.2, seconds_left()), return_when=FIRST_COMPLETED).done:
            yield pending.pop(future), future.result()
