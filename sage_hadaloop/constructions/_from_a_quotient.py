"""Builds u = (1 + k)·w₊ + g(1 - k)·w₋ from two solutions on a half of a group, modulo a central k."""

import numpy as np

from .._support._types import Array
from ..loop._subgroups import subgroups_of_index_2
from ..search._one_class import remembered_classes
from ._class_space import Solution, cocycle_at, numbers_in, one_of_each, where_zero


def from_a_quotient(
    table: Array, space: Array, group: Array, wanted: Array, seconds: float
) -> Solution | None:
    are_central = group & (table == table.T)[:, group].all(axis=1) & (table.diagonal() == 0)
    for k in np.flatnonzero(are_central)[1:]:
        lifts = wanted & where_zero(np.c_[space[:, k, k], (space[:, k] ^ space[:, :, k])[:, group]])
        for half in [x for x in subgroups_of_index_2(table, group) if x[k] and lifts.any()]:
            section = np.flatnonzero(half & (table[0] < table[k]))
            products = table[section[:, None], section]
            least = np.minimum(products, table[k, products])
            quotient, carries = np.searchsorted(section, least).astype(np.uint8), products != least
            classes = remembered_classes(len(section), quotient.tobytes())
            rows = space[:, section[:, None], section] ^ carries & space[:, k, least]
            twist = int(classes.numbers(carries[None])[0, 0])
            for number, position in one_of_each(numbers_in(classes, rows), lifts):
                psi, f = cocycle_at(space, position), np.zeros(len(table), dtype=np.int8)
                for sign, g in enumerate((0, (group > half).argmax())):
                    if (w := classes.hadamard(number ^ sign * twist, seconds)) is None:
                        break
                    bits = classes.potential(w ^ cocycle_at(rows, position) ^ carries * bool(sign))
                    for x, signs in (
                        (section, bits),
                        (table[k, section], bits ^ sign ^ psi[k, section]),
                    ):
                        f[table[g, x]] = signs ^ psi[g, x]
                else:
                    return Solution(position, f, (f"{group.sum()} by a quotient",))
    return None
