"""
Confirms the list of loops of order 16 by counting twice.

A *reading* of a matrix H is a loop on its rows, with row 0 as the identity, and a matching of rows to
columns that makes H a cocycle. By orbit and stabilizer, the forward census says that there are

    sum over its loops L of  (normalized cocycles of L in the class of H) * |Aut H| / (2 n |Aut L|).

A loop that the census lacks would add to the true number. That is counted by a plain search, which
shares nothing with the package's, and by the weights of the leaves that the package's search meets.
"""

from collections import Counter
from fractions import Fraction

import numpy as np
from gate import Compared, output_of, same

from sage_hadaloop import SignArray, atlas
from sage_hadaloop.recognition._cell_stabilizers import plan_recognition, recognize

N, MAX_PLAIN_GROUP = 16, 10**6


def predicted() -> dict[SignArray, Fraction]:
    census = atlas(N, loops="all")
    classes, counts = census.classes(2), {}
    for c in classes:
        counts[c.array()] = Fraction(0)
        for loop, size in c.sizes().items():
            counts[c.array()] += Fraction(size // 2, int(loop.automorphism_group().order()))
        counts[c.array()] *= int(c.automorphism_group().order()) // (2 * N)
    return counts


def met(matrix: SignArray) -> int:
    """Each unit has one base column from an orbit of the stabilizer of row 0."""
    orbits = [(unit, unit.cells.orbit[0]) for unit in plan_recognition(matrix)]
    return sum(
        int(recognize(unit)[1][0]) * int((row == row[unit.base_column]).sum())
        for unit, row in orbits
    )


def plainly(matrix: SignArray) -> int:
    points = range(1, 4 * N, 2)
    generators = [
        bytes((int(g(x)) - 1) // 2 for x in points).ljust(256)
        for g in matrix.automorphism_group().gens()
    ]
    group = {bytes(range(2 * N))}
    for element in (queue := list(group)):
        images = {element.translate(g) for g in generators} - group
        group |= images
        queue += images
    rows, columns = np.hsplit(np.array([list(g) for g in queue]), 2)
    data = np.hstack([rows, np.argsort(columns)]).astype(np.uint8).tobytes()
    bases = Counter((columns[rows[:, 0] == 0].min(axis=0) - N).tolist())
    return sum(k * int(output_of("count_loops", bytes([base]) + data)) for base, k in bases.items())


def readings(_: int) -> Compared:
    total = plain = 0
    for matrix, expected in predicted().items():
        same(met(matrix), expected, "the readings that the search meets")
        total += expected
        if matrix.automorphism_group().order() <= MAX_PLAIN_GROUP:
            same(plainly(matrix), expected, "the readings by the plain search")
            plain += expected
    return Compared(
        int(total), f"{total} readings of the 5 matrices, {plain} of them by the plain search"
    )
