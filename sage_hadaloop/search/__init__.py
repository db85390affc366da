"""Which cocycles of this loop are Hadamard? The scan, the pieces and lifting."""

from .._support import _sage  # noqa: F401
