"""The connected components of a relation. It spares the half second of importing scipy's."""

import numpy as np

from ._types import Array


def components(size: int, ends: Array, other_ends: Array) -> Array:
    """Return each point's component. They are numbered in the order of their least points."""
    first, second = (side.ravel() for side in np.broadcast_arrays(ends, other_ends))
    least = np.arange(size)
    while (least[first] != least[second]).any():
        roots = least[first], least[second]
        np.minimum.at(least, np.maximum(*roots), np.minimum(*roots))
        while (least[least] != least).any():
            least = least[least]
    return np.unique(least, return_inverse=True)[1]
