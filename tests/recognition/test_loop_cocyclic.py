import pickle

import numpy as np
import plain
import pytest
from sage.all import Unknown, hadamard_matrix
from switching import random_neighbour

from sage_hadaloop import (
    SignArray,
    arrays,
    explain_loop_cocyclic,
    hadamard_matrices,
    is_loop_cocyclic,
    lookup,
    loops,
    theorems,
)
from sage_hadaloop.database._certificates import certified_classes
from sage_hadaloop.recognition import _block_form, _kernel, _loop_cocyclic
from sage_hadaloop.recognition._block_types import all_magnitudes, canonical_sums

UNSETTLED = {(24, 13)}


def certifies(matrix, loop, psi, g):
    values = psi.numpy().astype(np.int8)
    is_image = np.array_equal(plain.apply(g, matrix.numpy()), 1 - 2 * values)
    return is_image and psi in loop.loop_cocycles() and plain.is_loop_cocycle(loop.table(), values)


@pytest.mark.parametrize(
    "order", [1, 2, 4, 8, 12, 16, 20, 24, pytest.param(28, marks=pytest.mark.long)]
)
def test_every_shipped_certificate_from_the_definition(order):
    for k, matrix in enumerate(hadamard_matrices(order)):
        c = certified_classes(order).certified(k)
        assert (c is None) == ((order, k) in UNSETTLED)
        if c is not None:
            assert plain.is_loop_cocycle(c.loop().table(), c.cocycle().numpy())
            assert c.array().is_equivalent(matrix)


def test_the_plain_check_can_fail():
    c = certified_classes(28).certified(486)
    values = c.cocycle().numpy()
    values[3, 5] ^= 1
    assert not plain.is_loop_cocycle(c.loop().table(), values)


@pytest.mark.parametrize(("order", "step"), [(16, 1), (24, 1), (28, 8)])
def test_scrambled_copies(order, step):
    """checks/loop_cocyclic.py runs all of order 28."""
    for k, source in list(enumerate(hadamard_matrices(order)))[::step]:
        matrix = plain.random_equivalence(source, k)(source)
        answer, certificate = is_loop_cocyclic(matrix, certificate=True, seconds=None)
        if (order, k) in UNSETTLED:
            assert (answer, certificate) == (Unknown, None)
        else:
            assert answer is True and certifies(matrix, *certificate)


def test_lookup_returns_the_certificates():
    source = hadamard_matrices(28)[200]
    matrix = plain.random_equivalence(source, 1)(source)
    c, g = lookup(matrix, certificate=True)
    assert (
        lookup(matrix) is None and c.number() == 200 and certifies(matrix, c.loop(), c.cocycle(), g)
    )
    assert lookup(hadamard_matrices(24)[13], certificate=True) == (None, None)
    with pytest.raises(ValueError, match="not covered"):
        lookup(hadamard_matrices(24)[13], "loop-cocyclic")


def test_what_is_ruled_out():
    explanation = explain_loop_cocyclic(hadamard_matrices(24)[13], seconds=None)
    assert [row["outcome"] for row in explanation.rows()[2:]] == ["no blocks"] * 3
    assert [q for q in (1, 2, 3, 4, 6, 8, 12) if all_magnitudes(24, q)] == [4, 8, 12]
    assert is_loop_cocyclic(hadamard_matrices(28)[-1], seconds=0) is Unknown


@pytest.mark.long
def test_order_188_and_other_visible_forms():
    matrix = arrays.hadamard(188)
    explanation = explain_loop_cocyclic(matrix)
    assert certifies(matrix, *explanation.certificate())
    assert not explanation.certificate()[0].is_associative()
    assert is_loop_cocyclic(arrays.sylvester(128)) is True


def test_the_pair_and_the_form():
    matrix = hadamard_matrices(28)[300]
    explanation = pickle.loads(pickle.dumps(explain_loop_cocyclic(matrix)))
    (loop, psi, _), form = explanation.certificate(), explanation.block_form()
    assert explanation.pair() in loop.compatible_pairs() and explanation.pair()[0] == psi
    for x, y in np.ndindex(4, 4):
        block = form.matrix().subdivision(x, y)
        assert {sum(line) for line in block.rows() + block.columns()} == {form.sums()[x, y]}


def test_sums_of_which_none_occurs_once():
    matrix = plain.random_equivalence(arrays.paley(9), 1)(arrays.paley(9))
    form, _ = _loop_cocyclic._searched(matrix, (3, 3, 1, 1))
    assert sorted(map(abs, form.sums()[0])) == [1, 1, 3, 3]
    assert certifies(matrix, *form._loop_cocycle()[0])


