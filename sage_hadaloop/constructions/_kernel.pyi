from .._support._types import Array

def instruction_sets() -> list[str]: ...
def tabu(
    signs: int,
    terms: Array,
    constants: Array,
    weights: Array,
    seed: int,
    steps: int,
    isa: str | None = ...,
) -> list[int]: ...
