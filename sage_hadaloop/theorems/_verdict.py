"""What a check on one loop returns, and the two ways in which most checks decide."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from sage.structure.sage_object import SageObject

from .._pickles import Reduction, reduction
from .._support._reports import Tabular
from .._support._types import Array, Row, SageElement
from ..cohomology._gf2 import Subspace, flat
from ..cohomology._interface import element_of
from ..loop._parent import Loop

Counterexample = Row | None


class Verdict(SageObject):
    r"""
    The truth of a statement for one loop. It can be used as a boolean.

    Its attributes are ``name``, ``holds``, ``covered`` (what was decided, and how), and ``witness``:
    a dictionary with the witness if the statement holds, or with a counterexample if it does not.

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: verdict = theorems.theorem_11(loops.Alvarez())
        sage: bool(verdict), verdict.witness["dimension"]
        (True, 14)
    """

    def __init__(self, name: str, holds: bool, covered: str, witness: Row) -> None:
        self.name, self.holds, self.covered, self.witness = name, bool(holds), covered, witness

    def __reduce__(self) -> Reduction:
        return reduction("Verdict", self.name, self.holds, self.covered, self.witness)

    def __bool__(self) -> bool:
        return self.holds

    def _repr_(self) -> str:
        return f"{self.name}: {self.holds} ({self.covered})"

    def counterexample(self) -> Counterexample:
        r"""
        Return the counterexample, or ``None`` if the statement holds.

        EXAMPLES::

            sage: from sage_hadaloop import loops, theorems
            sage: theorems.lemma_4(loops.Alvarez()).counterexample() is None
            True
        """
        return None if self.holds else self.witness


class Verdicts(Tabular, list[Verdict]):
    r"""
    A list of verdicts that prints as a table.

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: isinstance(theorems.verify_all(loops.Cyclic(2)), list)
        True
    """

    def __init__(self, verdicts: Iterable[Verdict], title: str) -> None:
        list.__init__(self, verdicts)
        self._heading = title

    def __reduce__(self) -> Reduction:
        return reduction("Verdicts", list(self), self._heading)

    def _title(self) -> str:
        return self._heading

    def _table(self) -> tuple[list[str], list[list[object]]]:
        return ["statement", "holds", "covered"], [[v.name, str(v.holds), v.covered] for v in self]


def decide(name: str, covered: str, *counterexamples: Counterexample, **witness: object) -> Verdict:
    found = next((c for c in counterexamples if c is not None), None)
    return Verdict(name, found is None, covered, witness if found is None else found)


def unless(condition: object, **counterexample: object) -> Counterexample:
    return None if condition else counterexample


def cochains_of(loop: Loop, bits: Array, degree: int = 2) -> SageElement:
    """Return bits as a cochain, or as a tuple of cochains if they are several."""
    space = loop.cochains(degree)
    parts = [element_of(space, part) for part in bits.reshape(-1, len(loop) ** degree)]
    return parts[0] if len(parts) == 1 else tuple(parts)


def nonzero(loop: Loop, defects: Array, source: Callable[[int], object]) -> Counterexample:
    """Find a 1 in ``defects[basis vector, arguments...]``, the values of a linear identity."""
    if not defects.any():
        return None
    vector, *place = np.unravel_index(defects.argmax(), defects.shape)
    return {"cochains": source(int(vector)), "at": tuple(loop[i] for i in place)}


def outside(loop: Loop, small: Subspace, large: Subspace, degree: int = 2) -> Counterexample:
    remainders = flat(large.reduce(small.basis)).any(axis=1)
    if not remainders.any():
        return None
    return {"cochains": cochains_of(loop, small.basis[remainders.argmax()], degree)}


def unequal(loop: Loop, first: Subspace, second: Subspace, degree: int = 2) -> Counterexample:
    return outside(loop, first, second, degree) or outside(loop, second, first, degree)
