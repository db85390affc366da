"""Tables to and from GAP's groups and its LOOPS package. Only integers are ever sent as text."""

from functools import cache
from typing import Any

import numpy as np
from sage.libs.gap.libgap import libgap

from .._support._arguments import Array


@cache
def with_loops() -> Any:
    """Return ``libgap`` with the LOOPS package loaded."""
    if libgap.eval('LoadPackage("loops", false) = true'):
        return libgap
    raise ImportError("this needs GAP's LOOPS package; in a classic Sage, 'sage -i gap_packages'")


def function(name: str) -> Any:
    return with_loops().eval(name)


def integers(values: Any) -> Any:
    """Return nested lists of integers as a GAP list."""
    return libgap.eval(str(np.asarray(values, dtype=np.int64).tolist()))


def order(magma: Any) -> int:
    if not magma.IsMagma():
        raise TypeError("the GAP object is neither a group nor a loop")
    if not magma.IsFinite():
        raise ValueError("the GAP group is not finite")
    return int(magma.Size())


def cayley_table(magma: Any) -> Array:
    """Return a group's table with symbols from 0, or a loop's with symbols from 1 as in LOOPS."""
    table = np.array(libgap.MultiplicationTable(magma.AsSSortedList()).sage(), dtype=int)
    return table - 1 if magma.IsGroup() else table


def permutations(images: Any) -> Any:
    """Return permutations of 0, 1, ... as GAP permutations of 1, 2, ..."""
    return libgap.List(integers(np.asarray(images) + 1), libgap.PermList)


def generator_images(group: Any, degree: int) -> list[list[int]]:
    return [[int(x) - 1 for x in g.ListPerm(degree)] for g in group.GeneratorsOfGroup()]


def permutation_group(images: Any) -> Any:
    return libgap.Group(permutations(images), libgap.eval("()"))


def small_group_number(generators: Array) -> int:
    return int(permutation_group(generators).IdGroup()[1])
