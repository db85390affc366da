import plain
import pytest
from hypothesis import given

from sage_hadaloop import CompatiblePair, loops, theorems


@pytest.mark.parametrize(
    "loop", [*loops.groups(4), loops.SmallGroup(8, 3), loops.Alvarez(), loops.Hadamard(8, 2)]
)
def test_the_test_for_pairs(loop):
    verdict = theorems.pair_test(loop)
    assert verdict and verdict.witness["hadamard"] == len(loop.hadamard_cocycles())


@given(plain.random_loops)
def test_both_hold_over_any_loop(loop):
    assert theorems.section_test(loop, 2) and (len(loop) > 5 or theorems.section_test(loop, 3))
    pair = loop.compatible_pairs().an_element()
    assert pair.is_hadamard() == plain.is_hadamard_matrix(pair[1].signs().numpy())


def test_what_the_sections_leave_at_order_4():
    verdicts = [theorems.section_test(G) for G in loops.groups(4)]
    assert [tuple(v.witness.values()) for v in verdicts] == [(64, 32, 32), (512, 64, 64)]


def test_a_wrong_test_is_refuted(monkeypatch):
    monkeypatch.setattr(CompatiblePair, "is_hadamard", lambda pair: False)
    assert not theorems.pair_test(loops.Cyclic(4))
