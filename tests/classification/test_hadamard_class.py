import plain
from sage.all import (
    AlternatingGroup,
    DihedralGroup,
    hadamard_matrix,
)

from sage_hadaloop import arrays, atlas, classify, cocycles, is_cocyclic, loops, theorems


def test_results_say_which_loop_they_mean():
    text = repr(classify([DihedralGroup(6), AlternatingGroup(4)]))
    assert "SmallGroup(12, 4) = D12" in text and "SmallGroup(12, 3) = A4" in text
    assert "a copy of Loop 16.7" in repr(classify(plain.relabelled(loops.Hadamard(16, 7), 1))[0])


def test_properties_of_classes():
    rows = atlas(16).classes(2).rows()
    assert sorted(row["automorphisms"] for row in rows) == [49152, 86016, 86016, 294912, 10321920]
    assert [row["self_transposed"] for row in rows] == [
        row["automorphisms"] != 86016 for row in rows
    ]
    assert [row["name"] for row in rows if row["name"]] == ["Sylvester"]
    developed = {
        cocycles.from_difference_set(G, D).signs().canonical_form()
        for G in loops.groups(16)
        for D in G.hadamard_difference_sets()
    }
    assert [row["difference_set"] for row in rows] == [
        c.array().canonical_form() in developed for c in atlas(16).classes(2)
    ]
    assert {row["name"] for row in atlas(28).classes(2).rows()} == {None, "Paley I", "Paley II"}
    assert atlas(12).classes(2).properties().to_csv().count("190080") == 1


def test_certificates():
    answer, (loop, psi, g) = is_cocyclic(hadamard_matrix(12), certificate=True)
    assert answer and psi in loop.cocycles() and g(hadamard_matrix(12)) == psi.matrix()
    assert is_cocyclic(plain.switched(arrays.sylvester(32), 20, 1), certificate=True) == (
        False,
        None,
    )


def test_copies_of_a_group_obey_the_orbit_theorem():
    assert theorems.orbit_theorem([loops.Cyclic(4), loops.SmallGroup(4, 1)])
