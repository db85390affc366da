"""Algorithm 1 of the paper, step by step: the slow check on everything else."""

import numpy as np

from .._support._limits import MAX_PLAIN_CANDIDATES, within_limit
from .._support._packing import pack
from .._support._resumable import Work
from .._support._types import Array
from ..cohomology._interface import values_of
from ..hadamard._graphs import check_paper_graph
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ..search._driver import CosetOrbits
from ._orbit_table import OrbitTable


def algorithm_1(
    loops: list[Loop], kind: str, dimension: int, permute_axes: bool, work: Work
) -> tuple[OrbitTable, Array]:
    """Return every cocycle as an orbit of its own, and the first one of each one's class."""
    for loop in loops:
        check_paper_graph(len(loop), dimension)
    spaces = [loop.cocycles() if kind == "cocycles" else loop.loop_cocycles() for loop in loops]
    for space in spaces:
        within_limit(int(space.cardinality()), MAX_PLAIN_CANDIDATES, "Algorithm 1", "candidates")

    representatives: dict[int, SignArray] = {}
    found: list[list[CosetOrbits]] = []
    leaders: list[int] = []
    for space in work.runner.shown(spaces, "Algorithm 1"):
        found.append([])
        for psi in space:
            if not psi.signs().is_hadamard():
                continue
            if not (array := psi.array(dimension)).is_proper():
                continue
            for leader, representative in representatives.items():  # noqa: B007
                if array.is_equivalent(representative, permute_axes, algorithm="paper"):
                    break
            else:
                leader = len(leaders)
                representatives[leader] = array
            leaders.append(leader)
            # ψ + 1 gives the same array up to sign, so the normalized one of the two is kept.
            word, values = pack(np.zeros((1, len(psi.loop())))), values_of(psi)
            found[-1].append(CosetOrbits(values ^ values[0, 0], word, np.ones(1, dtype=np.int64)))
    return OrbitTable(loops, found, kind), np.array(leaders, dtype=np.int32)
