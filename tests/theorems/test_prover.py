import pickle
from random import Random

import plain
import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st
from sage.all import latex

from sage_hadaloop import loops, theorems
from sage_hadaloop.theorems import _universal
from sage_hadaloop.theorems.prover import _parser, _printing, _words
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
    assert _parser.parse_word(_printing.word_text(word)) == reduced
    for a in loop:
        for b in loop:
            values = {"a": a, "b": b, "e": loop.one()}
            assert evaluate(word, values) == evaluate(reduced, values)


@pytest.mark.parametrize(
    "word", ["(a*b)/b", r"b\(b*a)", "(a/b)*b", r"b*(b\a)", r"b/(a\b)", r"(b/a)\b", "a/(b/b)"]
)
def test_loop_laws(word):
    assert _parser.parse_word(word) == "a"


@pytest.mark.parametrize("name", PROOFS)
def test_every_certificate_adds_up_and_none_survives_damage(name):
    proof = PROOFS[name]
    assert theorems.check_certificate(proof.goal, proof.hypotheses, proof.certificate)
    for i, (position, words) in enumerate(proof.certificate):
        others = proof.certificate[:i] + proof.certificate[i + 1 :]
        changed = (position, dict.fromkeys(words, "t") if isinstance(position, int) else {})
        assert not theorems.check_certificate(proof.goal, proof.hypotheses, others)
        assert not theorems.check_certificate(proof.goal, proof.hypotheses, [*others, changed])


def test_the_checker_refuses_illegal_instances():
    assert not theorems.check_certificate("f(a) = 0", ["f(e) = 0"], [(0, {"e": "a"})])
    assert not theorems.check_certificate("f(a) = 0", ["f(a) = 0"], [(-1, {})])


@given(plain.random_loops.filter(lambda loop: len(loop) < 6))
def test_proved_identities_have_no_counterexample(loop):
    for _, goal, hypotheses in list(_universal.statements())[:22]:
        forms = [_parser.parse(text) for text in (goal, *hypotheses)]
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


@pytest.mark.parametrize(
    ("goal", "hypothesis"),
    [
        ("psi(a,b) = psi(b,a)", "psi(a,b) + psi(ab,c) = psi(a,bc) + psi(b,c)"),
        ("f(a) = f(b)", "f(xy) = f(yx)"),
        ("f(a) = f(e)", "f(xy) = f(x)"),
        ("f(a1) = 0", "g(a1, a2) = f(a1a2)"),
        ("f(a) = 0", "f(abc) = g(a, b, c)"),
        ("f(a) = 0", "f(ae) = f(a)"),
        ("f(a) = 0", "f(a(b*c)) = 0"),
        *(("f(a) = 0", f"f({x}) = 0") for x in ("xx", "xyyx", "xxx", "abab", "x1x1", "x_x", "ee")),
        *(("f(a) = 0", f"f({x}) = 0") for x in ("x_inv", "xinv", "inv_x", "x_inverse", "x_sq")),
        *(("f(a) = 0", f"f({x}) = 0") for x in ("id", "Id", "identity", "one")),
        ("f(a) = g(b)", "f(xyzw) = g(wzyx)"),
        ("f(xx) = 0", "f(a*a) = 0"),
    ],
)
def test_what_could_be_a_product_is_refused(goal, hypothesis):
    with pytest.raises(ValueError, match=r"[wW]ritten|Write .*\*"):
        theorems.prove(goal, [hypothesis])
    with pytest.raises(ValueError, match=r"[wW]ritten|Write .*\*"):
        theorems.check_certificate(goal, [hypothesis], [])


def test_long_names_are_still_variables():
    assert theorems.prove("f(alpha) = f(beta)", ["f(left*right) = f(x)"])
    assert theorems.prove(
        "f(eta, beta) = 0", ["f(first, second) = 0", "g(row1, row2) = g(a1, a_2)"]
    )


def test_a_string_is_one_hypothesis():
    assert not theorems.check_certificate("c = 0", "c = f(a)", [(0, {})])
    assert theorems.check_certificate("c = f(e)", "c = f(a)", [(0, {"a": "e"})])


