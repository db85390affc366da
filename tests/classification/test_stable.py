import plain
import pytest
import row_maps

from sage_hadaloop import atlas, classify, loops, stable_dimension
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop._support._resumable import Work
from sage_hadaloop.classification import _labelling
from sage_hadaloop.classification._orbit_table import OrbitTable
from sage_hadaloop.classification._partition import joined_by_shifts

NUMBERS = 1, 5, 22, 24  # of loops of order 16 that are stable from the dimensions 3, 2, 4 and 4


def summary(classes):
    return [(c.size(), c.cocycle()) for c in classes]


@pytest.mark.parametrize("number", NUMBERS)
def test_against_bliss_alone_in_each_dimension(number):
    loop = loops.Hadamard(16, number)
    found = [summary(classify(loop, d, algorithm="bliss")) for d in range(2, 6)]
    assert found == [summary(classify(loop, d)) for d in range(2, 6)]
    assert stable_dimension(loop) == 2 + found.index(found[-1])


def test_the_matrix_may_be_joined_to_the_first_axis(monkeypatch):
    given = [loops.Hadamard(16, number) for number in NUMBERS]
    expected = summary(classify(given, 4, workers=1))
    monkeypatch.setattr(_labelling, "_MOST_WITHOUT_MATRIX", 0)
    assert summary(classify(given, 4, workers=1)) == expected


def test_shifts_by_the_nucleus_join_equivalent_arrays():
    table = OrbitTable.of([loops.Hadamard(36, 1)], Work(Runner(workers=1)))
    sizes = [table.sizes(0)[joined_by_shifts(table) == k].sum() for k in range(len(table))]
    assert sum(sizes) == 972 and 8 <= sum(map(bool, sizes)) < len(table) / 5
    assert [c.size() for c in classify(table.loops)] == [108, 54, 216, 108, 54, 108, 216, 108]


def test_groups_copies_and_loops_without_a_cocycle():
    assert stable_dimension(loops.groups(8)) == 3
    assert stable_dimension([loops.Alvarez(), plain.relabelled(loops.Alvarez(), 1)]) == 2
    assert stable_dimension(loops.Moufang(12, 1)) == stable_dimension([]) == 2
    with pytest.raises(ValueError, match="not loop-cocycles"):
        stable_dimension(loops.Alvarez().hadamard_loop_cocycles())
    with pytest.raises(TimeoutError, match="stable dimension"):
        stable_dimension(loops.Hadamard(36, 1), seconds=0.05)


def test_the_row_maps_give_the_classes_of_order_8():
    assert row_maps.of_matrix(atlas(8, loops="all"), 0)[1] == 12


def test_no_dimension_above_the_stable_one_is_labelled(monkeypatch):
    from sage_hadaloop.classification import _labelling

    given = [loops.Hadamard(16, 22), loops.Hadamard(16, 1)]
    expected = [c.size() for c in classify(given, 5, algorithm="bliss")]
    seen, form = [], _labelling._form
    monkeypatch.setattr(_labelling, "_form", lambda *x: seen.append(x[2].dimension) or form(*x))
    assert [c.size() for c in classify(given, 1024, workers=1)] == expected
    assert 4 <= max(seen) <= 5
