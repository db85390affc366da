"""Proves linear identities for all loops, and checks such proofs."""

from ..._support import _sage  # noqa: F401
