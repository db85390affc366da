"""Families of loops without repeats: up to isomorphism, and the isotopes of one loop."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sized

import numpy as np
from sage.libs.gap.element import GapElement
from sage.structure.parent import Parent

from .._support._arguments import checked
from .._support._components import components
from .._support._later import later
from .._support._parallel import Runner
from ._interface import isomorphism_key
from ._morphisms import table_autotopisms
from ._parent import Loop, LoopLike


@checked
def up_to_isomorphism(iterable: Iterable[LoopLike], *, progress: bool | None = None) -> list[Loop]:
    r"""
    Return the first loop of each isomorphism class, in the given order.

    Each loop gets one canonical form, so the time grows in proportion to their number.

    INPUT:

    - ``iterable`` -- loops, or anything that :class:`Loop` accepts. It may be a generator or a GAP list.
    - ``progress`` -- as for :func:`classify`

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.up_to_isomorphism([loops.Cyclic(4), CyclicPermutationGroup(4), loops.Alvarez()])
        [Cyclic(4), Alvarez loop]
    """
    is_one = isinstance(iterable, Parent) or (
        isinstance(iterable, GapElement) and iterable.IsMagma()
    )
    if (is_one and not hasattr(iterable, "keys")) or not np.iterable(iterable):
        raise TypeError(f"up_to_isomorphism takes a list of loops, not {iterable}")
    first: dict[Hashable, Loop] = {}
    total = len(iterable) if isinstance(iterable, Sized) else None
    with Runner(progress=progress).progress("sorting loops", total) as advance:
        for position, given in enumerate(iterable):
            try:
                loop = Loop(given)
            except (TypeError, ValueError) as error:
                raise type(error)(f"item {position} is no loop: {error}") from None
            first.setdefault((len(loop), isomorphism_key(loop)), loop)
            advance(1)
    return list(first.values())


def isotopes(loop: Loop) -> list[Loop]:
    if loop.is_associative():
        return [loop]
    n, maps = len(loop), table_autotopisms(loop._table)
    images = (n * maps[:, 0, :, None] + maps[:, 1, None]).ravel()
    orbits = components(n * n, np.tile(np.arange(n * n), len(maps)), images)
    cells = np.sort(np.unique(orbits, return_index=True)[1])[1:].tolist()
    isotope = later("loop._catalog").principal_isotope
    return [
        loop,
        *(isotope(loop, *divmod(k, n)) for k in Runner(workers=1).shown(cells, "forming isotopes")),
    ]
