"""
Counts the cocyclic Hadamard matrices of order 36 in three ways, and repeats the search by the scan.

The atlas supplies one cocycle for each orbit. Everything else here is independent of the package:
the tests of the cocycles, McKay's graph for nauty, and an invariant that needs no labelling.
"""

from collections.abc import Callable, Hashable
from itertools import combinations
from typing import Any

import numpy as np
from gate import Compared, figures_of, same
from nauty import nauty_forms
from second_methods import require_orbits, shipped_orbits

from sage_hadaloop import atlas
from sage_hadaloop.search._by_scan import Scan


def checked_matrix(table: Any, psi: Any) -> Any:
    signs = 1 - 2 * psi
    if (table[table] != table[:, table]).any():
        raise ArithmeticError("not a group")
    if (psi[:, :, None] ^ psi[table] ^ psi[:, table] ^ psi).any():
        raise ArithmeticError("not a cocycle")
    if (signs @ signs.T != len(signs) * np.eye(len(signs))).any():
        raise ArithmeticError("not Hadamard")
    return signs


def six_profile(signs: Any) -> tuple[int, ...]:
    """
    Count the values of |Σ_c h_0c h_ic h_jc h_kc h_lc h_mc| over all i < j and k < l < m.

    Any row serves as row 0, since a cocyclic matrix has automorphisms that permute them transitively.
    """
    rows = signs.astype(np.float32)
    pairs, triples = (
        rows[np.array(list(combinations(range(len(rows)), k)))].prod(axis=1) for k in (2, 3)
    )
    sums = np.abs((pairs * rows[0]) @ triples.T).astype(np.uint8)
    return tuple(np.bincount(sums.ravel()).tolist())


def scramble(x: Any) -> Any:
    """Hash integers, so that a sum stands for a multiset. A collision could only lower the count."""
    x = x.astype(np.uint64) + np.uint64(1)
    for factor in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0xBF58476D1CE4E5B9):
        x = (x ^ x >> np.uint64(30)) * np.uint64(factor)
    return x


def refined_four_profile(signs: Any) -> tuple[int, ...]:
    """Colour the pairs of rows and of columns by their 4-profiles, then by the 2 x 2 minors."""
    n, colours = len(signs), []
    products = [(side[:, None] * side).reshape(n * n, n) for side in (signs, signs.T)]
    for pairs in products:
        sums = np.abs(pairs.astype(np.float32) @ pairs.T.astype(np.float32)).astype(int)
        of_triples = scramble(np.arange(n + 1))[sums].reshape(n * n, n, n).sum(axis=2)
        colours.append(scramble(of_triples).sum(axis=1))
    rows, columns = colours
    singular = (products[0][:, :, None] == products[0][:, None]).reshape(n * n, n * n)
    for _ in range(2):
        rows, columns = (
            scramble(scramble(rows)) + singular @ scramble(columns),
            scramble(scramble(columns)) + singular.T @ scramble(rows),
        )
    return int(scramble(rows).sum()), int(scramble(columns).sum())


def invariant(signs: Any) -> Hashable:
    return six_profile(signs), refined_four_profile(signs)


def count(matrices: list[Any], form: Callable[[Any], Hashable]) -> tuple[int, int]:
    """Return the number of classes, and their number when transposes are identified."""
    pairs = {(form(signs), form(signs.T)) for signs in matrices}
    return len(pairs), len(set(map(frozenset, pairs)))


def counts(result: Any) -> dict[str, tuple[int, int]]:
    matrices = [checked_matrix(c.loop().table(), c.cocycle().numpy()) for c in result.classes(3)]
    return {
        "the atlas": (len(result.classes(2)), len(result.classes(2, permute_axes=True))),
        "nauty": count(matrices, lambda signs: nauty_forms([signs])[0]),
        "invariant": count(matrices, invariant),
    }


def three_ways(n: int) -> Compared:
    census, scanned = atlas(n), 0
    for method, found in counts(census).items():
        same(list(found), figures_of(n, "Classes, d = 2", "Up to transposition"), method)
    for position, row in enumerate(census.rows()):
        for coset, orbits in shipped_orbits(census, position):
            require_orbits(coset, Scan(), orbits, row["loop"])
            scanned += len(orbits.words)
    return Compared(
        scanned, f"the scan finds all {scanned} orbits; nauty and an invariant sort them alike"
    )
