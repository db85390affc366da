"""
The stored form of pickles, and so of Sage's ``save``.

A pickle names only :func:`restore`, a version, a kind and plain data. So modules and classes may
move without breaking a saved file. This module's name and the kinds are part of the format.
"""

from collections.abc import Callable
from importlib import import_module
from operator import attrgetter
from typing import Any

from ._support._types import SageElement

VERSION = 4

Reduction = tuple[Callable[..., object], tuple[object, ...]]

_BUILDERS = {
    "SignArray": "hadamard._sign_array:SignArray._from_layers",
    "Equivalence": "hadamard._equivalence:Equivalence",
    "Loops": "loop._category:Loops",
    "Loop": "loop._interface:restored_loop",
    "LoopMap": "loop._morphisms:loop_map",
    "HadamardSet": "search._hadamard_set:HadamardSet",
    "Space": "cohomology._space_factory:space",
    "LinearMap": "cohomology._maps:linear_map",
    "Classification": "classification._classification:restored_classes",
    "AtlasClassification": "database._atlas:shipped_classes",
    "Census": "database._census_result:Census._from_data",
    "BlockForm": "recognition._block_form:BlockForm",
    "Explanation": "recognition._loop_cocyclic:Explanation",
    "CertifiedClass": "database._certificates:CertifiedClass",
    "GolayClass": "constructions._golay:GolayClass",
    "ArrayClass": "classification._any_arrays:restored_class",
    "ArrayClassification": "classification._any_arrays:restored_list",
    "Selection": "classification._classification:Selection",
    "marked": "_support._notes:marked",
    "CocycleFactors": "cohomology._factors:CocycleFactors",
    "PaperTable": "database._paper_table:PaperTable",
    "Label": "_support._label:restored_label",
    "Names": "_support._reports:Names",
    "Report": "_support._reports:Report",
    "Verdict": "theorems._verdict:Verdict",
    "Verdicts": "theorems._verdict:Verdicts",
    "Proof": "theorems.prover._proof:Proof",
}


def reduction(kind: str, *data: object) -> Reduction:
    """Return the value of ``__reduce__`` for an object that is built from ``data``."""
    return restore, (VERSION, kind, *data)


def restore(version: int, kind: str, *data: SageElement) -> Any:
    if version > VERSION:
        raise ValueError(
            f"this object was saved in format {version} by a newer sage_hadaloop; "
            f"this one reads formats up to {VERSION}"
        )
    if kind == "call":
        return getattr(data[0], data[1])(*data[2:])
    module, name = _BUILDERS[kind].split(":")
    return attrgetter(name)(import_module(f".{module}", __package__))(*data)
