"""Checks a certificate by adding it up. It shares no search and no linear algebra with the prover."""

from collections.abc import Mapping, Sequence

from ._products import refuse_products
from ._words import IDENTITY, identities, instance, parse, parse_word, variables


def check_certificate(
    goal: str, hypotheses: str | Sequence[str], certificate: Sequence[tuple[int, Mapping[str, str]]]
) -> bool:
    r"""
    Return whether the instances in ``certificate`` add up to ``goal``.

    An instance is the position of a hypothesis, and a word for each of its variables.

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: theorems.check_certificate("f(a*b) = f(a)", ["f(x*y) = f(x)"], [(0, {"x": "a", "y": "b"})])
        True
        sage: theorems.check_certificate("f(a*b) = f(a)", ["f(x*y) = f(x)"], [(0, {"x": "b", "y": "a"})])
        False
    """
    forms = [parse(text) for text in identities(hypotheses)]
    steps = [(position, {x: parse_word(w) for x, w in words.items()}) for position, words in certificate]
    remainder = parse(goal)
    substituted = frozenset(("", word) for _, values in steps for word in values.values())
    refuse_products(x for form in (remainder, substituted, *forms) for x in variables(form))
    for position, values in steps:
        if not 0 <= position < len(forms) or IDENTITY in values:
            return False
        remainder ^= instance(forms[position], values)
    return not remainder
