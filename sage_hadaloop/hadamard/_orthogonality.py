"""The Hadamard tests: by definition on the entries, and on a diagram without forming the array."""

from itertools import combinations

import numpy as np

from .._support._limits import MAX_ENTRIES, within_limit
from .._support._types import Array
from ._diagram import Diagram, distinct_rows, follow


def non_orthogonal_rows(matrix: Array) -> tuple[int, int, int] | None:
    """Return the first two rows that are not orthogonal, and their inner product."""
    # Floats are exact here, and faster than integer products.
    rows: Array = matrix.astype(np.float32 if matrix.shape[1] < 2**24 else np.float64)
    products = np.triu(rows @ rows.T, 1)
    if not products.any():
        return None
    i, j = np.argwhere(products)[0]
    return int(i), int(j), int(products[i, j])


def entries_are_hadamard(entries: Array) -> bool:
    return all(
        non_orthogonal_rows(np.moveaxis(entries, axis, 0).reshape(len(entries), -1)) is None
        for axis in range(entries.ndim)
    )


def entries_are_proper(entries: Array) -> bool:
    n = len(entries)
    for axes in combinations(range(entries.ndim), 2):
        planes = np.moveaxis(entries, axes, (-2, -1)).reshape(-1, n, n).astype(np.float32)
        if not (planes @ planes.transpose(0, 2, 1) == n * np.eye(n)).all():
            return False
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
    n, widths = diagram.order, diagram.widths()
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
    if diagram.order > 2 and diagram.order % 4:
        return False  # its planes would be Hadamard matrices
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
