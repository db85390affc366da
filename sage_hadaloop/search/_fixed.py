"""Searches the cocycles that some automorphisms fix, for one that is Hadamard."""

from collections.abc import Iterable, Iterator
from itertools import product as all_choices

import numpy as np

from .._support._components import components
from .._support._deadline import seconds_left
from .._support._packing import pack, unpack
from .._support._types import Array
from ..cohomology import _operators
from ..cohomology._gf2 import Subspace, combinations_that_vanish, flat, product
from ..cohomology._interface import subspace_of
from ..loop._interface import table_of
from ..loop._parent import Loop
from . import _kernel
from ._affine_maps import Settings, affine_maps, without_symmetry
from ._coset import informative_rows
from ._levels import Level, Lifting, characters, quadratic_forms

_MAX_SCANNED = 28  # unknowns, where the search could also meet in the middle
_MAX_SCANNED_ALONE = 60


def fixed_by(automorphisms: Iterable[Array], basis: Array, shape: tuple[int, ...]) -> Array:
    """Return the echelon basis of the cochains in a span that some automorphisms fix."""
    for g in automorphisms:
        moved = flat(_operators.act(g, basis.reshape(-1, *shape)))
        basis = combinations_that_vanish(moved ^ basis, basis)
    return Subspace(basis).basis


class FixedCocycles:
    """
    The normalized cocycles that some automorphisms fix, cut into cosets.

    Within a coset they differ by δf, where f is constant on each *cell*: on the orbits of the
    automorphisms, and on both bracketings of a product.
    """

    def __init__(self, loop: Loop, automorphisms: Array) -> None:
        n, table = len(loop), table_of(loop)
        self._table, self._is_group = table, loop.is_associative()
        ends = [np.broadcast_to(np.arange(n), automorphisms.shape).ravel(), automorphisms.ravel()]
        if not self._is_group:
            small = table.astype(np.uint16)
            pairs = np.divmod(np.unique(small[table] * n + small[:, table]), n)
            ends = [np.r_[a, b] for a, b in zip(ends, pairs)]
        self._cells = components(n, *ends)
        self.unknowns = int(self._cells.max()) + 1
        indicators = (self._cells == np.arange(self.unknowns)[:, None]).astype(np.int8)
        self._directions = _operators.delta(table, indicators)

        basis = fixed_by(automorphisms, subspace_of(loop.cocycles(2, True)).basis, (n, n))
        self._classes = Subspace(Subspace(self._directions[1:]).reduce(basis)).basis
        maps = combinations_that_vanish(self._directions, np.eye(self.unknowns, dtype=np.int8))
        self._sides = characters(maps[:4])

    @property
    def bits(self) -> float:
        """About the logarithm of the work for one coset."""
        return (
            min(self.unknowns - 5, self.unknowns / 2 + 2) if len(self._sides) else self.unknowns - 5
        )

    def cosets(self, among: Iterable[Array] | None = None) -> Iterator[Array]:
        """Yield a base for each coset that its parities and its rigid rows do not rule out."""
        n = len(self._table)
        # Within a coset such a row can only be negated, so it must be balanced as it is.
        is_rigid = (self._directions == self._directions[..., :1]).all(axis=(0, 2))
        is_rigid[0] = False
        if not self._classes.reshape(-1, n, n)[:, is_rigid].any(axis=(0, 2)).all():
            return
        for base in self._with_right_parities() if among is None else among:
            seconds_left()
            if (2 * base[is_rigid].sum(axis=1) == n).all():
                yield base

    def _with_right_parities(self) -> Iterator[Array]:
        n, count = len(self._table), len(self._classes)
        parities = self._classes.reshape(count, n, n).sum(axis=2)[:, 1:] & 1
        wanted = np.full((1, n - 1), n // 2 & 1)
        solved = Subspace(
            combinations_that_vanish(
                np.vstack([wanted, parities]), np.eye(count + 1, dtype=np.int8)
            )
        ).basis
        if len(solved) and solved[0, 0]:
            first, *others = product(solved[:, 1:], self._classes)
            for choice in all_choices((1, 0), repeat=len(others)):
                yield np.bitwise_xor.reduce(
                    [first, *(row for row, bit in zip(others, choice) if bit)]
                ).reshape(n, n)

    def first(self, base: Array, settings: Settings) -> Array | None:
        """Return a Hadamard cocycle in a coset, or ``None`` if there is none."""
        n, m, settings = len(base), self.unknowns, settings._replace(first_only=True)
        rows = informative_rows(self._table, base) if self._is_group else np.arange(1, n)
        problem = without_symmetry(
            affine_maps(self._directions.swapaxes(0, 1)[rows], base[rows]), n
        )
        if m <= (_MAX_SCANNED if len(self._sides) else _MAX_SCANNED_ALONE):
            words, _ = _kernel.scan(problem, pack(np.eye(m)[1:]), settings)
        else:
            words, _ = _kernel.lift(problem, self._one_step(base, np.r_[0, rows]), settings)
        return (
            base ^ product(unpack(words, m), flat(self._directions)).reshape(n, n)
            if len(words)
            else None
        )

    def _one_step(self, base: Array, rows: Array) -> Lifting:
        m, codes, nothing = self.unknowns, 2 * self._cells, np.zeros((0, 0), dtype=np.int32)
        forms = quadratic_forms(codes, codes[self._table[rows]] + base[rows], m)
        targets = np.where(rows == 0, len(base), 0).astype(np.int32)
        sides = self._sides if len(self._sides) else np.arange(m)[None] % 2
        level = Level(
            forms,
            targets,
            1,
            1,
            m,
            2 * np.arange(m),
            np.arange(2 * m),
            sides,
            [nothing] * len(sides),
        )
        return Lifting([level], nothing, nothing, np.zeros(0, dtype=np.int8))
