import numpy as np
import plain
import pytest
from sage.all import DihedralGroup, QuaternionGroup, Unknown

from sage_hadaloop import arrays, atlas, cocycles, is_cocyclic, is_loop_cocyclic, loops
from sage_hadaloop.recognition import _over_a_loop


def quadruple(t):
    """Return seeded sequences whose periodic autocorrelations cancel."""
    signs = 1 - 2 * (np.arange(2**t)[:, None] >> np.arange(t) & 1)
    keys = np.array([(signs * np.roll(signs, k, 1)).sum(1) for k in range(1, t)]).T.reshape(
        2**t, -1
    )
    source, seen = np.random.default_rng(t), {}
    while True:
        pair = source.integers(2**t, size=2)
        key = keys[pair].sum(0)
        if tuple(-key) in seen:
            return signs[[*pair, *seen[tuple(-key)]]].tolist()
        seen[tuple(key)] = pair


@pytest.mark.parametrize("few", [0, 10**9])
def test_both_routes_against_the_atlas(monkeypatch, few):
    monkeypatch.setattr(_over_a_loop, "_FEW_ELEMENTS", few)
    for c in [*atlas(20).classes(2), *atlas(24).classes(2)[:3]]:
        H = plain.scrambled(c.array())
        for G in loops.groups(len(c.loop())):
            answer, found = is_cocyclic(H, over=G, certificate=True)
            assert answer is (G in c.loops())
            assert not answer or (found[1] in G.cocycles() and found[2](H) == found[1].signs())


def test_sages_groups_and_other_loops():
    H = arrays.paley(7)
    for ask in (is_cocyclic, is_loop_cocyclic):
        assert [ask(H, over=L) for L in (DihedralGroup(4), QuaternionGroup(), loops.Alvarez())] == [
            True,
            False,
            True,
        ]
        with pytest.raises(ValueError, match="has order 12"):
            ask(H, over=DihedralGroup(6))
    H, M = arrays.paley(11), loops.Moufang(12, 1)
    assert (is_cocyclic(H, over=M), is_loop_cocyclic(H, over=M)) == (False, True)
    assert (
        is_loop_cocyclic(
            plain.scrambled(arrays.paley(67)), over=loops.Chein(DihedralGroup(17)), seconds=0.1
        )
        is Unknown
    )


@pytest.mark.parametrize("t", [1, 2, 3, 4, 7, 9])
def test_goethals_seidel(t):
    H, psi = arrays.goethals_seidel(*quadruple(t)), cocycles.goethals_seidel(*quadruple(t))
    L = psi.loop()
    assert (
        H.is_hadamard()
        and psi.signs().is_equivalent(H)
        and plain.is_loop_cocycle(L.table(), psi.numpy())
    )
    assert t < 3 or L.is_isomorphic(loops.Chein(DihedralGroup(t)))
    answer, (over, found, g) = is_loop_cocyclic(
        other := plain.scrambled(H), True, over=L, seconds=None
    )
    assert answer is True and over is L and found in L.loop_cocycles() and g(other) == found.signs()


def test_goethals_seidel_is_sages_array():
    from sage.combinat.matrices.hadamard_matrix import (
        williamson_goethals_seidel_skew_hadamard_matrix,
    )

    rows = quadruple(7)
    assert arrays.goethals_seidel(*quadruple(7)) == williamson_goethals_seidel_skew_hadamard_matrix(
        *rows, check=False
    )
    with pytest.raises(ValueError, match="autocorrelations"):
        arrays.goethals_seidel(*["+++"] * 4)
