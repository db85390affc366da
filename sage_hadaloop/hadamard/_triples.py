"""Compares Hadamard matrices by triples of rows; ``kernel/pair_scan.hpp`` has the method."""

import math
from typing import NamedTuple

import numpy as np

from .._support._bliss import ColouredGraph
from .._support._components import components
from .._support._deadline import seconds_left
from .._support._limits import within_limit
from .._support._packing import pack
from .._support._progress import progress
from .._support._types import Array
from . import _kernel
from ._signed_maps import SignedMaps

LEAST_ORDER, MOST_ORDER = 4, 2048
MAX_STEPS = 2**42  # of 64 bits each, which take some minutes


class Symmetries(NamedTuple):
    """The automorphism group. A generator has the signed image of each row, and then of each column."""

    generators: Array
    order: int

    def on_lines(self) -> Array:
        """Return the generators without signs, with the columns numbered after the rows."""
        n = self.generators.shape[1] // 2
        return (self.generators >> 1) + n * (np.arange(2 * n) >= n)


def is_suited(entries: Array) -> bool:
    """Return whether this is a Hadamard matrix that the kernel takes."""
    is_in_range = entries.ndim == 2 and LEAST_ORDER <= len(entries) <= MOST_ORDER
    return is_in_range and _kernel.is_hadamard(pack(entries < 0))


def moved(entries: Array, maps: Array) -> Array:
    signs = (1 - 2 * (maps & 1)).astype(np.int8)
    return entries[maps[0] >> 1].take(maps[1] >> 1, axis=1) * signs[0, :, None] * signs[1]


def equivalence(first: Array, second: Array, isa: str | None = None) -> SignedMaps | None:
    """Return a map that takes the first matrix to the second, or ``None`` if there is none."""
    with progress("comparing triples of rows"):
        found = _kernel.equivalence(pack(second < 0), pack(first < 0), seconds_left(), isa)
    if not found:
        return None
    maps = np.reshape(found, (2, -1))
    if not np.array_equal(moved(first, maps), second):
        raise ArithmeticError("the kernel gave a map that is no equivalence")
    return SignedMaps(maps, (0, 1))


def symmetries(entries: Array, isa: str | None = None) -> Symmetries:
    """The kernel has compared all entries for each generator. It leaves out the change of all signs."""
    with progress("finding automorphisms"):
        generators, factors = _kernel.automorphisms(pack(entries < 0), seconds_left(), isa)
    negation = np.tile(2 * np.arange(len(entries)) + 1, 2)
    return Symmetries(np.vstack([generators, negation]), 2 * math.prod(factors))


def steps_of(triples: float, order: int) -> int:
    return int(triples) * order * -(-order // 64)


def canonical_maps(entries: Array, isa: str | None = None) -> SignedMaps:
    """
    Return the map to the canonical form.

    The kernel chooses three rows and a few columns, alike for equivalent matrices. They give each line a
    sign, and each column a place. bliss then labels the rows, by enough columns to tell them apart.
    """
    n = len(entries)
    with progress("choosing a triple of rows"):
        most = MAX_STEPS / steps_of(1, n)
        triples, lines = _kernel.canonical_leaf(pack(entries < 0), most, seconds_left(), isa)
    within_limit(
        steps_of(triples, n), MAX_STEPS, "the canonical form", "steps", lambda: "Use is_equivalent"
    )
    maps = np.reshape(lines, (2, n))
    # The kernel has sorted the rows as words of 64 bits, so neighbours first differ at few columns.
    by_weight = np.argsort(np.arange(n) ^ 63)
    is_minus = moved(entries, np.array([maps[0], maps[1, by_weight]])) < 0
    telling = is_minus[:, np.unique((is_minus[1:] != is_minus[:-1]).argmax(axis=1))]
    graph, minus = ColouredGraph(is_easy=True), np.nonzero(telling)
    rows, columns = graph.add_cell(n), graph.add_cells(np.arange(telling.shape[1]))
    graph.join(rows[minus[0]], columns[minus[1]])
    maps[0] = maps[0, np.argsort(graph.canonical_labels()[:n])]
    return SignedMaps(maps, (0, 1))


def forms_of(stack: Array) -> list[bytes | None]:
    """Return for packed matrices what only equivalent ones share, or ``None`` if one is not Hadamard."""
    forms = stack.copy()
    is_hadamard, n = _kernel.canonize(forms, seconds_left()), stack.shape[1]
    octets = np.ascontiguousarray(forms.view(np.uint8)[..., : -(-n // 8)])
    return [form.tobytes() if done else None for form, done in zip(octets, is_hadamard.tolist())]


def quadruple_counts(entries: Array) -> Array | None:
    """Count the sets of four rows by their minus signs, or return ``None`` if symmetry saves nothing."""
    n, images = len(entries), symmetries(entries).on_lines()[:, : len(entries)]
    first, second = np.triu_indices(n, 1)
    numbers = np.zeros((n, n), dtype=np.int32)
    numbers[first, second] = numbers[second, first] = np.arange(len(first))
    orbits = np.arange(len(first))
    for image in images:
        if orbits.max():
            reached = orbits[numbers[image[first], image[second]]]
            orbits = components(int(orbits.max()) + 1, orbits, reached)[orbits]
    _, minima, lengths = np.unique(orbits, return_index=True, return_counts=True)
    if 16 * len(minima) > len(first):
        return None
    within_limit(len(minima) * n * n, MAX_STEPS // 16, "the profile", "products")
    pairs = np.column_stack([first[minima], second[minima], lengths]).tolist()
    with progress("counting quadruples of rows"):
        counts = _kernel.count_distances(pack(entries < 0), pairs, seconds_left()).astype(object)
    # The fourth row may repeat one of the three. A set is met from 6 pairs, with 2 third rows each.
    counts[n // 2] -= 3 * len(first) * (n - 2)
    return (counts + counts[::-1]) // 12
