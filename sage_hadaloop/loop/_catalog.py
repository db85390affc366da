r"""
Loops by name. Type ``loops.`` and Tab to list them.

EXAMPLES::

    sage: from sage_hadaloop import loops
    sage: loops.groups(4)
    [SmallGroup(4, 1), SmallGroup(4, 2)]
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from random import Random
from typing import SupportsIndex

import numpy as np
from sage.libs.gap.libgap import libgap
from sage.misc.prandom import getrandbits
from sage.rings.integer_ring import ZZ

from .._support._arguments import integer
from .._support._limits import within_limit
from .._support._shipped import read_text
from .._support._types import Array, SageElement
from . import _gap, _tables
from ._element import LoopElement
from ._families import up_to_isomorphism
from ._parent import Loop, LoopLike
from ._sage_groups import check_order

__all__ = [
    "Alvarez",
    "Chein",
    "Code",
    "ConjugacyClosed",
    "Cyclic",
    "GoethalsSeidel",
    "Hadamard",
    "LeftBol",
    "Moufang",
    "RightBol",
    "SmallGroup",
    "groups",
    "moufang_loops",
    "principal_isotope",
    "random",
    "small",
    "up_to_isomorphism",
]

_MAX_LISTED = 3000
_ALVAREZ = "12345678 21436587 34127856 43218765 56873421 65784312 78651243 87562134"
_LOOP_8_2 = "12345678 21468753 38752164 43826517 57134286 64271835 76583421 85617342"


def __dir__() -> list[str]:
    return __all__


def _order(value: SupportsIndex) -> int:
    n = integer(value, "the order", 1)
    check_order(n)
    return n


def _from_digits(rows: str, name: str) -> Loop:
    return Loop([[int(digit) for digit in row] for row in rows.split()], name=name)


def _conjugacy_closed_loops(order: int, factors: list[tuple[int, int]]) -> int:
    """LOOPS lists some orders, and builds those of the forms 2p and p² from formulas."""
    orders, sizes = _gap.function("LOOPS_cc_data{[1, 2]}").sage()
    if order in orders:
        return int(sizes[orders.index(order)])
    powers = [k for _, k in factors]
    return 3 if powers == [2] and order % 2 else int(powers == [1, 1] and order % 2 == 0)


def _library_size(library: str, order: int) -> int:
    factors = list(ZZ(order).factor())
    if library == "left_bol" and [k for _, k in factors] == [1, 1] and order % 2:
        (q, _), (p, _) = factors  # LOOPS builds the loops of order pq from a formula
        return int((p - q) // 2 + ((p + 1) % q == 0)) if (p * p - 1) % q == 0 else 0
    if library == "cc":
        return _conjugacy_closed_loops(order, factors)
    orders, sizes = _gap.function(f"LOOPS_{library}_data{{[1, 2]}}").sage()
    return int(sizes[orders.index(order)]) if order in orders else 0


def _from_library(library: str, name: str, order: SupportsIndex, number: SupportsIndex) -> Loop:
    n = _order(order)
    if not (size := _library_size(library, n)):
        raise ValueError(f"the {name} library of LOOPS has no non-associative loop of order {n}")
    k = integer(number, f"the number of a {name} loop of order {n}", 1, size)
    return Loop(_gap.function(f"{name}Loop")(n, k), name=f"{name}({n}, {k})")


def Alvarez() -> Loop:
    r"""
    Return the loop of Example 2 in the paper, on the symbols 1 to 8.

    REFERENCES: [AFF2019]_, [GF2026]_

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.Alvarez()
        Alvarez loop
    """
    return _from_digits(_ALVAREZ, "Alvarez loop")


def _file_of_loops(order: int) -> Path:
    """Each line is a table, in digits of base 36. Numbers are cited, so lines may only be added."""
    return Path(__file__).with_name(f"hadamard-{order}.txt.xz")


@cache
def hadamard_loops(order: int) -> list[Loop]:
    """Return the non-associative loops with a Hadamard cocycle that have a name, in their order."""
    if not _file_of_loops(order).exists():
        return [Alvarez(), _from_digits(_LOOP_8_2, "Loop 8.2")] if order == 8 else []
    lines = read_text(_file_of_loops(order)).split()
    tables = (np.reshape([int(digit, 36) for digit in line], (order, order)) for line in lines)
    return [Loop._from_positions(t, name=f"Loop {order}.{k}") for k, t in enumerate(tables, 1)]


def Hadamard(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a non-associative loop that carries a Hadamard cocycle, such as ``Loop 16.k``.

    They are numbered from 1. The 2 of order 8 and the 280 of order 16 are all up to order 28. The 68 of
    order 32 and the 2 of order 36 are **not known to be all**. They are those of the matrices of the
    atlas, of which five of order 32 were not searched, and the conjugacy closed ones of order 32.

    INPUT:

    - ``order`` -- 8, 16, 32 or 36
    - ``number`` -- the position in the list of that order, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.Hadamard(16, 280), loops.Hadamard(8, 1), loops.Hadamard(36, 2)
        (Loop 16.280, Alvarez loop, Loop 36.2)
    """
    n = _order(order)
    if not (named := hadamard_loops(n)):
        raise ValueError(f"the catalog has such loops of orders 8, 16, 32 and 36, not {n}")
    known = " (the list is not known to be complete)" if n > 28 else ""
    return named[integer(number, f"the number of a loop of order {n}{known}", 1, len(named)) - 1]


