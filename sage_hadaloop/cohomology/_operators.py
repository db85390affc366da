"""
The paper's operators, on stacks of cochains.

A stack is an array of bits whose first axis runs over the cochains, and whose other axes are their
arguments.
"""

from collections.abc import Sequence

import numpy as np

from .._support._types import Array
from ..hadamard._diagram import Diagram

Firsts = Sequence[int] | slice  # the values of the first argument to evaluate at
_ALL = slice(None)


def unit_cochains(order: int, degree: int, normalized: bool = False) -> Array:
    """Return the cochains that are 1 at a single place."""
    places = np.arange(order**degree).reshape((order,) * degree)
    places = places[(slice(int(normalized), None),) * degree].ravel()
    stack = np.zeros((len(places), order**degree), dtype=np.int8)
    stack[np.arange(len(places)), places] = 1
    return stack.reshape(len(places), *(order,) * degree)


def delta(table: Array, stack: Array, firsts: Firsts = _ALL) -> Array:
    chosen = stack[:, firsts]
    result = stack[:, None] ^ chosen[..., None] ^ stack[:, table[firsts]]
    for axis in range(2, stack.ndim):
        result ^= chosen.take(table, axis=axis)
    return result


def mu(table: Array, stack: Array) -> Array:
    return stack[:, table]


def nu(table: Array, stack: Array) -> Array:
    return stack[:, :, None] ^ stack[:, None, :]


def theta(table: Array, psi: Array, f: Array) -> Array:
    """Return a stack of pairs: its second axis chooses the component."""
    return np.stack([psi ^ delta(table, f), psi ^ nu(table, f)], axis=1)


def incompatibility(table: Array, psi: Array, phi: Array, firsts: Firsts = _ALL) -> Array:
    """Return ψ(a, b) + φ(ab, c) + φ(a, bc) + ψ(b, c)."""
    return (
        psi[:, firsts, :, None] ^ phi[:, table[firsts]] ^ phi[:, firsts][:, :, table] ^ psi[:, None]
    )


def act(permutation: Sequence[int] | Array, stack: Array) -> Array:
    """Return f^π(a, b, ...) = f(πa, πb, ...)."""
    for axis in range(1, stack.ndim):
        stack = stack.take(permutation, axis=axis)
    return stack


def pair_diagram(table: Array, psi: Array, phi: Array, dimension: int) -> Diagram:
    """Return H_{ψ,φ,d} without forming it: a section depends only on the product so far."""
    table = table.astype(np.int32)
    return Diagram([2 * table[:1], *[2 * table + psi] * (dimension - 2), phi])


def satisfies_the_definition(table: Array, psi: Array, f: Array) -> bool:
    """Return whether δψ = δδf, one first argument at a time."""
    twice = np.stack([psi, delta(table, f[None])[0]])
    return all(np.array_equal(*delta(table, twice, [a])) for a in range(len(table)))
