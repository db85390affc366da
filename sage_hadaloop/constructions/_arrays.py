r"""
Constructions of Hadamard arrays. Type ``arrays.`` and Tab to list them.

EXAMPLES::

    sage: from sage_hadaloop import arrays
    sage: arrays.paley_cube(9)
    Sign array of order 10 and dimension 3
"""

from __future__ import annotations

from ._classical_arrays import (
    component_product,
    from_perfect_binary_array,
    paley,
    paley_cube,
    sylvester,
)
from ._cubes import hadamard, yang_cube
from ._goethals_seidel import goethals_seidel_array as goethals_seidel

__all__ = [
    "component_product",
    "from_perfect_binary_array",
    "goethals_seidel",
    "hadamard",
    "paley",
    "paley_cube",
    "sylvester",
    "yang_cube",
]


def __dir__() -> list[str]:
    return __all__
