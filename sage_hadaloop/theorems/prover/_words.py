"""
Loop words, and linear identities over GF(2) between the values of cochains at such words.

A word is a variable's name, ``"e"``, or ``(operation, *parts)``. An atom is ``(name, *words)``,
and the constant 1 is the atom ``("1",)``. A form is a set of atoms, and an identity says that a form
sums to zero. Words are kept reduced under the laws that hold in every loop.

A *run* such as ``A...`` stands for any number of elements. Products and sums over elements and runs
are kept unfolded as far as their definitions go, so that each that is left has one run.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

Word: TypeAlias = str | tuple["Word", ...]
Atom = tuple[Word, ...]
Form = frozenset[Atom]
Values = Mapping[str, Word | list[Word]]  # a run takes a list of words and runs

IDENTITY = "e"
ONE: Atom = ("1",)
SUMS = ("left", "right", "each")


def is_run(item: Word) -> bool:
    return isinstance(item, str) and item.endswith("...")


def _is(operation: str, word: Word) -> bool:
    return isinstance(word, tuple) and word[0] == operation


def combine(operation: str, x: Word, y: Word) -> Word:
    """Return the reduced word x·y, x/y or x\\y, for reduced x and y."""
    if operation == "*":
        if IDENTITY in (x, y):
            return y if x == IDENTITY else x
        if _is("\\", y) and y[1] == x:
            return y[2]
        if _is("/", x) and x[2] == y:
            return x[1]
        return ("*", x, y)
    # x/y and y\x mirror each other.
    top, bottom, side = (x, y, 2) if operation == "/" else (y, x, 1)
    if bottom == IDENTITY:
        return top
    if top == bottom:
        return IDENTITY
    if _is("*", top) and top[side] == bottom:
        return top[3 - side]
    if _is("\\" if operation == "/" else "/", bottom) and bottom[side] == top:
        return bottom[3 - side]
    return (operation, x, y)


def automorphism(word: Word) -> Word:
    """Return the image under the automorphism pi, which keeps e and all three operations."""
    if isinstance(word, tuple) and word[0] in ("*", "/", "\\"):
        return combine(str(word[0]), automorphism(word[1]), automorphism(word[2]))
    return word if word == IDENTITY else ("pi", word)


def left_product(items: Sequence[Word]) -> Word:
    """Return ((a₁a₂)a₃)⋯, the paper's p. The first item is no run."""
    word, *rest = items
    for item in rest:
        word = ("p", word, item) if is_run(item) else combine("*", word, item)
    return word


def right_product(items: Sequence[Word]) -> Word:
    """Return ⋯(a₁(a₂a₃)), the paper's q. The last item is no run."""
    word, *rest = items[::-1]
    for item in rest:
        word = ("q", item, word) if is_run(item) else combine("*", item, word)
    return word


def atoms(name: str, items: Sequence[Word]) -> list[Atom]:
    """Return a value, or the terms of left[ψ] = Σ ψ(pᵢ₋₁, aᵢ), right[ψ] = Σ ψ(aᵢ, qᵢ₊₁) or each[f]."""
    kind, _, cochain = name.removesuffix("]").partition("[")
    if not cochain:
        return [(name, *items)]
    heads = [name if is_run(item) else cochain for item in items]
    if kind == "left":
        return [(heads[i], left_product(items[:i]), items[i]) for i in range(1, len(items))]
    if kind == "right":
        return [(heads[i], items[i], right_product(items[i + 1 :])) for i in range(len(items) - 1)]
    return list(zip(heads, items))


def substituted(parts: Sequence[Word], values: Values) -> list[Word]:
    found = (
        values.get(part, part) if isinstance(part, str) else substitute(part, values)
        for part in parts
    )
    return [item for value in found for item in (value if isinstance(value, list) else [value])]


def substitute(word: Word, values: Values) -> Word:
    if isinstance(word, str):
        return substituted([word], values)[0]
    operation, items = str(word[0]), substituted(word[1:], values)
    if operation in ("p", "q"):
        return left_product(items) if operation == "p" else right_product(items)
    return automorphism(*items) if operation == "pi" else combine(operation, *items)


def total(atoms: Iterable[Atom]) -> Form:
    odd: set[Atom] = set()
    for atom in atoms:
        odd ^= {atom}
    return frozenset(odd)


def instance(form: Form, values: Values) -> Form:
    return total(
        atom for name, *words in form for atom in atoms(str(name), substituted(words, values))
    )


def parts(word: Word) -> Iterator[Word]:
    """Yield the word and all inside it, with repetitions. An atom's are those of its arguments."""
    yield word
    for part in word[1:] if isinstance(word, tuple) else ():
        yield from parts(part)


def names(form: Iterable[Atom]) -> set[str]:
    """Return the variables and the runs."""
    return {x for atom in form for x in parts(atom) if isinstance(x, str)} - {IDENTITY}


def variables(form: Form) -> list[str]:
    return sorted((x for x in names(form) if not is_run(x)), key=lambda x: (len(x), x))
