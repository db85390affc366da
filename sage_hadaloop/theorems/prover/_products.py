"""Refuses a variable that could be a product, such as the paper's ``ab``."""

import re
from collections.abc import Iterable

from ._words import IDENTITY

_LETTER = re.compile(r"[A-Za-z][0-9_]*+")


def _factors(name: str, others: set[str]) -> list[str] | None:
    """Return other variables that spell the name, if there are any."""
    spellings: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for other in others:
            if name.endswith(other, 0, end) and end - len(other) in spellings:
                spellings[end] = [*spellings[end - len(other)], other]
    return spellings.get(len(name))


def refuse_products(variables: Iterable[str]) -> None:
    names = set(variables)
    for name in sorted(names):
        letters = _LETTER.findall(name)
        if len(letters) < 2 or name.endswith("..."):
            continue
        others = sorted(names - {name})
        factors = _factors(name, {IDENTITY, *others})
        # In f(ab) = f(ba) or f(ab) = f(a), not every letter stands alone.
        seen = {
            x
            for other in others
            if len(found := _LETTER.findall(other)) <= len(letters)
            for x in found
        }
        if factors is None and len(letters) <= 3 and sum(x not in seen for x in letters) <= 1:
            factors = letters
        if factors is not None:
            product = "*".join(factors) if len(factors) < 3 else f"({'*'.join(factors[:2])})*..."
            raise ValueError(
                f"{name} could be a product. Write {product}, with all brackets, "
                f"or give the variable another name"
            )
