"""The names of types that the whole package uses."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array = NDArray[Any]
Json = Any  # plain data as it is stored: its reader checks the shape
Row = dict[str, Any]  # of a table of results, whose cells may be Sage's objects

# Sage and GAP have no types. These names say what is meant.
SageInteger: TypeAlias = Any
SageMatrix: TypeAlias = Any
SageVector: TypeAlias = Any
SageGroup: TypeAlias = Any
SageParent: TypeAlias = Any
SageElement: TypeAlias = Any
SageGraphics: TypeAlias = Any
GapObject: TypeAlias = Any


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array
