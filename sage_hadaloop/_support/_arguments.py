"""Checks on the arguments of public calls."""

import inspect
import operator
from collections.abc import Callable, Collection
from functools import wraps
from typing import ParamSpec, SupportsIndex, TypeVar

import numpy as np

from ._limits import MAX_DIMENSION
from ._types import SageInteger

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_SPELLED_OUT = {"n": "order", "d": "dimension"}


def integer(
    value: SageInteger, name: str, least: int | None = None, most: int | None = None
) -> int:
    """Return a Python, numpy or Sage integer as an ``int`` within the bounds."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def array_dimension(value: SupportsIndex) -> int:
    return integer(value, "the dimension", 2, MAX_DIMENSION)


def one_of(value: object, name: str, choices: Collection[object]) -> None:
    if not any(value == choice for choice in choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _intent(value: object, parameters: dict[str, str]) -> str:
    """Return a question that names the parameter for which a value was probably meant."""
    if hasattr(value, "__index__") and not isinstance(value, np.ndarray):
        names, shown = ["dimension", "seconds", "workers"], repr(value)
    elif isinstance(value, str):
        names, shown = ["algorithm", "loops", "format"], repr(value)
    else:
        names, shown = ["seconds"] if hasattr(value, "is_integer") else ["over"], "..."
    meant = next((name for name in names if name in parameters), None)
    return f". Did you mean {meant}={shown}?" if meant else ""


def _flag(value: SageInteger, name: str, parameters: dict[str, str]) -> bool | None:
    if value is None:
        return None if parameters[name] == "bool | None" else False
    if isinstance(value, bool | np.bool_):
        return bool(value)
    try:
        return bool(integer(value, name, 0, 1))
    except (TypeError, ValueError):
        shown = " ".join(repr(value).split())[:60]
        raise TypeError(
            f"{name} must be True or False, not {shown}{_intent(value, parameters)}"
        ) from None


def checked(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """
    Decorate a public call that has flags, or a parameter ``n`` or ``d``.

    Its flags then take True, False, 0, 1 or None alone, so that a misplaced argument is not read as
    one. It also accepts ``order=`` for ``n`` and ``dimension=`` for ``d``.
    """
    parameters = {
        name: inspect.formatannotation(parameter.annotation).strip("'")
        for name, parameter in inspect.signature(function).parameters.items()
    }
    names = list(parameters)
    flags = [name for name in names if parameters[name] in ("bool", "bool | None")]
    synonyms = {long: short for short, long in _SPELLED_OUT.items() if short in parameters}

    @wraps(function)
    def call(*given: Arguments.args, **named: Arguments.kwargs) -> Result:
        placed = list(given)
        for long, short in synonyms.items():
            if long in named and (short in named or names.index(short) < len(placed)):
                raise TypeError(f"the {long} is given twice")
            if long in named:
                named[short] = named.pop(long)
        for name in flags:
            if name in named:
                named[name] = _flag(named[name], name, parameters)
            elif (place := names.index(name)) < len(placed):
                placed[place] = _flag(placed[place], name, parameters)
        return function(*placed, **named)  # type: ignore[arg-type]

    return call
