"""The category of loops, finite loops as parents, their morphisms and their catalog."""

from .._support import _sage  # noqa: F401
