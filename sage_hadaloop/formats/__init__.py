"""Readers and writers. Files are parsed, never evaluated."""

from .._support import _sage  # noqa: F401
