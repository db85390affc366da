"""
Whatever the proof checker accepts must hold on small loops.

The certificates follow each rule blindly, with repeated and clashing names, so many are illegal. The
hypotheses are true in every model below. Statements are evaluated here, on text, by Python itself.
"""

import re
from collections import Counter
from functools import cache, reduce
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_hadaloop import theorems
from sage_hadaloop.theorems.prover import _checker

KLEIN = [[a ^ b for b in range(4)] for a in range(4)]
CYCLIC = [[(a + b) % 4 for b in range(4)] for a in range(4)]
FIVE = [[0, 1, 2, 3, 4], [1, 0, 3, 4, 2], [2, 4, 0, 1, 3], [3, 2, 4, 0, 1], [4, 3, 1, 2, 0]]
# With two subsquares turned, (x*x)*x is no bijection, as it is in every group of order 4 or 8.
TURNED = {(1, 1): 3, (1, 2): 0, (2, 1): 0, (2, 2): 3, (3, 1): 4, (3, 7): 2, (5, 1): 2, (5, 7): 4}
EIGHT = [[TURNED.get((a, b), a ^ b) for b in range(8)] for a in range(8)]


def model(table, automorphism, homomorphism):
    """h is a homomorphism, phi has orthogonal rows (at orders 4 and 8), and f and psi are arbitrary."""
    n, source = len(table), Random(len(table))
    noise = [[source.getrandbits(1) for _ in range(n)] for _ in range(n)]

    class Element(int):
        def __mul__(self, other):
            return Element(table[self][other])

        def __truediv__(self, other):
            return next(Element(x) for x in range(n) if table[x][other] == self)

        def __mod__(self, other):  # the left division
            return Element(table[self].index(other))

    def p(*items):
        return reduce(lambda x, y: x * y, items)

    def q(*items):
        return reduce(lambda y, x: x * y, items[::-1])

    def left(c):
        return lambda *xs: sum(c(p(*xs[:i]), xs[i]) for i in range(1, len(xs)))

    def right(c):
        return lambda *xs: sum(c(xs[i], q(*xs[i + 1 :])) for i in range(len(xs) - 1))

    functions = {
        "e": Element(0),
        "pi": lambda x: Element(automorphism[x]),
        "h": lambda x: homomorphism[x],
        "f": lambda x: int(x == 1),
        "psi": lambda x, y: noise[x][y],
        "phi": lambda x, y: (int(x) & int(y)).bit_count(),
        "each": lambda c: lambda *xs: sum(map(c, xs)),
    }
    return [Element(x) for x in range(n)], {
        **functions,
        "p": p,
        "q": q,
        "left": left,
        "right": right,
    }


MODELS = [
    model(KLEIN, [0, 2, 3, 1], [0, 1, 0, 1]),
    model(CYCLIC, [0, 3, 2, 1], [0, 1, 0, 1]),
    model(FIVE, [0, 1, 2, 3, 4], [0] * 5),
    model(EIGHT, range(8), [0] * 8),
]


def profile(matrix):
    """Invariants of equivalence: the sizes of the inner products of the rows, and of the columns."""
    return [
        sorted(abs(sum((-1) ** (x + y) for x, y in zip(r, s))) for r, s in combinations(side, 2))
        for side in (matrix, list(zip(*matrix)))
    ]


@cache
def holds(statement, number):
    elements, functions = MODELS[number]
    body, *claim = re.split(r" is (?=balanced|equivalent)", statement)
    code = re.sub(r"(\w+)\.\.\.", r"*\1", body).replace("\\", "%").replace("=", "+")
    compiled = compile(code.replace("[", "(").replace("]", ")"), "statement", "eval")
    words = claim[0].replace(",", "").split() if claim else []
    indices = words[2::2] if words[:1] == ["balanced"] else words[4:]
    names = sorted({*compiled.co_names, *indices} - set(functions))
    runs = [(), *product(elements[1:3]), (elements[2], elements[3])]

    def value(at):
        return eval(compiled, functions, at) % 2

    for values in product(*(runs if x.isupper() else elements for x in names)):
        at = {"e": elements[0], **dict(zip(names, values))}
        if not claim:
            if value(at):
                return False
        elif words[0] == "balanced":
            v, u, w = indices
            if at[v] == 0 and at[u] != at[w] and sum((-1) ** value({**at, v: x}) for x in elements):
                return False
        elif at[indices[0]] == at[indices[1]] == 0:
            found = [
                [value({**at, **dict(zip(indices, (x, y)))}) for y in elements] for x in elements
            ]
            if profile(found) != profile(
                [[functions[words[2]](x, y) for y in elements] for x in elements]
            ):
                return False
    return True


def word(source, letters, depth=1):
    if depth == 0 or source.random() < 0.5:
        return source.choice(letters)
    x, y = (word(source, letters, depth - 1) for _ in "xy")
    return source.choice([f"({x}*{y})", f"({x}/{y})", f"({x}\\{y})", f"pi({x})", f"p({x}, A...)"])


def run(source, letters):
    items = source.choices([*letters, "A..."], k=source.randint(1, 2))
    return ", ".join(items * source.randint(1, 2))


def put(template, words):
    return re.sub(r"\b\w\.\.\.|\b\w\b", lambda m: words.get(m[0], m[0]), template)


def some_words(source, template, letters):
    found = set(re.findall(r"\b[A-Z]\.\.\.|\b[abcxy]\b", template))
    return {x: run(source, letters) if "." in x else word(source, letters) for x in sorted(found)}


