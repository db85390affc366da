"""The scan: it tests every candidate of a coset."""

from collections.abc import Iterator, Sequence

from .._support._packing import pack
from . import _kernel
from ._affine_maps import Settings
from ._coset import Coset
from ._costs import Cost
from ._method import Method, MetOrbits, SearchUnit, Survey, Way


class Scan(Method):
    def cost(self, coset: Coset, memory: int) -> Cost:
        # Rows of two words have no vector path.
        words = 2.0 ** len(coset.directions) * (1 if len(coset.table) <= 64 else 16)
        return Cost({"scans": 1}, {"scanned words": words})

    def run(self, units: Sequence[SearchUnit], settings: Settings) -> list[MetOrbits]:
        return [_kernel.scan(u.coset.problem(), pack(u.coset.directions), settings) for u in units]

    def key(self, settings: Settings) -> tuple[object, ...]:
        return None, None


def offer(survey: Survey) -> Iterator[Way]:
    yield survey.priced(Scan())
