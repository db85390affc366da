"""Compares the tables of results.rst with the shipped data."""

from gate import Compared, figures, same

from sage_hadaloop import SignArray, atlas, hadamard_arrays, hadamard_matrices, loops
from sage_hadaloop.classification._by_slices import size_of_class
from sage_hadaloop.database._atlas import shipped_orders
from sage_hadaloop.database._certificates import certified_classes
from sage_hadaloop.theorems._cocycles import _count_zero_row_sums

FORMS = ("symmetric", "skew", "regular")


def counts_of_groups(n: int) -> dict[str, object]:
    census, matrices = atlas(n), atlas(n).classes(2)
    totals = [row["hadamard_cocycles"] for row in census.rows()]
    return {
        "Groups": len(totals),
        "With a Hadamard cocycle": sum(map(bool, totals)),
        "Hadamard cocycles": sum(totals),
        "Classes, d = 2": len(matrices),
        "Up to transposition": (len(matrices) + len(matrices.select(self_transposed=True))) // 2,
        "Classes, d = 3": len(census.classes(3)),
    }


def of_groups(n: int) -> dict[str, object]:
    return {**counts_of_groups(n), "Extension groups": len(atlas(n).extension_groups())}


def of_cocyclic_forms(n: int) -> dict[str, object]:
    classes = atlas(n).classes(2)
    known = {kind: classes._source.known(kind).is_known.all() for kind in FORMS}
    counts = {x.capitalize(): len(classes.select(**{x: True})) if known[x] else "" for x in FORMS}
    return {"Cocyclic classes": len(classes), **counts}


def of_all_forms(n: int) -> dict[str, object]:
    matrices = hadamard_matrices(n)
    counts = {
        x.capitalize(): sum(H.equivalent_form(x) is not None for H in matrices) for x in FORMS
    }
    return {"All classes": len(matrices), **counts}


def of_loops(n: int) -> dict[str, object]:
    census = atlas(n, "all")
    kinds = [row for row in census.properties().rows() if not row["loop"].is_associative()]
    return {
        "Classes of matrices": len(hadamard_matrices(n)),
        "Cocyclic over a loop": len(census.classes(2)),
        "Groups": len(census.rows()) - len(kinds),
        "Other loops": len(kinds),
        "Their isotopy classes": len({row["isotopy_class"] for row in kinds}),
        "Classes, d = 3": len(census.classes(3)),
        "Classes, d = 4": len(census.classes(4)),
    }


def of_certificates(n: int) -> dict[str, object]:
    count = sum(entry is not None for entry in certified_classes(n)._entries)
    return {
        "Classes": len(hadamard_matrices(n)),
        "Loop-cocyclic": count,
        "Of these, cocyclic over no group": count - len(atlas(n).classes(2)),
    }


def of_moufang_loops(n: int) -> dict[str, object]:
    census = atlas(n, "moufang")
    return {
        "Loops": len(census.rows()),
        "Hadamard loop-cocycles": sum(row["hadamard_loop_cocycles"] for row in census.rows()),
        "Classes, d = 2": len(census.classes(2)),
        "Classes, d = 3": len(census.classes(3)),
    }


def of_row_sums(n: int) -> dict[str, object]:
    loop = loops.Moufang(n, 1)
    return {
        "dim `Z^2`": loop.cocycles().dimension(),
        "dim `Z_L^2`": loop.loop_cocycles().dimension(),
        "Zero row sums": _count_zero_row_sums(loop)[0],
        "Hadamard loop-cocycles": len(loop.hadamard_loop_cocycles()),
        "Hadamard cocycles": len(loop.hadamard_cocycles()),
    }


TABLES = {  # by a column that no other table has
    "With a Hadamard cocycle": of_groups,
    "Cocyclic classes": of_cocyclic_forms,
    "All classes": of_all_forms,
    "Other loops": of_loops,
    "Cited": of_certificates,
    "Of these, cocyclic over no loop": of_moufang_loops,
}


def of_order(n: int, with_sizes: bool = True) -> Compared:
    pairs = [(row, f(n)) for key, f in TABLES.items() for row in figures(key) if row["Order"] == n]
    pairs += [
        (x, of_row_sums(n)) for x in figures("Zero row sums") if x["Loop"] == f"Moufang({n}, 1)"
    ]
    for row in (row for row in figures("Which") if row["Order"] == n and with_sizes):
        found: list[SignArray] = hadamard_arrays(n, row["Dimension"], row["Which"] == "proper")
        pairs.append((row, {"Classes": len(found), "Arrays": sum(map(size_of_class, found))}))
    for row, found in pairs:
        same(found, {key: row[key] for key in found}, f"a row of order {n} in results.rst")
    same(
        [row["Order"] for row in figures("Extension groups")],
        shipped_orders("groups")[2:],
        "the orders",
    )
    count = sum(len(found) for _, found in pairs)
    return Compared(count, f"{count} figures of results.rst")
