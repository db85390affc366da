from collections.abc import Sequence

from .._support._types import Array

class TurnIsOver(Exception): ...

def instruction_sets() -> list[str]: ...
def block_forms(
    entries: Array,
    counts: Sequence[int],
    most: int,
    seconds: float = ...,
    work: float = ...,
    plain: bool = ...,
    isa: str | None = ...,
) -> list[list[int]]: ...
def recognize(
    orbit: Array,
    transversal: Array,
    stabilizers: Sequence[Array],
    base_column: int,
    groups_only: bool,
    first_only: bool,
    part: int = ...,
    parts: int = ...,
    seconds: float = ...,
) -> tuple[list[bytes], int]: ...
