"""
Expands ``.. entries:: NAME ...`` into a summary table and the documentation of each name.

A name is public, or is ``module:Class`` for a class whose objects are only ever returned. Such a
class is shown under its own name, with no path.
"""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module

from sphinx.application import Sphinx

import sage_hadaloop

CONSTRUCTORS = {"Loop": "(table, symbols=None, name=None)", "SignArray": "", "Equivalence": ""}


def resolved(word: str) -> Iterator[tuple[str, object, str]]:
    """Yield the shown name, the object and the shown signature, which may be left to autodoc."""
    module, _, name = word.rpartition(":")
    if module:
        returned = getattr(import_module(f"sage_hadaloop.{module}"), name)
        setattr(sage_hadaloop, name, returned)
        yield name, returned, "()"
    elif inspect.ismodule(item := getattr(sage_hadaloop, name)):
        yield from ((f"{name}.{x}", getattr(item, x), "") for x in item.__all__)
    else:
        yield name, item, CONSTRUCTORS.get(name, "()" if inspect.isclass(item) else "")


def methods(cls: type) -> dict[str, object]:
    """Return the documented methods that this package defines, whichever base holds them."""
    bases = [base for base in cls.__mro__[::-1] if base.__module__.startswith("sage_hadaloop")]
    names = sorted({x for base in bases for x in vars(base) if x.islower() and x[0] != "_"})
    found = {x: getattr(cls, x) for x in names}
    return {x: item for x, item in found.items() if "sage: " in (item.__doc__ or "")}


def summary(name: str, item: object) -> str:
    first = " ".join(inspect.getdoc(item).split("\n\n")[0].split())
    return f"   * - :py:obj:`{name} <sage_hadaloop.{name}>`\n     - {first}\n"


def expanded(match: re.Match[str]) -> str:
    table, body = ".. list-table::\n   :widths: 35 65\n\n", ""
    for name, item, signature in (entry for word in match[1].split() for entry in resolved(word)):
        table += summary(name, item)
        if not inspect.isclass(item):
            body += f"\n.. autofunction:: sage_hadaloop::{name}\n"
            continue
        body += f"\n.. autoclass:: sage_hadaloop::{name}{signature}\n"
        for method, member in methods(item).items():
            table += summary(f"{name}.{method}", member)
            body += f"\n   .. automethod:: sage_hadaloop::{name}.{method}\n"
    return f".. currentmodule:: sage_hadaloop\n\n{table}{body}"


def expand(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = re.sub(r"^\.\. entries::(.*(?:\n .*)*)", expanded, source[0], flags=re.MULTILINE)


def drop_tests(app: Sphinx, *details: object) -> None:
    lines = details[-1]
    del lines[next((i for i, x in enumerate(lines) if x.startswith("TESTS")), len(lines)) :]


def setup(app: Sphinx) -> None:
    app.connect("source-read", expand)
    app.connect("autodoc-process-docstring", drop_tests)
