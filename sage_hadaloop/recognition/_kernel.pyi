from collections.abc import Sequence

from .._support._arguments import Array

def recognize(
    orbit: Array,
    transversal: Array,
    stabilizers: Sequence[Array],
    base_column: int,
    groups_only: bool,
    first_only: bool,
    part: int = ...,
    parts: int = ...,
) -> list[bytes]: ...
