"""Recognizes the matrices of Sylvester and of Paley."""

from functools import cache

from sage.rings.integer_ring import ZZ

from ..hadamard._sign_array import SignArray
from ._classical_arrays import paley, sylvester

NAMES = ("Sylvester", "Paley I", "Paley II")


@cache
def classical_matrices(n: int) -> dict[str, SignArray]:
    found = {} if n & (n - 1) else {"Sylvester": sylvester(n)}
    if n % 4 == 0 and ZZ(n - 1).is_prime_power():
        found["Paley I"] = paley(n - 1)
    if n % 8 == 4 and n > 4 and ZZ(n // 2 - 1).is_prime_power():
        found["Paley II"] = paley(n // 2 - 1)
    return found


def classical_names(matrix: SignArray) -> list[str]:
    return [
        name
        for name, other in classical_matrices(int(matrix.order())).items()
        if matrix.is_equivalent(other)
    ]
