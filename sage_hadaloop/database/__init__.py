"""The census, its cost and its store; the atlas, and looking things up in it."""

from .._support import _sage  # noqa: F401
