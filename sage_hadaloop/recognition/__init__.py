"""Over which loops is this matrix cocyclic, or loop-cocyclic?"""

from .._support import _sage  # noqa: F401
