r"""
Hadamard matrices of any dimension from groups and loops.

The public interface is the names in ``__all__``, and the methods of the objects that they return.
They load on first use, so that the command line can answer ``--help`` without Sage.

EXAMPLES::

    sage: from sage_hadaloop import classify, loops
    sage: len(classify(loops.groups(8) + [loops.Alvarez()], dimension=3))
    11
"""

from importlib import import_module
from typing import Any

__version__ = "1.5.0"

_OBJECTS = {
    "Equivalence": "hadamard._equivalence",
    "SignArray": "hadamard._sign_array",
    "Loop": "loop._parent",
    "Loops": "loop._category",
    "hadamard_cocycle": "constructions._by_order",
    "groups_with_cocycles": "constructions._group_table",
    "golay_pairs": "constructions._golay",
    "classify": "classification._classify",
    "stable_dimension": "classification._stable",
    "table_1": "theorems._table_1",
    "census": "database._census",
    "estimate": "database._estimate",
    "atlas": "database._atlas",
    "lookup": "database._lookup",
    "cocyclic_loops": "recognition._cocyclic_loops",
    "is_cocyclic": "recognition._is_cocyclic",
    "is_loop_cocyclic": "recognition._loop_cocyclic",
    "explain_loop_cocyclic": "recognition._loop_cocyclic",
    "hadamard_matrices": "database._all_matrices",
    "hadamard_arrays": "database._all_arrays",
    "read_arrays": "formats._read",
    "read_loops": "formats._read",
    "write_arrays": "formats._write",
    "write_loops": "formats._write",
    "write_certificate": "theorems._referee",
    "table": "database._paper_table",
    "PaperTable": "database._paper_table",
    "CocycleFactors": "cohomology._factors",
    "LimitError": "_support._limits",
    "NotCovered": "_support._limits",
    "Report": "_support._reports",
    "Cochain": "cohomology._cochain",
    "CompatiblePair": "cohomology._pairs",
    "HadamardSet": "search._hadamard_set",
    "GolayClass": "constructions._golay",
    "BlockForm": "recognition._block_form",
    "Explanation": "recognition._loop_cocyclic",
    "Classification": "classification._classification",
    "Selection": "classification._classification",
    "EquivalenceClass": "classification._equivalence_class",
    "HadamardClass": "classification._hadamard_class",
    "ArrayClass": "classification._array_class",
    "CertifiedClass": "database._certificates",
    "Census": "database._census_result",
}
_MODULES = {
    "cocycles": "constructions._cocycles",
    "arrays": "constructions._arrays",
    "loops": "loop._catalog",
    "theorems": "theorems",
}

__all__ = [*_OBJECTS, *_MODULES]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f".{_MODULES[name]}", __name__)
    if name in _OBJECTS:
        return getattr(import_module(f".{_OBJECTS[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
