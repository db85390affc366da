"""Tables and documents in LaTeX."""

from collections.abc import Iterator, Sequence

from ._label import Label
from ._latex import latex_text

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
NEXT_TABLE = "\n\n\\medskip\\noindent\n"
_LINES_ON_A_PAGE = 40
_NAMES_IN_A_CELL = 20
# A document that loads amssymb gets its symbols, and any other still compiles.
_FALLBACKS = {r"\mathbb": r"\mathbf", r"\rtimes": r"\mathbin{:}"}
_LONGEST_LINE = 36  # characters; a column with a longer cell wraps


def heading(key: str) -> list[str]:
    return _HEADINGS.get(key) or [latex_text(key.replace("_", " ").capitalize())]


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
    headings = list(map(heading, keys))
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


def _continued(row: Sequence[object]) -> Iterator[Sequence[object]]:
    """A page breaks only between rows, so a long list of names goes on in further ones."""
    longest = max((len(cell) for cell in row if isinstance(cell, list)), default=0)
    for start in range(0, max(longest, 1), _NAMES_IN_A_CELL):
        yield [
            cell[start : start + _NAMES_IN_A_CELL]
            if isinstance(cell, list)
            else None
            if start
            else cell
            for cell in row
        ]


def tabular(
    keys: Sequence[str], rows: Sequence[Sequence[object]], environment: str, notes: Sequence[str]
) -> str:
    """The environment "pages" is a plain tabular for each page. "document" also fits each to its page."""
    columns = [_column([row[k] for row in rows]) for k in range(len(keys))]
    rows = rows if environment == "tabular" else [part for row in rows for part in _continued(row)]
    is_paged = environment in ("pages", "document")
    name = "tabular" if is_paged else environment
    pages = _pages(rows, columns) if is_paged else [rows]
    tables = (_one_table(keys, "".join(columns), page, name, notes) for page in pages)
    text = NEXT_TABLE.join(f"\\fitted{{{x}}}" if environment == "document" else x for x in tables)
    used = (rf"\providecommand{{{x}}}{{{other}}}%" for x, other in _FALLBACKS.items() if x in text)
    return "\n".join([*used, text])


def as_document(body: str) -> str:
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage[margin=15mm]{geometry}",
            r"\usepackage{amssymb,graphicx}",
            r"\newcommand{\fitted}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}",
            r"\begin{document}",
            r"\footnotesize\noindent",
            body,
            r"\end{document}",
        ]
    )
