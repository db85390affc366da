"""Cochains, their spaces, the linear maps between them, and the arrays that they define."""

from .._support import _sage  # noqa: F401