def test_every_numbered_result_has_a_proof_and_none_is_trivial():
    kinds = {name.split(",")[0] for name in PROOFS}
    assert {int(kind.split()[1]) for kind in kinds if kind[-1].isdigit()} == {*range(3, 18), 19}
    for kind in ("Lemma 14", "Theorem 16", "Corollary 17", "D_f identity"):
        assert any(name.startswith(kind) and "all d" in name for name in PROOFS)
    assert all(proof.status == "proved" and proof.certificate for proof in PROOFS.values())
    trivial = "Lemma 14, d = 3, k = 2"
    assert trivial not in list(PROOFS)
    assert PROOFS[trivial].check() and theorems.proofs(trivial)[trivial].check()


def test_runs_unfold_to_the_paper_s_formula():
    general = _parser.parse(_universal.exponent("a1, A..., a5"))
    unfolded = _words.instance(general, {"A...": ["a2", "a3", "a4"]})
    assert unfolded == _parser.parse(_universal._fixed_exponent("psi", "phi", 5, 4))
    moved = _words.instance(
        _parser.parse(_universal.LEMMA_14), {"x": "a1", "A...": ["a2", "a3"], "z": "a4"}
    )
    assert moved == _parser.parse(PROOFS["Lemma 14, d = 4, k = 1"].goal)


def induction(base, step):
    return [("induction", {"run": "A...", "base": base, "step": step})]


def section(row, column):
    return [("section", {"row": row, "column": column})]


def reindex(**words):
    return [("reindex", {"hypothesis": 0, "words": words})]


ROWS = "phi(a, c) + phi(b, c) is balanced in c if a != b"
STEP = [(0, {"x": "x", "y": "a"}), (1, {"x": "x*a"})]


@pytest.mark.parametrize(
    ("true", "false"),
    [
        # Induction: without the base; and with the hypothesis used for a longer run.
        (
            ("f(p(x, A...)) = f(x)", ["f(x*y) = f(x)"], induction([], STEP)),
            ("f(p(x, A...)) = f(x) + 1", ["f(x*y) = f(x)"], induction([], STEP)),
        ),
        (
            ("f(p(x, A...)) = f(x)", ["f(x*y) = f(x)"], induction([], STEP)),
            ("f(p(x, A...)) = f(x)", [], induction([], [(0, {"A...": "a, A..."})])),
        ),
        # An automorphism neither reverses products nor fixes elements.
        (("f(pi(a*b)) = f(pi(a)*pi(b))", [], []), ("f(pi(a*b)) = f(pi(b)*pi(a))", [], [])),
        (("f(pi(e)) = f(e)", [], []), ("f(pi(a)) = f(a)", [], [])),
        # A section: squaring is no permutation, and a term in both indices is no sign of a line.
        (
            ("phi(a*u, v) is equivalent to phi in u, v", [], section("a*u", "v")),
            ("phi(u*u, v) is equivalent to phi in u, v", [], section("u*u", "v")),
        ),
        (
            ("phi(u, v) + f(u) is equivalent to phi in u, v", [], section("u", "v")),
            ("phi(u, v) + f(u*v) is equivalent to phi in u, v", [], section("u", "v")),
        ),
        (
            ("phi(u, v*a) is equivalent to phi in u, v", [], section("u", "v*a")),
            ("phi(u, v*u) is equivalent to phi in u, v", [], section("u", "v*u")),
        ),
        # Re-indexing: along a square; with a term that varies; with rows that vary, or may be equal.
        (
            (
                "phi(u, x*v) + phi(w, x*v) is balanced in v if u != w",
                [ROWS],
                reindex(a="u", b="w", c="x*v"),
            ),
            (
                "phi(u, v*v) + phi(w, v*v) is balanced in v if u != w",
                [ROWS],
                reindex(a="u", b="w", c="v*v"),
            ),
        ),
        (
            (
                "phi(u, v) + phi(w, v) + f(u) is balanced in v if u != w",
                [ROWS],
                reindex(a="u", b="w", c="v"),
            ),
            (
                "phi(u, v) + phi(w, v) + f(v) is balanced in v if u != w",
                [ROWS],
                reindex(a="u", b="w", c="v"),
            ),
        ),
        (
            (
                "phi(u*x, v) + phi(w*x, v) is balanced in v if u != w",
                [ROWS],
                reindex(a="u*x", b="w*x", c="v"),
            ),
            (
                "phi(u*v, v) + phi(w*v, v) is balanced in v if u != w",
                [ROWS],
                reindex(a="u*v", b="w*v", c="v"),
            ),
        ),
        (
            (
                "phi(x*u, v) + phi(x*w, v) is balanced in v if u != w",
                [ROWS],
                reindex(a="x*u", b="x*w", c="v"),
            ),
            (
                "phi(x*u, v) + phi(w*x, v) is balanced in v if u != w",
                [ROWS],
                reindex(a="x*u", b="w*x", c="v"),
            ),
        ),
        # A lemma needs its own proof, and a balance is no identity.
        (
            (
                "f(a) = 0",
                ["f(x) = 0"],
                [
                    ("lemma", {"statement": "f(y) = 0", "certificate": [(0, {"x": "y"})]}),
                    (1, {"y": "a"}),
                ],
            ),
            (
                "f(a) = 0",
                [],
                [("lemma", {"statement": "f(y) = 0", "certificate": []}), (0, {"y": "a"})],
            ),
        ),
        (
            ("phi(a, c) = phi(b, c)", ["phi(a, c) = phi(b, c)"], [(0, {})]),
            ("phi(a, c) = phi(b, c)", [ROWS], [(0, {})]),
        ),
    ],
)
def test_each_rule_rejects_its_false_variant(true, false):
    assert theorems.check_certificate(*true)
    assert not theorems.check_certificate(*false)


