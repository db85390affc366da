import pytest
import sage.all as sage
from sage.all import (
    GF,
    ZZ,
    DihedralGroup,
    libgap,
    matrix,
    vector,
)

from sage_hadaloop import Loop, classify, loops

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


def test_the_table_from_generators_has_every_product():
    from sage.all import SL, DiCyclicGroup, SymmetricGroup

    for group in (SL(2, 3), DiCyclicGroup(3), SymmetricGroup(4)):
        loop = Loop(group)
        elements = [x.symbol() for x in loop]
        products = [[elements[k] for k in row] for row in loop.table()]
        assert products == [[a * b for b in elements] for a in elements]
