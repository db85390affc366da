"""Puts the matrices of a file together as arrays. A slice fixes every index after the second."""

from collections.abc import Iterator, Sequence

import numpy as np

from .._support._types import Array
from ..hadamard._interface import array_of_signs
from ..hadamard._sign_array import SignArray
from ._headings import Headings
from ._sign_rows import PLUS, ReadArray
from ._text import MAX_NESTING, FormatError


def as_signs(arrays: Sequence[ReadArray], zero: int, is_binary: bool) -> list[SignArray]:
    """
    Return arrays of 0, 1, -1 and plus signs as signs. ``zero`` says which sign 0 stands for.

    An array of ones alone is binary if the format says so, or if its file has no other kind.
    """
    signed = [array.values.min() < 0 or array.values.max() == PLUS for array in arrays]
    ones_are_bits = is_binary or not any(signed)
    found = []
    for (lines, values), is_signed in zip(arrays, signed):
        has_zero = ~values.reshape(len(lines), -1).all(axis=1)
        if is_signed and has_zero.any():
            raise FormatError(lines[int(has_zero.argmax())], "there is a 0 among entries 1 and -1")
        is_bits = has_zero.any() or (ones_are_bits and not is_signed)
        if is_bits:
            values = np.where(values, np.int8(-zero), np.int8(zero))
        found.append(array_of_signs(np.sign(values) if values.max() == PLUS else values))
    return found


def _refuse_ambiguous(matrices: list[ReadArray]) -> None:
    n = len(matrices[0].values)
    if n > 1 and all(len(matrix.values) == n for matrix in matrices):
        for d in range(3, MAX_NESTING):
            if len(matrices) == n ** (d - 2):
                cause = f"{len(matrices)} matrices of order {n} could be the slices of one array"
                advice = f"give dimension=2 or dimension={d}"
                raise FormatError(matrices[0].lines[0], f"{cause}; {advice}")


def _stacked(parts: list[ReadArray], indices: list[tuple[int, ...] | None], d: int) -> Array:
    n = len(parts[0].values)
    for part in parts:
        if len(part.values) != n:
            raise FormatError(part.lines[0], f"a slice has order {len(part.values)}, not {n}")
    if len(parts) != n ** (d - 2):
        cause = f"the array from line {parts[0].lines[0]} has {len(parts)} slices, not {n}^{d - 2}"
        raise FormatError(parts[-1].lines[-1], cause)
    if labelled := sorted((index, i) for i, index in enumerate(indices) if index is not None):
        first = labelled[0][0][0]
        wanted = [tuple(first + x for x in place) for place in np.ndindex((n,) * (d - 2))]
        if [index for index, _ in labelled] != wanted:
            raise FormatError(parts[0].lines[0], "the slices' numbers have a gap or a repetition")
        parts = [parts[i] for _, i in labelled]
    return np.stack([part.values for part in parts], axis=-1).reshape((n,) * d)


def assemble(
    matrices: list[ReadArray], headings: Headings, dimension: int | None, may_be_slices: bool
) -> Iterator[ReadArray]:
    ends = [0, *(matrix.lines[-1] for matrix in matrices)]
    indices = [headings.slice_index(end, m.lines[0]) for end, m in zip(ends, matrices)]
    if may_be_slices and matrices and not (dimension or any(indices) or headings.stated(ends[-1])):
        _refuse_ambiguous(matrices)
    start = 0
    while start < len(matrices):
        first, index = matrices[start], indices[start]
        d = dimension or headings.stated(first.lines[0]) or 2 + len(index or ())
        if not 2 <= d <= MAX_NESTING:
            raise FormatError(first.lines[0], f"the dimension must be from 2 to {MAX_NESTING}")
        end = start + len(first.values) ** (d - 2)
        parts = matrices[start:end]
        values = first.values if d == 2 else _stacked(parts, indices[start:end], d)
        yield ReadArray(first.lines if d == 2 else [first.lines[0]], values)
        start = end
