"""
Solves for the 2-cocycles in the few unknowns that determine one.

The identity gives row ab of a cocycle from rows a and b. So the rows of a generating set are the
unknowns. All candidates are held at once, one to a bit.
"""

import numpy as np

from .._support._types import Array
from ..loop._structure import generating_set, spanning_products
from ._gf2 import Subspace, combinations_that_vanish


def _completed(
    table: Array, rows: Array, generators: list[int], pairs: list[tuple[int, int]]
) -> Array:
    """Return ``values[a, b]`` with a bit for each candidate, from the candidates' given ``rows``."""
    n = len(table)
    packed = np.packbits(rows.T, axis=1).reshape(len(generators), n, -(-len(rows) // 8))
    values = np.zeros((n, n, packed.shape[2]), dtype=np.uint8)
    values[generators] = packed
    for a, b in pairs:
        values[table[a, b]] = values[a, b] ^ values[b] ^ values[a, table[b]]
    return values


def on_generators(table: Array, is_associative: bool) -> Array:
    """Return a basis of the normalized cocycles, each by its rows at the generating set."""
    n, generators = len(table), generating_set(table)
    pairs, source = spanning_products(table, generators), np.random.default_rng(0)
    rows = np.eye(len(generators) * n, dtype=np.int8)
    rows = rows[np.arange(len(rows)) % n != 0]  # a normalized cocycle vanishes in column e
    values = _completed(table, rows, generators, pairs)
    # Over a group δδ = 0, so the first arguments at which δψ vanishes are closed under products.
    for a in generators if is_associative else range(n)[::-1]:
        while len(rows):
            defects = (values[a, :, None] ^ values[table[a]] ^ values[a][table] ^ values).reshape(
                n * n, -1
            )
            broken = np.flatnonzero(defects.any(axis=1))
            if not len(broken):
                break
            # Most equations repeat others, so a sample nearly always settles them.
            sample = defects[source.permutation(broken)[: len(rows) + 16]]
            rows = combinations_that_vanish(np.unpackbits(sample, axis=1, count=len(rows)).T, rows)
            values = _completed(table, rows, generators, pairs)
    return rows


def whole_cocycles(table: Array, rows: Array) -> Array:
    """Return the cocycles, one to a row, from their rows at the generating set."""
    n, generators = len(table), generating_set(table)
    values = _completed(table, rows, generators, spanning_products(table, generators))
    packed = values.reshape(n * n, values.shape[2])
    return np.unpackbits(packed, axis=1, count=len(rows)).T.view(np.int8)


def two_cocycles(table: Array, is_associative: bool, normalized: bool) -> Subspace:
    basis = whole_cocycles(table, on_generators(table, is_associative))
    return Subspace(basis if normalized else np.vstack([basis, np.ones(table.size, dtype=np.int8)]))
