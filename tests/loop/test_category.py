import pickle

import numpy as np
import pytest
from sage.all import (
    DihedralGroup,
)

from sage_hadaloop import Loop, loops

L = loops.Alvarez()


def test_automorphisms_act_on_elements():
    maps = list(L.automorphisms())
    assert len(maps) == L.automorphism_group().order() == len({tuple(map(f, L)) for f in maps})
    assert all(f(a * b) == f(a) * f(b) and f(5) == f(L(5)) for f in maps for a in L for b in L)
    assert "automorphisms" in Loop.automorphism_group.__doc__


def test_left_bol_loops_of_order_pq():
    for order, count in ((15, 2), (21, 2), (33, 5), (55, 3)):
        found = [loops.LeftBol(order, k + 1) for k in range(count)]
        assert all(loop.is_left_bol() and not loop.is_associative() for loop in found)
        with pytest.raises(ValueError, match=f"at most {count}"):
            loops.LeftBol(order, count + 1)
    with pytest.raises(ValueError, match="no non-associative loop"):
        loops.LeftBol(35, 1)


@pytest.mark.parametrize(
    "loop", [L, loops.Moufang(12, 1), loops.small(6)[30], Loop(DihedralGroup(4))], ids=str
)
def test_subloops_and_quotients(loop):
    table, n = loop.table(), len(loop)
    subsets = (np.flatnonzero(k >> np.arange(n) & 1) for k in range(1, 2**n, 2))
    closed = {tuple(s) for s in subsets if set(table[np.ix_(s, s)].flat) == set(s)}
    assert {tuple(loop.list().index(loop(x)) for x in N) for N in loop.subloops()} == closed
    assert len(loop.subloop(loop.gens())) == n and loop.identity() == loop.one()
    inner = loop.inner_mapping_group()
    assert loop.multiplication_group().order() == n * inner.order()
    for N in loop.subloops():
        symbols = {x.symbol() for x in N}
        assert (
            loop.is_normal(N)
            == N.is_normal()
            == all(g(x) in symbols for g in inner.gens() for x in symbols)
        )
        assert pickle.loads(pickle.dumps(N)) is N
        if not loop.is_normal(N):
            with pytest.raises(ValueError, match="not normal"):
                loop.quotient(N)
            continue
        p = loop.quotient_map(N)
        assert p.kernel() is N and p.is_surjective()
        assert p == loop.hom([p(x) for x in loop.gens()])
        assert loop.quotient(N).is_associative() == all(x in N for x in loop.associator_subloop())


def test_orders_of_elements():
    group = DihedralGroup(6)
    assert all(Loop(group)(g).order() == g.order() for g in group)
    with pytest.raises(ValueError, match="bracketing"):
        L(5).order()
