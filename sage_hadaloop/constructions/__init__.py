"""Give me one: cocycles and arrays of a given order."""

from .._support import _sage  # noqa: F401
