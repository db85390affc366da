"""The arguments of ``select``: a value, several values or a test, for any column."""

from collections.abc import Callable, Collection, Mapping
from functools import cache

import numpy as np
from sage.structure.parent import Parent

from .._support._arguments import Array, SageElement, integer, one_of
from .._support._parallel import Runner
from ..constructions._classical import NAMES
from ..loop._parent import Loop
from ._catalogue import PROPERTIES, Catalogue

# The cheapest come first, so that the others are computed only for the classes that are left.
_CHEAP = ("class", "loop", "loops", "cocycles", "difference_set", "rank_2")
_COLUMNS = (*_CHEAP, *(name for name in PROPERTIES if name not in _CHEAP))
_TRUTHS = ("difference_set", "self_transposed")

Test = Callable[[SageElement], object]


def _is_test(condition: object) -> bool:
    return callable(condition) and not isinstance(condition, Parent)


def _loop_test(condition: SageElement, listed: list[Loop]) -> Test:
    """A loop of the list stands for itself, and any other for those isomorphic to it."""
    if _is_test(condition):
        return condition
    is_several = isinstance(condition, list | tuple | set) and all(
        isinstance(item, Parent) for item in condition
    )
    given = [Loop(item) for item in (condition if is_several else [condition])]
    others = [loop for loop in given if loop not in listed]
    return lambda loop: (
        loop in given
        or any(
            loop.small_group_id() == other.small_group_id()
            and len(loop) == len(other)
            and (loop.small_group_id() or loop.is_isomorphic(other))
            for other in others
        )
    )


def _test(name: str, condition: SageElement) -> Test:
    if _is_test(condition):
        return condition if name in ("loops", "class", "transpose") else cache(condition)
    if name == "loops":
        wanted = [Loop(item) for item in condition]
        return lambda loops: loops == wanted
    if isinstance(condition, range):
        return condition.__contains__
    is_several = isinstance(condition, Collection) and not isinstance(condition, str)
    values = set(condition) if is_several else {condition}
    for value in values:
        if name == "name":
            for part in value.split(", ") if isinstance(value, str) else [value]:
                one_of(part, "name", (*NAMES, None))
        elif name in _TRUTHS:
            one_of(value, name, (True, False))
        elif value is not None:
            integer(value, name)
    if name == "name":
        return lambda cell: cell in values or bool(cell and values & set(cell.split(", ")))
    return {None if value is None else int(value) for value in values}.__contains__


def selected(catalogue: Catalogue, conditions: Mapping[str, SageElement], runner: Runner) -> Array:
    """Return the numbers of the classes that meet all conditions."""
    named = {"class" if name == "number" else name: value for name, value in conditions.items()}
    for name in named:
        one_of(name, "a column", ("number", *_COLUMNS))
    tests = {name: _test(name, value) for name, value in named.items() if name != "loop"}
    numbering = catalogue.numbering
    if "loop" in named:
        has_loop = _loop_test(named["loop"], numbering.loops)
        numbers = numbering.over([i for i, loop in enumerate(numbering.loops) if has_loop(loop)])
    else:
        numbers = np.arange(len(numbering))
    for name in (name for name in _COLUMNS if name in tests):
        cells = catalogue.cells(name, numbers, runner)
        numbers = numbers[np.fromiter(map(bool, map(tests[name], cells)), bool, len(cells))]
    return numbers
