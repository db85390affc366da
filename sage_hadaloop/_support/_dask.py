"""Loads Sage on a Dask cluster. Only a user who brings a client imports this."""

from importlib import import_module

from distributed import Worker, WorkerPlugin


class PackageLoader(WorkerPlugin):
    name = "sage-hadaloop"  # a plugin replaces any other of its name

    def setup(self, worker: Worker) -> None:
        import_module(f"{__package__}._sage")
