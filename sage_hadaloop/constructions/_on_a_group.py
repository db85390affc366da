"""Carries the constructions over to a given loop: by an isomorphism, or by its direct factors."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from .._support._deadline import seconds_left
from ..cohomology._cochain import Cochain
from ..cohomology._interface import values_of
from ..loop._interface import loop_of_table, table_of
from ..loop._parent import Loop
from ..loop._structure import closure, spanning_products
from ..loop._subgroups import normal_subloops
from ..search._orders import admits_hadamard_matrices
from ._by_order import of_williamson_type, over_dihedral_group, smallest
from ._cocycles import checked_cocycle

_LEAST_SPLIT_LOOP = 48  # a smaller one is searched sooner than its subloops are listed


def _generating_pair(group: Loop) -> tuple[int, int] | None:
    """Return an element of order n/2 and an involution outside its powers, if there are such."""
    orders = [int(x.order()) for x in group]
    if len(group) // 2 not in orders:
        return None
    inside = closure(table_of(group), [x := orders.index(len(group) // 2)])
    y = next((y for y, order in enumerate(orders) if order == 2 and y not in inside), None)
    return None if y is None else (x, y)


def _carried(psi: Cochain, group: Loop, pair: tuple[int, int]) -> Cochain:
    """Dihedral groups and Z_t × Z₂² look alike from every such pair."""
    model = psi.loop()
    found = np.zeros(len(group), dtype=int)
    found[list(pair)] = _generating_pair(model)
    for a, b in spanning_products(table_of(group), pair):
        found[table_of(group)[a, b]] = table_of(model)[found[a], found[b]]
    return checked_cocycle(group, values_of(psi)[np.ix_(found, found)], str(psi.construction()))


def from_a_family(group: Loop) -> Cochain | None:
    n, table = len(group), table_of(group)
    if n <= 2:
        return checked_cocycle(group, values_of(smallest(n)), str(smallest(n).construction()))
    if (pair := _generating_pair(group)) is None:
        return None
    x, y = pair
    conjugate = table[table[y, x], y]
    psi = None
    if table[x, conjugate] == 0:
        psi = over_dihedral_group(n)
    elif conjugate == x and n % 8 == 4:
        psi = of_williamson_type(n // 4)
    return None if psi is None else _carried(psi, group, pair)


def from_direct_factors(loop: Loop, find: Callable[[Loop], Cochain | None]) -> Cochain | None:
    """Split a loop in two in every way, the most even first, and multiply cocycles that ``find`` gives."""
    table, find = table_of(loop), cache(find)
    if len(loop) < _LEAST_SPLIT_LOOP:
        return None
    normal = normal_subloops(table)
    n, orders = len(loop), normal.sum(axis=1)
    sizes = [k for k in range(math.isqrt(n), 1, -1) if n % k == 0]
    for sides in (
        (np.flatnonzero(small), np.flatnonzero(large))
        for k in sizes
        if admits_hadamard_matrices(k) and admits_hadamard_matrices(n // k)
        for small in normal[orders == k]
        for large in normal[(orders == n // k) & (normal[:, small].sum(axis=1) == 1)]
    ):
        seconds_left()
        pair = [loop_of_table(np.searchsorted(side, table[np.ix_(side, side)])) for side in sides]
        if (first := find(pair[0])) is not None and (second := find(pair[1])) is not None:
            a, b = np.divmod(np.argsort(table[np.ix_(*sides)].ravel()), len(sides[1]))
            values = values_of(first)[np.ix_(a, a)] ^ values_of(second)[np.ix_(b, b)]
            return checked_cocycle(loop, values, "a product over direct factors")
    return None
