"""
Finds one isomorphism between two groups, where bliss would take seconds for each canonical form.

The elements are coloured by their products and commutators. Giving one element of each group a new
colour splits the others further, until the colours leave only one map. That map is then tested.
"""

import numpy as np

from .._support._deadline import seconds_left
from .._support._types import Array

_ODD = np.uint64(0x9E3779B97F4A7C15)


def _mixed(words: Array) -> Array:
    words = (words ^ words >> np.uint64(29)) * _ODD
    return (words ^ words >> np.uint64(32)) * _ODD


class _Colouring:
    def __init__(self, table: Array) -> None:
        self._table = table
        self._commutators = table[table, table.argmin(axis=1)[table.T]]

    def refined(self, colours: Array, chosen: int) -> Array:
        colours, count = _mixed(colours + (np.arange(len(colours)) == chosen)), 0
        while count < (count := len(np.unique(colours))):
            pairs = _mixed(
                colours + _mixed(colours)[self._table] * _ODD + colours[self._commutators] * 3
            )
            colours = _mixed(colours + pairs.sum(axis=1)) + pairs.diagonal()
        return colours


def group_isomorphism(table: Array, other: Array) -> Array | None:
    """Return the image of each element."""
    first, second, blank = _Colouring(table), _Colouring(other), np.zeros(len(table), np.uint64)

    def extended(own: Array, others: Array) -> Array | None:
        seconds_left()
        if (np.sort(own) != np.sort(others)).any():
            return None
        sizes = (own[:, None] == own).sum(axis=1)
        if sizes.max() == 1:
            images = np.argsort(others)[np.argsort(np.argsort(own))]
            return images if (images[table] == other[np.ix_(images, images)]).all() else None
        finer = first.refined(own, x := int(sizes.argmax()))
        tried = (
            extended(finer, second.refined(others, y))
            for y in np.flatnonzero(others == own[x]).tolist()
        )
        return next((images for images in tried if images is not None), None)

    return extended(first.refined(blank, 0), second.refined(blank, 0))
