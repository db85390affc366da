"""Tables of results as text, HTML, LaTeX and CSV. Whatever a cell holds stays text."""

from __future__ import annotations

import csv
import html
import io
import re
import sys
from collections.abc import Sequence
from itertools import islice

from .._pickles import Reduction
from . import _sage  # noqa: F401
from ._arguments import one_of
from ._types import Row, SageElement

# isort: split
from abc import abstractmethod

from sage.structure.sage_object import SageObject

from .._pickles import reduction
from ._arguments import checked
from ._files import PathLike, write_atomically
from ._latex import for_browser
from ._latex_tables import NEXT_TABLE, as_document, tabular
from ._notes import with_notes

_ROWS_SHOWN = 80

Table = tuple[Sequence[str], Sequence[Sequence[object]]]  # the header and the rows


def csv_text(rows: Sequence[Sequence[object]]) -> str:
    """Return CSV in which a spreadsheet finds no formula: such cells get a leading apostrophe."""

    def guarded(cell: object) -> object:
        if cell is None or isinstance(cell, int | float):
            return cell
        return re.sub(r"^(?='*\s*[-=+@\t\r])", "'", str(cell))

    def line(row: Sequence[object]) -> str:
        csv.writer(text := io.StringIO()).writerow(map(guarded, row))  # it quotes both line ends
        return text.getvalue().removesuffix("\r\n") + "\n"

    return "".join(map(line, rows))


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"


class Names(list[str]):
    """A cell with several names. The screen shows the first, and every export has all."""

    def __reduce__(self) -> Reduction:
        return reduction("Names", list(self))

    def __str__(self) -> str:
        return "; ".join(self)

    def shortened(self) -> str:
        return f"{self[0]} and {len(self) - 1} more" if len(self) > 1 else str(self)


def _cell(value: object) -> str:
    return "" if value is None else str(value)


def _shown_cell(value: object) -> str:
    return value.shortened() if isinstance(value, Names) else _cell(value)


class Typeset:
    """Shows ``_latex_`` in notebooks. The Sage kernel passes on HTML, but not LaTeX."""

    def _formula(self: SageElement) -> str:
        return self._latex_()

    def _repr_latex_(self) -> str:
        return f"${for_browser(self._formula())}$"

    def _repr_html_(self) -> str:
        return rf"<div>\(\displaystyle {html.escape(for_browser(self._formula()))}\)</div>"