@pytest.mark.parametrize(
    ("order", "number"), [(8, 0), (12, 0), (20, 1), (24, 13), (24, 10), (24, 30)]
)
def test_signs_side_by_side_against_one_at_a_time(order, number):
    entries = hadamard_matrices(order)[number].numpy(np.int8)
    for q in (4, 8, 12):
        for magnitudes in (
            all_magnitudes(order, q) if order % q == 0 and 1 < order // q <= 6 else []
        ):
            t = order // q
            counts = (t * np.bincount(magnitudes, minlength=t + 1)).tolist()

            def sums(plain_, isa, counts=counts, q=q):
                forms = _kernel.block_forms(entries, counts, 3000, plain=plain_, isa=isa)
                found = [
                    _block_form.constant_sums(
                        _block_form.rearranged(entries, np.reshape(f, (2, -1))), q
                    )
                    for f in forms
                ]
                return len(forms) == 3000 or sorted(s.tobytes() for s in found)

            expected = sums(True, None)
            assert all(sums(False, isa) == expected for isa in _kernel.instruction_sets())


@pytest.mark.parametrize(("order", "number"), [(8, 0), (20, 0), (20, 1), (20, 2)])
def test_two_blocks_from_all_rows_against_the_plain_search(order, number):
    entries, t = hadamard_matrices(order)[number].numpy(np.int8), order // 2
    (magnitudes,) = all_magnitudes(order, 2)
    counts = (t * np.bincount(magnitudes, minlength=t + 1)).tolist()
    fast, slow = (
        {
            canonical_sums(_block_form.constant_sums(_block_form.rearranged(entries, lines), 2))[0]
            for lines in np.reshape(
                _kernel.block_forms(entries, counts, 100, plain=plain_), (-1, 2, order)
            )
        }
        for plain_ in (False, True)
    )
    assert fast == slow and (fast or order == 20)


def test_a_long_search_does_not_hold_up_the_others():
    matrix, source = arrays.hadamard(36).numpy(np.int8), np.random.default_rng(36)
    for _ in range(20):
        matrix = random_neighbour(matrix, source)
    explanation = explain_loop_cocyclic(matrix, seconds=None)
    outcomes = {row["searched"]: row["outcome"] for row in explanation.rows()}
    assert (outcomes["4 blocks, 4·3²"], outcomes["1 block, 1·6²"]) == ("not finished", "found")
    assert certifies(SignArray(matrix), *explanation.certificate())


def test_short_turns_rule_out_the_same(monkeypatch):
    expected = explain_loop_cocyclic(hadamard_matrices(24)[13], seconds=None).rows()
    monkeypatch.setattr(_loop_cocyclic, "_FIRST_WORK", 1.0)
    assert explain_loop_cocyclic(hadamard_matrices(24)[13], seconds=None).rows() == expected


def test_the_block_theorem():
    for loop in (loops.Alvarez(), loops.Moufang(12, 1), loops.SmallGroup(8, 4), loops.small(5)[1]):
        assert theorems.block_theorem(loop)
    group = loops.SmallGroup(36, 9)
    signs = np.where(
        np.isin(group.table(), [x.symbol() for x in group.hadamard_difference_sets()[0]]), -1, 1
    )
    assert theorems.regular_corollary(signs[np.random.default_rng(0).permutation(36)])
    with pytest.raises(ValueError, match="not regular"):
        theorems.regular_corollary(hadamard_matrix(8))


def test_a_wrong_loop_is_noticed(monkeypatch):
    monkeypatch.setattr(
        _block_form, "_matchings", lambda block: np.add.outer(*[range(len(block))] * 2) % len(block)
    )
    with pytest.raises(ArithmeticError, match="no loop-cocycle"):
        is_loop_cocyclic(hadamard_matrices(28)[-1])


def test_bad_matrices():
    with pytest.raises(ValueError, match="rows 0 and 1 are not orthogonal"):
        is_loop_cocyclic(np.ones((4, 4)))


@pytest.mark.parametrize("order, number", [(24, 13), (28, 5)])
def test_an_explanation_equals_its_saved_copy(order, number):
    explanation = explain_loop_cocyclic(hadamard_matrices(order)[number], seconds=None)
    assert pickle.loads(pickle.dumps(explanation)) == explanation
