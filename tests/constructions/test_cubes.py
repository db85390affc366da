"""A cube of every even order, and the finite computations of its proof."""

import subprocess
import sys

import numpy as np
import plain
import pytest

from sage_hadaloop import LimitError, arrays, read_arrays, theorems
from sage_hadaloop.constructions import _cubes
from sage_hadaloop.constructions import _cubes_by_products as products
from sage_hadaloop.constructions import _cubes_by_sums as sums
from sage_hadaloop.hadamard._orthogonality import is_hadamard_by_products, is_proper_by_products


@pytest.mark.parametrize("n", [*range(2, 131, 2), 154, 190, 210, 250])
def test_a_cube_of_each_even_order(n):
    entries = arrays.hadamard(n, 3).numpy(np.int8)
    assert entries.shape == (n, n, n) and (abs(entries) == 1).all()
    assert is_hadamard_by_products(entries) and (n % 4 or is_proper_by_products(entries))


@pytest.mark.parametrize("n", [2, 4, 8, 10, 12, 20, 28, 32, 36, 50, 54, 60, 84, 100, 120, 140])
def test_products_also_where_they_are_not_used(n):
    entries = products.cube_by_products(n)
    assert len(entries) == n and is_hadamard_by_products(entries)


def test_every_order_up_to_the_limit_has_a_construction(monkeypatch):
    monkeypatch.setattr(sums, "turyn_sequence", lambda q: q)
    monkeypatch.setattr(sums, "box_from_matrix", lambda matrix, length: 2 * len(matrix))
    monkeypatch.setattr(sums, "joined", lambda q, h: q + 1 + 2 * h)
    orders = [n for n in range(2, 1025, 2) if not products.is_a_product(n) and n != 110]
    assert len(orders) > 60 and list(map(sums.cube_by_sums, orders)) == orders


def test_higher_dimensions():
    for n, d in ((2, 7), (6, 4), (6, 6), (10, 5), (22, 4), (12, 4)):
        assert arrays.hadamard(n, d).is_hadamard()
        assert is_hadamard_by_products(arrays.hadamard(n, d).numpy())
    assert arrays.hadamard(118, 9).is_hadamard() and arrays.hadamard(20, 50).is_proper()
    assert (
        arrays.hadamard(188, 4, proper=True).is_proper() and arrays.hadamard(236, 7).is_hadamard()
    )
    large = arrays.hadamard(260, 5)
    assert large.is_hadamard() and not large.is_proper()
    assert [arrays.yang_cube(t).order() for t in range(5)] == [2, 6, 18, 54, 162]
    assert all(plain.is_hadamard_matrix(arrays.hadamard(n).numpy()) for n in (1, 2, 12, 92, 188))


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((1025, 3), ValueError, "odd order 1025"),
        ((1026, 3), LimitError, "1,026 entries; the limit is 1,024"),
        ((668,), ValueError, "668 is known.*read_arrays"),
        ((668, 3, True), ValueError, "668 is known"),
        ((716, 3, True), ValueError, "no construction for a Hadamard matrix of order 716"),
        ((70, 3, True), ValueError, "multiple of 4, not 70"),
        ((260, 4, True), LimitError, "proper array must be formed"),
    ],
)
def test_a_refusal_names_its_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        arrays.hadamard(*arguments)


def test_a_wrong_cube_is_never_returned(monkeypatch):
    monkeypatch.setattr(_cubes, "cube_by_products", lambda n: np.ones((n, n, n), dtype=np.int8))
    with pytest.raises(ArithmeticError, match="not Hadamard"):
        arrays.hadamard(22, 3)


def test_the_theorem():
    verdict = theorems.cube_theorem()
    assert verdict and verdict.witness["claims"] > 1000


def damaged(table):
    """Change the first entry of the last row."""
    if isinstance(table, int):
        return -table
    if isinstance(table, str):
        return {"+": "-", "-": "+", "7": "8", "f": "e"}[table[0]] + table[1:]
    if isinstance(table[0], int):
        return (table[1], *table[1:])
    return (*table[:-1], damaged(table[-1]))


@pytest.mark.parametrize("name", ["FROM_SEVEN", "FOR_FIVE", "FOR_THREE", "OF_ORDER_TWO"])
def test_a_damaged_table_of_the_products_fails(name, monkeypatch):
    monkeypatch.setattr(products, name, damaged(getattr(products, name)))
    assert "claim" in theorems.cube_theorem().counterexample()


@pytest.mark.parametrize("n", [4, 6])
def test_damaged_shifts_fail(n, monkeypatch):
    monkeypatch.setitem(products.SHIFTS, n, (*products.SHIFTS[n][:3], (1, 1)))
    assert theorems.cube_theorem().counterexample() == {"claim": f"the family of order {n}"}


@pytest.mark.parametrize("residue", [1, 3])
@pytest.mark.parametrize("field", ["sigma", "patch", 0, 1, 2])
def test_a_damaged_table_of_the_sums_fails(residue, field, monkeypatch):
    case = sums.CASES[residue]
    if isinstance(field, int):
        groups = list(case.first_groups)
        groups[field] = groups[field].translate(str.maketrans("+-", "-+"))
        case = case._replace(first_groups=tuple(groups))
    else:
        case = case._replace(**{field: damaged(getattr(case, field))})
    monkeypatch.setitem(sums.CASES, residue, case)
    assert not theorems.cube_theorem()


@pytest.mark.long
def test_the_announced_matrix_of_order_668(shared, tmp_path):
    (H,) = read_arrays(shared / "hadamard" / "hadamard_668.txt.xz")
    cube = arrays.component_product(H, 3)
    assert cube.is_proper() and cube[:, :, 5].is_hadamard() and cube[:, :, 5].plot()
    from sage_hadaloop import write_arrays

    write_arrays(cube, tmp_path / "h.npy", dtype="int8")
    assert read_arrays(tmp_path / "h.npy") == [cube]


@pytest.mark.long
@pytest.mark.parametrize("order_and_dimension", ["1024, 3", "1010, 3", "1022, 4"])
def test_three_gigabytes_suffice(order_and_dimension):
    code = f"""
from resource import getrusage
from sage_hadaloop import arrays
arrays.hadamard(22, 3)
before = getrusage(0).ru_maxrss
A = arrays.hadamard({order_and_dimension})
print(A.is_hadamard(), (getrusage(0).ru_maxrss - before) // 2**20)
"""
    answer, gigabytes = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert answer == "True" and (int(gigabytes) < 3 or sys.platform == "darwin")
