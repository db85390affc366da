"""Finds one Hadamard cocycle over a given loop: by constructions, by symmetry, or by the full search."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count, islice
from random import Random
from typing import SupportsIndex

import numpy as np

from .._support._arguments import integer
from .._support._deadline import Deadline, seconds_left
from .._support._limits import MAX_SEARCH_ORDER, LimitError
from .._support._parallel import Runner
from .._support._types import Array, SageElement
from ..cohomology._cochain import Cochain
from ..cohomology._gf2 import combinations_that_vanish
from ..cohomology._interface import element_of, subspace_of
from ..loop._interface import automorphisms_of, table_of
from ..loop._morphisms import automorphism_list
from ..loop._parent import Loop
from ..search._affine_maps import Settings
from ..search._coset_space import CosetSpace
from ..search._fixed import FixedCocycles, fixed_by
from ..search._higher import check_sections, first_hadamard_cochain, left_by_parity, section_sums
from ..search._one_class import MAX_SCANNED_ORDER, OpenCosets
from ..search._orders import admits_hadamard_matrices
from ..search._tied_entries import possible_cocycles
from ._cocycles import checked_cocycle
from ._from_subgroups import EFFORTS, Factorizations
from ._group_table import MAX_TABLED_ORDER, shipped_answer
from ._on_a_group import from_a_family, from_direct_factors

_QUICK_SECONDS, _MOST_SEARCHED_EARLY = 1.0, 48
_FIRST_BITS, _FIRST_SUBGROUPS, _COSETS_PER_SUBGROUP = 18, 6, 32
_MOST_SCANNED, _BITS_AT_ONCE = 36, 5  # in a coset, and in one step of the scan
_LAST_BITS, _SUBGROUPS_FOR_CUBES = 36, 200  # above dimension 2


def _random_automorphism(generators: Array, source: Random) -> Array:
    """Return a power of a random element, so that small orders occur too."""
    element = np.arange(generators.shape[1])
    for _ in range(source.randint(20, 21)):
        element = element[source.choice(generators)]
    powers = [element]
    while (powers[-1] != np.arange(len(element))).any():
        powers.append(powers[-1][element])
    return powers[
        source.choice([k for k in range(1, max(len(powers), 2)) if len(powers) % k == 0]) - 1
    ]


class Search:
    """Rounds of doubling effort. Each tries subgroups of automorphisms, then the whole space."""

    def __init__(self, loop: Loop, required: Array, seed: int) -> None:
        self._loop, self._required = loop, required
        self._source = Random(seed)
        self._tried: set[bytes] = set()

    def _fixed(self, space: FixedCocycles, bases: Iterable[Array]) -> Array | None:
        found = (space.first(base, Settings(seconds=seconds_left())) for base in bases)
        return next((values for values in found if values is not None), None)

    def with_symmetry(self, round_: int) -> Array | None:
        generators = automorphisms_of(self._loop)
        for _ in range(_FIRST_SUBGROUPS << round_ if len(generators) else 0):
            seconds_left()
            drawn = [
                _random_automorphism(generators, self._source)
                for _ in range(self._source.randint(1, 2))
            ]
            if (key := np.array(drawn).tobytes()) in self._tried:
                continue
            space = FixedCocycles(self._loop, np.vstack([self._required, *drawn]))
            if space.bits <= _FIRST_BITS + 1.5 * round_:
                self._tried.add(key)
                if (
                    found := self._fixed(space, islice(space.cosets(), _COSETS_PER_SUBGROUP))
                ) is not None:
                    return found
        return None

    def run(self) -> Iterator[tuple[Array | None, str]]:
        """Yield what each stage finds. It ends only when the whole space has been searched."""
        whole = cosets = of_a_group = None
        if not len(self._required):
            with suppress(LimitError):  # too many cosets to list: then only symmetry can help
                cosets = CosetSpace(self._loop, "cocycles").cosets()
        if len(self._required) or not self._loop.is_associative():
            whole = FixedCocycles(self._loop, self._required)
            if cosets == [] or (cosets is None and next(whole.cosets(), None) is None):
                return
        elif cosets is not None:
            of_a_group = OpenCosets(cosets)
        # Over a loop, tied entries mostly leave so little that it can be scanned.
        scanned = max(len(coset.scanned) for coset in cosets) if whole and cosets else math.inf
        is_scanned = scanned <= _MOST_SCANNED
        bits = scanned - _BITS_AT_ONCE if is_scanned else whole.bits if whole else math.inf
        for round_ in count():
            if of_a_group and not of_a_group.cosets:
                return
            if round_ or cosets is None or bits > _FIRST_BITS:
                yield self.with_symmetry(round_), "a search under automorphisms"
            if whole is not None and bits <= _FIRST_BITS + 8 + 1.5 * round_:
                if cosets and is_scanned:
                    yield OpenCosets(cosets).first(math.inf), "a search"
                else:
                    bases = None if cosets is None else [coset.base for coset in cosets]
                    yield self._fixed(whole, whole.cosets(bases)), "a search"
                return
            if of_a_group:
                yield of_a_group.first(2.0**round_), "a search"


def quick_cocycle(loop: Loop, seed: int) -> Cochain | None:
    """Return a Hadamard cocycle if one turns up within a moment. ``None`` rules nothing out."""
    with suppress(TimeoutError), Deadline(_QUICK_SECONDS).enforced():
        return _find(loop, np.zeros((0, len(loop)), dtype=np.intp), seed)
    seconds_left()
    return None


def _constructed(loop: Loop, seed: int, has_symmetry: bool) -> Cochain | None:
    if not loop.is_associative():
        return from_direct_factors(loop, lambda factor: quick_cocycle(factor, seed))
    if len(loop) <= MAX_SCANNED_ORDER:
        return None
    factorizations = Factorizations(table_of(loop))
    # The search is the quicker way for a small group, and a construction seldom has a given symmetry.
    count = 1 if has_symmetry else 2 if len(loop) <= _MOST_SEARCHED_EARLY else -1
    for effort in EFFORTS if len(loop) > MAX_SEARCH_ORDER else EFFORTS[:count]:
        if found := factorizations.first(effort):
            return checked_cocycle(loop, *found)
    return None


def _find(loop: Loop, required: Array, seed: int) -> Cochain | None:
    n, psi = len(loop), None
    if loop.is_associative():
        psi = from_a_family(loop)
        if psi is None and n <= MAX_TABLED_ORDER and seed == 0 and not len(required):
            is_decided, psi = shipped_answer(loop)
            if is_decided:
                return psi
    elif possible_cocycles(loop) is None:
        return None
    psi = _constructed(loop, seed, bool(len(required))) if psi is None else psi
    if psi is not None and all(psi.act(g) == psi for g in required):
        return psi
    if n > MAX_SEARCH_ORDER:
        raise LimitError(
            f"no construction reaches {loop}{' with this symmetry' * bool(len(required))}, and the "
            f"search stops at order {MAX_SEARCH_ORDER}. It may still have a Hadamard cocycle"
        )
    for values, how in Search(loop, required, seed).run():
        if values is not None:
            return checked_cocycle(loop, values, how)
    return None


def _spaces_of_cubes(loop: Loop, whole: Array, degree: int, seed: int) -> Iterator[Array]:
    """Yield the small subspaces that random subgroups of automorphisms fix, and then larger ones."""
    generators = automorphisms_of(loop)
    source, tried = Random(seed), set()
    for bits in range(_FIRST_BITS, _LAST_BITS + 1, 3):
        for _ in range(_SUBGROUPS_FOR_CUBES if len(generators) else 0):
            drawn = (_random_automorphism(generators, source) for _ in range(source.randint(1, 2)))
            basis = fixed_by(drawn, whole, (len(loop),) * degree)
            if len(basis) <= bits and basis.tobytes() not in tried:
                tried.add(basis.tobytes())
                yield basis


def _find_cube(loop: Loop, required: Array, d: int, seed: int) -> tuple[Cochain | None, bool]:
    """Return a Hadamard d-cocycle, and whether the answer is decided."""
    n, space = len(loop), loop.cocycles(d)
    whole = fixed_by(required, subspace_of(space).basis, (n,) * d)
    if len(whole) < MAX_SEARCH_ORDER and left_by_parity(whole, n, d) is None:
        return None, True
    if n % 2 == 0 and n ** (d - 1) % 4 == 0:  # then a balanced sum has an even weight
        whole = combinations_that_vanish(section_sums(whole, n, d).sum(axis=2) & 1, whole)
    is_small = len(whole) <= _LAST_BITS
    for basis in [whole] if is_small else _spaces_of_cubes(loop, whole, d, seed):
        if (values := first_hadamard_cochain(basis, n, d)) is not None:
            if not (psi := element_of(space, values)).is_hadamard():
                raise ArithmeticError("the search gave no Hadamard cocycle")
            return psi, True
    return None, is_small


def find_hadamard_cocycle(
    loop: Loop,
    symmetry: SageElement,
    seconds: float | None,
    seed: SupportsIndex,
    dimension: SupportsIndex,
    progress: bool | None,
) -> Cochain | None:
    n, d = len(loop), integer(dimension, "the dimension", 2, 24)
    failure = f"no Hadamard {f'{d}-' if d > 2 else ''}cocycle over {loop} was found"
    deadline = Deadline(seconds, failure)
    required, number = automorphism_list(loop, symmetry), integer(seed, "the seed")
    if not (admits_hadamard_matrices(n) if d == 2 else n % 2 == 0 or n == 1):
        return None
    with Runner(progress=progress).progress("searching for a cocycle"), deadline.enforced():
        if d == 2:
            return _find(loop, required, number)
        if n == 1:
            return loop.cocycles(d).zero()
        check_sections(n, d, f"the search over {loop}")
        psi, is_decided = _find_cube(loop, required, d, number)
    if not is_decided:
        raise TimeoutError(
            f"{failure} under symmetry, and the whole space is too large to search quickly. "
            f"Try hadamard_cocycles(dimension={d})"
        )
    return psi
