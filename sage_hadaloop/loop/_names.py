"""Says which loop a loop is: by the catalog's copy of it, or in words."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, partial

from sage.libs.gap.libgap import libgap

from .._support._label import Label
from .._support._latex import latex_text
from . import _catalog
from ._interface import isomorphism_key
from ._parent import Loop


@cache
def _named(order: int) -> dict[bytes, Loop]:
    return {loop._isomorphism_form[0]: loop for loop in _catalog.hadamard_loops(order)}


def catalog_copy(loop: Loop) -> Loop:
    """Return the catalog's loop that is isomorphic to this one, or else the loop itself."""
    if loop._id is not None:
        return _catalog.SmallGroup(len(loop), loop._id)
    return _named(len(loop)).get(loop._isomorphism_form[0], loop) if _named(len(loop)) else loop


def has_catalog_table(loop: Loop) -> bool:
    """Return whether the name that a table prints for a loop leads to this very Cayley table."""
    if loop._id is None and (call := re.fullmatch(r"([A-Z]\w++)\((\d++), (\d++)\)", repr(loop))):
        with suppress(AttributeError, TypeError, ValueError):
            return getattr(_catalog, call[1])(int(call[2]), int(call[3])) is loop
    copy = catalog_copy(loop)
    is_named = copy in _named(len(loop)).values() and loop._name in (None, copy._name)
    return (loop._id is not None or is_named) and bool((copy._table == loop._table).all())


@cache
def _structure(order: int, number: int) -> str:
    return str(libgap.SmallGroup(order, number).StructureDescription())


def structure(group: Loop) -> str:
    """Return GAP's description of a group, such as ``C5 x D8``."""
    return _structure(len(group), group._id)


def structure_in_latex(group: Loop) -> str:
    text = structure(group).split(" = ")[0]
    text = re.sub(r"([A-Z]+)(\d+)", r"\1_{\2}", text)
    text = re.sub(
        r"\b(C_\{\d+\})(?: x \1)+", lambda run: f"{run[1]}^{{{run[0].count('x') + 1}}}", text
    )
    text = re.sub(r"[A-Z]{2,}", lambda name: rf"\mathrm{{{name[0]}}}", text)
    return "$" + re.sub(r" ([:.]) ", r" \\mathbin{\1} ", text).replace(" x ", r" \times ") + "$"


def _in_paper(loop: Loop, text: str, suffix: str) -> str:
    if loop._id is None:
        return latex_text(text + suffix)
    group = f"{structure_in_latex(loop)}~{{[}}{len(loop)},~{loop._id}{{]}}"
    is_ours = loop._name in (None, f"SmallGroup({len(loop)}, {loop._id})")
    return (group if is_ours else f"{latex_text(text)}: {group}") + latex_text(suffix)


def _label(loop: Loop) -> str:
    if loop._name is not None:
        return loop._name
    if loop._id is not None:
        return f"SmallGroup({len(loop)}, {loop._id}) = {structure(loop)}"
    copy = catalog_copy(loop)
    return repr(loop) if copy is loop else f"a copy of {copy}"


def labels(loops: Sequence[Loop]) -> list[Label]:
    """Return what a result calls each loop. Where two would agree, they get their positions."""
    found = [_label(loop) for loop in loops]
    counts = Counter(found)
    suffixes = [f" [{i}]" if counts[text] > 1 else "" for i, text in enumerate(found)]
    return [
        Label(text + suffix, partial(_in_paper, loop, text, suffix))
        for loop, text, suffix in zip(loops, found, suffixes)
    ]


def distinct_loops(loops: Iterable[Loop]) -> list[Loop]:
    """Return the catalog's copy of one loop of each kind: the groups first, by their numbers."""
    first = {(len(loop), isomorphism_key(loop)): loop for loop in loops}
    return sorted(map(catalog_copy, first.values()), key=lambda L: (not L._id, len(L), L._id or 0))


def _group_in_latex(text: str) -> str:
    letters = {"Z": r"\mathbb{Z}", "D": r"\mathcal{D}", "Q": r"\mathcal{Q}", "QD": r"\mathcal{QD}"}
    text = re.sub(r"[A-Z]{2,}(?=\()", lambda name: rf"\mathrm{{{name[0]}}}", text)
    text = re.sub(
        r"([A-Z]+)(\d+)", lambda name: f"{letters.get(name[1], name[1])}_{{{name[2]}}}", text
    )
    return (
        text.replace(" x ", r" \times ")
        .replace(" : ", r" \rtimes ")
        .replace(" . ", r" \mathbin{.} ")
    )


def name_in_papers_style(loop: Loop) -> Label:
    """Return a name such as ``Z4 x Z2``. In LaTeX, one that may be ambiguous gets its number."""
    if loop._id is None:
        (name,) = labels([loop])
        return name
    text = re.sub(r"C(?=\d)", "Z", structure(loop).split(" = ")[0]).replace(
        "1", "Z1", len(loop) == 1
    )
    number = f"~{{[}}{len(loop)},~{loop._id}{{]}}" if re.search(r"[:.]", text) else ""
    return Label(text, partial(str, f"${_group_in_latex(text)}${number}"))