def noise(source, letters):
    term = f" + f({word(source, letters)})"
    return source.choice(
        ["", "", term, term * 2, f" + psi({', '.join(source.choices(letters, k=2))})"]
    )


IDENTITIES = [
    "h(x*y) + h(x) + h(y)",
    "h(p(x, B...)) + each[h](x, B...)",
    "h(q(B..., C..., y)) + each[h](B..., y, C...)",
    "phi(e, x)",
]
BALANCED = [
    "phi(a, c) + phi(b, c)",
    "phi(a, p(c, B...)) + phi(b, p(c, B...))",
    "phi(a, q(B..., C..., c)) + phi(b, q(B..., C..., c))",
    "phi(a, c*x) + phi(b, c*x) + each[f](B...)",
    "phi(a, (x*c)*y) + phi(b, (x*c)*y)",
]


def by_sum(source):
    chosen = [source.randrange(len(IDENTITIES)) for _ in range(source.randint(1, 2))]
    steps = [(k, some_words(source, IDENTITIES[k], "uxe")) for k in chosen]
    if source.random() < 0.2:
        steps[0][1]["e"] = "u"
    goal = " + ".join(put(IDENTITIES[k], words) for k, words in steps) + noise(source, "uxe")
    return goal, IDENTITIES, steps


def by_lemma(source):
    lemma, hypotheses, steps = source.choice([by_sum, by_induction])(source)
    words = {"x": word(source, "ux"), "A...": run(source, "ux")}
    used = source.choice([len(hypotheses), len(hypotheses), -1])
    proof = source.choice([steps, steps, [(used, {})]])
    certificate = [("lemma", {"statement": lemma, "certificate": proof}), (used, words)]
    return put(lemma, words), hypotheses, certificate


def by_induction(source):
    x, c, fresh = source.choice(["x", "a", "a1"]), source.choice("hhf"), source.choice(["a", "a1"])
    goal = f"{c}(p({x}, A...)) + each[{c}]({x}, A...)" + source.choice(["", "", " + 1"])
    honest = [(0, {"x": x, "y": fresh}), (1, {x: f"{x}*{fresh}"})]
    circular = [(1, {"A...": f"{fresh}, A..."})]
    base = source.choice([[], [], [(1, {"A...": ""})]])
    data = {"run": source.choice(["A...", "A...", "B...", x]), "base": base}
    step = source.choice([honest, honest, circular, [(1, {})], []])
    return goal, IDENTITIES[:1], [("induction", {**data, "step": step})]


def by_section(source):
    u, v = source.choice(["uv", "uv", "uv", "uu", "ue"])
    row, column = word(source, [u, u, u, "x", v], 2), word(source, [v, v, v, "x", u], 2)
    cochain = source.choice(["psi", "phi"])
    goal = (
        f"{cochain}({row}, {column}){noise(source, 'uvx')} is equivalent to {cochain} in {u}, {v}"
    )
    return goal, [], [("section", {"row": row, "column": column})]


def by_reindexing(source):
    template, w = source.choice(BALANCED), source.choice("wwwweuv")
    words = some_words(source, template, source.choice(["z", "v", "zv", "u"]))
    words["c"] = word(source, "vvvvvvz")
    words["a"] = word(source, "uuuuuuuzv")
    words["b"] = put(words["a"], {"u": w}) if source.random() < 0.9 else word(source, "wu")
    goal = f"{put(template, words)}{noise(source, 'uuv')} is balanced in v if u != {w}"
    hypothesis = f"{template} is balanced in c if a != b"
    return goal, [hypothesis], [("reindex", {"hypothesis": 0, "words": words})]


RULES = [by_sum, by_lemma, by_induction, by_section, by_reindexing]


def verdict(rule, seed):
    goal, hypotheses, certificate = rule(Random(seed))
    if not theorems.check_certificate(goal, hypotheses, certificate):
        return "rejected"
    few = len(MODELS) - (rule is not by_reindexing)  # the largest is slow, and only sums need it
    models = [k for k in range(few) if all(holds(h, k) for h in hypotheses)]
    assert models
    return "true" if all(holds(goal, k) for k in models) else f"false: {goal}"


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_accepts_some_rejects_some_and_nothing_false(rule):
    counts = Counter(verdict(rule, seed) for seed in range(500))
    assert set(counts) == {"true", "rejected"} and min(counts.values()) >= 10


@settings(max_examples=300)
@given(st.sampled_from(RULES), st.integers(0, 2**32))
def test_what_is_accepted_is_true(rule, seed):
    assert verdict(rule, seed) in ("true", "rejected")


def test_names_that_cancel_in_pairs_would_be_caught(monkeypatch):
    substituted = _checker.substituted

    def modulo_two(parts, values):
        return [x for x, count in Counter(substituted(parts, values)).items() if count % 2]

    monkeypatch.setattr(_checker, "substituted", modulo_two)
    assert any(verdict(by_reindexing, seed).startswith("false") for seed in range(3000))


def test_a_run_may_not_hold_the_summed_variable_twice():
    goal = "phi(u,(v*v)*v) + phi(w,(v*v)*v) is balanced in v if u != w"
    given = "phi(a,p(c,A...)) + phi(b,p(c,A...)) is balanced in c if a != b"
    words = {"a": "u", "b": "w", "c": "v", "A...": "v, v"}
    assert any(holds(given, k) and not holds(goal, k) for k in range(len(MODELS)))
    assert not theorems.check_certificate(
        goal, [given], [("reindex", {"hypothesis": 0, "words": words})]
    )
