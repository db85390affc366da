"""Fills in the page of loops from the atlas."""

from sphinx.application import Sphinx

from sage_hadaloop import atlas
from sage_hadaloop._support._latex_tables import heading
from sage_hadaloop.database._census_result import properties_of
from sage_hadaloop.loop._catalog import hadamard_loops


def rows_of(order: int) -> list[dict[str, object]]:
    if order > 28:
        return properties_of(hadamard_loops(order))
    result = atlas(order, loops="all")
    pairs = zip(result.rows(), result.properties().rows())
    return [{**row, **properties} for row, properties in pairs if row.pop("id") is None]


def loop_tables(app: Sphinx, name: str, source: list[str]) -> None:
    if name != "loops":
        return
    for order in (8, 16, 32, 36):
        rows = rows_of(order)
        lines = ['"' + '", "'.join(map(str, row.values())) + '"' for row in rows]
        header = ", ".join('"' + " ".join(heading(key)).replace("$", "`") + '"' for key in rows[0])
        source[0] += f"\nOrder {order}\n--------\n\n.. csv-table::\n   :header: {header}\n\n"
        source[0] += "".join(f"   {line}\n" for line in lines)


def setup(app: Sphinx) -> None:
    app.connect("source-read", loop_tables)
