"""Linear steps as SMT-LIB, for an outside solver. Products and sums over runs stay uninterpreted."""

from collections.abc import Iterator, Sequence

from ._checker import LinearStep
from ._parser import parse
from ._words import IDENTITY, ONE, Form, Word, instance, is_run, names, variables

_OPERATIONS = {"*": "mul", "/": "rdiv", "\\": "ldiv", "p": "p", "q": "q", "pi": "pi"}
_LAWS = [
    ("(mul e x)", "x"),
    ("(mul x e)", "x"),
    ("(ldiv e x)", "x"),
    ("(rdiv x e)", "x"),
    ("(ldiv x x)", "e"),
    ("(rdiv x x)", "e"),
    ("(mul x (ldiv x y))", "y"),
    ("(ldiv x (mul x y))", "y"),
    ("(mul (rdiv y x) x)", "y"),
    ("(rdiv (mul y x) x)", "y"),
    ("(rdiv x (ldiv y x))", "y"),
    ("(ldiv (rdiv x y) x)", "y"),
    *((f"(pi ({name} x y))", f"({name} (pi x) (pi y))") for name in ("mul", "ldiv", "rdiv")),
]
_PREAMBLE = [
    "(set-logic UF)",
    "(declare-sort L 0)",
    "(declare-sort Run 0)",
    "(declare-const e L)",
    *(f"(declare-fun {name} (L L) L)" for name in ("mul", "ldiv", "rdiv")),
    "(declare-fun pi (L) L)",
    "(declare-fun p (L Run) L)",
    "(declare-fun q (Run L) L)",
    "(assert (= (pi e) e))",
    *(
        f"(assert (forall ((x L){' (y L)' if 'y' in left else ''}) (! (= {left} {right}) :pattern ({left}))))"
        for left, right in _LAWS
    ),
]


def _term(word: Word) -> str:
    """The prefixes keep a user's names apart from each other and from the solver's."""
    if isinstance(word, str):
        return word if word == IDENTITY else f"|v {word}|"
    return f"({_OPERATIONS[str(word[0])]} {' '.join(map(_term, word[1:]))})"


def _applied(function: str, words: Sequence[Word]) -> str:
    return f"({function} {' '.join(map(_term, words))})" if words else function


def _vanishes(form: Form) -> str:
    terms = (
        "true" if atom == ONE else _applied(f"|c {atom[0]}/{len(atom) - 1}|", atom[1:])
        for atom in form
    )
    return f"(not (xor false {' '.join(sorted(terms)) or 'false'}))"


def _sort(word: Word) -> str:
    return "Run" if is_run(word) else "L"


def _bound(bound: Sequence[str]) -> str:
    return " ".join(f"({_term(x)} {_sort(x)})" for x in bound)


def _query(target: Form, forms: list[Form], assertions: list[str]) -> Iterator[str]:
    atoms = [atom for form in (target, *forms) for atom in form if atom != ONE]
    yield "(push 1)"
    yield from sorted(
        {f"(declare-const {_term(x)} {_sort(x)})" for x in names(atoms) if not x.endswith("'")}
    )
    yield from sorted(
        {
            f"(declare-fun |c {f}/{len(words)}| ({' '.join(map(_sort, words))}) Bool)"
            for f, *words in atoms
            if f
        }
    )
    yield from assertions
    yield from (f"(assert (not {_vanishes(target)}))", "(check-sat)", "(pop 1)")


def _step(step: LinearStep) -> Iterator[str]:
    forms, assertions = [], []
    for k, (label, form, values) in enumerate(step.instances):
        # Runs are unfolded here. The solver substitutes the elements, and reduces the words.
        bound = variables(form)
        general = instance(form, {**values, **{x: f"{x}'" for x in bound}})
        words = [word for x in bound if not isinstance(word := values.get(x, x), list)]
        forms += [general, frozenset([("", *words)])]
        assertions.append(
            f"(define-fun |{label} {k}| ({_bound([x + chr(39) for x in bound])}) Bool {_vanishes(general)})"
        )
        assertions.append(f"(assert {_applied(f'|{label} {k}|', words)})")
    return _query(step.target, forms, assertions)


def script(goal: str, hypotheses: Sequence[str], steps: Sequence[LinearStep] | None) -> str:
    if steps is not None:
        return "\n".join([*_PREAMBLE, *(line for step in steps for line in _step(step)), ""])
    forms = [parse(text) for text in hypotheses]
    closed = (
        f"(forall ({_bound(sorted(names(f)))}) {_vanishes(f)})" if names(f) else _vanishes(f)
        for f in forms
    )
    return "\n".join(
        [*_PREAMBLE, *_query(parse(goal), forms, [f"(assert {text})" for text in closed]), ""]
    )
