"""Finds one Hadamard loop-cocycle over a given loop: from a known quadruple, or by a search."""

from itertools import count
from random import Random
from typing import SupportsIndex

import numpy as np
from sage.combinat.t_sequences import T_sequences_smallcases

from .._support._arguments import integer
from .._support._deadline import Deadline
from .._support._parallel import Runner
from .._support._types import Array
from ..cohomology._cochain import Cochain
from ..cohomology._interface import element_of, values_of
from ..loop._catalog import GoethalsSeidel
from ..loop._interface import table_of
from ..loop._parent import Loop
from ..loop._structure import closure, spanning_products
from ..search._coset_space import CosetSpace
from ..search._one_class import OpenCosets
from ..search._orders import admits_hadamard_matrices, check_search_order
from ._classical_arrays import sylvester
from ._find import find_hadamard_cocycle, quick_cocycle
from ._goethals_seidel import goethals_seidel_cocycle
from ._seeds import williamson_quadruple


def complementary_quadruple(t: int) -> Array | None:
    """Return four sequences of signs whose periodic autocorrelations cancel, if some are known."""
    if t % 2 == 0:
        if (half := complementary_quadruple(t // 2)) is None:
            return None
        return np.array([(half[k : k + 2].T * [1, s]).ravel() for k in (0, 2) for s in (1, -1)])
    if T_sequences_smallcases(t, existence=True):
        return sylvester(4).numpy() @ np.array(T_sequences_smallcases(t), dtype=int)
    return williamson_quadruple(t)


def _generating_triple(table: Array) -> list[int] | None:
    """Return an element of order n/4, one outside its powers, and one outside what those two generate."""
    x = next((x for x in range(len(table)) if 4 * len(closure(table, [x])) == len(table)), None)
    found = [] if x is None else [x]
    while 0 < len(found) < 3 and len(inside := closure(table, found)) < len(table):
        found.append(int(np.setdiff1d(np.arange(len(table)), inside)[0]))
    return found if len(found) == 3 and len(closure(table, found)) == len(table) else None


def over_a_double(loop: Loop) -> Array | None:
    """The double of a dihedral group looks alike from every such triple, which gives the isomorphism."""
    table, t = table_of(loop), len(loop) // 4
    if (triple := _generating_triple(table)) is None:
        return None
    model, images = table_of(GoethalsSeidel(t)), np.zeros(len(loop), dtype=int)
    images[triple] = _generating_triple(model)
    for a, b in spanning_products(table, triple):
        images[table[a, b]] = model[images[a], images[b]]
    lines = np.ix_(images, images)
    is_copy = len(set(images.tolist())) == len(loop) and (images[table] == model[lines]).all()
    if not is_copy or (sequences := complementary_quadruple(t)) is None:
        return None
    return values_of(goethals_seidel_cocycle(*sequences))[lines]


def _found(loop: Loop, seed: int) -> tuple[Array | None, str | None]:
    if loop.is_associative():
        psi = find_hadamard_cocycle(loop, None, None, seed, 2, None)
        return (None, None) if psi is None else (values_of(psi), psi.construction())
    if (values := over_a_double(loop)) is not None:
        return values, "the Goethals–Seidel array"
    check_search_order(len(loop))
    if (psi := quick_cocycle(loop, seed)) is not None:
        return values_of(psi), psi.construction()
    cosets = CosetSpace(loop, "loop-cocycles").cosets()
    search = OpenCosets(Random(seed).sample(cosets, len(cosets)))
    rounds = count()
    while values is None and search.cosets:
        values = search.first(2.0 ** next(rounds))
    return values, "a search"


def find_hadamard_loop_cocycle(
    loop: Loop, seconds: float | None, seed: SupportsIndex, progress: bool | None
) -> Cochain | None:
    deadline = Deadline(seconds, f"no Hadamard loop-cocycle over {loop} was found")
    number = integer(seed, "the seed")
    if not admits_hadamard_matrices(len(loop)):
        return None
    with Runner(progress=progress).progress("searching for a loop-cocycle"), deadline.enforced():
        values, how = _found(loop, number)
    if values is None:
        return None
    if not (psi := element_of(loop.loop_cocycles(), values, how)).signs().is_hadamard():
        raise ArithmeticError("the search gave no Hadamard loop-cocycle")
    return psi
