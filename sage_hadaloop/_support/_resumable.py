"""Runs units of work, skipping those that a store already holds."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

import numpy as np

from ._parallel import Runner


class Store(Protocol):
    def get(self, key: str) -> Any: ...
    def put(self, results: Iterable[tuple[str, Any]]) -> None: ...


def digest(*parts: Any) -> str:
    """Return a key for arrays of small integers and for plain values."""
    plain = [p.astype(np.uint8).tobytes() if isinstance(p, np.ndarray) else p for p in parts]
    return hashlib.sha256(repr(plain).encode()).hexdigest()[:32]


class Work:
    def __init__(self, runner: Runner, store: Store | None = None) -> None:
        self.runner, self._store = runner, store

    def remembered(self, key: str, compute: Callable[[], Any]) -> Any:
        """Return a result of this process, from the store if it is there."""
        result = self._store.get(key) if self._store else None
        if result is None:
            result = compute()
            if self._store:
                self._store.put([(key, result)])
        return result

    def run(
        self,
        function: Callable[[Any], Any],
        units: Sequence[Any],
        seconds: Sequence[float],
        description: str,
        key: Callable[[Any], str],
    ) -> list[Any]:
        store = self._store
        if store is None:
            return self.runner.run(function, units, seconds, description)
        keys = [key(unit) for unit in units]
        results = [store.get(k) for k in keys]
        missing = [i for i, result in enumerate(results) if result is None]

        def keep(batch: list[int], values: list[Any]) -> None:
            store.put((keys[missing[i]], value) for i, value in zip(batch, values))

        computed = self.runner.run(
            function, [units[i] for i in missing], [seconds[i] for i in missing], description, keep
        )
        for i, result in zip(missing, computed):
            results[i] = result
        return results
