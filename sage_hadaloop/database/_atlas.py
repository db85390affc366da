"""The results that ship with the package."""

from __future__ import annotations

import json
import lzma
from functools import cache
from pathlib import Path
from typing import SupportsIndex

import numpy as np

from .._support._arguments import integer, one_of
from .._support._files import PathLike, write_atomically
from .._support._parallel import Runner
from ..classification._classification import Classification
from ..constructions._advice import construct_instead
from ._census import census_advice
from ._census_result import FAMILIES, Census
from ._columns import complete

_FOLDER = Path(__file__).parent / "atlas_data"
_MAX_SHIPPED_ORBITS = 500_000  # each takes about 10 bytes


def _file_name(order: int, family: str) -> str:
    return f"{family}-{order}.json.xz"


def shipped_orders(family: str) -> list[int]:
    return sorted(
        int(path.name.split("-")[1].split(".")[0]) for path in _FOLDER.glob(f"{family}-*")
    )


def not_covered(order: int, family: str) -> str:
    orders = ", ".join(map(str, shipped_orders(family)))
    return f"not covered: the atlas of {family!r} has the orders {orders}, not {order}"


def check_transposes(result: Census, runner: Runner) -> None:
    """A group is isomorphic to its opposite, so a lost class shows as a transpose that is missing."""
    planar = result._contents.planar
    numbering = planar.numbering
    for number, other in enumerate(planar.cells("transpose", np.arange(len(numbering)), runner)):
        if not isinstance(other, int) or (
            result._family != "all"
            and any(f(number) != f(other) for f in (numbering.positions, numbering.counts))
        ):
            raise ArithmeticError(f"the transpose of class {number} is not over the same loops")


def write_atlas_file(result: Census, folder: PathLike, runner: Runner) -> Path:
    path = Path(folder) / _file_name(result.order(), result._family)
    if result._family == "groups" and result._counts()[3] > _MAX_SHIPPED_ORBITS:
        result = result._summarized()
    complete(result._contents.planar, runner)
    if result._family != "all" or result.is_complete():
        check_transposes(result, runner)
    text = json.dumps(result._data(), separators=(",", ":"))
    write_atomically(path, lzma.compress(text.encode(), preset=9))
    return path


@cache
def _read(order: int, family: str) -> Census:
    packed = (_FOLDER / _file_name(order, family)).read_bytes()
    return Census._from_data(json.loads(lzma.decompress(packed)))


def shipped_classes(
    order: int, dimension: int, permute_axes: bool, partial: bool
) -> Classification:
    """Restore a pickle of classes whose representatives the atlas does not hold."""
    return atlas(order).classes(dimension, permute_axes)


def atlas(order: SupportsIndex, loops: str = "groups") -> Census:
    r"""
    Return what :func:`census` would, from the results that ship with the package.

    Every class of matrices ships with its representative and its properties, so
    :meth:`Classification.select` and :func:`lookup` answer at once. The cubes of order 64 are too
    many for that: asking for one searches its group again.

    EXAMPLES::

        sage: from sage_hadaloop import atlas
        sage: len(atlas(32).classes(2))
        100
        sage: atlas(44).classes(3)[0].array()
        Sign array of order 44 and dimension 3
    """
    n = integer(order, "the order", 1)
    one_of(loops, "loops", FAMILIES)
    if n not in shipped_orders(loops):
        advice = (census_advice(n, loops), construct_instead(n))
        raise ValueError(". ".join(filter(None, [not_covered(n, loops), *advice])))
    return _read(n, loops)
