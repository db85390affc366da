"""The algebra of equivalences, on diagrams. ``maps[axis, index]`` is ``2 * image + negated``."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple, SupportsIndex

import numpy as np
from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
from sage.libs.gap.element import GapElement_Permutation
from sage.libs.gap.libgap import libgap

from .._support._arguments import integer
from .._support._types import Array
from ._diagram import Diagram


def as_permutation(images: Iterable[SupportsIndex], size: int, name: str) -> list[int]:
    """Read the images of 0, 1, ...: in order, as a dictionary, or from a permutation group."""
    if isinstance(images, Set | str) or not isinstance(images, Iterable):
        raise TypeError(f"{name} must be a list of images or a dictionary, not {images!r}")
    if isinstance(images, PermutationGroupElement):
        if set(images.parent().domain()) != set(range(size)):
            raise ValueError(f"the group of {name} must act on 0 to {size - 1}")
        images = [images(i) for i in range(size)]
    elif isinstance(images, Mapping):
        if set(images) != set(range(size)):
            raise ValueError(f"the keys of {name} must be 0 to {size - 1}, not {list(images)}")
        images = [images[i] for i in range(size)]
    permutation = [integer(image, f"each entry of {name}") for image in images]
    if sorted(permutation) != list(range(size)):
        raise ValueError(f"{name} must be a permutation of 0 to {size - 1}, not {permutation}")
    return permutation


class SignedMaps(NamedTuple):
    maps: Array
    axes: Sequence[int]

    @classmethod
    def of_permutation(cls, g: object, n: int, d: int) -> "SignedMaps":
        """Invert :meth:`points`, for a permutation of Sage or GAP that counts from 1."""
        if not isinstance(g, PermutationGroupElement | GapElement_Permutation):
            raise TypeError(
                f"expected an element of the automorphism group, not {type(g).__name__}"
            )
        points = np.array([int(x) - 1 for x in libgap.OnTuples(list(range(1, 2 * n * d + 1)), g)])
        found = cls(points[::2].reshape(d, n) % (2 * n), (points[:: 2 * n] // (2 * n)).tolist())
        if libgap.LargestMovedPoint(g) > len(points) or found.points() != points.tolist():
            raise ValueError(f"this is no signed permutation of {d} axes with {n} indices each")
        return found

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
