"""Table 1 of the paper, for any orders."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, wraps
from itertools import groupby
from numbers import Integral
from typing import ParamSpec, SupportsIndex

import numpy as np

from .._pickles import Reduction, reduction
from .._support._arguments import array_dimension, checked, integer, one_of
from .._support._label import Label
from .._support._latex_tables import NEXT_TABLE
from .._support._limits import MAX_LOOP_ORDER
from .._support._parallel import Runner
from .._support._reports import Report, Table, Tabular
from .._support._types import Json, Row, SageElement, SageInteger
from ..loop._names import name_in_papers_style
from ..loop._parent import LoopLike
from ..search._hadamard_set import HadamardSet
from ._census_result import FAMILIES
from ._representatives import LEGEND, listing, name_in_latex
from ._table_lines import Line, lines_of_family, lines_of_loops, wanted_lines

_DIMENSIONS = (2, 3)
_TOTALS = {"cocycles": "hadamard_cocycles", "loop-cocycles": "hadamard_loop_cocycles"}
# The keys of a row that CSV holds as text, and that are printed as tables of their own.
_LISTED: dict[str, Callable[[Json], str]] = {
    "representatives": lambda products: "; ".join(map(": ".join, products.items())),
    "cayley_table": lambda rows: "; ".join(" ".join(map(str, row)) for row in rows),
}
_KEYWORDS_OF_SAGE = {"rows", "columns", "header_row", "header_column", "frame", "align"}

Arguments = ParamSpec("Arguments")


def _ranges(names: list[str]) -> Label:
    """Return names such as G8.1–G8.3, G8.7."""
    places = sorted((name.split(".")[0], int(name.split(".")[1]), name) for name in names)
    runs = groupby(enumerate(places), lambda item: (item[1][0], item[1][1] - item[0]))
    listed = ([place[2] for _, place in run] for _, run in runs)
    ends = [list(dict.fromkeys([run[0], run[-1]])) for run in listed]
    in_latex = ", ".join("--".join(map(name_in_latex, pair)) for pair in ends)
    return Label(", ".join(map("–".join, ends)), partial(str, in_latex))


class PaperTable(Report):
    r"""
    The result of :func:`table`. It prints as a table, and its representatives follow in a second one.

    EXAMPLES::

        sage: from sage_hadaloop import table
        sage: table(4).rows()[1]["global_classes"]
        'G4.2–G4.4'
    """

    _environment = "pages"

    def __init__(
        self, title: str, rows: list[Row], notes: list[str], listed: Report | None
    ) -> None:
        super().__init__(title, rows, notes)
        self._listed = listed

    def __reduce__(self) -> Reduction:
        return reduction("PaperTable", self._heading, self._rows, self._given_notes, self._listed)

    def _appendix(self) -> Tabular | None:
        return self._listed

    def _table(self) -> Table:
        header = [key for key in (self._rows[0] if self._rows else ()) if key not in _LISTED]
        return header, [[row[key] for key in header] for row in self._rows]

    def _whole_table(self) -> Table:
        header, rows = self._table()
        kept = [key for key in _LISTED if self._rows and key in self._rows[0]]
        added = [
            [row[key] and _LISTED[key](row[key]) or None for key in kept] for row in self._rows
        ]
        return [*header, *kept], [[*row, *cells] for row, cells in zip(rows, added)]

    def _in_latex(self, environment: str) -> str:
        has_legend = environment == "document" and "cocycle" in self._table()[0]
        return (LEGEND + NEXT_TABLE) * has_legend + super()._in_latex(environment)

    def representatives(self) -> Report:
        r"""
        Return the table of the classes, each with its label and a cocycle.

        EXAMPLES::

            sage: from sage_hadaloop import table
            sage: table(4, representatives=True).representatives()
            Representatives in dimension 3
            name  label         loop     cocycle
            ----  ------------  -------  ---------------------
            G4.1  groups-4-3-0  Z4       ...
        """
        if self._listed is None:
            raise ValueError("this table was made without representatives=True")
        return self._listed


def _row(line: Line, dimensions: list[int], totals: list[str]) -> Row:
    loop, shelf = line.loop, line.shelf
    row: Row = {"order": len(loop), "loop": name_in_papers_style(loop), "id": loop.small_group_id()}
    row |= {"dim_z2": shelf.dimension_of_z2(line), **dict.fromkeys(totals)}
    row[_TOTALS[line.kind]] = 0 if line.position is None else shelf.totals[line.position]
    row |= {f"classes_{d}d": len(line.classes(d)) for d in dimensions}
    if 3 in dimensions:
        row["global_classes"] = _ranges([shelf.name(3, k)[0] or "" for k in line.classes(3)])
    return row


def _is_ours(arguments: Sequence[object], options: dict[str, object]) -> bool:
    """Return whether a call names an argument of ours, or else gives orders and no header or frame."""
    if options.keys() & _KEYWORDS_OF_SAGE or len(arguments) > 4:
        return False
    if options or (len(arguments) > 1 and isinstance(arguments[1], str)):
        return True
    if not arguments or hasattr(arguments[0], "nrows"):
        return False
    if arguments[0] is None:
        return len(arguments) > 1 and _are_loops(arguments[1])
    if isinstance(arguments[0], Iterator):  # Sage's table takes none
        return True
    is_one = not isinstance(arguments[0], Iterable)
    are_orders = is_one or all(isinstance(n, Integral) for n in _several(arguments[0]))
    return are_orders and (len(arguments) == 1 or arguments[1] is not None)


def _are_loops(given: object) -> bool:
    """Sage's columns are lists of cells, and a list of loops holds no list but a Cayley table."""
    return not isinstance(given, list | tuple) or all(
        not isinstance(x, list | tuple) or np.shape(np.array(x, dtype=object)) == (len(x),) * 2
        for x in given
    )


