"""Which of these are equivalent? Classes, by random walks and by labelling."""

from .._support import _sage  # noqa: F401
