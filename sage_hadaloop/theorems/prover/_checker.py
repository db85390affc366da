"""Checks a certificate by adding it up. It shares no search and no linear algebra with the prover."""

from collections.abc import Mapping, Sequence

from ._words import IDENTITY, instance, parse, parse_word


def check_certificate(
    goal: str, hypotheses: Sequence[str], certificate: Sequence[tuple[int, Mapping[str, str]]]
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
    remainder = parse(goal)
    for position, words in certificate:
        if not 0 <= position < len(hypotheses) or IDENTITY in words:
            return False
        values = {variable: parse_word(word) for variable, word in words.items()}
        remainder ^= instance(parse(hypotheses[position]), values)
    return not remainder
