"""The shipped loop-cocycles: one for each class of Hadamard matrices up to order 28 that has one."""

from __future__ import annotations

import json
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from .._pickles import Reduction, reduction
from .._support._limits import not_covered
from .._support._packing import decode_bits, encode_bits
from .._support._parallel import Runner
from .._support._shipped import ATLAS_DATA, read_json, write_text
from .._support._types import Json
from ..classification._array_source import ArraySource
from ..classification._classification import Classification
from ..classification._equivalence_class import EquivalenceClass
from ..cohomology._cochain import Cochain
from ..cohomology._interface import values_of
from ..hadamard._forms import FORMS
from ..hadamard._interface import dimension_of, entries_of
from ..hadamard._profiles import profile_invariant
from ..hadamard._sign_array import SignArray
from ..loop._parent import Loop
from ..recognition._loop_cocyclic import is_loop_cocyclic
from ._all_matrices import KNOWN_TOTALS, shipped_matrices

VERSION = 1


def _path(order: int) -> Path:
    return ATLAS_DATA / f"certificates-{order}.json.xz"


def _entry(matrix: SignArray) -> Json:
    found = is_loop_cocyclic(matrix, certificate=True, seconds=None)[1]
    return found and {
        "table": found[0].table().astype(np.uint8).tobytes().hex(),
        "psi": encode_bits(values_of(found[1])),
    }


def write_certificates() -> None:
    for order in KNOWN_TOTALS:
        entries = [
            _entry(matrix) for matrix in Runner().shown(shipped_matrices(order), f"order {order}")
        ]
        content = {"format": "sage-hadaloop certificates", "version": VERSION, "classes": entries}
        write_text(_path(order), json.dumps(content))


class _Certified(ArraySource):
    properties = ("class", "automorphisms", "self_transposed", "name", "rank_2", *FORMS)
    further = ("label",)


class CertifiedClass(EquivalenceClass):
    r"""
    A class of ``hadamard_matrices(n)``, with a loop-cocycle whose matrix lies in it.

    Its :meth:`number` is the position in that list.

    EXAMPLES::

        sage: from sage_hadaloop import hadamard_matrices, lookup
        sage: c = lookup(hadamard_matrices(28)[100], loops="loop-cocyclic"); c
        Loop-cocyclic class 100 of order 28
        sage: c.number(), c.loop(), c.cocycle() in c.loop().loop_cocycles(), c.array() == c.matrix()
        (100, Loop of order 28, True, True)
    """

    def __init__(self, number: int, cocycle: Cochain) -> None:
        super().__init__(Classification(_Certified([cocycle.signs()], [[number]])), 0, number)
        self._cocycle = cocycle

    def __reduce__(self) -> Reduction:
        return reduction("CertifiedClass", self._number, self._cocycle)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CertifiedClass) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._number)

    def _repr_(self) -> str:
        return f"Loop-cocyclic class {self._number} of order {len(self.loop())}"

    def loop(self) -> Loop:
        r"""
        Return a loop over which the matrices of this class are loop-cocyclic.

        EXAMPLES::

            sage: from sage_hadaloop import lookup
            sage: lookup(hadamard_matrix(12), loops="loop-cocyclic").loop().order()
            12
        """
        return self._cocycle.loop()

    def cocycle(self) -> Cochain:
        r"""
        Return a loop-cocycle whose matrix lies in this class.

        EXAMPLES::

            sage: from sage_hadaloop import lookup
            sage: lookup(hadamard_matrix(12), loops="loop-cocyclic").cocycle().is_hadamard()
            True
        """
        return self._cocycle


class _Certificates:
    def __init__(self, order: int) -> None:
        self._order = order
        self._entries = read_json(_path(order), VERSION)["classes"]

    def certified(self, number: int) -> CertifiedClass | None:
        if (entry := self._entries[number]) is None:
            return None
        loop = Loop(np.frombuffer(bytes.fromhex(entry["table"]), np.uint8).reshape(self._order, -1))
        return CertifiedClass(number, loop.loop_cocycles()(decode_bits(entry["psi"], self._order)))

    @cached_property
    def _profiles(self) -> list[object]:
        return [profile_invariant(entries_of(matrix)) for matrix in shipped_matrices(self._order)]

    def number_of(self, array: SignArray) -> int:
        """Return the position of a matrix's class in ``hadamard_matrices``."""
        if dimension_of(array) != 2:
            raise ValueError("loop-cocycles are classified in dimension 2 only")
        profile, matrices = profile_invariant(entries_of(array)), shipped_matrices(self._order)
        alike = (k for k, other in enumerate(self._profiles) if other == profile)
        return next(k for k in alike if array.is_equivalent(matrices[k]))

    def where_known(self, array: SignArray) -> str:
        place = f"hadamard_matrices({self._order})[{(number := self.number_of(array))}]"
        more = '; lookup(H, loops="loop-cocyclic") has its loop-cocycle' * bool(
            self._entries[number]
        )
        return f"The matrix is cocyclic over no loop. It is equivalent to {place}{more}."

    def holding(self, array: SignArray, must_exist: bool = True) -> CertifiedClass | None:
        found = self.certified(self.number_of(array))
        if found is None and must_exist:
            raise not_covered("no loop-cocycle is known for this matrix")
        return found


@cache
def certified_classes(order: int) -> _Certificates:
    if order not in KNOWN_TOTALS:
        raise not_covered(f"certificates ship up to order 28, not {order}. See is_loop_cocyclic")
    return _Certificates(order)
