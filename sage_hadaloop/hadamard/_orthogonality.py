"""The Hadamard tests: by definition on the entries, and on a diagram without forming the array."""

import math
from itertools import combinations

import numpy as np

from .._support._deadline import seconds_left
from .._support._limits import MAX_ENTRIES, most_entries, within_limit
from .._support._packing import unpack
from .._support._progress import progress
from .._support._types import Array
from . import _kernel
from ._diagram import Diagram, distinct_rows, follow

_LEAST_PACKED = 16  # a shorter line would waste most of its word
_SHORT_TEST, _LONG_TEST = 2**20, 2**26  # entries


def non_orthogonal_rows(matrix: Array) -> tuple[int, int, int] | None:
    """Return the first two rows that are not orthogonal, and their inner product."""
    # Floats are exact here, and faster than integer products.
    rows: Array = matrix.astype(np.float32 if matrix.shape[1] < 2**24 else np.float64)
    products = np.triu(rows @ rows.T, 1)
    if not products.any():
        return None
    i, j = np.argwhere(products)[0]
    return int(i), int(j), int(products[i, j])


def is_hadamard_by_products(entries: Array) -> bool:
    return all(
        non_orthogonal_rows(np.moveaxis(entries, axis, 0).reshape(len(entries), -1)) is None
        for axis in range(entries.ndim)
    )


def is_proper_by_products(entries: Array) -> bool:
    n = len(entries)
    for axes in combinations(range(entries.ndim), 2):
        planes = np.moveaxis(entries, axes, (-2, -1)).reshape(-1, n, n).astype(np.float32)
        if not (planes @ planes.transpose(0, 2, 1) == n * np.eye(n)).all():
            return False
    return True


def _packed(signs: Array, axis: int) -> Array:
    """Return the minus signs as bits, with their limbs in place of an axis other than the last."""
    before, (length, *after) = signs.shape[:axis], signs.shape[axis:]
    stack = np.ascontiguousarray(signs).reshape(math.prod(before), length, -1)
    return _kernel.pack_signs(stack, seconds_left()).reshape(*before, -1, *after)


