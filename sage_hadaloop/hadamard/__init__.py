"""Arrays of signs: tests, graphs, equivalence and plots. Knows no loops."""

from .._support import _sage  # noqa: F401
