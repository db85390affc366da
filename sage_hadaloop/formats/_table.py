"""The file formats, each in one entry."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from .._support._types import Array
from ..hadamard._display import latex_matrix, sign_rows


def _numbers(separator: str, matrix: Array) -> str:
    return "\n".join(separator.join(map(str, row)) for row in matrix.tolist())


def hexadecimal(matrix: Array) -> str:
    rows = (int.from_bytes(row) >> -len(matrix) % 8 for row in np.packbits(matrix > 0, axis=1))
    return " ".join(f"{row:0{(len(matrix) + 3) // 4}x}" for row in rows)


class Format(NamedTuple):
    kind: str  # "text", nested "lists", or "numeric" or "sheets" in a binary file
    suffixes: str = ""
    least_bytes: float = 1  # for an entry
    matrix: Callable[[Array], str] | None = None  # writes one
    holds: str = "arrays loops"
    comment: str = "# {}"
    statements: tuple[str, ...] = ()  # that name nested lists, and a matrix


FORMATS = {
    "signs": Format("text", "", 1, lambda matrix: "\n".join(sign_rows(matrix)), "arrays"),
    "numbers": Format("text", "", 2, partial(_numbers, " "), "arrays"),
    "binary": Format("text", "", 2, lambda matrix: _numbers(" ", (matrix + 1) // 2), "arrays"),
    "table": Format("text", holds="loops"),
    "csv": Format("text", ".csv", 2, partial(_numbers, ",")),
    "hex": Format("text", ".hex", 0.25, hexadecimal, "arrays"),
    "mckay": Format("text", holds="loops"),
    "mace4": Format("text", ".model", holds="loops"),
    "gap": Format("lists", ".g .gap", 3),
    "python": Format("lists", ".py", 3),
    "mathematica": Format("lists", ".m .wl", 3, comment="(* {} *)"),
    "magma": Format(
        "lists",
        ".magma",
        3,
        comment="// {}",
        statements=("{} := {};", "{} := Matrix(Integers(), {});"),
    ),
    "sage": Format("lists", ".sage", 3, statements=("{} = {}", "{} = matrix(ZZ, {})")),
    "latex": Format("text", ".tex", 4, latex_matrix, comment="% {}"),
    "json": Format("text", ".json"),
    "npy": Format("numeric", ".npy"),
    "npz": Format("numeric", ".npz"),
    "mat": Format("numeric", ".mat"),
    "xlsx": Format("sheets", ".xlsx", 16),
}
ARRAY_FORMATS, LOOP_FORMATS, LISTS, NUMERIC_FORMATS, SHEETS = (
    tuple(name for name, entry in FORMATS.items() if word in (entry.kind, *entry.holds.split()))
    for word in ("arrays", "loops", "lists", "numeric", "sheets")
)
