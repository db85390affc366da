"""Says which loop a loop is: by the catalog's copy of it, or in words."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from sage.libs.gap.libgap import libgap

from . import _catalog
from ._parent import Loop


@cache
def _named(order: int) -> dict[bytes, Loop]:
    return {loop._isomorphism_form[0]: loop for loop in _catalog.hadamard_loops(order)}


def catalog_copy(loop: Loop) -> Loop:
    """Return the catalog's loop that is isomorphic to this one, or else the loop itself."""
    if loop._id is not None:
        return _catalog.SmallGroup(len(loop), loop._id)
    return _named(len(loop)).get(loop._isomorphism_form[0], loop) if _named(len(loop)) else loop


def structure(group: Loop) -> str:
    """Return GAP's description of a group, such as ``C5 x D8``."""
    return str(libgap.SmallGroup(len(group), group._id).StructureDescription())


def _label(loop: Loop) -> str:
    if loop._name is not None:
        return loop._name
    if loop._id is not None:
        return f"SmallGroup({len(loop)}, {loop._id}) = {structure(loop)}"
    copy = catalog_copy(loop)
    return repr(loop) if copy is loop else f"a copy of {copy}"


def labels(loops: Sequence[Loop]) -> list[str]:
    """Return what a result calls each loop. Where two would agree, they get their positions."""
    found = [_label(loop) for loop in loops]
    counts = Counter(found)
    return [f"{text} [{i}]" if counts[text] > 1 else text for i, text in enumerate(found)]