def _are_orthogonal(words: Array, planes: int, length: int) -> bool:
    """The last axis runs over lines of some length, and the first ones over the planes."""
    lines = np.ascontiguousarray(words).reshape(planes, -1, words.shape[-1])
    return length % 2 == 0 and _kernel.are_orthogonal(lines, length // 2, seconds_left())


def entries_are_hadamard(entries: Array) -> bool:
    n, d = len(entries), entries.ndim
    if n < _LEAST_PACKED:
        return is_hadamard_by_products(entries)
    with progress("testing", shown=None if entries.size > _LONG_TEST else False):
        # In a matrix, orthogonal columns make the rows orthogonal.
        for packed, tested in [(0, range(1, d)), (1, [0])][: d - 1]:
            words = _packed(entries, packed)
            if not all(_are_orthogonal(np.moveaxis(words, k, -1), 1, n ** (d - 1)) for k in tested):
                return False
    return True


def _planes_are_hadamard(words: Array, packed: int, other: int) -> bool:
    planes = np.moveaxis(words, (packed, other), (-2, -1))
    return _are_orthogonal(planes, math.prod(planes.shape[:-2]), planes.shape[-1])


def entries_are_proper(entries: Array) -> bool:
    if len(entries) < _LEAST_PACKED:
        return is_proper_by_products(entries)
    with progress("testing", shown=None if entries.size > _LONG_TEST else False):
        for axis in range(entries.ndim - 1):
            words = _packed(entries, axis)
            if not all(_planes_are_hadamard(words, axis, k) for k in range(axis + 1, entries.ndim)):
                return False
    return True


def _latin_depth(diagram: Diagram) -> int:
    """Count the first layers that lead to n states, of which none repeats in a row or a column."""
    n = diagram.order
    for depth, (layer, width) in enumerate(zip(diagram.layers, diagram.widths()[1:])):
        if width != n or any((np.diff(np.sort(x >> 1)) == 0).any() for x in (layer, layer.T)):
            return depth
    return diagram.dimension - 1


def _latin_is_proper(diagram: Diagram) -> bool:
    """
    Test an array whose layers are all Latin, such as that of a cocycle.

    The values of the later indices give each state a sign. With those signs, a layer is a plane.
    """
    n, signs = diagram.order, np.ones((1, 1), dtype=np.int8)
    tested: dict[tuple[bytes, bytes], Array] = {}
    for depth in reversed(range(1, diagram.dimension)):
        layer, following = diagram.layers[depth], []
        if (key := (layer.tobytes(), signs.tobytes())) not in tested:
            within_limit(signs.shape[1] * n * n, MAX_ENTRIES * 16, "the test", "steps")
            for part in np.array_split(signs, 1 + signs.shape[1] * n * n // _LONG_TEST, axis=1):
                planes = np.stack([part, -part], axis=1).reshape(2 * len(part), -1)[layer]
                if depth > 1:
                    planes *= planes[0].copy()
                if not _planes_are_hadamard(words := _packed(planes, 0), 0, 1):
                    return False
                following.append(words.reshape(len(words), -1).T)
            if depth > 1:
                tested[key] = 1 - 2 * unpack(distinct_rows(np.vstack(following))[0], n).T
        signs = tested.get(key, signs)
    return True


def _check_width(diagram: Diagram) -> None:
    size = max(diagram.widths()) ** 2 * diagram.order**2
    within_limit(size, MAX_ENTRIES * 16, "the test", "steps")


def _tail_is_hadamard(signs: Array, counts: Array) -> bool:
    """Test the axes of some sub-arrays, each of which occurs a number of times."""
    n = signs.shape[1]
    for axis in range(1, signs.ndim):
        total = np.zeros((n, n), dtype=object)
        for count in set(counts.tolist()):
            rows = np.moveaxis(signs[counts == count], axis, 0).reshape(n, -1).astype(np.float64)
            total += count * (rows @ rows.T).astype(np.int64).astype(object)
        if np.triu(total, 1).any():
            return False
    return True


def diagram_is_hadamard(diagram: Diagram) -> bool:
    """The last layers are formed if they are wide. Above them, inner products of states suffice."""
    n, widths, depth = diagram.order, diagram.widths(), _latin_depth(diagram)
    # Latin layers keep orthogonal states orthogonal, so the array of the states below them may suffice.
    if depth and diagram.dimension - depth <= 2 and entries_are_hadamard(diagram.entries(depth)):
        return True
    cut = diagram.dimension - (2 if widths[-1] > 4 * n and diagram.dimension > 2 else 1)
    within_limit(max(widths[: cut + 1]) ** 2 * n**2, MAX_ENTRIES * 16, "the test", "steps")
    multiplicities = [np.ones(1, dtype=object)]
    for layer, width in zip(diagram.layers[:cut], widths[1:]):
        counts = np.zeros(width, dtype=object)
        np.add.at(counts, layer >> 1, multiplicities[-1][:, None])
        multiplicities.append(counts)
    codes = 2 * np.arange(widths[cut])
    for layer in diagram.layers[cut:]:
        codes = follow(layer, codes)
    signs = (1 - 2 * codes).astype(np.int8)
    if not _tail_is_hadamard(signs, multiplicities.pop()):
        return False
    states = signs.reshape(len(signs), -1).astype(np.float64)
    gram = (states @ states.T).astype(np.int64).astype(object)  # of the next layer's states

    def products(codes: Array) -> Array:
        return gram[np.ix_(codes >> 1, codes >> 1)] * (1 - 2 * ((codes[:, None] ^ codes) & 1))

    for layer, counts in zip(reversed(diagram.layers[:cut]), reversed(multiplicities)):
        if np.triu(sum(count * products(codes) for count, codes in zip(counts, layer)), 1).any():
            return False
        gram = np.sum([products(codes) for codes in layer.T], axis=0)
    return True


def diagram_is_proper(diagram: Diagram) -> bool:
    n, d = diagram.order, diagram.dimension
    if n > 2 and n % 4:
        return False  # its planes would be Hadamard matrices
    if n > 1 and _latin_depth(diagram) == d - 1:
        with progress("testing", shown=None if n**3 > _SHORT_TEST else False):
            return _latin_is_proper(diagram)
    if n >= _LEAST_PACKED:
        corner = diagram
        while n**corner.dimension > most_entries(corner.dimension):
            corner = corner.section(0, 0)
        if not (is_proper := entries_are_proper(corner.entries())) or corner is diagram:
            return is_proper
    return is_proper_by_states(diagram)


def is_proper_by_states(diagram: Diagram) -> bool:
    _check_width(diagram)
    # meets[k] holds the pairs of states of layer k that differ in exactly one earlier index.
    meets = [np.zeros((0, 2), dtype=np.int32)]
    index_pairs = np.transpose(np.triu_indices(diagram.order, 1))
    for layer in diagram.layers[:-1]:
        carried = (layer[meets[-1]] >> 1).transpose(0, 2, 1).reshape(-1, 2)
        fresh = (layer[:, index_pairs] >> 1).reshape(-1, 2)
        meets.append(distinct_rows(np.concatenate([carried, fresh]))[0])
    values = np.zeros((1, 1), dtype=np.int8)  # for each distinct suffix, the entry at each state
    for layer, pairs in zip(reversed(diagram.layers), reversed(meets)):
        within_limit(len(values) * layer.size, MAX_ENTRIES, "the test", "entries")
        lines = follow(values.T, layer).astype(np.int8)  # state, index, suffix
        for suffix_lines in (1.0 - 2 * lines).transpose(2, 0, 1):
            if (suffix_lines @ suffix_lines.T)[pairs[:, 0], pairs[:, 1]].any():
                return False
        values = lines.reshape(len(layer), -1).T
        values = distinct_rows(values ^ values[:, :1])[0]
    return True


def check_hadamard(matrix: Array) -> None:
    if fault := non_orthogonal_rows(matrix):
        raise ValueError(
            f"the matrix is not Hadamard: rows {fault[0]} and {fault[1]} are not orthogonal "
            f"(their inner product is {fault[2]})"
        )
