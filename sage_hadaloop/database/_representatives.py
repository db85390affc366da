"""The representatives of a table, with all that a reader needs to rebuild them."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from .._support._label import Label
from .._support._limits import within_limit
from .._support._parallel import Runner
from .._support._types import Row
from ..cohomology._interface import transported
from ..loop._interface import table_of
from ..loop._names import has_catalog_table, name_in_papers_style
from ._table_lines import Line

MAX_REPRESENTATIVES = 20000
LEGEND = r"""The elements of a loop count from 1, in the order of its Cayley table. That table is printed
below, unless it is the one in the catalog of sage\_hadaloop, where a group has the order of elements of
GAP's SmallGroups. The factor $\partial_i$ is the coboundary of the function that is $-1$ at element $i$
alone. The factor $\beta_k$ is the carry of addition in the $k$-th invariant factor of even order of the
abelianization, the largest first. Its generator is the first element of the largest order whose powers
avoid the earlier factors. The $\gamma_k$ complete the basis: they are the vectors of the reduced echelon
basis of the cocycles, on the rows of the loop's generators, that are no products of earlier factors.
The call \texttt{L.cocycle\_basis()} shows them all."""
_OWN_TABLES = (
    "Where a row has a table number, its product holds for that Cayley table, not the catalog's"
)


def name_in_latex(name: str) -> str:
    return f"${name[0]}_{{{name[1:]}}}$"


def _representatives(line: Line, dimension: int) -> Iterator[tuple[str, Row]]:
    for number in line.classes(dimension):
        name, label = line.shelf.name(dimension, number)
        psi = line.shelf.source(dimension).cocycle(number, line.position)
        factors = transported(psi, line.loop).factor()
        in_latex = factors._latex_().replace(" ", r"\allowbreak ")
        row = {
            "name": name and Label(name, partial(name_in_latex, name)),
            "label": label,
            "loop": name_in_papers_style(line.loop),
            "id": line.loop.small_group_id(),
            "table": None,
            "cocycle": Label(repr(factors), partial(str, f"${in_latex}$")),
        }
        yield str(label or name), row


def listing(
    rows: list[Row], lines: list[Line], dimension: int, runner: Runner
) -> tuple[list[Row], list[Row], list[str]]:
    """
    Return each class once, over the first of its loops, the Cayley tables for that, and a note on them.

    Each of the ``rows`` also gets the products over its own loop, and the table that they need.
    """
    count = sum(row[f"classes_{dimension}d"] for row in rows)
    within_limit(count, MAX_REPRESENTATIVES, "the list", "representatives", lambda: "Pass loops=")
    listed: dict[str, Row] = {}
    tables: list[list[list[int]] | None] = []
    printed: list[Row] = []
    for row, line in zip(rows, runner.shown(lines, "representatives")):
        found = dict(_representatives(line, dimension))
        row["representatives"] = {key: str(x["cocycle"]) for key, x in found.items()}
        is_needed = found and not has_catalog_table(line.loop)
        tables.append(table := (table_of(line.loop) + 1).tolist() if is_needed else None)
        new = {key: x for key, x in found.items() if key not in listed}
        if table and new:
            number = printed[-1]["table"] + 1 if printed else 1
            new = {key: x | {"table": number} for key, x in new.items()}
            width = len(str(len(table)))
            texts = (" ".join(f"{x:{width}}" for x in products) for products in table)
            printed += [
                {"table": number, "row": k, "products": Label(text, partial(str, text))}
                for k, text in enumerate(texts, 1)
            ]
        listed |= new
    for row, table in zip(rows, tables) if any(tables) else ():
        row["cayley_table"] = table
    filled = {key for x in listed.values() for key in x if x[key] is not None}
    if (
        max(Counter(name for name, _ in {(x["loop"], x["id"]) for x in rows}).values(), default=0)
        < 2
    ):
        filled -= {"id"}  # the names tell the groups apart
    products = [{key: x[key] for key in x if key in filled} for x in listed.values()]
    return products, printed, [_OWN_TABLES] * bool(printed)
