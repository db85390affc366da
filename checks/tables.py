"""Compares the tables of results.rst with the shipped data."""

import numpy as np
from gate import Compared, figures, same, stated
from sage.all import ZZ, DihedralGroup
from sage.groups.perm_gps.permgroup_named import GeneralDihedralGroup

from sage_hadaloop import (
    SignArray,
    arrays,
    atlas,
    hadamard_arrays,
    hadamard_matrices,
    lookup,
    loops,
)
from sage_hadaloop.classification._by_slices import size_of_class
from sage_hadaloop.classification._interface import source_of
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


def sentences(n: int) -> list[str]:
    """Return what the text between the tables must say about the atlases of an order."""
    if n == 48:
        product = np.kron(arrays.sylvester(4).numpy(), arrays.paley(11).numpy())
        return [f"Class {lookup(product).number()} of order {n} is the Kronecker product"]
    if n == 16:
        cubes, higher = (source_of(atlas(n, "all").classes(d)) for d in (3, 4))
        parts = np.bincount(cubes.classes_of(higher.firsts))
        return [f"{np.count_nonzero(parts > 1)} classes at order {n}"]
    if n == 92:
        total, dihedral = len(atlas(n).classes(2)), atlas(n).select(loop=DihedralGroup(n // 2))
        abelian = loops.Cyclic(n // 4).direct_product(loops.SmallGroup(4, 2))
        same(len(dihedral), total, "the classes over the dihedral group")
        return [f"At order {n} all {total} do, and {len(dihedral.select(loop=abelian))} of them"]
    if n == 100:
        first, second = (
            len(atlas(n).select(loop=G))
            for G in (DihedralGroup(n // 2), GeneralDihedralGroup([ZZ(5), ZZ(10)]))
        )
        return [f"At order {n} the dihedral group gives {first} classes", f"gives {second}"]
    return []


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
    for sentence in (said := sentences(n)):
        stated(sentence)
    count = sum(len(found) for _, found in pairs) + len(said)
    return Compared(count, f"{count} figures of results.rst")