def _or_sages(ours: Callable[Arguments, PaperTable]) -> Callable[Arguments, PaperTable]:
    @wraps(ours)
    def either(*arguments: Arguments.args, **options: Arguments.kwargs) -> PaperTable:
        from sage.misc.table import table as table_of_sage

        return (ours if _is_ours(arguments, options) else table_of_sage)(*arguments, **options)

    return either


@_or_sages
@checked
def table(
    orders: SupportsIndex | Iterable[SupportsIndex] | None = None,
    loops: str | Iterable[LoopLike | HadamardSet] = "groups",
    dimensions: SupportsIndex | Iterable[SupportsIndex] = _DIMENSIONS,
    representatives: bool = False,
    *,
    workers: SupportsIndex | None = None,
    progress: bool | None = None,
    **options: SageElement,
) -> PaperTable:
    r"""
    Return the paper's Table 1 for some orders of the atlas, or for any loops.

    The global classes are those of dimension 3. ``atlas("G16.5")`` returns one by its name. What the atlas
    lacks is computed, and gets names such as T32.5, which hold only within the table. A call that
    neither starts with orders nor names an argument below goes to Sage's ``table`` unchanged.

    INPUT:

    - ``orders`` -- one order or several; also ``order=``. With a list of loops it may be left out.
    - ``loops`` -- ``"groups"`` (default), ``"all"``, ``"moufang"``, or a list of loops and of sets
      ``L.hadamard_loop_cocycles()``
    - ``dimensions`` -- (default: 2 and 3) in which the classes are counted; also ``dimension=``
    - ``representatives`` -- (default: ``False``) whether to list a cocycle of each class of the highest
      dimension, as a product of :meth:`Loop.cocycle_basis`. The product depends on the order of the
      elements, so a Cayley table that is not the catalog's is printed with it.
    - ``workers``, ``progress`` -- as for :func:`classify`, for what must be computed
    - ``options`` -- only ``order=`` and ``dimension=``

    EXAMPLES::

        sage: from sage_hadaloop import table
        sage: table([4, 12])
        Hadamard cocycles and their classes at the orders 4, 12
        order  loop     id  dim_z2  hadamard_cocycles  classes_2d  classes_3d  global_classes
        -----  -------  --  ------  -----------------  ----------  ----------  --------------
            4  Z4        1       4                  4           1           1  G4.1
            4  Z2 x Z2   2       5                 12           1           3  G4.2–G4.4
           12  Z3 : Z4   1      12                  0           0           0
           12  Z12       2      12                  0           0           0
           12  A4        3      13                192           1           1  G12.1
           12  D12       4      13                144           1           1  G12.2
           12  Z6 x Z2   5      13                 48           1           1  G12.3
        sage: from sage_hadaloop import loops
        sage: table(loops=[loops.Hadamard(36, 2)], dimensions=3)
        Hadamard cocycles and their classes at the order 36
        order  loop       id  dim_z2  hadamard_cocycles  classes_3d  global_classes
        -----  ---------  --  ------  -----------------  ----------  --------------
           36  Loop 36.2          12                324           6  T36.1–T36.6
        Names that start with T are not in the atlas, and hold only within this table
    """
    if "order" in options and orders is not None:
        raise TypeError("table got its orders twice; give one list, as in table([4, 8])")
    if "dimension" in options and dimensions is not _DIMENSIONS:
        raise TypeError("table got its dimensions twice; give one list, as in dimensions=[2, 3]")
    orders, dimensions = options.pop("order", orders), options.pop("dimension", dimensions)
    for key in options:
        one_of(key, "an argument of table", ("orders", "loops", "dimensions", "representatives"))
    given = None if isinstance(loops, str) else wanted_lines(loops)
    if orders is None and given is not None:
        orders = sorted({len(loop) for loop, _ in given})
    ns = list(dict.fromkeys(integer(n, "each order", 1, MAX_LOOP_ORDER) for n in _several(orders)))
    runner = Runner(workers=workers, progress=progress)
    ds = sorted({array_dimension(d) for d in _several(dimensions)})
    if not ns or not ds:
        raise ValueError("a table needs at least one order and one dimension")
    if given is None:
        one_of(loops, "loops", FAMILIES)
        lines = [line for n in ns for line in lines_of_family(n, str(loops), runner)]
    elif stray := [loop for loop, _ in given if len(loop) not in ns]:
        raise ValueError(f"{stray[0]} has order {len(stray[0])}, which is not among {ns}")
    else:
        lines = [line for n in ns for line in lines_of_loops(given, n, runner)]
    totals = [key for kind, key in _TOTALS.items() if any(line.kind == kind for line in lines)]
    rows = [_row(line, ds, totals) for line in runner.shown(lines, "the table")]
    d, listed = ds[-1], listing(rows, lines, ds[-1], runner) if representatives else None
    notes = list(dict.fromkeys(note for line in lines for note in line.shelf.notes()))
    title = f"Hadamard cocycles and their classes at the order{'s' if len(ns) > 1 else ''} "
    second = None
    if listed is not None:
        products, tables, cautions = listed
        third = Report("Cayley tables of the representatives", tables) if tables else None
        second = PaperTable(f"Representatives in dimension {d}", products, notes + cautions, third)
    return PaperTable(title + ", ".join(map(str, ns)), rows, notes, second)


def _several(given: object) -> Iterable[SageInteger]:
    return (
        given
        if isinstance(given, Iterable)
        and not hasattr(given, "__index__")
        or isinstance(given, np.ndarray)
        else [given]
    )
