from itertools import product

import plain
import pytest
from hypothesis import given
from sage.all import DihedralGroup, libgap

from sage_hadaloop import Loop, arrays, is_cocyclic, is_loop_cocyclic, loops, table


def test_copies_are_removed_in_order():
    originals = [*loops.small(5), *loops.groups(4), loops.Alvarez()]
    copies = (plain.relabelled(L, seed) for seed in range(2) for L in originals)
    assert loops.up_to_isomorphism(x for xs in (originals, copies) for x in xs) == originals
    assert len(loops.up_to_isomorphism(libgap.AllSmallGroups(8))) == 5
    assert loops.up_to_isomorphism([]) == []


@given(plain.random_loops)
def test_isotopes_against_all_principal_ones(loop):
    every = (loops.principal_isotope(loop, a, b) for a, b in product(range(len(loop)), repeat=2))
    found, expected = loop.isotopes(), loops.up_to_isomorphism(every)
    assert found[0] is loop
    assert len(found) == len(expected) == len(loops.up_to_isomorphism(found + expected))


def test_the_isotopy_classes_of_order_6():
    """There are 22 of them, and 109 loops."""
    assert round(sum(1 / len(L.isotopes()) for L in loops.small(6))) == 22


def test_a_library_loop_keeps_its_name():
    libgap.LoadPackage("loops")
    family = [libgap.RCCLoop(8, k) for k in (1, 7)]
    assert [str(row["loop"]) for row in table(loops=family).rows()] == [
        "RCC loop 8/1",
        "RCC loop 8/7",
    ]
    assert repr(Loop(family[0], name="Mine")) == "Mine"


def test_bad_input():
    with pytest.raises(TypeError, match="a list of loops"):
        loops.up_to_isomorphism(DihedralGroup(4))
    with pytest.raises(ValueError, match="item 1 is no loop: row 1 repeats"):
        loops.up_to_isomorphism([loops.Alvarez(), [[0, 1], [1, 1]]])
    for ask in (is_cocyclic, is_loop_cocyclic):
        with pytest.raises(TypeError, match="over= takes one loop"):
            ask(arrays.paley(7), over=[loops.Alvarez(), DihedralGroup(4)])
        assert ask(arrays.paley(7), over=loops.Alvarez().table().tolist())
