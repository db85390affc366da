import pytest

from sage_hadaloop import theorems


@pytest.mark.parametrize(
    ("goal", "hypothesis", "message"),
    [
        ("p(a, e) = p(b, e)", "p(x, e) = x", "p is reserved"),
        ("psi(a,b) = 0", "psi(a, e_L) = 0", "could be the identity"),
        ("psi(a,b) = 0", "psi(a, eG) = 0", "could be the identity"),
        ("f(a) = f(b)", "f(x) = x", "x stands for any element, .* a constant"),
        ("f(a) = f(b)", "f(x) = a", "a stands for any element, .* a constant"),
        ("f(a) = f(b)", "f(x) = e", "e "),
        ("f(a) = f(b)", "pi(x) = 0", "pi is reserved"),
        ("f(f) = 0", "f(x) = 0", "f stands for a 1-cochain"),
        ("f(q) = 0", "f(q(x, y)) = 0", "q stands for any element"),
    ],
)
def test_a_name_has_one_sort(goal, hypothesis, message):
    with pytest.raises(ValueError, match=message):
        theorems.prove(goal, [hypothesis])


def test_every_proof_says_how_its_names_were_read():
    proof = theorems.prove("psi(a, e) = c", ["psi(x, y) = c"])
    names = "psi: a 2-cochain; c: a constant of GF(2); a, x, y: any element; e: the identity"
    assert repr(proof).endswith(names) and "any element" in proof._latex_()
    assert "any element" in repr(theorems.prove("f(a) = f(b)"))
