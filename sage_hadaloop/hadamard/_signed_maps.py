"""The algebra of equivalences, on diagrams. ``maps[axis, index]`` is ``2 * image + negated``."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, SupportsIndex

import numpy as np

from .._support._arguments import Array, integer
from ._diagram import Diagram


def as_permutation(images: Iterable[SupportsIndex], size: int, name: str) -> list[int]:
    permutation = [integer(image, f"each entry of {name}") for image in images]
    if sorted(permutation) != list(range(size)):
        raise ValueError(f"{name} must be a permutation of 0 to {size - 1}, not {permutation}")
    return permutation


class SignedMaps(NamedTuple):
    maps: Array
    axes: Sequence[int]

    def inverse(self) -> "SignedMaps":
        images = np.argsort(self.maps, axis=1)
        maps = 2 * images + (np.take_along_axis(self.maps, images, axis=1) & 1)
        axes = np.argsort(self.axes)
        return SignedMaps(maps[axes], axes.tolist())

    def after(self, other: "SignedMaps") -> "SignedMaps":
        maps = np.take_along_axis(other.maps[list(self.axes)], self.maps >> 1, axis=1)
        return SignedMaps(maps ^ (self.maps & 1), [other.axes[a] for a in self.axes])

    def apply(self, diagram: Diagram) -> Diagram:
        return diagram.transposed(self.axes).relabelled(self.maps)

    def points(self) -> list[int]:
        """Return the permutation of the signed indices, numbered as in the graphs."""
        starts = 2 * self.maps.shape[1] * np.array(self.axes)
        return (starts[:, None, None] + (self.maps[..., None] ^ np.arange(2))).ravel().tolist()
