"""
Cuts a space of normalized 2-cochains into cosets of coboundaries, and keeps one per orbit of Aut(L).

A candidate in a coset is ``base + δf``. The word of f is taken modulo homomorphisms and constants,
so that each candidate has one word.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sage.libs.gap.libgap import libgap

from .._support._arguments import Array, within_limit
from ..cohomology import _operators
from ..cohomology._gf2 import Subspace, combinations_that_vanish, flat, product
from ..loop import _gap
from ..loop._parent import Loop
from ._affine_maps import Problem, affine_maps, pack, span, substitutions, unpack

MAX_COSETS = 2**22


def candidates(table: Array, base: Array, words: object) -> Array:
    return base ^ _operators.delta(table, unpack(words, len(table)))


@dataclass(frozen=True, eq=False)
class Coset:
    """Plain data, so that it can travel to a worker."""

    table: Array
    base: Array
    directions: list[int]  # a basis of the words
    reduced_units: Array  # the reduced word of each unit vector
    moves: Array  # generators of the stabilizer in Aut(L), acting on words
    orbit_length: int
    over_group: bool
    rows_decide: bool  # whether zero row sums suffice, as they do for cocycles

    def informative_rows(self) -> Array:
        """Return the rows to test, those that reject most first."""
        elements = np.arange(len(self.table))
        if not self.over_group:
            return elements[1:]
        # Row a⁻¹ balances with row a. An involution with ψ(a, a) = 1 always balances, and any other
        # involution balances half as often as an ordinary row.
        inverses = self.table.argmin(axis=1)
        involutions = (inverses == elements) & (elements > 0) & (self.base.diagonal() == 0)
        return np.r_[elements[involutions], elements[elements < inverses]]

    def problem(self, rows: Array | None = None) -> Problem:
        n = len(self.table)
        units = pack(_operators.delta(self.table, np.eye(n, dtype=np.int8)))
        every_row = affine_maps(units.T, pack(self.base))
        conditions = every_row[self.informative_rows() if rows is None else rows]
        if not self.rows_decide:
            first, second = np.triu_indices(n - 1, 1)
            conditions = np.vstack([conditions, every_row[first + 1] ^ every_row[second + 1]])
        # Over a group, f(b) → f(bg) + ψ(b, g) translates the central extension.
        translations = slice(None if self.over_group else 1)
        shifts = substitutions(
            self.table.T[translations], self.base.T[translations], self.reduced_units
        )
        return Problem(conditions, n, shifts, self.moves)


class CosetSpace:
    """The normalized cocycles or loop-cocycles of a loop, modulo the coboundaries among them."""

    def __init__(self, loop: Loop, kind: str, row_sums_only: bool = False) -> None:
        self.loop, self._n, self._row_sums_only = loop, len(loop), row_sums_only
        only_cocycles = kind == "cocycles" or loop.is_associative()
        self._rows_decide = only_cocycles or row_sums_only
        space = loop.cocycles(2, True) if only_cocycles else loop.loop_cocycles(2, True)
        units = _operators.unit_cochains(self._n, 1, normalized=True)
        coboundaries = flat(_operators.delta(loop._table, units))
        # Rows (δf | f) for the f whose coboundary lies in the space. Those with δf = 0 come last.
        graph = Subspace(
            combinations_that_vanish(
                space._subspace.reduce(coboundaries), np.hstack([coboundaries, units])
            )
        )
        moving = graph.pivots < self._n**2
        self._coboundaries = Subspace(graph.basis[moving, : self._n**2])
        self._preimages = graph.basis[moving, self._n**2 :]
        self.homomorphisms = graph.basis[~moving, self._n**2 :]
        ignored = Subspace(np.vstack([self.homomorphisms, np.ones(self._n, dtype=np.int8)]))
        self._reduced_units = pack(ignored.reduce(np.eye(self._n, dtype=np.int8)))
        self._classes = Subspace(self._coboundaries.reduce(space._subspace.basis))
        within_limit(2**self._classes.dimension, MAX_COSETS, f"the search over {loop}", "cosets")

    def _act(self, permutation: Array | list[int], rows: Array) -> Array:
        return flat(_operators.act(permutation, rows.reshape(-1, self._n, self._n)))

    @cached_property
    def _matrices(self) -> list[Array]:
        """Return the action of each generator of Aut(L) on the coordinates of a class."""
        images = (self._act(g, self._classes.basis) for g in self.loop._automorphisms)
        return [self._coboundaries.reduce(rows)[:, self._classes.pivots] for rows in images]

    def _possible_classes(self) -> Array:
        """Return the classes in which every row has the parity of n/2. It is constant on a class."""
        parities = self._classes.basis.reshape(-1, self._n, self._n).sum(axis=2)[:, 1:] & 1
        wanted = pack(np.full(self._n - 1, self._n // 2 & 1))
        possible = span(pack(parities)) == wanted
        # A Hadamard coboundary is equivalent to a regular matrix, whose order is a square.
        possible[0] &= self._row_sums_only or round(self._n**0.5) ** 2 == self._n
        return np.flatnonzero(possible)

    def _orbits(self) -> Iterator[tuple[int, int]]:
        """Yield the least class of each orbit that may hold a solution, and the orbit's length."""
        possible = self._possible_classes()
        if not len(possible):
            return
        least = np.arange(2**self._classes.dimension)
        images = [span(pack(matrix)).astype(np.intp) for matrix in self._matrices]
        while any((least[image] != least).any() for image in images):
            for image in images:
                least = np.minimum(least, least[image])
            least = least[least]
        yield from zip(*(x.tolist() for x in np.unique(least[possible], return_counts=True)))

    @cached_property
    def _gap_action(self) -> tuple[object, object, object]:
        # ψ → ψ^π reverses GAP's order of products, so each matrix goes with an inverse.
        generators = _gap.permutations(np.argsort(self.loop._automorphisms, axis=1))
        one = libgap.eval("Z(2)")
        matrices = libgap([_gap.integers(matrix) * one for matrix in self._matrices])
        return libgap.Group(generators), generators, matrices

    def _stabilizer(self, coordinates: Array, length: int) -> list[list[int]]:
        if length == 1:
            return self.loop._automorphisms
        group, generators, matrices = self._gap_action
        point = _gap.integers(coordinates) * libgap.eval("Z(2)")
        stabilizer = libgap.Stabilizer(group, point, generators, matrices, libgap.OnRight)
        if libgap.Size(stabilizer) * length != libgap.Size(group):
            raise ArithmeticError("an orbit's length differs from its stabilizer's index")
        return _gap.generator_images(stabilizer, self._n)

    def cosets(self) -> list[Coset]:
        n, found = self._n, []
        directions = pack(self._preimages).tolist()
        for number, length in self._orbits():
            coordinates = unpack(number, self._classes.dimension)
            base = product(coordinates[None], self._classes.basis)
            stabilizer = np.array(self._stabilizer(coordinates, length), dtype=int).reshape(-1, n)
            # base^π = base + δc, so π acts on words by f → f∘π + c.
            changes = base.reshape(n, n)[stabilizer[:, :, None], stabilizer[:, None]]
            changes = flat(changes) ^ base
            offsets = product(changes[:, self._coboundaries.pivots], self._preimages)
            found.append(
                Coset(
                    table=self.loop._table.astype(np.uint8),
                    base=base.reshape(n, n),
                    directions=directions,
                    reduced_units=self._reduced_units,
                    moves=substitutions(stabilizer, offsets, self._reduced_units),
                    orbit_length=length,
                    over_group=self.loop.is_associative(),
                    rows_decide=self._rows_decide,
                )
            )
        return found

    def transversal(self, coset: Coset) -> Iterator[Array]:
        """Yield one automorphism for each coset in the orbit of ``coset``."""
        queue, seen = [np.arange(self._n)], set()
        for permutation in queue:
            key = self._coboundaries.reduce(self._act(permutation, coset.base)).tobytes()
            if key not in seen:
                seen.add(key)
                yield permutation
                queue += [permutation[g] for g in self.loop._automorphisms]
