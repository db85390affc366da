"""Algorithm 1 of the paper, step by step: the slow check on everything else."""

from .._support._arguments import MAX_PLAIN_CANDIDATES, within_limit
from .._support._resumable import Work
from ..hadamard._graphs import check_paper_graph
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ..search._loop_search import Orbit
from ._classes import Classification
from ._orbit_table import Survey


def algorithm_1(
    loops: list[Loop], kind: str, dimension: int, permute_axes: bool, work: Work
) -> Classification:
    spaces = [loop.cocycles() if kind == "cocycles" else loop.loop_cocycles() for loop in loops]
    for loop, space in zip(loops, spaces):
        within_limit(int(space.cardinality()), MAX_PLAIN_CANDIDATES, "Algorithm 1", "candidates")
        check_paper_graph(len(loop), dimension)

    representatives: dict[int, SignArray] = {}
    found: list[list[Orbit]] = []
    leaders: list[int] = []
    for space in work.runner.shown(spaces, "Algorithm 1"):
        found.append([])
        for psi in space:
            if not psi.signs().is_hadamard():
                continue
            array = psi.array(dimension)
            for leader, representative in representatives.items():  # noqa: B007
                if array.is_equivalent(representative, permute_axes, algorithm="paper"):
                    break
            else:
                leader = len(leaders)
                representatives[leader] = array
            leaders.append(leader)
            # ψ + 1 gives the same array up to sign, so the normalized one of the two is kept.
            found[-1].append(Orbit(psi._values ^ psi._values[0, 0], 0, 1))
    return Classification(Survey(loops, found, kind), leaders, dimension, permute_axes)