def solver_answers(script):
    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(context.ref(), "(set-option :timeout 60000)" + script).split()


@pytest.mark.parametrize("name", PROOFS)
def test_z3_confirms_each_linear_step(name):
    script = PROOFS[name].to_smtlib()
    assert solver_answers(script) == ["unsat"] * script.count("(check-sat)") != []


def on_a_loop(script, loop):
    """Replace the laws of all loops by the tables of one."""
    names, table = ["e", *(f"k{i}" for i in range(1, len(loop)))], loop.table()
    lines = [f"(declare-datatypes ((L 0)) (({' '.join(f'({x})' for x in names)})))"]
    for name, values in {"mul": table, "rdiv": table.argsort(0), "ldiv": table.argsort(1)}.items():
        body = "e"
        for i, a in enumerate(names):
            for j, b in enumerate(names):
                body = f"(ite (and (= x {a}) (= y {b})) {names[values[i, j]]} {body})"
        lines.append(f"(define-fun {name} ((x L) (y L)) L {body})")
    # Matching on terms would never end, and a finite sort needs none.
    return "(set-option :smt.ematching false)" + "".join(lines) + script[script.index("(push 1)") :]


def test_z3_agrees_on_random_goals():
    source, seen = Random(1), []
    words = ["e", "a", "b", "a*b", "b*a", "a/b"]
    cocycle = "psi(x, y) + psi(x*y, z) = psi(x, y*z) + psi(y, z)"
    for k in range(24):
        terms = [f"psi({source.choice(words)}, {source.choice(words)})" for _ in range(2)]
        if k % 2:
            values = {x: _parser.parse_word(source.choice(words)) for x in "xyz"}
            terms = [
                _printing.sum_text(_words.instance(_parser.parse(cocycle), values)),
                *terms[: k % 4 // 2],
            ]
        proof = theorems.prove(" + ".join(terms), [cocycle], max_instances=3000, max_order=3)
        seen.append(proof.status)
        if proof.status == "proved":
            assert solver_answers(proof.to_smtlib()) == ["unsat"]
        elif proof.status == "false":
            assert solver_answers(on_a_loop(proof.to_smtlib(), proof.counterexample["loop"])) == [
                "sat"
            ]
    assert min(seen.count("proved"), seen.count("false")) >= 5
