"""Makes the one parent for each space of a loop."""

from typing import Any, SupportsIndex

from .._support._arguments import integer
from .._support._limits import within_limit
from ..loop._parent import Loop
from ._base_space import Space
from ._cochain_space import CochainSpace
from ._pairs import CompatiblePairSpace, PairSpace
from ._quotients import QuotientSpace

MAX_COCHAIN_VALUES = 2**24

_PARENTS: dict[str, type[Space]] = {
    "cochains": CochainSpace,
    "cocycles": CochainSpace,
    "coboundaries": CochainSpace,
    "loop-cocycles": CochainSpace,
    "loop-coboundary classes": QuotientSpace,
    "cohomology classes": QuotientSpace,
    "compatible pairs": CompatiblePairSpace,
    "symmetric compatible pairs": CompatiblePairSpace,
    "cocycles with 1-cochains": PairSpace,
}


def space(loop: Loop, kind: str, degree: SupportsIndex, normalized: bool) -> Any:
    k = integer(degree, "the degree k", 1, 24)
    within_limit(len(loop) ** k, MAX_COCHAIN_VALUES, f"a {k}-cochain over {loop}", "values")
    parent = _PARENTS[kind](loop, kind, k, bool(normalized))
    if kind not in ("cochains", "compatible pairs") and not (k == 2 and kind.endswith("cocycles")):
        parent.dimension()  # so that a system that is too large is refused here
    return parent
