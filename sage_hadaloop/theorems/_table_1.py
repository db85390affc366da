"""Table 1 of the paper, computed."""

from __future__ import annotations

from functools import partial
from time import perf_counter

from .._support._label import Label
from .._support._reports import Report
from ..classification._classify import classify
from ..loop import _catalog
from ..loop._names import structure_in_latex

# The paper's rows, in its order.
_GROUPS = {
    4: {"Z4": 1, "Z2 x Z2": 2},
    8: {"Z8": 1, "Z4 x Z2": 2, "D8": 3, "Q8": 4, "Z2 x Z2 x Z2": 5},
}


def table_1(algorithm: str | None = None) -> Report:
    r"""
    Compute Table 1 of the paper, with its labels of the global classes in dimension 3.

    INPUT:

    - ``algorithm`` -- as for :func:`classify`

    OUTPUT: a :class:`Report` with one row for each loop

    REFERENCES: [GF2026]_

    EXAMPLES::

        sage: from sage_hadaloop import table_1
        sage: for row in table_1().rows():
        ....:     print(*list(row.values())[:6], *row["global_classes"])
        4 Z4 4 4 1 1 G4.1
        4 Z2 x Z2 5 12 1 3 G4.2 G4.3 G4.4
        8 Z8 8 0 0 0
        8 Z4 x Z2 9 32 1 3 G8.1 G8.2 G8.3
        8 D8 9 64 1 3 G8.4 G8.5 G8.6
        8 Q8 8 0 0 0
        8 Z2 x Z2 x Z2 11 336 1 4 G8.7 G8.8 G8.9 G8.10
        8 L (Example 2) 6 8 1 1 G8.11
    """
    start, rows = perf_counter(), []
    for n, numbers in _GROUPS.items():
        loops = {name: _catalog.SmallGroup(n, number) for name, number in numbers.items()}
        if n == 8:
            loops["L (Example 2)"] = _catalog.Alvarez()
        cubes = classify(list(loops.values()), 3, algorithm=algorithm)
        matrices = classify(list(loops.values()), 2, algorithm=algorithm)
        for name, loop in loops.items():
            labels = [f"G{n}.{c.number() + 1}" for c in cubes if loop in c.loops()]
            rows.append(
                {
                    "order": n,
                    "loop": Label(name, partial(structure_in_latex, loop))
                    if loop.is_associative()
                    else name,
                    "dim_z2": int(loop.cocycles().dimension()),
                    "hadamard_cocycles": sum(int(c.size()) for c in cubes if c.loops() == [loop]),
                    "classes_2d": sum(loop in c.loops() for c in matrices),
                    "classes_3d": len(labels),
                    "global_classes": labels,
                }
            )
    return Report(f"Table 1, computed in {perf_counter() - start:.2f} s", rows)