class Tabular(SageObject):
    """A result that prints as a table. Subclasses give ``_title`` and ``_table``."""

    _environment = "tabular"

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _table(self) -> Table: ...

    def _notes(self) -> list[str]:
        """Return what a reader must know, such as that it is partial. Every export has them."""
        return []

    def _whole_table(self) -> Table:
        """Return what CSV holds, which has no second table."""
        return self._table()

    def _appendix(self) -> Tabular | None:
        """Return a second table, which is printed after this one."""
        return None

    def _shown(self, most: int = _ROWS_SHOWN) -> tuple[list[list[str]], list[bool], str]:
        """Return the cells with the header first, which columns are numbers, and a footer."""
        header, rows = self._table()
        first = list(islice(rows, most))
        numeric = [
            all(row[i] is None or isinstance(row[i], int | float) for row in first)
            for i in range(len(header))
        ]
        cells = [list(header), *([_shown_cell(c) for c in row] for row in first)]
        hidden = len(rows) - most
        footer = [f"and {hidden} more rows; to_csv() has all"] if hidden > 0 else []
        footer += [note for note in self._notes() if note.split(": ")[-1] not in self._title()]
        return cells, numeric, "\n".join(footer)

    def _repr_(self) -> str:
        return self._text(_ROWS_SHOWN)

    def _whole_text(self) -> str:
        return self._text(sys.maxsize)

    def _text(self, most: int) -> str:
        cells, numeric, footer = self._shown(most)
        if len(cells) == 1:
            return f"{self._title()}\n{footer}".strip()
        widths = [max(map(len, column)) for column in zip(*cells)]
        cells.insert(1, ["-" * width for width in widths])
        lines = [
            "  ".join(c.rjust(w) if r else c.ljust(w) for c, w, r in zip(row, widths, numeric))
            for row in cells
        ]
        text = "\n".join(line.rstrip() for line in [self._title(), *lines, footer] if line)
        return text if (second := self._appendix()) is None else f"{text}\n\n{second._text(most)}"

    def _repr_html_(self) -> str:
        cells, numeric, footer = self._shown()

        def line(tag: str, row: list[str]) -> str:
            items = (
                f'<{tag} style="text-align:{"right" if right else "left"}">{html.escape(c)}</{tag}>'
                for c, right in zip(row, numeric)
            )
            return f"<tr>{''.join(items)}</tr>"

        body = "".join(line("td", row) for row in cells[1:])
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(self._title())}</p>'
            f"<table><thead>{line('th', cells[0])}</thead><tbody>{body}</tbody></table>"
            f"<p>{html.escape(footer)}</p></div>"
        ) + ("" if (second := self._appendix()) is None else second._repr_html_())

    def _latex_(self) -> str:
        return self.to_latex()

    def _rich_repr_(self, display_manager: SageElement, **options: object) -> SageElement:
        """``show`` and ``%display latex`` would send the tabular to MathJax, which has none."""
        kinds = display_manager.types
        if display_manager.preferences.text != "latex":
            return None
        if kinds.OutputHtml in display_manager.supported_output():
            return kinds.OutputHtml(self._repr_html_())
        return kinds.OutputPlainText(repr(self))

    @checked
    def to_latex(
        self,
        path: PathLike | None = None,
        *,
        environment: str | None = None,
        document: bool = False,
    ) -> str:
        r"""
        Return the table as LaTeX for a paper, and write it to ``path`` if one is given.

        A group appears with its structure, in GAP's notation, and its order and number in SmallGroups.

        INPUT:

        - ``path`` -- (optional) the file to write
        - ``environment`` -- ``"tabular"``, or ``"pages"`` for one tabular to a page, or ``"longtable"``.
          Only the last needs a package. The default is the first, and for :func:`table` the second.
        - ``document`` -- (default: ``False``) whether the text is a whole document. Its table runs over
          as many pages as it needs, and is scaled down if it is too wide.

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: print(classify(loops.groups(4), dimension=2).to_latex())
            \begin{tabular}{rlr}
            \hline
            Class & Loop & Cocycles \\
            \hline
            0 & $C_{4}$~{[}4,~1{]}, $C_{2}^{2}$~{[}4,~2{]} & 16 \\
            \hline
            \end{tabular}
        """
        environment = environment or self._environment
        one_of(environment, "environment", ("tabular", "pages", "longtable"))
        text = as_document(self._in_latex("document")) if document else self._in_latex(environment)
        if path is not None:
            write_atomically(path, text + "\n")
        return text

    def _in_latex(self, environment: str) -> str:
        header, rows = self._table()
        kept = [k for k, key in enumerate(header) if key != "id"]  # a group's name holds it
        cells = [[row[k] for k in kept] for row in rows]
        text = tabular([header[k] for k in kept], cells, environment, self._notes())
        second = self._appendix()
        return text if second is None else text + NEXT_TABLE + second._in_latex(environment)

    def to_csv(self, path: PathLike | None = None) -> str:
        r"""
        Return the table as CSV, and write it to ``path`` if one is given.

        If the table has a note, such as that it is partial, every row ends with it.

        INPUT:

        - ``path`` -- (optional) the file to write

        EXAMPLES::

            sage: from sage_hadaloop import classify, loops
            sage: print(classify(loops.Cyclic(4)).to_csv())
            class,loop,cocycles
            0,Cyclic(4),4
        """
        header, rows = self._whole_table()
        if note := "; ".join(self._notes()):
            rows = [[*row, note] for row in rows or [[None] * len(header)]]
            header = [*header, "note"]
        text = csv_text([header, *rows])
        if path is not None:
            write_atomically(path, text)
        return text


class Report(Tabular):
    r"""
    A table of results with a title.

    EXAMPLES::

        sage: from sage_hadaloop import table_1
        sage: len(table_1().rows())
        8
    """

    def __init__(self, title: str, rows: list[Row], notes: Sequence[str] = ()) -> None:
        self._heading, self._rows, self._given_notes = title, rows, list(notes)

    def __reduce__(self) -> Reduction:
        return reduction("Report", self._heading, self._rows, self._given_notes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self._rows == other._rows

    def _title(self) -> str:
        return self._heading

    def _notes(self) -> list[str]:
        """Before version 4 of the pickles, only the title said that a table is partial."""
        is_partial = self._heading.startswith("PARTIAL") and not self._given_notes
        return ["PARTIAL: not every loop"] if is_partial else self._given_notes

    def _table(self) -> Table:
        return list(self._rows[0] if self._rows else []), [
            [" ".join(cell) if type(cell) is list else cell for cell in row.values()]
            for row in self._rows
        ]

    def rows(self) -> list[Row]:
        r"""
        Return a dictionary for each row.

        EXAMPLES::

            sage: from sage_hadaloop import table_1
            sage: table_1().rows()[-1]["global_classes"]
            ['G8.11']
        """
        return [with_notes(dict(row), self._notes()) for row in self._rows]
