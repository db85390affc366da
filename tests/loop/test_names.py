import pickle

from sage.all import FreeGroup, latex

from sage_hadaloop import Loop, loops


def test_a_presented_group_is_typeset_as_mathematics():
    a, b = (free := FreeGroup("a, b")).gens()
    text = latex(Loop(free / [a**4, b**2, (a * b) ** 2]))
    assert "textasciicircum" not in text and "^{" in text


def test_the_old_name_of_the_second_loop_of_order_8():
    assert repr(loops.Hadamard(8, 2)) == "Loop 8.2"


def test_a_loop_of_ones_own_keeps_any_name():
    own = Loop(loops.Alvarez(), name="Hadamard8(1)")
    assert repr(own) == repr(pickle.loads(pickle.dumps(own))) == "Hadamard8(1)"
    assert repr(Loop(loops.Hadamard(8, 2), name="Hadamard8(1)")) == "Hadamard8(1)"
