"""Text as LaTeX that needs no package. Whatever a user wrote stays text."""

import re
import unicodedata

_ESCAPES = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        "\n": " ",
        "\r": " ",
    }
)
_BEYOND_ASCII = re.compile(r"[^ -~]")
_COMMANDS = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ϕphi ϑvartheta ΓGamma ΔDelta ΘTheta ΛLambda "
    "ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∂partial ×times ·cdot ∘circ ⊗otimes ⊕oplus ≅cong ≤leq ≥geq"
)
_SYMBOLS = {entry[0]: entry[1:] for entry in _COMMANDS.split()}
_IN_LATEX = "ßæÆøØœŒłŁ¡¿§–—‘’“”…"
_ACCENTS = set("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327")
_FACTOR = r"\(*+[A-Za-z][A-Za-z0-9]*+(?:\^-?\d++)?(?:\)(?:\^-?\d++)?)*+"
_WORD = re.compile(rf"{_FACTOR}(?:\*{_FACTOR})*+")


def _character(match: re.Match[str]) -> str:
    """Return a character as pdflatex can set it without a package: at worst, by its code point."""
    character = match[0]
    plain = unicodedata.normalize("NFKD", character)
    if character in _SYMBOLS:
        return rf"$\{_SYMBOLS[character]}$"
    if character in _IN_LATEX or (
        character < "\u0180" and plain[0].isalpha() and plain[1:] in _ACCENTS
    ):
        return character
    if plain.isascii() and plain.isalnum():
        script = {"<sub>": "$_{%s}$", "<super>": "$^{%s}$"}
        return script.get(unicodedata.decomposition(character).split()[0], "%s") % plain
    return f"{{[}}U+{ord(character):04X}{{]}}"


def for_browser(formula: str) -> str:
    """Put back the characters that only pdflatex lacks."""
    return re.sub(
        r"\{\[\}U\+([0-9A-F]{4,5})\{\]\}", lambda m: chr(max(int(m[1], 16), 0xA0)), formula
    )


def latex_text(value: object) -> str:
    """Return ``value`` for LaTeX's text mode."""
    return _BEYOND_ASCII.sub(_character, str(value).translate(_ESCAPES))


def latex_math(value: object) -> str:
    """Return ``value`` as text for LaTeX's math mode."""
    text = str(value)
    return text if re.fullmatch(r"[0-9]+|[A-Za-z]", text) else rf"\mbox{{{latex_text(text)}}}"


def latex_symbol(symbol: object) -> str:
    """Return the symbol of an element. A word of a presented group, such as a*b^-1, is mathematics."""
    text = str(symbol)
    if not (
        _WORD.fullmatch(text) and re.search(r"[*^]", text) and text.count("(") == text.count(")")
    ):
        return latex_math(symbol)

    def generator(name: re.Match[str]) -> str:
        return latex_math(name[1]) + (f"_{{{name[2]}}}" if name[2] else "")

    text = re.sub(r"([A-Za-z][A-Za-z0-9]*?)(\d*)\b", generator, text)
    return re.sub(r"\^(-?\d+)", r"^{\1}", text).replace("*", " ")
