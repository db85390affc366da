"""What the mixins of a loop share. The parent itself supplies all of it."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Self

from .._support._types import Array, GapObject, SageElement
from ._element import LoopElement


class LoopBase:
    _table: Array
    _symbols: tuple[Hashable, ...]
    _ambient: "Self | None"  # of a subloop

    if TYPE_CHECKING:

        @property
        def _elements(self) -> tuple[LoopElement, ...]: ...

        @classmethod
        def _from_positions(
            cls,
            table: Array,
            symbols: Iterable[Hashable] | None = None,
            name: str | None = None,
            ambient: "Self | None" = None,
        ) -> Self: ...

        @classmethod
        def _of(cls, data: object) -> Self: ...

        def _position(self, element: SageElement) -> int: ...

        def has_coerce_map_from(self, other: object) -> bool: ...

        def to_gap(self) -> GapObject: ...
