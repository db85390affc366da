"""The dimension from which on the classes over some loops no longer change."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

import numpy as np

from .._support._arguments import checked
from .._support._deadline import Deadline
from .._support._parallel import Runner
from .._support._resumable import Work
from ..loop._parent import LoopLike
from ._input import sources_of
from ._orbit_table import OrbitTable
from ._partition import refinements


@checked
def stable_dimension(
    loops: LoopLike | Iterable[LoopLike],
    *,
    seconds: float | None = None,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> int:
    r"""
    Return the least `d \geq 2` whose classes are those of every higher dimension.

    The classes are those of ``classify(loops, dimension=d)``.

    INPUT:

    - ``loops`` -- a loop, anything that :class:`Loop` accepts, or a list of them
    - ``seconds`` -- (optional) after this time it raises ``TimeoutError``
    - ``workers``, ``progress`` -- as for :func:`classify`

    ALGORITHM: It raises the dimension until the :ref:`stability theorem <stability>` shows that no class
    can split again.

    EXAMPLES::

        sage: from sage_hadaloop import classify, loops, stable_dimension
        sage: stable_dimension(loops.Alvarez()), stable_dimension(loops.groups(8))
        (2, 3)
        sage: L = loops.Hadamard(16, 22)
        sage: stable_dimension(L), [len(classify(L, dimension=d)) for d in range(2, 6)]
        (4, [1, 1, 2, 2])
    """
    given, kind = sources_of(loops)
    if kind != "cocycles":
        raise ValueError(
            "the stability theorem is about cocycles, so pass loops and not loop-cocycles"
        )
    work = Work(Runner(workers=workers, progress=progress))
    with Deadline(seconds, "the stable dimension was not found").enforced():
        counts = [len(np.unique(x)) for x in refinements(OrbitTable.of(given, work), work)]
    return 2 + counts.index(counts[-1])
