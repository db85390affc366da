"""Runs units of work, skipping those that a store already holds."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar

import numpy as np

from ._arguments import Array, Json
from ._packing import decode_integers, encode_integers
from ._parallel import LazyList, Runner

Unit = TypeVar("Unit")
Columns = Sequence[Array]  # what a unit returns: flat arrays of integers that are not negative


class Store(Protocol):
    def get(self, key: str) -> Json: ...
    def put(self, results: Iterable[tuple[str, Json]]) -> None: ...


def digest(*parts: object) -> str:
    """Return a key for arrays of small integers and for plain values."""
    plain = [p.astype(np.uint8).tobytes() if isinstance(p, np.ndarray) else p for p in parts]
    return hashlib.sha256(repr(plain).encode()).hexdigest()[:32]


def checksum(arrays: Iterable[Array]) -> str:
    """Return a key for large arrays of any integers."""
    total = hashlib.sha256()
    for array in arrays:
        total.update(f"{array.shape}{array.dtype.str}".encode())
        total.update(np.ascontiguousarray(array).data)
    return total.hexdigest()[:32]


class Work:
    def __init__(self, runner: Runner, store: Store | None = None) -> None:
        self.runner, self.store = runner, store

    def remembered(self, key: str, compute: Callable[[], Json]) -> Json:
        """Return a result of this process, from the store if it is there."""
        result = self.store.get(key) if self.store else None
        if result is None:
            result = compute()
            if self.store:
                self.store.put([(key, result)])
        return result

    def run(
        self,
        function: Callable[[Unit], Columns],
        units: Sequence[Unit],
        seconds: Sequence[float],
        description: str,
        key: Callable[[Unit], str],
    ) -> list[Columns]:
        store = self.store
        if store is None:
            return self.runner.run(function, units, seconds, description)
        keys = [key(unit) for unit in units]
        results: dict[int, Columns] = {}
        for i, name in enumerate(keys):
            if (texts := store.get(name)) is not None:
                results[i] = [decode_integers(text) for text in texts]
        missing = [i for i in range(len(keys)) if i not in results]

        def keep(batch: list[int], values: list[Columns]) -> None:
            texts = ([encode_integers(column) for column in columns] for columns in values)
            store.put(zip((keys[missing[i]] for i in batch), texts))

        left = LazyList(len(missing), lambda i: units[missing[i]])
        computed = self.runner.run(function, left, [seconds[i] for i in missing], description, keep)
        results.update(zip(missing, computed))
        return [results[i] for i in range(len(keys))]
