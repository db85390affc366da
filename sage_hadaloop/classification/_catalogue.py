"""The properties of the classes in a list, column by column. The atlas ships them for matrices."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._support._arguments import Array, Row
from .._support._parallel import Runner
from .._support._resumable import Work
from ..cohomology._cochain import Cochain
from ..constructions._classical import classical_matrices, classical_names
from ..hadamard._equivalence import Equivalence
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._profiles import quadrangle_invariant
from ..hadamard._sign_array import SignArray
from . import _invariants
from ._members import Members
from ._numbering import FullNumbering, Numbering
from ._walks import transposed_classes

PROPERTIES = (
    "class",
    "loops",
    "cocycles",
    "automorphisms",
    "difference_set",
    "self_transposed",
    "name",
    "rank_2",
    "transpose",
)
_OF_THE_MATRIX = ("invariant", "rank_2", "name")  # so the class of the planes has them too
_ARRAYS_KEPT = 64

Cell = int | str | list[object] | None
Hit = tuple[int, Equivalence]


class _Column(NamedTuple):
    values: Array
    is_known: Array


def plane_of(array: SignArray) -> SignArray:
    while dimension_of(array) > 2:
        array = array.section(0, 0)
    return array


class Catalogue:
    """It computes a cell when it is first asked for. ``planar`` may know those of the planes."""

    def __init__(
        self,
        numbering: Numbering,
        dimension: int,
        permute_axes: bool,
        planar: "Catalogue | None" = None,
    ) -> None:
        self.numbering, self._planar = numbering, planar
        self.dimension, self.permute_axes = dimension, permute_axes
        self._are_cocycles = numbering.kind == "cocycles"
        self._columns: dict[str, _Column] = {}
        self._arrays: dict[int, SignArray] = {}

    def cocycle(self, number: int) -> Cochain:
        loop = self.numbering.loops[self.numbering.positions(number)[0]]
        return loop.cochains(2)._element(self.numbering.values(number))

    def array(self, number: int) -> SignArray:
        """The last few are kept, since an array remembers its canonical form."""
        if number not in self._arrays:
            if len(self._arrays) == _ARRAYS_KEPT:
                del self._arrays[next(iter(self._arrays))]
            self._arrays[number] = self.cocycle(number).array(self.dimension)
        return self._arrays[number]

    def _column(self, name: str) -> _Column:
        if name not in self._columns:
            count = len(self.numbering)
            self._columns[name] = _Column(np.empty(count, dtype=object), np.zeros(count, bool))
        return self._columns[name]

    def learn(self, name: str, numbers: Array | slice, values: object) -> None:
        column = self._column(name)
        column.values[numbers], column.is_known[numbers] = values, True

    def learn_from(self, other: "Catalogue") -> None:
        """Share the cells of a catalogue of the same classes."""
        self._columns = other._columns

    def knows(self, name: str) -> bool:
        return bool(self._column(name).is_known.all())

    def cells(self, name: str, numbers: Array, runner: Runner) -> list[Cell]:
        """Return a property of some classes, whose numbers must increase."""
        if name == "class":
            return numbers.tolist()
        if name == "loops":
            loops, positions = self.numbering.loops, self.numbering.positions
            return [[loops[i] for i in positions(k)] for k in numbers.tolist()]
        if name == "cocycles":
            return list(self.numbering.sizes(numbers))
        if name == "self_transposed":
            return (np.array(self.cells("transpose", numbers, runner)) == numbers).tolist()
        column = self._column(name)
        if len(missing := numbers[~column.is_known[numbers]]):
            self._compute(name, missing, runner)
        return column.values[numbers].tolist()

    def rows(self, numbers: Array, runner: Runner) -> list[Row]:
        columns = [self.cells(name, numbers, runner) for name in PROPERTIES]
        return [dict(zip(PROPERTIES, cells)) for cells in zip(*columns)]

    def _are_plain_matrices(self) -> bool:
        return (self.dimension, self.permute_axes) == (2, False)

    def _compute(self, name: str, numbers: Array, runner: Runner) -> None:
        by_kernel = self._are_plain_matrices() and self._are_cocycles
        if name == "difference_set":
            self.learn(name, numbers, self.numbering.developed(numbers))
        elif name in _OF_THE_MATRIX and self._planar is not None:
            self.learn(name, numbers, self._of_planes(self._planar, name, numbers, runner))
        elif name == "transpose" and self.permute_axes:
            self.learn(name, numbers, numbers.tolist())
        elif name in ("invariant", "rank_2") or (name == "automorphisms" and by_kernel):
            for members, own in self.numbering.representatives(numbers):
                self._from_matrices(name, members, own, runner)
        elif name == "name" and self._are_plain_matrices() and len(numbers) > 1:
            self._name_all(runner)
        elif name == "transpose" and by_kernel and len(numbers) > 1:
            for members, own in self.numbering.representatives(np.arange(len(self.numbering))):
                found = transposed_classes(members, Work(runner))
                self.learn(name, own, [None if k < 0 else int(own[k]) for k in found.tolist()])
        else:
            plain = self._plain_way(name, runner)
            for number in runner.shown(numbers.tolist(), name):
                self.learn(name, number, plain(number))

    def _of_planes(self, planar: "Catalogue", name: str, numbers: Array, runner: Runner) -> Array:
        assert isinstance(planar.numbering, FullNumbering)
        classes = planar.numbering.classes_of(self.numbering.firsts[numbers])
        distinct, places = np.unique(classes, return_inverse=True)
        return np.array(planar.cells(name, distinct, runner), dtype=object)[places]

    def _from_matrices(self, name: str, members: Members, numbers: Array, runner: Runner) -> None:
        if name == "rank_2":
            self.learn(name, numbers, _invariants.binary_ranks(members, runner))
        elif not self._are_cocycles:
            self.learn(name, numbers, _invariants.profile_invariants(members, runner))
        else:
            invariants, automorphisms = _invariants.invariants_and_automorphisms(members, runner)
            self.learn("invariant", numbers, invariants)
            if self._are_plain_matrices():
                self.learn("automorphisms", numbers, automorphisms)

    def _name_all(self, runner: Runner) -> None:
        names: dict[int, list[str]] = {}
        for order in {len(loop) for loop in self.numbering.loops}:
            for name, matrix in classical_matrices(order).items():
                if (hit := self.find(matrix, runner)) is not None:
                    names.setdefault(hit[0], []).append(name)
        self.learn("name", slice(None), None)
        self.learn("name", np.array(list(names), dtype=int), list(map(", ".join, names.values())))

    def _plain_way(self, name: str, runner: Runner) -> Callable[[int], Cell]:
        def transpose(number: int) -> int | None:
            hit = self.find(self.array(number).transpose(), runner, likely=number)
            return None if hit is None else hit[0]

        ways: dict[str, Callable[[int], Cell]] = {
            "automorphisms": lambda k: int(
                self.array(k).automorphism_group(self.permute_axes).order()
            ),
            "name": lambda k: ", ".join(classical_names(self.cocycle(k).signs())) or None,
            "transpose": transpose,
        }
        return ways[name]

    def _with_invariant(self, invariant: int | None, among: Array, runner: Runner) -> list[int]:
        if invariant is None:
            return []
        column = self._column("invariant")
        if not column.is_known[among].all():
            self.cells("invariant", among, runner)
        return among[column.values[among] == invariant].tolist()

    def _confirmed(self, array: SignArray, number: int) -> Hit | None:
        g = array.is_equivalent(self.array(number), self.permute_axes, certificate=True)[1]
        return None if g is None else (number, g)

    def find(
        self,
        array: SignArray,
        runner: Runner,
        among: Array | None = None,
        likely: int | None = None,
    ) -> Hit | None:
        """Return the class of a proper array, and an equivalence that takes it to the class's."""
        if likely is not None and (hit := self._confirmed(array, likely)):
            return hit
        among = np.arange(len(self.numbering)) if among is None else among
        if not len(among) or all(len(loop) != order_of(array) for loop in self.numbering.loops):
            return None
        signs = entries_of(plane_of(array))
        if not self._are_cocycles:
            (invariant,) = _invariants.profile_invariants(Members.of_matrix(signs), runner)
            alike = self._with_invariant(invariant, among, runner)
        else:
            matrix = _invariants.CanonicalMatrix(signs)
            alike = self._with_invariant(matrix.invariant, among, runner)
        is_sifted = len(alike) > 1 and dimension_of(array) == 3 and not self.permute_axes
        quadrangles = is_sifted and quadrangle_invariant(entries_of(array))
        for number in runner.shown(alike, "comparing"):
            if len(self.cocycle(number).loop()) != len(signs):
                continue
            if is_sifted and quadrangle_invariant(entries_of(self.array(number))) != quadrangles:
                continue
            if not (self._are_cocycles and self._are_plain_matrices()):
                hit = self._confirmed(array, number)
            else:
                ((member, _),) = self.numbering.representatives(np.array([number]))
                hit = (g := matrix.equivalence_to(member)) and (number, g)
            if hit:
                return hit
        return None
