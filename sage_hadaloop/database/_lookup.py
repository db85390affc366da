"""Finds a user's matrix or cube in the atlas."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from .._support._arguments import Array, LimitError, one_of
from .._support._parallel import Runner
from .._support._resumable import Work
from ..classification._catalogue import plane_of
from ..classification._classification import Classification
from ..classification._hadamard_class import HadamardClass
from ..classification._numbering import Numbering
from ..hadamard._diagram import distinct_rows
from ..hadamard._equivalence import Equivalence
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._sign_array import ArrayLike, SignArray
from ..loop._catalog import principal_isotope
from ..loop._interface import nucleus_orders
from ..loop._parent import Loop
from ..recognition._cell_stabilizers import MAX_RECOGNIZED_ORDER
from ..recognition._cocyclic_loops import hadamard_matrix, is_cocyclic, loops_of_matrices
from ._atlas import atlas, not_covered, shipped_orders
from ._census_result import FAMILIES
from ._certificates import CertifiedClass, certified_classes

Found = HadamardClass | CertifiedClass
Hit = tuple[Found, Equivalence]


def _has_only_groups(plane: SignArray, runner: Runner) -> bool:
    return all(L.is_associative() for L in loops_of_matrices([plane], Work(runner)))


def _isotope(array: SignArray) -> Loop | None:
    """In the cube of a cocycle, the line at (a, b) is row ab up to sign. That shows its loop."""
    while dimension_of(array) > 3:
        array = array.section(0, 0)
    n, cube = order_of(array), entries_of(array)
    lines, square = distinct_rows((cube * cube[..., :1]).reshape(n * n, n))
    square = square.reshape(n, n)
    if len(lines) != n or any((np.sort(side) != range(n)).any() for side in (square, square.T)):
        return None
    return principal_isotope(square)


def _may_be_isotopic(loop: Loop, other: Loop) -> bool:
    if loop.is_associative() or other.is_associative():
        return loop.small_group_id() == other.small_group_id()
    if len(loop) % 3 and loop.is_moufang():  # then every isotope is isomorphic to it
        return other.is_moufang() and loop.is_isomorphic(other)
    return nucleus_orders(loop) == nucleus_orders(other)


def _over_its_loop(array: SignArray, numbering: Numbering) -> Array:
    """Return the classes over the loops that may be the one that a cube shows."""
    loop, own = _isotope(array), enumerate(numbering.loops)
    return numbering.over([k for k, other in own if loop and _may_be_isotopic(loop, other)])


def in_census(
    array: SignArray, family: str, runner: Runner
) -> tuple[HadamardClass, Equivalence] | None:
    shipped, d = atlas(order_of(array), family), dimension_of(array)
    catalogue, hit = shipped._contents.catalogue(d, False, runner), None
    if d == 2 or shipped._contents.planar.find(plane_of(array), runner):
        among = None if d == 2 else _over_its_loop(array, catalogue.numbering)
        hit = catalogue.find(array, runner, among)
    return hit and (Classification(catalogue, not shipped.is_complete(), runner)[hit[0]], hit[1])


def _certified(array: SignArray, must_exist: bool) -> Hit | None:
    found = certified_classes(order_of(array)).holding(array, must_exist)
    g = found and array.is_equivalent(found.array(), certificate=True)[1]
    return (found, g) if found and g is not None else None


def _check_covered(array: SignArray, runner: Runner) -> None:
    """The atlas has only the groups of this order. Ask the matrix whether other loops matter."""
    plane = plane_of(array)
    try:
        if not is_cocyclic(plane):
            return
        if dimension_of(array) > 2 and _has_only_groups(plane, runner):
            return
    except LimitError:
        pass
    raise ValueError(
        f"not covered: the array comes from no group, and the atlas has no other loops of order "
        f"{order_of(array)}. It may come from one; see cocyclic_loops"
    )


def _check_order(array: SignArray, family: str) -> None:
    if (n := order_of(array)) not in shipped_orders(family):
        matrix = "the matrix" if dimension_of(array) == 2 else "a plane"
        ask = f"To learn whether {matrix} is cocyclic, use is_cocyclic" * (
            n <= MAX_RECOGNIZED_ORDER
        )
        raise ValueError(". ".join(filter(None, [not_covered(n, family), ask])))


def find(array: SignArray, loops: str | None, certificate: bool, runner: Runner) -> Hit | None:
    if loops == "loop-cocyclic":
        return _certified(array, must_exist=True)
    if not array.is_proper():  # every array of the atlas is
        return None
    _check_order(array, loops or "groups")
    hit: Hit | None = in_census(array, loops or "groups", runner)
    if hit is None and (missing := atlas(order_of(array), loops or "groups")._missing):
        raise ValueError(f"not covered: the atlas is partial here, with {missing}")
    if hit or loops is not None:
        return hit
    n, has_all = order_of(array), order_of(array) in shipped_orders("all")
    hit = in_census(array, "all", runner) if has_all else None
    if hit is None and dimension_of(array) > 2 and n in shipped_orders("moufang"):
        hit = in_census(array, "moufang", runner)
    if hit is None and not has_all:
        _check_covered(array, runner)
    elif hit is None and certificate and dimension_of(array) == 2:
        return _certified(array, must_exist=False)
    return hit


def lookup(
    array: ArrayLike,
    loops: str | None = None,
    certificate: bool = False,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
) -> Found | None | tuple[Found | None, Equivalence | None]:
    r"""
    Return the class of the atlas that holds a Hadamard array, or ``None`` if it is not cocyclic.

    Where the atlas cannot tell, it raises a ``ValueError`` that starts with "not covered".

    INPUT:

    - ``loops`` -- by default the groups, then all loops, and above dimension 2 the loop-cocycles over
      the Moufang loops. With ``"groups"``, ``"all"`` or
      ``"moufang"`` only ``atlas(n, loops)`` is searched, and ``None`` means that it has no such
      class. ``"loop-cocyclic"`` searches the shipped certificates of :func:`is_loop_cocyclic`.
    - ``certificate`` -- (default: ``False``) whether to return a pair ``(c, g)`` with
      ``g(array) == c.array()``, or ``(None, None)``. By default, a matrix that is not cocyclic then
      gets its shipped loop-cocycle.
    - ``workers``, ``progress`` -- as for :func:`classify`, for what must be computed

    EXAMPLES::

        sage: from sage_hadaloop import arrays, hadamard_matrices, lookup, theorems
        sage: lookup(arrays.paley(19)).loops()
        [SmallGroup(20, 4)]
        sage: cube = theorems.example_2().array(3)
        sage: lookup(cube).loop(), lookup(cube, loops="groups")
        (Alvarez loop, None)
        sage: H = hadamard_matrices(28)[-1]
        sage: lookup(H) is None
        True
        sage: c, g = lookup(H, certificate=True); c
        Loop-cocyclic class 486 of order 28
        sage: g(H) == c.cocycle().signs()
        True
    """
    if loops is not None:
        one_of(loops, "loops", [*FAMILIES, "loop-cocyclic"])
    array = SignArray(array)
    if dimension_of(array) == 2:
        hadamard_matrix(array)
    elif not array.is_hadamard():
        raise ValueError(
            "the array is not Hadamard: two of its parallel sections are not orthogonal"
        )
    hit = find(array, loops, bool(certificate), Runner(workers=workers, progress=progress))
    return (hit or (None, None)) if certificate else hit and hit[0]
