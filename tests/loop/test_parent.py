import pickle
from itertools import product

import numpy as np
import plain
import pytest
from hypothesis import given
from sage.all import (
    GF,
    GL,
    QQ,
    ZZ,
    AbelianGroup,
    AdditiveAbelianGroup,
    DihedralGroup,
    SymmetricGroup,
    Zmod,
    libgap,
    matrix,
)
from sage.all import TestSuite as Suite
from sage.combinat.matrices.latin import LatinSquare

from sage_hadaloop import Loop, Loops, loops

Z3 = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]


@pytest.mark.parametrize(
    "source",
    [
        Z3,
        np.array(Z3) + 1,
        np.array(Z3, dtype=float),
        matrix(ZZ, Z3),
        matrix(QQ, Z3),
        matrix(GF(3), Z3),
        LatinSquare(matrix(Z3)),
        libgap(Z3),
        ["eab", "abe", "bea"],
        [[2, 0, 1], [0, 1, 2], [1, 2, 0]],
        AbelianGroup([3]),
        AdditiveAbelianGroup([3]),
        Zmod(3),
        libgap.CyclicGroup(3),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_kind_of_source(source):
    loop = Loop(source)
    assert loop.table().tolist() == Z3
    assert loop in Loops()
    assert pickle.loads(pickle.dumps(loop)).table().tolist() == Z3


def test_symbols_keep_their_products():
    group = DihedralGroup(4)
    loop = Loop(group)
    assert all((loop(a) * loop(b)).symbol() == a * b for a in group for b in group)
    assert Loop(["bca", "cab", "abc"]).one().symbol() == "c"
    assert Loop(["eab", "abe", "bea"]).one().symbol() == "e"
    assert Loop(["bca", "cab", "abc"], symbols="bca").one().symbol() == "b"
    assert Loop(GL(2, 2)).is_isomorphic(SymmetricGroup(3))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([], "empty"),
        ([[0, 1], [1]], "row 1 has 1 entries"),
        ([[0, 1], [1, 1]], "row 1 repeats the symbol 1"),
        ([[0, 1], [0, 1]], "column 0 repeats the symbol 0"),
        ([[0, 1], [1, 2]], "row 1 has the symbol 2"),
        ([[0, 2, 1], [2, 1, 0], [1, 0, 2]], "no identity.*principal_isotope"),
        (SymmetricGroup(10), "3,628,800 elements"),
        (libgap.SymmetricGroup(10), "3,628,800 elements"),
        (ZZ, "not finite"),
        (7, "expected a table"),
        ([0, 1], "row 0"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Loop(table)


@pytest.mark.parametrize(
    "call",
    [
        lambda: loops.SmallGroup(8, 6),
        lambda: loops.SmallGroup(0, 1),
        lambda: loops.Moufang(12, 2),
        lambda: loops.Moufang(13, 1),
        lambda: loops.Chein(loops.Alvarez()),
        lambda: loops.Alvarez().to_group(),
        lambda: loops.Alvarez()(9),
        lambda: loops.Alvarez()(loops.Cyclic(8)(1)),
        lambda: loops.random(10**6),
        lambda: loops.groups(256),
    ],
)
def test_bad_catalog_calls(call):
    with pytest.raises(ValueError, match=r"\w"):
        call()


@pytest.mark.parametrize(
    "loop", [loops.Cyclic(1), loops.Alvarez(), Loop(DihedralGroup(3))], ids=str
)
def test_sage_suite(loop):
    Suite(loop).run(raise_on_failure=True)
    Suite(loop.an_element()).run(raise_on_failure=True)
    Suite(loop.is_isomorphic(loop, certificate=True)[1]).run(raise_on_failure=True)
    assert pickle.loads(pickle.dumps(loop)) is loop


@given(plain.random_loops)
def test_nuclei_by_definition(loop):
    pairs = list(product(loop, repeat=2))
    assert loop.left_nucleus() == [
        a for a in loop if all((a * x) * y == a * (x * y) for x, y in pairs)
    ]
    assert loop.middle_nucleus() == [
        a for a in loop if all((x * a) * y == x * (a * y) for x, y in pairs)
    ]
    assert loop.right_nucleus() == [
        a for a in loop if all((x * y) * a == x * (y * a) for x, y in pairs)
    ]


def test_structure_agrees_with_gap():
    examples = [*loops.small(6), loops.Alvarez(), loops.Moufang(16, 3), loops.LeftBol(8, 2)]
    for loop in [*examples, Loop(loops.LeftBol(8, 2).table().T)]:
        other = loop.to_gap()
        ours = [
            loop.is_associative(),
            loop.is_commutative(),
            loop.is_moufang(),
            loop.is_left_bol(),
            loop.is_right_bol(),
            loop.has_inverse_property(),
        ]
        names = "IsAssociative IsCommutative IsMoufangLoop IsLeftBolLoop IsRightBolLoop HasInverseProperty"
        assert ours == [bool(libgap.eval(name)(other)) for name in names.split()]
        assert len(loop.center()) == other.Center().Size()
        assert len(loop.left_nucleus()) == libgap.eval("LeftNucleus")(other).Size()
        assert loop.automorphism_group().order() == other.AutomorphismGroup().Size()
        assert np.array_equal(Loop(other).table(), loop.table())


@given(plain.random_loops, plain.seeds)
def test_isomorphism_and_isotopy_certificates(loop, seed):
    other = plain.relabelled(loop, seed)
    _, f = loop.is_isomorphic(other, certificate=True)
    assert all(f(a * b) == f(a) * f(b) and (~f)(f(a)) == a for a in loop for b in loop)
    isotope = loops.principal_isotope(other, seed % len(loop), seed // 7 % len(loop))
    _, (alpha, beta, gamma) = loop.is_isotopic(isotope, certificate=True)
    assert all(alpha(a) * beta(b) == gamma(a * b) for a in loop for b in loop)
    assert loop.automorphism_group().order() == plain.automorphism_count(loop.table())


def test_classes_of_order_6():
    everything = loops.small(6)
    assert len({loop._isomorphism_form[0] for loop in everything}) == 109
    assert len({loop._isotopy_form[0] for loop in everything}) == 22
    assert everything[0].is_isomorphic(everything[1], certificate=True) == (False, None)


def test_products_powers_and_conversions():
    assert loops.Cyclic(3).direct_product(loops.Cyclic(4)).is_isomorphic(loops.Cyclic(12))
    assert Loop(loops.SmallGroup(12, 3).to_group()).small_group_id() == 3
    assert loops.Cyclic(1).to_group().order() == 1
    a = loops.Cyclic(7)(3)
    assert [(a**k).symbol() for k in range(-8, 9)] == [3 * k % 7 for k in range(-8, 9)]
    with pytest.raises(TypeError):
        a * loops.Cyclic(5)(1)
