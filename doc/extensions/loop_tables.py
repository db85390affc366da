"""Fills in the page of loops from the atlas."""

from sphinx.application import Sphinx

from sage_hadaloop import atlas


def loop_tables(app: Sphinx, name: str, source: list[str]) -> None:
    if name != "loops":
        return
    for order in (8, 16):
        result = atlas(order, loops="all")
        pairs = zip(result.rows(), result.properties().rows())
        rows = [{**row, **properties} for row, properties in pairs if row.pop("id") is None]
        lines = ['"' + '", "'.join(map(str, row.values())) + '"' for row in rows]
        header = ", ".join(column.replace("_", " ") for column in rows[0])
        source[0] += f"\n.. csv-table:: Order {order}\n   :header: {header}\n\n"
        source[0] += "".join(f"   {line}\n" for line in lines)


def setup(app: Sphinx) -> None:
    app.connect("source-read", loop_tables)
