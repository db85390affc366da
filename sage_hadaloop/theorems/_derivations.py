"""The proofs that need a rule beyond sums and induction. The checker decides each of them."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

from ._universal import COCYCLE, LEMMA_14, PAIR, PHI_OF_F, SHIFTED, exponent
from .prover._checker import Certificate
from .prover._proof import Proof
from .prover._search import prove

_ROWS = "phi(a, c) + phi(b, c) is balanced in c if a != b"
_COLUMNS = "phi(c, a) + phi(c, b) is balanced in c if a != b"

# The indices up to the free one at k, and those after it. The other free index is at l.
_FIRST = {"1 = k": "{u}", "1 < k": "x, B..., {u}"}
_SECOND = {"l = d": "C..., {v}", "l < d": "C..., {v}, D..., z"}


@cache
def _lemma_14(hypotheses: int) -> Certificate:
    """The induction hypothesis comes after the others, so their number matters."""
    return [
        (
            "lemma",
            {
                "statement": LEMMA_14,
                "certificate": prove(LEMMA_14, [PAIR] * hypotheses).certificate,
            },
        )
    ]


def _moving_phi(before: str, after: str, position: int) -> tuple[int, dict[str, str]]:
    """Return the instance of Lemma 14 that moves φ between two lists of indices."""
    middle, _, last = after.rpartition(", ")
    return position, {"x": f"p({before})", "A...": middle, "z": last}


def _proof(goal: str, hypotheses: list[str], rest: Certificate) -> Proof:
    return Proof(goal, hypotheses, [*_lemma_14(len(hypotheses)), *rest], None)._checked()


def _every_place() -> Proof:
    before, after = "x, B...", "C..., z"
    moved = f"left[psi]({before}) + phi(p({before}), q({after})) + right[psi]({after})"
    return _proof(
        f"{exponent(f'{before}, {after}')} = {moved}", [PAIR], [_moving_phi(before, after, 1)]
    )


def _section(first: str, second: str) -> Proof:
    before, after = first.format(u="u"), second.format(v="v")
    goal = f"{exponent(f'{before}, {after}')} is equivalent to phi in u, v"
    rule = "section", {"row": f"p({before})", "column": f"q({after})"}
    return _proof(goal, [PAIR], [rule, _moving_phi(before, after, 1)])


def _orthogonality(first: str, second: str, of_rows: bool) -> Proof:
    lines = [
        (first.format(u=x if of_rows else "u"), second.format(v="v" if of_rows else x))
        for x in ("u" if of_rows else "v", "w")
    ]
    summed, varied = "vu" if of_rows else "uv"
    goal = (
        " + ".join(exponent(", ".join(line)) for line in lines)
        + f" is balanced in {summed} if {varied} != w"
    )
    rows, columns = [f"p({line[0]})" for line in lines], [f"q({line[1]})" for line in lines]
    (a, b), (c, _) = (rows, columns) if of_rows else (columns, rows)
    rule = "reindex", {"hypothesis": 1, "words": {"a": a, "b": b, "c": c}}
    return _proof(
        goal,
        [PAIR, _ROWS if of_rows else _COLUMNS],
        [rule, *(_moving_phi(*line, 2) for line in lines)],
    )


def _cocyclic_test(sufficient: bool) -> Proof:
    sums, rows = (
        "psi(a, c) is balanced in c if a != e",
        "psi(a, c) + psi(b, c) is balanced in c if a != b",
    )
    if sufficient:
        goal, given, words, at = (
            rows,
            sums,
            {"a": "a/b", "c": "b*c"},
            {"a": "a/b", "b": "b", "c": "c"},
        )
    else:
        goal, given, words, at = (
            sums,
            rows,
            {"a": "a", "b": "e", "c": "c"},
            {"a": "e", "b": "e", "c": "c"},
        )
    return Proof(
        goal, [COCYCLE, given], [("reindex", {"hypothesis": 1, "words": words}), (0, at)], None
    )._checked()


def _composition(sides: tuple[str, ...], onto: bool) -> Proof:
    """Translate x by a1, a2, ... on the given sides. The divisions undo that, the last first."""
    fixed, image, preimage = [f"a{k + 1}" for k in range(len(sides))], "x", "x"
    for a, side in zip(fixed, sides):
        image = f"({a}*{image})" if side == "left" else f"({image}*{a})"
    for a, side in zip(fixed[::-1], sides[::-1]):
        preimage = f"({a}\\{preimage})" if side == "left" else f"({preimage}/{a})"
    at = ", ".join(fixed)
    if onto:
        goal, given, word = f"g({at}, x) = 0", f"g({at}, {image}) = 0", preimage
    else:
        goal, word = f"h({at}, {image}) = g({at}, x)", image
        given = f"h({at}, x) = g({at}, {preimage})"
    return Proof(goal, [given], [(0, {"x": word})], None)._checked()


def _lemma_19_equivalence() -> Proof:
    at = {"a": "u", "b": "v"}
    certificate: Certificate = [("section", {"row": "u", "column": "v"}), (0, at), (1, at)]
    goal = "phi(u, v) is equivalent to chi in u, v"
    return Proof(goal, [SHIFTED, PHI_OF_F], certificate, None)._checked()


def _lemma_19_rows(given: str, concluded: str) -> Proof:
    certificate: Certificate = [
        ("reindex", {"hypothesis": 2, "words": {}}),
        *((k, {"a": row, "b": "c"}) for k in (0, 1) for row in "ab"),
    ]
    hypotheses = [SHIFTED, PHI_OF_F, _ROWS.replace("phi", given)]
    return Proof(_ROWS.replace("phi", concluded), hypotheses, certificate, None)._checked()


def derivations() -> Iterator[tuple[str, Callable[[], Proof]]]:
    yield "Lemma 14, all d, all k", _every_place
    for k, first in _FIRST.items():
        for l, second in _SECOND.items():
            yield f"Theorem 16, all d, {k} < {l}", partial(_section, first, second)
            for lines in ("rows", "columns"):
                yield (
                    f"Corollary 17, all d, {k} < {l}, {lines}",
                    partial(_orthogonality, first, second, lines == "rows"),
                )
    yield "Cocyclic test, zero row sums suffice", partial(_cocyclic_test, True)
    yield "Cocyclic test, they are necessary", partial(_cocyclic_test, False)
    for sides in product(("left", "right"), repeat=2):
        for claim in ("onto", "one to one"):
            name = f"Lemma 15, {' then '.join(sides)}, {claim}"
            yield name, partial(_composition, sides, claim == "onto")
    yield "Lemma 19, the equivalence", _lemma_19_equivalence
    yield "Lemma 19, Hadamard, if", partial(_lemma_19_rows, "chi", "phi")
    yield "Lemma 19, Hadamard, only if", partial(_lemma_19_rows, "phi", "chi")
