"""select answers only what was searched, and reads its arguments as they were meant."""

import pytest
from sage.all import SR, ZZ, DihedralGroup, Primes, Set, factor, is_square, var

from sage_hadaloop import NotCovered, atlas, census, classify, loops

S = loops.SmallGroup


@pytest.mark.parametrize("key", ["loop", "loops"])
@pytest.mark.parametrize(
    ("classes", "loop", "advice"),
    [
        (lambda: atlas(80), lambda: S(80, 49), "find_hadamard_cocycle"),
        (lambda: atlas(8), loops.Alvarez, r'atlas\(8, loops="all"\)'),
        (lambda: atlas(8), lambda: DihedralGroup(6), r"atlas\(12\)"),
        (lambda: atlas(8, "all"), lambda: S(12, 3), r"atlas\(12\)"),
        (lambda: atlas(12, "moufang"), lambda: S(12, 3), r"atlas\(12\)"),
        (lambda: classify(S(8, 2)), lambda: S(8, 3), r"atlas\(8\)"),
        (lambda: census(8, without=[3]), lambda: S(8, 3), r"atlas\(8\)"),
    ],
)
def test_a_loop_that_was_not_searched(key, classes, loop, advice):
    with pytest.raises(NotCovered, match=advice):
        classes().select(**{key: [loop()]})


def test_a_loop_that_was_searched_in_vain():
    assert atlas(8).select(loop=S(8, 4)) == atlas(8, "all").select(loop=loops.LeftBol(8, 1)) == []


def test_loops_are_a_set_up_to_isomorphism():
    both = atlas(20).select(loops=[S(20, 5), S(20, 4)])
    assert len(both) == 1 and both == atlas(20).select(loops={S(20, 4), S(20, 5)})
    assert len(atlas(20).select(loops=[DihedralGroup(10)])) == 2
    assert atlas(20).select(loops=DihedralGroup(10)) == atlas(20).select(loops=[S(20, 4)])


def test_sages_values_are_no_tests():
    def orders(condition):
        return sorted(
            row["automorphisms"] for row in atlas(20).select(automorphisms=condition).rows()
        )

    assert (
        orders(factor(3840))
        == orders(SR(3840))
        == orders(Set([3840, 7]))
        == orders([factor(3840)])
        == [3840]
    )
    assert orders(Primes()) == orders(is_square) == []
    assert orders(ZZ) == [3840, 5760, 6840]
    assert orders((var("a") > 6000).function(var("a"))) == [6840]
    with pytest.raises(TypeError, match="name must be"):
        atlas(20).select(name=Primes())
