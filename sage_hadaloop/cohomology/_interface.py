"""What the other folders may read of cochains. Nothing here copies, so nothing may be changed."""

from .._support._types import Array, SageElement
from ..loop._interface import images_of
from ..loop._parent import Loop
from . import _operators
from ._base_space import Space
from ._cochain import Cochain
from ._cochain_space import CochainSpace
from ._gf2 import Subspace


def values_of(cochain: Cochain) -> Array:
    return cochain._values


def subspace_of(space: CochainSpace) -> Subspace:
    return space._subspace


def element_of(space: Space, values: Array, construction: str | None = None) -> SageElement:
    """Return an element without a check that it lies in the space."""
    element = space._element(values)
    element._construction = construction
    return element


def transported(cochain: Cochain, loop: Loop) -> Cochain:
    """Return the same cochain over an isomorphic loop."""
    if cochain.loop() is loop:
        return cochain
    images = images_of(loop.is_isomorphic(cochain.loop(), certificate=True)[1])
    values = _operators.act(images, cochain._values[None])
    return element_of(loop.cochains(cochain.degree()), values)
