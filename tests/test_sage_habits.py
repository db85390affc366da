"""What a Sage user types first."""

import pickle
import time

import numpy as np
import plain
import pytest
import sage.all as sage
from hypothesis import given
from sage.all import (
    GF,
    ZZ,
    AlternatingGroup,
    DihedralGroup,
    hadamard_matrix,
    libgap,
    matrix,
    vector,
)

from sage_hadaloop import Loop, arrays, atlas, classify, cocycles, is_cocyclic, loops, theorems
from sage_hadaloop._support import _progress

L = loops.Alvarez()
FINITE = """groups.presentation.Dihedral(4); groups.presentation.Cyclic(1);
groups.presentation.DiCyclic(3); CubicBraidGroup(3); SL(2, 3); PSL(2, 3);
AbelianGroup([2, 4]); AdditiveAbelianGroup([2, 4]); Zmod(6); GF(9); GF(2)**2;
MatrixSpace(GF(2), 2); Zmod(15).unit_group(); WeylGroup(['B', 2]); CoxeterGroup(['A', 2]);
Permutations(3); SignedPermutations(2); DirichletGroup(8);
cartesian_product([SymmetricGroup(3), CyclicPermutationGroup(2)]); AffineGroup(1, GF(5));
QuadraticField(-23).class_group(); EllipticCurve(GF(7), [1, 1]).abelian_group();
GF(8).galois_group(); SemimonomialTransformationGroup(GF(3), 2)"""
INFINITE = """ZZ; FreeGroup(2); BraidGroup(3); GL(2, ZZ); AbelianGroup([0, 2]); WeylGroup(['A', 1, 1]);
QQ**2; FreeGroup(2) / [FreeGroup(2)([1, 1]), FreeGroup(2)([2, 2])];
(FreeGroup(2) / [FreeGroup(2)([1, 1]), FreeGroup(2)([2, 2])]).gap()"""


@pytest.mark.parametrize("source", FINITE.split(";"), ids=str.strip)
def test_every_kind_of_finite_group(source):
    group = eval(source.strip(), vars(sage))
    loop, a, b = (
        Loop(group),
        group.an_element(),
        group.gens()[-1] if hasattr(group, "gens") else group.an_element(),
    )
    assert loop.is_associative() and len(loop) == group.cardinality()
    is_additive = group in sage.CommutativeAdditiveGroups()
    assert loop(a) * loop(b) == loop(a + b if is_additive else a * b)


@pytest.mark.parametrize("source", INFINITE.split(";"), ids=str.strip)
def test_infinite_groups(source):
    with pytest.raises(ValueError, match="not finite"):
        Loop(eval(source.strip(), vars(sage)))


def test_conversions():
    psi = L.hadamard_cocycles().first()
    H = psi.signs()
    assert matrix(H) == matrix(psi) == psi.matrix() == matrix(ZZ, libgap(H).sage())
    assert matrix(GF(2), psi).list() == list(vector(psi))
    assert (H[2], H[:, 3], list(H)) == (matrix(H)[2], matrix(H).column(3), matrix(H).rows())
    assert matrix(H.T) == matrix(H).T
    assert psi.array(3)[1] == psi.array(3).section(0, 1)
    for table in (DihedralGroup(4).cayley_table(), L.cayley_table()):
        assert Loop(table).is_isomorphic(L) == (table.column_keys()[0] in L)
    assert len(classify(GF(2) ** 2)) == 3
    for signs in (psi.matrix(), H, H.list()):
        with pytest.raises(ValueError, match="from_signs"):
            L.cocycles()(signs)


def test_arrays_compare_by_entries():
    psi = L.hadamard_cocycles().first()
    for same in (
        psi.matrix(),
        psi.matrix().change_ring(sage.QQ),
        psi.signs().numpy(),
        psi.signs().list(),
    ):
        assert (psi.array(2) == same) is True
        assert (psi.array(2) != same) is False
    assert psi.matrix() == psi.array(2)
    for other in (-psi.matrix(), matrix(8), hadamard_matrix(4), [1], "text"):
        assert psi.array(2) != other


@given(plain.sign_arrays(5, 2), plain.seeds)
def test_signed_permutation_matrices(array, seed):
    g = plain.random_equivalence(array, seed, permute_axes=True)
    P, Q = g.matrices()
    assert P * matrix(array.transpose(g.axes())) * Q.T == g(array)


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


def test_progress_appears_late_and_leaves_nothing(capsys, monkeypatch):
    with _progress.progress("quick", shown=True):
        pass
    assert not capsys.readouterr().err
    monkeypatch.setattr(_progress, "_DELAY", 0)
    shown = ""
    with _progress.progress("slow", 2, shown=True):
        while "slow" not in shown:
            time.sleep(0.01)
            shown += capsys.readouterr().err
    assert not capsys.readouterr().err.split("\r")[-2].strip()
