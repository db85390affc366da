"""What the other folders may read of classes and their lists."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, cast

import numpy as np

from .._support._later import later
from ._classification import Classification
from ._equivalence_class import EquivalenceClass
from ._source import Source


def source_of(classes: Classification[Any]) -> Source:
    return classes._source


def marks_of(items: Iterable[object]) -> list[str]:
    """Return for each class its label, as ``properties`` shows it, and what its list lacks."""
    marks = []
    for _, run in groupby(items, lambda x: id(x._source) if isinstance(x, EquivalenceClass) else 0):
        listed = list(run)
        if not isinstance(first := listed[0], EquivalenceClass):
            marks += [""] * len(listed)
            continue
        numbers = np.array([cast(EquivalenceClass, item)._index for item in listed])
        labels = later("database._labels").labels_of(first._source, numbers, first._list._runner)
        marks += ["; ".join(filter(None, [x, *first._source.coverage.notes()])) for x in labels]
    return marks


def missing_from(item: EquivalenceClass) -> str | None:
    return item._source.coverage.missing
