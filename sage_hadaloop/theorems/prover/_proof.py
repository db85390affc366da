"""What the prover returns."""

from typing import Any

from sage.structure.sage_object import SageObject

from ..._pickles import Reduction, reduction
from ..._support._reports import Typeset
from ._checker import check_certificate
from ._words import instance, parse, parse_word, sides, sum_text, word_text

Certificate = list[tuple[int, dict[str, str]]]


def _identity_text(text: str, latex: bool) -> str:
    return " = ".join(sum_text(side, latex) for side in sides(text))


class Proof(SageObject, Typeset):
    r"""
    The outcome of :func:`prove`.

    Its ``status`` is ``"proved"``, ``"false"`` or ``"not proved"``. It can be used as a boolean only
    in the first two cases. Its other attributes are ``goal``, ``hypotheses``, ``certificate`` and
    ``counterexample``; the last two are ``None`` where they do not apply.

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: proof = theorems.prove("f(a) = f(e)", ["f(x*y) = f(x)"])
        sage: proof.status, proof.certificate
        ('proved', [(0, {'x': 'e', 'y': 'a'})])
    """

    def __init__(
        self,
        goal: str,
        hypotheses: list[str],
        certificate: Certificate | None,
        counterexample: dict[str, Any] | None,
    ) -> None:
        self.goal, self.hypotheses = goal, hypotheses
        self.certificate, self.counterexample = certificate, counterexample
        self.status = (
            "false" if counterexample else "not proved" if certificate is None else "proved"
        )

    def __reduce__(self) -> Reduction:
        return reduction("Proof", self.goal, self.hypotheses, self.certificate, self.counterexample)

    def __bool__(self) -> bool:
        if self.status == "not proved":
            raise ValueError("this identity was neither proved nor refuted; see its status")
        return self.status == "proved"

    def _lines(self, latex: bool) -> list[tuple[str, str]]:
        """Return each line of the derivation as its reason and its formula."""
        lines = [(f"H{i}", _identity_text(h, latex)) for i, h in enumerate(self.hypotheses)]
        for position, words in self.certificate or []:
            values = {variable: parse_word(word) for variable, word in words.items()}
            at = ", ".join(
                f"{word_text(x, latex)} = {word_text(w, latex)}" for x, w in values.items()
            )
            formula = sum_text(instance(parse(self.hypotheses[position]), values), latex)
            spacer = r" \quad " if latex else "   "
            lines.append((f"by H{position}", f"{formula} = 0" + (f"{spacer}[{at}]" if at else "")))
        conclusion = "sum" if self.status == "proved" else "goal"
        return [*lines, (conclusion, _identity_text(self.goal, latex))]

    def _headline(self) -> str:
        if self.counterexample:
            return f"False, on a loop of order {len(self.counterexample['loop'])}"
        if self.certificate is None:
            return "Not proved, and no counterexample was found"
        return "Proved for all loops"

    def _repr_(self) -> str:
        return "\n".join([self._headline(), *(f"{r:>6}:  {f}" for r, f in self._lines(False))])

    def _latex_(self) -> str:
        rows = [rf"& \text{{{self._headline()}}}"]
        rows += [rf"\text{{{reason}:}} & {formula}" for reason, formula in self._lines(True)]
        return "\\begin{array}{rl}\n" + " \\\\\n".join(rows) + "\n\\end{array}"

    def check(self) -> bool:
        r"""
        Return whether there is a certificate, and :func:`check_certificate` accepts it.

        EXAMPLES::

            sage: from sage_hadaloop import theorems
            sage: theorems.prove("f(a) = f(e)", ["f(x*y) = f(x)"]).check()
            True
        """
        return self.certificate is not None and check_certificate(
            self.goal, self.hypotheses, self.certificate
        )
