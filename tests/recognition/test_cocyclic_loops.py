from itertools import product

import loops_of_order_16
import numpy as np
import plain
import pytest
from sage.combinat.matrices.hadamard_matrix import hadamard_matrix
from sage.misc.unknown import Unknown

from sage_hadaloop import (
    Loop,
    arrays,
    atlas,
    census,
    classify,
    cocyclic_loops,
    hadamard_matrices,
    is_cocyclic,
    lookup,
    loops,
)
from sage_hadaloop.recognition import _cell_stabilizers


def forms(found):
    return {loop._isomorphism_form[0] for loop in found}


def plain_loops(matrix):
    """Choose an automorphism for each row from a list of the whole group, with no symmetry."""
    n = int(matrix.order())
    generators = [
        [(int(g(2 * x + 1)) - 1) // 2 for x in range(2 * n)]
        for g in matrix.automorphism_group().gens()
    ]
    group = _cell_stabilizers.elements_of(np.array(generators, dtype=np.uint8)).astype(int)
    rights, lefts = group[:, :n], np.argsort(group[:, n:], axis=1)
    tables = []

    def extend(chosen, mates):
        if len(chosen) == n:
            return tables.append(rights[chosen].T)
        options = rights[:, 0] == len(chosen)
        for g in chosen:
            options &= (group != group[g]).all(axis=1)
        for g in np.flatnonzero(options):
            c, mate = len(chosen), lefts[g, mates[0]] if chosen else base
            pairs = {(b, m) for b, m in enumerate([*mates, mate])}
            everything = list(enumerate(zip([*chosen, g], [*mates, mate])))
            pairs |= {
                (rights[h, b], lefts[f, m]) for b, (f, _) in everything for _, (h, m) in everything
            }
            is_matching = len(pairs) == len({a for a, _ in pairs}) == len({m for _, m in pairs})
            if is_matching and (c or (group[g] == np.arange(2 * n)).all()):
                extend([*chosen, g], [*mates, mate])

    base = 0  # the group is transitive on the cells at these orders
    extend([], [])
    return [Loop(table) for table in {tuple(map(tuple, table.tolist())) for table in tables}]


@pytest.mark.parametrize("q", [3, pytest.param(7, marks=pytest.mark.long)])
def test_against_the_plain_search(q):
    assert forms(cocyclic_loops(arrays.paley(q))) == forms(plain_loops(arrays.paley(q)))


def test_central_extensions_of_order_8():
    """A family of loops that is listed without any matrix."""
    carriers = []
    for group, bits in product(loops.groups(4), product((0, 1), repeat=9)):
        twist = np.pad(np.reshape(bits, (3, 3)), (1, 0))
        signs = np.add.outer([0, 1], [0, 1])[None, :, None, :] + twist[:, None, :, None]
        carriers.append(Loop((2 * group.table()[:, None, :, None] + signs % 2).reshape(8, 8)))
    distinct = {loop._isomorphism_form[0]: loop for loop in carriers}
    with_cocycles = {form for form, L in distinct.items() if L.hadamard_cocycles().cardinality()}
    assert with_cocycles == forms(cocyclic_loops(arrays.paley(7))) & set(distinct)
    assert len(with_cocycles) >= 4


def test_loops_of_order_16():
    found = [row["loop"] for row in atlas(16, "all").rows()]
    assert all(row["hadamard_cocycles"] for row in atlas(16, "all").rows())
    # Transposing a matrix gives the opposite loop.
    assert forms(Loop(loop.table().T) for loop in found) == forms(found)
    assert len(forms(found)) == len(found)
    others = loops.moufang_loops(16) + [loops.LeftBol(16, k) for k in range(1, 2039, 20)]
    others += [row["loop"].direct_product(loops.Cyclic(2)) for row in atlas(8, "all").rows()]
    for loop in others:
        assert bool(loop.hadamard_cocycles().cardinality()) == (forms([loop]) <= forms(found))


@pytest.mark.parametrize("order", [1, 2, 4, 12, 16, 20])
def test_certificates_and_groups(order):
    for i, c in enumerate(atlas(order).classes(2)):
        matrix = plain.random_equivalence(c.array(), i)(c.array())
        found = cocyclic_loops(matrix, groups_only=True, certificate=True)
        assert [loop for loop, _, _ in found] == c.loops()
        assert all(g(matrix) == psi.array(2) and psi in L.cocycles() for L, psi, g in found)
        assert is_cocyclic(matrix)


@pytest.mark.parametrize(("order", "total", "cocyclic"), [(24, 60, 16), (28, 487, 6)])
def test_orders_24_and_28(order, total, cocyclic):
    matrices = hadamard_matrices(order)
    assert len(matrices) == total
    over_groups = [is_cocyclic(H, groups_only=True) for H in matrices]
    assert sum(over_groups) == cocyclic
    assert over_groups == [lookup(H) is not None for H in matrices]
    found = [loop for H, yes in zip(matrices, over_groups) if yes for loop in cocyclic_loops(H)]
    assert forms(found) == forms(row["loop"] for row in atlas(order, "all").rows())


@pytest.mark.long
def test_a_sylow_subgroup_holds_every_group(monkeypatch):
    matrix = arrays.sylvester(16)
    expected = cocyclic_loops(matrix, groups_only=True)
    monkeypatch.setattr(_cell_stabilizers, "MAX_STABILIZER_ELEMENTS", 5000)
    assert cocyclic_loops(matrix, groups_only=True) == expected
    assert is_cocyclic(matrix)
    with pytest.raises(ValueError, match="20,160 elements"):
        cocyclic_loops(matrix)


def test_dimension_4_splits_a_class_of_dimension_3():
    cubes, higher = (atlas(16, "all").classes(d) for d in (3, 4))
    lower, upper = cubes._source.leaders, higher._source.leaders
    entry, orbits = np.flatnonzero(lower != upper)[0], list(plain.orbits(cubes))
    first, second = (orbits[i][0].cocycles()(orbits[i][1]) for i in (entry, lower[entry]))
    _, g = first.array(3).is_equivalent(second.array(3), certificate=True, algorithm="paper")
    assert np.array_equal(plain.apply(g, first.array(3).numpy()), second.array(3).numpy())
    assert not first.array(4).is_equivalent(second.array(4))


def test_catalog_loop_of_order_8():
    assert len(classify(loops.Hadamard(8, 2), algorithm="paper")) == 1


def test_bad_matrices():
    matrix = arrays.paley(7).numpy()
    matrix[5] = matrix[2]
    for function in (cocyclic_loops, is_cocyclic):
        with pytest.raises(ValueError, match="rows 2 and 5 are not orthogonal"):
            function(matrix)
        with pytest.raises(ValueError, match="dimension 3"):
            function(arrays.paley_cube(3))


@pytest.mark.long
def test_the_catalog_has_the_loops_of_the_atlas():
    named = [row["loop"] for row in atlas(16, "all").rows() if row["id"] is None]
    assert named == [loops.Hadamard(16, k) for k in range(1, 281)]
    matrix = min(hadamard_matrices(16), key=lambda H: H.automorphism_group().order())
    found = [loop for loop in cocyclic_loops(matrix) if not loop.is_associative()]
    assert found and set(found) <= set(named)
    partial = census(16, loops="all", matrices=[matrix])
    assert {str(row["loop"]) for row in partial.rows() if row["id"] is None} == set(map(str, found))


@pytest.mark.parametrize(
    "order",
    [
        4,
        8,
        12,
        20,
        pytest.param(24, marks=pytest.mark.long),
        pytest.param(28, marks=pytest.mark.long),
    ],
)
def test_the_shipped_matrices_are_distinct_classes(order):
    matrices = hadamard_matrices(order)
    assert all(plain.is_hadamard_matrix(H.numpy()) for H in matrices)
    assert len({H.canonical_form() for H in matrices}) == len(matrices)
    assert order == 28 or hadamard_matrices(order, regenerate=True) == matrices


def test_the_search_meets_as_many_readings_as_the_census_predicts():
    for matrix, expected in loops_of_order_16.predicted().items():
        if matrix.automorphism_group().order() < 10**5:
            assert loops_of_order_16.met(matrix) == expected


@pytest.mark.parametrize("order, number", [(40, 190), (48, 2636), (48, 2430)])
def test_matrices_whose_subloops_have_many_variants(order, number):
    found = atlas(order).classes(2)[number]
    assert cocyclic_loops(found.array()) == found.loops()


def test_two_non_associative_loops_of_order_36():
    H = atlas(36).classes(2)[40].array()
    found = [x for x in cocyclic_loops(H, certificate=True) if not x[0].is_associative()]
    a, b, c = np.indices((36, 36, 36))
    for loop, psi, g in found:
        T, M = loop.table(), g(H).numpy()
        assert g(H) == psi.signs() and (T[T[a, b], c] != T[a, T[b, c]]).any()
        assert plain.is_cocycle(T, M < 0)
    assert sorted(loop.hadamard_cocycles().cardinality() for loop, _, _ in found) == [324, 972]


@pytest.mark.parametrize("order", [96, 144, 200])
def test_a_group_settles_the_question(order):
    assert is_cocyclic(hadamard_matrix(order), seconds=120) is True


def test_the_list_of_loops_keeps_to_its_time():
    with pytest.raises(TimeoutError, match="not finished in 0.3 seconds"):
        cocyclic_loops(hadamard_matrix(96), seconds=0.3)


def test_a_huge_group_is_refused_before_its_cells_are_listed(monkeypatch):
    monkeypatch.delattr("sage_hadaloop.recognition._cell_stabilizers._cell_orbits")
    assert is_cocyclic(arrays.sylvester(256), over=loops.Cyclic(256)) is Unknown
