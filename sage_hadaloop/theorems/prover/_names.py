"""Refuses a variable that a reader would take for a product, an inverse or the identity."""

import re
from collections import Counter
from collections.abc import Sequence

from ._words import IDENTITY, is_run

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
    "sigma tau upsilon phi chi psi omega Psi Phi"
)
GREEK = set(_GREEK.split())
_LETTER = re.compile(r"[A-Za-z](?:_?[0-9]++)*+")
_IDENTITY_NAME = re.compile(
    r"(?i:id|ident|identity|one|unit|unity|neutral)(?:_\w*|[A-Z])?|e(?:_\w*|[A-Z]|0)|E"
)
_OPERATION = r"(?:inv|inverse|[lr]inv|sq|sqr|square|squared|cube|cubed)"
_OPERATION_NAME = re.compile(
    rf"[a-z][0-9]*_?{_OPERATION}|{_OPERATION}_?[a-z][0-9]*|\w+_{_OPERATION}|{_OPERATION}_\w+|pi_[a-z]",
    re.IGNORECASE,
)


def _spelling(name: str, others: set[str]) -> list[str] | None:
    """Return other variables that spell the name, if there are any."""
    spellings: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for other in others:
            if name.endswith(other, 0, end) and end - len(other) in spellings:
                spellings[end] = [*spellings[end - len(other)], other]
    return spellings.get(len(name))


def _is_free(letters: list[str], neighbours: set[str]) -> bool:
    """
    Return whether the product of the letters would range over the loop as freely as a variable.

    It does if one letter occurs nowhere else in the statement. Then both readings say the same.
    """
    elsewhere = {IDENTITY, *(x for name in neighbours for x in _LETTER.findall(name))}
    return any(count == 1 and x not in elsewhere for x, count in Counter(letters).items())


def _factors(name: str, neighbours: set[str], others: set[str]) -> list[str] | None:
    letters = _LETTER.findall(name)
    if len(letters) < 2:
        return None
    if (spelling := _spelling(name, {IDENTITY, *sorted(others)})) is not None:
        return spelling
    if name.rstrip("0123456789_") in GREEK:
        return None
    # In f(ab) = f(a), one letter stands alone, and so the other is meant as a factor.
    alone = {x for x in others if len(_LETTER.findall(x)) == 1}
    is_beside_its_letters = len(letters) <= 3 and sum(x not in alone for x in letters) <= 1
    return letters if is_beside_its_letters or not _is_free(letters, neighbours) else None


def refuse_misread_names(statements: Sequence[set[str]]) -> None:
    """Check the names of each statement."""
    variables = [{x for x in names if not is_run(x)} for names in statements]
    everywhere = {x for used in variables for x in used}
    for used in variables:
        for name in sorted(used):
            if _IDENTITY_NAME.fullmatch(name):
                meaning, advice = "the identity", "Write e, which is what x*e = x calls it"
            elif _OPERATION_NAME.fullmatch(name):
                meaning, advice = "an operation", "Write it out, as in x*x, e/x, x\\e or pi(x)"
            elif factors := _factors(name, used - {name}, everywhere - {name}):
                start = "*".join(factors[:2])
                written = start if len(factors) < 3 else f"({start})*..."
                meaning, advice = "a product", f"Write {written}, with all brackets"
            else:
                continue
            raise ValueError(
                f"{name} could be {meaning}. {advice}, or give the variable another name"
            )
