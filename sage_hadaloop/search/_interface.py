"""What the other folders may read of a set of cocycles."""

from ..loop._parent import Loop
from ._hadamard_set import HadamardSet


def loop_of(cocycles: HadamardSet) -> Loop:
    return cocycles._loop


def kind_of(cocycles: HadamardSet) -> str:
    return cocycles._kind


def degree_of(cocycles: HadamardSet) -> int:
    return cocycles._degree


def is_whole(cocycles: HadamardSet) -> bool:
    """Return whether it has all Hadamard 2-cocycles of its kind."""
    return cocycles._degree == 2 and not cocycles._normalized and cocycles._class is None