def Cyclic(order: SupportsIndex) -> Loop:
    r"""
    Return the integers modulo ``order``.

    INPUT:

    - ``order`` -- the number of elements

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: Z = loops.Cyclic(4)
        sage: Z(3) * Z(2)
        1
    """
    n = _order(order)
    return Loop._from_positions(np.add.outer(range(n), range(n)) % n, name=f"Cyclic({n})")


def SmallGroup(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a group of GAP's SmallGroups library.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.SmallGroup(8, 3).is_isomorphic(DihedralGroup(4))
        True
    """
    n = _order(order)
    k = integer(number, f"the number of a group of order {n}", 1, int(libgap.NrSmallGroups(n)))
    table = _gap.cayley_table(libgap.SmallGroup(n, k))
    return Loop._from_positions(table, name=f"SmallGroup({n}, {k})")


def groups(order: SupportsIndex) -> list[Loop]:
    r"""
    Return all groups of an order, up to isomorphism.

    INPUT:

    - ``order`` -- the number of elements

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: len(loops.groups(16))
        14
    """
    n = _order(order)
    count = int(libgap.NrSmallGroups(n))
    within_limit(count, _MAX_LISTED, "the list", "groups")
    return [SmallGroup(n, k + 1) for k in range(count)]


def small(order: SupportsIndex) -> list[Loop]:
    r"""
    Return all loops of an order up to 6, up to isomorphism, with the groups first.

    INPUT:

    - ``order`` -- the number of elements

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: [len(loops.small(n)) for n in range(1, 7)]
        [1, 1, 1, 2, 6, 109]
    """
    n = integer(order, "the order", 1, 6)
    numbers = range(1, _library_size("small", n) + 1)
    return groups(n) + [_from_library("small", "Small", n, k) for k in numbers]


def Moufang(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a non-associative Moufang loop from the library of GAP's LOOPS.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.Moufang(12, 1)
        Moufang(12, 1)
    """
    return _from_library("moufang", "Moufang", order, number)


def moufang_loops(order: SupportsIndex) -> list[Loop]:
    r"""
    Return all non-associative Moufang loops of an order up to 64.

    INPUT:

    - ``order`` -- the number of elements

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: len(loops.moufang_loops(24))
        5
    """
    n = integer(order, "the order", 1, 64)
    return [Moufang(n, k + 1) for k in range(_library_size("moufang", n))]


def LeftBol(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a non-associative left Bol loop from the library of GAP's LOOPS.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.LeftBol(8, 6)
        LeftBol(8, 6)
    """
    return _from_library("left_bol", "LeftBol", order, number)


def RightBol(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a non-associative right Bol loop from the library of GAP's LOOPS.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.RightBol(8, 6)
        RightBol(8, 6)
    """
    return _from_library("left_bol", "RightBol", order, number)


def Code(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a non-associative code loop from the library of GAP's LOOPS.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.Code(16, 1)
        Code(16, 1)
    """
    return _from_library("code", "Code", order, number)


def ConjugacyClosed(order: SupportsIndex, number: SupportsIndex) -> Loop:
    r"""
    Return a conjugacy closed loop from the library of GAP's LOOPS.

    At the orders that are powers of a prime, the library counts the groups too.

    INPUT:

    - ``order`` -- the number of elements
    - ``number`` -- the position in the library, from 1

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.ConjugacyClosed(8, 1)
        ConjugacyClosed(8, 1)
    """
    return _from_library("cc", "ConjugacyClosed", order, number)


def Chein(group: LoopLike) -> Loop:
    r"""
    Return Chein's Moufang loop `M(G, 2)`, which is associative only if `G` is abelian.

    INPUT:

    - ``group`` -- a group of ours, of Sage or of GAP

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: L = loops.Chein(QuaternionGroup())
        sage: L.order(), L.is_moufang(), L.is_associative()
        (16, True, False)
    """
    group = Loop(group)
    if not group.is_associative():
        raise ValueError(f"Chein's construction needs a group, and {group} is not associative")
    table, n = group._table, len(group)
    check_order(2 * n)
    quotients = table[:, np.argmin(table, axis=1)]  # g h^-1
    mirrored = table[np.argmin(table, axis=1)].T  # h^-1 g
    return Loop._from_positions(np.block([[table, table.T + n], [quotients + n, mirrored]]))


def goethals_seidel_terms(t: int) -> Array:
    """Return which term of four sequences of length t each entry of their Goethals–Seidel array is."""
    block, k = np.divmod(np.arange(4 * t), t)
    x, y, i = block[:, None], block, k[:, None]
    is_transposed = (x > 0) & (y > 0)
    places = np.where(x == y, k - i, np.where(is_transposed, i + k + 1, -1 - i - k)) % t
    return t * (x ^ y) + places


def GoethalsSeidel(t: SupportsIndex) -> Loop:
    r"""
    Return the Moufang loop of order `4t` behind the Goethals–Seidel arrays.

    It is isomorphic to :func:`Chein`'s double of the dihedral group of order `2t`, and so a group only
    for `t \leq 2`. :func:`cocycles.goethals_seidel` gives loop-cocycles over it.

    INPUT:

    - ``t`` -- the length of the four sequences, from 1 to 64

    REFERENCES: [AAF2020]_

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: L = loops.GoethalsSeidel(5); L
        GS20
        sage: L.is_isomorphic(loops.Chein(DihedralGroup(5)))
        True
    """
    n = _order(4 * integer(t, "t", 1))
    terms = goethals_seidel_terms(n // 4)
    # The terms form a Latin square. Its first row and column name the lines.
    table = terms[np.ix_(np.argsort(terms[:, 0]), np.argsort(terms[0]))]
    return Loop._from_positions(table, name=f"GS{n}")


def principal_isotope(
    square: LoopLike, row: SupportsIndex | LoopElement = 0, column: SupportsIndex | LoopElement = 0
) -> Loop:
    r"""
    Return a principal loop isotope of any Latin square, or of a quasigroup of GAP.

    Its product is `x \circ y = (x / b)(a \backslash y)`, where `a` and `b` are at the positions
    ``row`` and ``column``. Its identity is the symbol `ab`.

    INPUT:

    - ``square`` -- a Latin square, a loop, or a quasigroup of GAP
    - ``row``, ``column`` -- `a` and `b` as elements of the loop, or their positions, counted from 0;
      by default 0

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.principal_isotope([[0, 2, 1], [1, 0, 2], [2, 1, 0]])
        Group of order 3
    """
    if isinstance(square, Loop):
        table, symbols = square._table, square._symbols
    else:
        table, symbols = _tables.latin_square(square, has_identity=False)

    def position(given: SageElement, name: str) -> int:
        if isinstance(given, LoopElement):
            return symbols.index(Loop(square)(given).symbol())
        return integer(given, name, 0, len(table) - 1)

    a, b = position(row, "the row"), position(column, "the column")
    isotope = table[np.ix_(np.argsort(table[:, b]), np.argsort(table[a]))]
    return Loop._from_positions(*_tables.identity_first(isotope, symbols))


def random(order: SupportsIndex, seed: SupportsIndex | None = None) -> Loop:
    r"""
    Return a random loop. Every loop can occur, but the distribution is not uniform.

    INPUT:

    - ``order`` -- the number of elements
    - ``seed`` -- an integer; by default Sage's random state supplies one

    ALGORITHM: Each row is the cheapest assignment of unused symbols under random costs.

    EXAMPLES::

        sage: from sage_hadaloop import loops
        sage: loops.random(7, seed=1) is loops.random(7, seed=1)
        True
    """
    from scipy.optimize import linear_sum_assignment

    n = _order(order)
    source = Random(int(getrandbits(64)) if seed is None else integer(seed, "the seed"))
    used, rows = np.zeros((n, n)), []
    for _ in range(n):
        costs = np.reshape([source.random() for _ in range(n * n)], (n, n))
        columns, symbols = linear_sum_assignment(costs + used)
        used[columns, symbols] = np.inf
        rows.append(symbols)
    return Loop._from_positions(principal_isotope(rows)._table)
