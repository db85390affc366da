"""Text and tables as LaTeX that needs no package. Whatever a user wrote stays text."""

import re
from collections.abc import Callable, Sequence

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
}
_LONGEST_LINE = 36  # characters; a column with a longer cell wraps


def latex_text(value: object) -> str:
    """Return ``value`` for LaTeX's text mode."""
    return str(value).translate(_ESCAPES)


def latex_math(value: object) -> str:
    """Return ``value`` as text for LaTeX's math mode."""
    text = str(value)
    return text if re.fullmatch(r"[0-9]+|[A-Za-z]", text) else rf"\text{{{latex_text(text)}}}"


class Label(str):
    """A name of ours, which a paper prints otherwise. It is saved as plain text."""

    in_paper: Callable[[], str]

    def __new__(cls, text: str, in_paper: Callable[[], str]) -> "Label":
        self = super().__new__(cls, text)
        self.in_paper = in_paper
        return self

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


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


def tabular(
    keys: Sequence[str], rows: Sequence[Sequence[object]], environment: str, notes: Sequence[str]
) -> str:
    headings = [
        _HEADINGS.get(key) or [latex_text(key.replace("_", " ").capitalize())] for key in keys
    ]
    height = max(map(len, headings), default=0)
    head = zip(*([""] * (height - len(lines)) + lines for lines in headings))
    columns = "".join(_column([row[k] for row in rows]) for k in range(len(keys)))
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
