from collections.abc import Sequence

from ._affine_maps import Problem
from ._splitting import Splitting

def instruction_sets() -> list[str]: ...
def scan(
    problem: Problem,
    directions: Sequence[int],
    memory: int,
    part: int = ...,
    parts: int = ...,
    isa: str | None = ...,
) -> list[tuple[int, int]]: ...
def join(
    problem: Problem,
    splitting: Splitting,
    memory: int,
    piece_memory: int,
    part: int = ...,
    parts: int = ...,
    isa: str | None = ...,
) -> list[tuple[int, int]]: ...
def members(problem: Problem, word: int, memory: int) -> list[int]: ...
