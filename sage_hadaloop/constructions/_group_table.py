"""
The shipped answer for every group up to order 128: a Hadamard cocycle, a reason, or neither.

An entry holds the rows of a Cayley table and of the cocycle at some generators. So it rests on no
order of the elements but its own. ``scripts/group_table.py`` computes the entries.
"""

from functools import cache
from pathlib import Path
from typing import SupportsIndex, cast

import numpy as np
from sage.libs.gap.libgap import libgap
from sage.misc.unknown import Unknown

from .._support._arguments import checked, integer
from .._support._limits import within_limit
from .._support._reports import Report
from .._support._shipped import read_json
from .._support._types import Array, Json
from ..cohomology._cochain import Cochain
from ..loop._group_isomorphism import group_isomorphism
from ..loop._interface import table_of
from ..loop._parent import Loop
from ..search._orders import admits_hadamard_matrices
from ._cocycles import checked_cocycle

PATH, VERSION, MAX_TABLED_ORDER = Path(__file__).with_name("groups.json.xz"), 1, 128


@cache
def entries() -> Json:
    """Return for each order a list by SmallGroups number: the answer, how, and any rows."""
    return read_json(PATH, VERSION)["orders"]


def decoded(order: int, products: str, signs: str) -> tuple[Array, Array]:
    """Return the Cayley table and the cocycle. Row ab follows from the rows a and b."""
    rows = np.frombuffer(bytes.fromhex(products), np.uint8).reshape(-1, order).astype(np.intp)
    bits = np.unpackbits(np.frombuffer(bytes.fromhex(signs), np.uint8), count=rows.size)
    table, psi = np.tile(np.arange(order), (order, 1)), np.zeros((order, order), dtype=np.int8)
    for b in (reached := [0]):
        for row, values in zip(rows, bits.reshape(rows.shape)):
            if table[ab := int(row[b]), 0] != ab:
                table[ab], psi[ab] = row[table[b]], values[b] ^ psi[b] ^ values[table[b]]
                reached.append(ab)
    return table, psi


def shipped_answer(group: Loop) -> tuple[bool, Cochain | None]:
    """Return whether the table decides a group, and its cocycle."""
    n = len(group)
    answer, how, *rows = entries()[str(n)][cast(int, group.small_group_id()) - 1]
    if not answer:
        return answer is not None, None
    table, psi = decoded(n, *rows)
    if (images := group_isomorphism(table_of(group), table)) is None:
        raise ArithmeticError(f"the shipped group is no copy of {group}")
    return True, checked_cocycle(group, psi[np.ix_(images, images)], how)


@checked
def groups_with_cocycles(n: SupportsIndex) -> Report:
    r"""
    Return a table that says for each group of order `n` whether it has a Hadamard cocycle.

    A row has the ``id`` of the group in SmallGroups, and ``has_cocycle``, which is ``True``,
    ``False`` or ``Unknown``. Under ``how`` it has :ref:`the method <one-cocycle>` that found a
    cocycle, or that proved that there is none. :meth:`Loop.find_hadamard_cocycle` gives the cocycle.

    INPUT:

    - ``n`` -- the order, at most 128; also ``order=``

    EXAMPLES::

        sage: from sage_hadaloop import groups_with_cocycles
        sage: [row["id"] for row in groups_with_cocycles(12).rows() if row["has_cocycle"] is True]
        [3, 4, 5]
        sage: groups_with_cocycles(12).rows()[0]
        {'has_cocycle': False, 'how': 'parity', 'id': 1}
    """
    n = integer(n, "the order", 1)
    advice = "For one group G up to order 256, use Loop(G).find_hadamard_cocycle()"
    within_limit(n, MAX_TABLED_ORDER, "each group of the table", "elements", lambda: advice)
    if admits_hadamard_matrices(n):
        listed = entries()[str(n)]
    else:
        listed = [[False, "the order is no multiple of 4"]] * int(libgap.NrSmallGroups(n))
    rows = [
        {"id": k, "has_cocycle": Unknown if answer is None else answer, "how": how}
        for k, (answer, how, *_) in enumerate(listed, 1)
    ]
    yes, undecided = (sum(entry[0] is value for entry in listed) for value in (True, None))
    title = f"Groups of order {n} with a Hadamard cocycle: {yes} of {len(rows)}"
    return Report(title + f", and {undecided} undecided" * bool(undecided), rows)
