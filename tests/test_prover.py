import pickle

import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import latex

from sage_hadaloop import loops, theorems
from sage_hadaloop.theorems import _universal
from sage_hadaloop.theorems.prover import _words
from sage_hadaloop.theorems.prover._models import counterexample
from sage_hadaloop.theorems.prover._search import _arities

PAIR = "psi(a, b) + phi(a*b, c) = phi(a, b*c) + psi(b, c)"
PROOFS = theorems.proofs()

raw_words = st.recursive(
    st.sampled_from("abe"),
    lambda words: st.tuples(st.sampled_from("*/\\"), words, words),
    max_leaves=8,
)


def evaluate(word, values):
    if isinstance(word, str):
        return values[word]
    x, y = evaluate(word[1], values), evaluate(word[2], values)
    return x * y if word[0] == "*" else x / y if word[0] == "/" else x.left_divide(y)


@given(raw_words)
def test_reduction_keeps_a_word_s_value(word):
    loop, reduced = loops.random(7, seed=2), _words.substitute(word, {})
    assert _words.parse_word(_words.word_text(word)) == reduced
    for a in loop:
        for b in loop:
            values = {"a": a, "b": b, "e": loop.one()}
            assert evaluate(word, values) == evaluate(reduced, values)


@pytest.mark.parametrize(
    "word", ["(a*b)/b", r"b\(b*a)", "(a/b)*b", r"b*(b\a)", r"b/(a\b)", r"(b/a)\b", "a/(b/b)"]
)
def test_loop_laws(word):
    assert _words.parse_word(word) == "a"


@pytest.mark.parametrize("name", PROOFS)
def test_every_certificate_adds_up_and_none_survives_damage(name):
    proof = PROOFS[name]
    assert theorems.check_certificate(proof.goal, proof.hypotheses, proof.certificate)
    for i, (position, words) in enumerate(proof.certificate):
        others = proof.certificate[:i] + proof.certificate[i + 1 :]
        changed = (position, dict.fromkeys(words, "z"))
        assert not theorems.check_certificate(proof.goal, proof.hypotheses, others)
        assert not theorems.check_certificate(proof.goal, proof.hypotheses, [*others, changed])


def test_the_checker_refuses_illegal_instances():
    assert not theorems.check_certificate("f(a) = 0", ["f(e) = 0"], [(0, {"e": "a"})])
    assert not theorems.check_certificate("f(a) = 0", ["f(a) = 0"], [(-1, {})])


@given(plain.random_loops.filter(lambda loop: len(loop) < 6))
def test_proved_identities_have_no_counterexample(loop):
    for _, goal, hypotheses in list(_universal.statements())[:22]:
        forms = [_words.parse(text) for text in (goal, *hypotheses)]
        assert counterexample(forms[0], forms[1:], _arities(forms), loop) is None


@pytest.mark.parametrize(
    "name",
    ["Lemma 4", "Proposition 7", "Lemma 8", "Theorem 11, well defined", "Lemma 19, a cocycle"],
)
def test_a_dropped_hypothesis_is_refuted(name):
    proof = PROOFS[name]
    for i in range(len(proof.hypotheses)):
        weaker = proof.hypotheses[:i] + proof.hypotheses[i + 1 :]
        assert theorems.prove(proof.goal, weaker, max_instances=2000).status == "false"


def test_theta_with_mu_is_refuted():
    proof = PROOFS["Theorem 11, well defined"]
    wrong = [*proof.hypotheses[:-1], "Phi(a, b) = psi(a, b) + f(a*b)"]
    assert theorems.prove(proof.goal, wrong, max_instances=2000).status == "false"


def test_a_counterexample_is_real():
    found = theorems.prove("psi(a, b) = phi(a, b) + 1", [PAIR, "psi(e, e) = 1"]).counterexample
    psi, phi, at = found["cochains"]["psi"], found["cochains"]["phi"], found["at"]
    assert (psi, phi) in found["loop"].compatible_pairs()
    assert psi(found["loop"].one(), found["loop"].one()) == 1
    assert psi(at["a"], at["b"]) != phi(at["a"], at["b"]) + 1


def test_not_proved_is_not_false():
    undecided = theorems.prove("psi(a, e) = psi(e, b)", [PAIR], max_instances=0, max_order=4)
    assert (undecided.status, undecided.counterexample, undecided.check()) == (
        "not proved",
        None,
        False,
    )
    with pytest.raises(ValueError, match="neither proved nor refuted"):
        bool(undecided)


def test_products_and_quotients_are_tried():
    assert theorems.prove("f(a) + f(b) = g(a/b)", ["f(x*y) + f(y) = g(x)"])
    assert theorems.prove("f(a) = f(b)", ["f(x) = g(x*y)", "g(x*y) = g(y*x)"])


def test_display_and_pickle():
    proof = PROOFS["Lemma 4"]
    assert r"\psi_{1}(a, b)" in latex(proof)
    assert repr(pickle.loads(pickle.dumps(proof))) == repr(proof)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("f(a*b*c) = 0", "brackets.*character 6"),
        ("f(a = 0", r"'\)' at character 5"),
        ("f(a) = f(a, b)", "1 and with 2 arguments"),
        ("__import__('os')", "character 1"),
        ("f(" + "(" * 100, "nested"),
        ("", "a cochain"),
    ],
)
def test_bad_identities(goal, message):
    with pytest.raises(ValueError, match=message):
        theorems.prove(goal)
