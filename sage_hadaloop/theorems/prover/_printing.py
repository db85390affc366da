"""Words and sums as text and as LaTeX."""

from collections.abc import Iterable

from ._names import GREEK
from ._words import Atom, Word


def _name_text(name: str, latex: bool) -> str:
    if not latex:
        return name
    if name.endswith("..."):
        return _name_text(name[:-3], latex) + r"\ldots"
    if name.endswith("]"):
        kind, _, cochain = name[:-1].partition("[")
        return rf"\mathrm{{{kind}}}_{{{_name_text(cochain, latex)}}}"
    stem, digits = (
        name.rstrip("0123456789").removesuffix("_"),
        name[len(name.rstrip("0123456789")) :],
    )
    if stem in GREEK:
        stem = "\\" + stem
    elif len(stem) > 1:
        stem = r"\mathit{" + stem.replace("_", r"\_") + "}"
    return f"{stem}_{{{digits}}}" if stem and digits else stem + digits


def word_text(word: Word, latex: bool = False, inner: bool = False) -> str:
    if isinstance(word, str):
        return _name_text(word, latex)
    if word[0] in ("p", "q", "pi"):
        return sum_text([word], latex)
    operation = {"*": " ", "/": "/", "\\": r"\backslash "}[str(word[0])] if latex else str(word[0])
    text = operation.join(word_text(part, latex, inner=True) for part in word[1:])
    return f"({text})" if inner else text


def sum_text(atoms: Iterable[Atom], latex: bool = False) -> str:
    terms = [
        _name_text(str(name), latex)
        + (f"({', '.join(word_text(word, latex) for word in words)})" if words else "")
        for name, *words in atoms
    ]
    return " + ".join(sorted(terms) if isinstance(atoms, frozenset) else terms) or "0"
