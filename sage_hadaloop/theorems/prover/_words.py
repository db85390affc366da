"""
Loop words, and linear identities over GF(2) between the values of cochains at such words.

A word is a variable's name, ``"e"``, or ``(operation, left, right)``. An atom is ``(name, *words)``,
and the constant 1 is the atom ``("1",)``. A form is a set of atoms, and an identity says that a form
sums to zero. Words are kept reduced under the laws that hold in every loop.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

Word = Any
Atom = tuple[Any, ...]
Form = frozenset[Atom]

IDENTITY = "e"
ONE: Atom = ("1",)
_MAX_LENGTH, _MAX_NESTING = 5000, 60
_TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9_]*|\S")
_GREEK = {"psi", "phi", "Psi", "Phi", "mu", "nu", "delta", "lambda", "chi", "alpha", "beta"}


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


def substitute(word: Word, values: Mapping[str, Word]) -> Word:
    if isinstance(word, str):
        return values.get(word, word)
    return combine(word[0], substitute(word[1], values), substitute(word[2], values))


def total(atoms: Iterable[Atom]) -> Form:
    odd: set[Atom] = set()
    for atom in atoms:
        odd ^= {atom}
    return frozenset(odd)


def instance(form: Form, values: Mapping[str, Word]) -> Form:
    return total((name, *(substitute(word, values) for word in words)) for name, *words in form)


def _subwords(word: Word) -> Iterator[Word]:
    yield word
    if isinstance(word, tuple):
        yield from _subwords(word[1])
        yield from _subwords(word[2])


def subwords(form: Form) -> list[Word]:
    found = {part for _, *words in form for word in words for part in _subwords(word)}
    return sorted(found, key=lambda word: (len(word_text(word)), word_text(word)))


def variables(form: Form) -> list[str]:
    return [word for word in subwords(form) if isinstance(word, str) and word != IDENTITY]


class _Parser:
    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"an identity is a string, not {text!r}")
        if len(text) > _MAX_LENGTH:
            raise ValueError(f"the identity has {len(text)} characters; the limit is {_MAX_LENGTH}")
        self._text, self._position = text, 0
        self._tokens = [(m[0], m.start()) for m in _TOKEN.finditer(text)] + [("", len(text))]

    def _peek(self) -> str:
        return self._tokens[self._position][0]

    def _accept(self, *tokens: str) -> str | None:
        if (token := self._peek()) not in tokens:
            return None
        self._position += bool(token)
        return token

    def _fail(self, expected: str) -> ValueError:
        column = self._tokens[self._position][1] + 1
        return ValueError(f"expected {expected} at character {column} of {self._text!r}")

    def _expect(self, token: str) -> None:
        if self._accept(token) is None:
            raise self._fail(repr(token) if token else "'+', '=' or the end")

    def _name(self, expected: str) -> str:
        if not (self._peek().isascii() and self._peek()[:1].isalpha()):
            raise self._fail(expected)
        return str(self._accept(self._peek()))

    def _factor(self, depth: int) -> Word:
        if not self._accept("("):
            return self._name("a variable")
        if depth > _MAX_NESTING:
            raise self._fail(f"at most {_MAX_NESTING} nested brackets")
        word = self._word(depth + 1)
        self._expect(")")
        return word

    def _word(self, depth: int) -> Word:
        word = self._factor(depth)
        if operation := self._accept("*", "/", "\\"):
            word = combine(operation, word, self._factor(depth))
        if self._peek() == "(" or self._peek()[:1].isalpha():
            raise self._fail("'*', since a product is written a*b,")
        if self._peek() in ("*", "/", "\\"):
            raise self._fail("brackets, since a loop need not be associative,")
        return word

    def _term(self) -> list[Atom]:
        if constant := self._accept("0", "1"):
            return [ONE] * int(constant)
        name, words = self._name("a cochain, 0 or 1"), []
        if self._accept("("):
            words.append(self._word(0))
            while self._accept(","):
                words.append(self._word(0))
            self._expect(")")
        return [(name, *words)]

    def _side(self) -> list[Atom]:
        atoms = self._term()
        while self._accept("+", "-"):
            atoms += self._term()
        return atoms

    def word(self) -> Word:
        word = self._word(0)
        self._expect("")
        return word

    def identity(self) -> tuple[list[Atom], list[Atom]]:
        left, right = self._side(), self._side() if self._accept("=") else []
        self._expect("")
        return left, right


def sides(text: str) -> tuple[list[Atom], list[Atom]]:
    return _Parser(text).identity()


def parse(text: str) -> Form:
    return total(atom for side in sides(text) for atom in side)


def parse_word(text: str) -> Word:
    return _Parser(text).word()


def identities(texts: str | Iterable[str]) -> list[str]:
    """Return a list of identities. A string is one identity, not a list of characters."""
    return [texts] if isinstance(texts, str) else list(texts)


def _name_text(name: str, latex: bool) -> str:
    if not latex:
        return name
    stem, digits = name.rstrip("0123456789").removesuffix("_"), name[len(name.rstrip("0123456789")) :]
    if stem in _GREEK:
        stem = "\\" + stem
    elif len(stem) > 1:
        stem = r"\mathit{" + stem.replace("_", r"\_") + "}"
    return f"{stem}_{{{digits}}}" if stem and digits else stem + digits


def word_text(word: Word, latex: bool = False, inner: bool = False) -> str:
    if isinstance(word, str):
        return _name_text(word, latex)
    operation = {"*": " ", "/": "/", "\\": r"\backslash "}[word[0]] if latex else word[0]
    text = operation.join(word_text(part, latex, inner=True) for part in word[1:])
    return f"({text})" if inner else text


def sum_text(atoms: Iterable[Atom], latex: bool = False) -> str:
    terms = [
        _name_text(name, latex)
        + (f"({', '.join(word_text(word, latex) for word in words)})" if words else "")
        for name, *words in atoms
    ]
    return " + ".join(sorted(terms) if isinstance(atoms, frozenset) else terms) or "0"
