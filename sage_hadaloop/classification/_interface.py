"""What the other folders may read of classes and their lists."""

from typing import Any

from ._classification import Classification
from ._equivalence_class import EquivalenceClass
from ._source import Source


def source_of(classes: Classification[Any]) -> Source:
    return classes._source


def marks_of(item: EquivalenceClass) -> list[str]:
    """Return the label of a class, if that is at hand, and what its list lacks."""
    return item._marks()


def missing_from(item: EquivalenceClass) -> str | None:
    return item._source.coverage.missing
