"""Text and tables as LaTeX that needs no package. Whatever a user wrote stays text."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from .._pickles import Reduction, reduction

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
# A heading has one line or two. Any other is its key in words.
_HEADINGS = {
    "dim_z2": [r"$\dim Z^2$"],
    "hadamard_cocycles": ["Hadamard", "cocycles"],
    "hadamard_loop_cocycles": ["Hadamard", "loop-cocycles"],
    "classes_2d": ["Classes,", "$d = 2$"],
    "classes_3d": ["Classes,", "$d = 3$"],
    "automorphisms": [r"$|\mathrm{Aut}|$"],
    "difference_set": ["Diff.", "set"],
    "self_transposed": ["Self-", "transp."],
    "transpose": ["Transp."],
    "isotopy_class": ["Isotopy", "class"],
    "rank_2": ["2-rank"],
    "classes_4d": ["Classes,", "$d = 4$"],
    "global_classes": ["Global", "classes"],
}
_FACTOR = r"\(*+[A-Za-z][A-Za-z0-9]*+(?:\^-?\d++)?(?:\)(?:\^-?\d++)?)*+"
_WORD = re.compile(rf"{_FACTOR}(?:\*{_FACTOR})*+")
_LINES_ON_A_PAGE = 40
# A document that loads amssymb gets its symbols, and any other still compiles.
_FALLBACKS = {r"\mathbb": r"\mathbf", r"\rtimes": r"\mathbin{:}"}
_LONGEST_LINE = 36  # characters; a column with a longer cell wraps


def latex_text(value: object) -> str:
    """Return ``value`` for LaTeX's text mode."""
    return str(value).translate(_ESCAPES)


def latex_math(value: object) -> str:
    """Return ``value`` as text for LaTeX's math mode."""
    text = str(value)
    return text if re.fullmatch(r"[0-9]+|[A-Za-z]", text) else rf"\text{{{latex_text(text)}}}"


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


class Label(str):
    """A name of ours, which a paper prints otherwise."""

    in_paper: Callable[[], str]

    def __new__(cls, text: str, in_paper: Callable[[], str]) -> "Label":
        self = super().__new__(cls, text)
        self.in_paper = in_paper
        return self

    def __reduce__(self) -> Reduction:
        return reduction("Label", str(self), self.in_paper())


def restored_label(text: str, in_latex: str) -> Label:
    return Label(text, partial(str, in_latex))


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(_cell, value))
    if isinstance(value, Label):
        return value.in_paper()
    if hasattr(value, "_in_table"):
        return _cell(value._in_table())
    return "" if value is None else latex_text(value)


def _column(cells: Sequence[object]) -> str:
    if all(cell is None or type(cell) in (int, float) for cell in cells):
        return "r"
    wraps = any(isinstance(cell, str | list) and len(str(cell)) > _LONGEST_LINE for cell in cells)
    return r"p{0.3\linewidth}" if wraps else "l"


def _one_table(
    keys: Sequence[str],
    columns: str,
    rows: Sequence[Sequence[object]],
    environment: str,
    notes: Sequence[str],
) -> str:
    headings = [
        _HEADINGS.get(key) or [latex_text(key.replace("_", " ").capitalize())] for key in keys
    ]
    height = max(map(len, headings), default=0)
    head = zip(*([""] * (height - len(lines)) + lines for lines in headings))
    return "\n".join(
        [
            rf"\begin{{{environment}}}{{{columns or 'l'}}}",
            r"\hline",
            *(" & ".join(line).strip() + r" \\" for line in head),
            r"\hline \endhead" if environment == "longtable" else r"\hline",
            *(" & ".join(map(_cell, row)) + r" \\" for row in rows),
            r"\hline",
            *(rf"\multicolumn{{{len(keys) or 1}}}{{l}}{{{latex_text(x)}}} \\" for x in notes),
            rf"\end{{{environment}}}",
        ]
    )


def _pages(
    rows: Sequence[Sequence[object]], columns: list[str]
) -> Iterator[Sequence[Sequence[object]]]:
    start = lines = 0
    for end, row in enumerate(rows):
        wrapped = (len(str(cell)) for cell, column in zip(row, columns) if column[0] == "p")
        height = 1 + max(wrapped, default=0) // _LONGEST_LINE
        if lines + height > _LINES_ON_A_PAGE and end > start:
            yield rows[start:end]
            start, lines = end, 0
        lines += height
    yield rows[start:]


def tabular(
    keys: Sequence[str], rows: Sequence[Sequence[object]], environment: str, notes: Sequence[str]
) -> str:
    """The environment "pages" is a plain tabular for each page, which needs no package."""
    columns = [_column([row[k] for row in rows]) for k in range(len(keys))]
    pages = _pages(rows, columns) if environment == "pages" else [rows]
    name = "tabular" if environment == "pages" else environment
    text = "\n\n\\medskip\\noindent\n".join(
        _one_table(keys, "".join(columns), page, name, notes) for page in pages
    )
    used = (rf"\providecommand{{{x}}}{{{other}}}%" for x, other in _FALLBACKS.items() if x in text)
    return "\n".join([*used, text])


def as_document(body: str) -> str:
    return (
        "\\documentclass{article}\n\\usepackage[margin=15mm]{geometry}\n"
        "\\usepackage{amssymb,longtable}\n\\begin{document}\n\\footnotesize\\noindent\n"
        f"{body}\n\\end{{document}}"
    )
