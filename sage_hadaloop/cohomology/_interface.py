"""What the other folders may read of cochains. Nothing here copies, so nothing may be changed."""

from .._support._arguments import Array
from ._cochain import Cochain
from ._cochain_space import CochainSpace
from ._gf2 import Subspace


def values_of(cochain: Cochain) -> Array:
    return cochain._values


def subspace_of(space: CochainSpace) -> Subspace:
    return space._subspace
