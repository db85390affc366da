"""Runs independent units of work: in this process, on local processes, or on a user's executor."""

import itertools
import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from contextlib import closing, contextmanager
from importlib import import_module
from typing import Any

from ._arguments import integer

_SECONDS_WORTH_A_POOL = 0.5
_SECONDS_PER_BATCH = 0.05  # shorter units travel together
_BATCHES_IN_FLIGHT = 1024  # on a user's executor, whose size is unknown


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(coordinator: int) -> None:
    # The coordinator answers Ctrl-C by killing its workers. If it is killed itself, they follow.
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow() -> None:
        while os.getppid() == coordinator:
            time.sleep(0.3)
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


def _load_package() -> None:
    import_module(f"{__package__}._sage")


def _run_batch(function: Callable[[Any], Any], units: list[Any]) -> list[Any]:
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


@contextmanager
def _local_pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    # Forked workers need no Sage start-up, and no __main__ guard in the user's script.
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(workers, context, _start_worker, (os.getpid(),))
    try:
        yield pool
    except BaseException:
        for process in list(pool._processes.values()):
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


class Runner:
    """
    Where work runs, and whether its progress shows.

    Units are plain data, and their functions never call GAP, which cannot run on the threads that
    an executor may use.
    """

    def __init__(self, executor: Any = None, workers: Any = None, progress: Any = None) -> None:
        if executor is not None and not hasattr(executor, "submit"):
            raise TypeError(f"executor must be an executor or a Dask client, not {executor!r}")
        if executor is not None and workers is not None:
            raise ValueError("give either executor or workers, not both")
        self.workers = _cores() if workers is None else integer(workers, "workers", 1, 4096)
        if hasattr(executor, "get_executor"):
            # Sage installs signal handlers as it loads, which only a main thread may do.
            executor.register_worker_callbacks(setup=_load_package)
            executor = executor.get_executor(pure=False)
        self._executor = executor
        watched = sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
        self.shows_progress = bool(watched if progress is None else progress)
        unwatched = 120 if progress is None else float("inf")
        self._seconds_worth_a_notice = 2 if self.shows_progress else unwatched

    def announce(self, message: str, seconds: float) -> None:
        """Warn of long work: of a few seconds where progress shows, of minutes even in a log."""
        if seconds > self._seconds_worth_a_notice:
            print(message, file=sys.stderr, flush=True)

    def shown(self, items: Sequence[Any], description: str) -> Iterator[Any]:
        """Yield the items of some work in this process, with a bar once that has lasted a while."""
        with self._progress(len(items), description) as advance:
            for item in items:
                yield item
                advance(1)

    def run(
        self,
        function: Callable[[Any], Any],
        units: Sequence[Any],
        seconds: Sequence[float],
        description: str,
        on_result: Callable[[list[int], list[Any]], None] | None = None,
    ) -> list[Any]:
        """Return ``function`` of each unit, in order. ``seconds`` estimates their costs."""
        results: list[Any] = [None] * len(units)
        with (
            self._progress(sum(seconds), description) as advance,
            closing(self._completed(function, units, seconds)) as completed,
        ):
            for batch, values in completed:
                if on_result is not None:
                    on_result(batch, values)
                for index, value in zip(batch, values):
                    results[index] = value
                advance(sum(seconds[index] for index in batch))
        return results

    @contextmanager
    def _progress(self, total: float, description: str) -> Iterator[Callable[[float], Any]]:
        if not self.shows_progress or total < _SECONDS_WORTH_A_POOL:
            yield lambda seconds: None
            return
        from tqdm import tqdm

        layout = "{l_bar}{bar}| {elapsed}<{remaining}"
        total *= 1.000001  # rounding must not carry the bar past its end
        with tqdm(total=total, desc=description, bar_format=layout, leave=False, delay=1) as bar:
            yield bar.update

    def _completed(
        self, function: Callable[[Any], Any], units: Sequence[Any], seconds: Sequence[float]
    ) -> Any:
        jobs = [(batch, [units[i] for i in batch]) for batch in _batches(seconds)]
        if self._executor is not None:
            pending: dict[Future[Any], list[int]] = {}
            try:
                yield from _gather(self._executor, function, jobs, _BATCHES_IN_FLIGHT, pending)
            finally:
                for future in pending:
                    future.cancel()
        elif (
            min(self.workers, len(jobs)) > 1
            and sum(seconds) >= _SECONDS_WORTH_A_POOL
            and not multiprocessing.current_process().daemon
        ):
            with _local_pool(min(self.workers, len(jobs))) as pool:
                yield from _gather(pool, function, jobs, 4 * self.workers, {})
        else:
            for batch, batch_units in jobs:
                yield batch, _run_batch(function, batch_units)


def _gather(
    executor: Any,
    function: Callable[[Any], Any],
    jobs: list[Any],
    in_flight: int,
    pending: dict[Future[Any], list[int]],
) -> Iterator[tuple[list[int], list[Any]]]:
    waiting = iter(jobs)
    while True:
        for batch, units in itertools.islice(waiting, in_flight - len(pending)):
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
                pending[executor.submit(_run_batch, function, units)] = batch
        if not pending:
            return
        # The timeout lets Python see Ctrl-C.
        for future in wait(pending, timeout=0.2, return_when=FIRST_COMPLETED).done:
            yield pending.pop(future), future.result()
