"""Cuts an array of numbers into the matrices or tables that are stacked in it."""

from collections.abc import Callable

import numpy as np

from .._support._types import Array
from ..hadamard._sign_array import SignArray


def are_hadamard(stack: Array) -> bool:
    return all(SignArray(np.where(layer.real > 0, 1, -1)).is_hadamard() for layer in stack)


def are_latin(stack: Array) -> bool:
    return all(bool(np.diff(np.sort(stack, axis), axis=axis).all()) for axis in (1, 2))


def layers(array: Array, are_sound: Callable[[Array], bool], is_matlab: bool) -> Array:
    """Put first the axis that counts the layers. numpy stacks along the first, MATLAB along the last."""
    along_last = np.moveaxis(array, -1, 0)
    if not is_matlab or len(set(along_last.shape[1:])) > 1:
        return array
    if len(set(array.shape)) > 1 or np.array_equal(array, along_last):
        return along_last
    if (is_last := are_sound(along_last)) == are_sound(array):
        raise ValueError(
            "all sides are equal, and the entries do not show whether the layers lie along the first "
            "axis or the last; save each layer as a variable of its own"
        )
    return along_last if is_last else array
