"""
An array as the diagram of its distinct sections.

The states of layer k are the sub-arrays left by fixing the first k indices, up to sign. A *code* is
``2 * state + negated``. ``layers[k][state, index]`` is the code of the next sub-array, and the last
layer leads to the codes 0 and 1, which are the entries +1 and -1. In a reduced diagram the states
are distinct, sorted, and begin with +1, so two arrays are equal exactly when their diagrams are.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._support._limits import MAX_ENTRIES, most_entries, within_limit
from .._support._types import Array, frozen
from ._entries import signs_in_place

_LARGE = 2**24  # entries of a layer


def follow(layer: Array, codes: Array) -> Array:
    """Return the codes that each index leads to, along a new last axis."""
    return layer[codes >> 1] ^ (codes & 1)[..., None]


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Return the distinct rows in lexicographic order, and where each row went."""
    packed = np.ascontiguousarray(rows, dtype=rows.dtype.newbyteorder(">"))
    keys = packed.view(f"V{packed.shape[1] * packed.itemsize}").ravel()
    _, first, position = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], position


def _distinct_lines(layer: Array, chosen: Array, are_signs: bool) -> tuple[Array, Array, Array]:
    """Reduce a large last layer on packed bits. If it stays large, it takes one byte for an entry."""
    n, parts = layer.shape[1], np.array_split(chosen, 1 + layer.size // _LARGE)
    packed = np.vstack(
        [np.packbits(layer[k] < 0 if are_signs else layer[k] > 0, axis=1) for k in parts]
    )
    negated = packed[:, 0] >> 7
    packed ^= negated[:, None] * np.packbits(np.ones(n, dtype=bool))
    packed, position = distinct_rows(packed)
    states = np.unpackbits(packed, axis=1, count=n).view(np.int8)
    return states if states.size > _LARGE else states.astype(np.int32), position, negated


class Diagram:
    """A reduced diagram. The constructor reduces any layers whose first state is the root."""

    def __init__(self, layers: Sequence[Array], ends_in_signs: bool = False) -> None:
        reachable = [np.zeros(1, dtype=np.intp)]
        for layer in layers[:-1]:
            reachable.append(np.unique(layer[reachable[-1]] >> 1))
        reduced: list[Array] = []
        codes = np.zeros(1, dtype=np.int32)
        for depth in reversed(range(len(layers))):
            if not reduced and layers[depth].size > _LARGE:
                states, position, negated = _distinct_lines(
                    layers[depth], reachable[depth], ends_in_signs
                )
            else:
                layer = layers[depth][reachable[depth]]
                layer = (layer < 0).view(np.int8) if ends_in_signs and not reduced else layer
                rows = (codes[layer >> 1] ^ (layer & 1)).astype(np.int32)
                negated = rows[:, 0] & (depth > 0)  # the root keeps its sign
                states, position = distinct_rows(rows ^ negated[:, None])
            reduced.append(frozen(states))
            codes = np.zeros(len(layers[depth]), dtype=np.int32)
            codes[reachable[depth]] = 2 * position + negated
        self.layers = tuple(reversed(reduced))
        self.order: int = self.layers[0].shape[1]
        self.dimension = len(self.layers)

    @classmethod
    def of_entries(cls, entries: Array) -> "Diagram":
        n, d = len(entries), entries.ndim
        tree = [2 * np.arange(n ** (k + 1), dtype=np.int32).reshape(-1, n) for k in range(d - 1)]
        return cls([*tree, entries.reshape(-1, n)], ends_in_signs=True)

    @cached_property
    def key(self) -> tuple[int, tuple[bytes, ...]]:
        layers = (np.packbits(x) if x.dtype == np.int8 else x for x in self.layers)
        return self.order, tuple(layer.tobytes() for layer in layers)

    def widths(self) -> list[int]:
        return [len(layer) for layer in self.layers]

    def entries(self, depth: int = 0) -> Array:
        """Return the array, or else the stack of the states of a layer."""
        shape = (len(self.layers[depth]),) * (depth > 0) + (self.order,) * (self.dimension - depth)
        within_limit(math.prod(shape), most_entries(len(shape)), "the array", "entries")
        codes = 2 * np.arange(len(self.layers[depth]), dtype=np.int32)
        for layer in self.layers[depth:-1]:
            codes = follow(layer, codes).ravel()
        bits = self.layers[-1].astype(np.int8, copy=False)[codes >> 1]
        bits ^= (codes & 1).astype(np.int8)[:, None]
        return signs_in_place(bits).reshape(shape)

    def entry(self, indices: Sequence[int]) -> int:
        code = 0
        for layer, index in zip(self.layers, indices):
            code = int(layer[code >> 1, index]) ^ (code & 1)
        return 1 - 2 * code

    def section(self, axis: int, index: int) -> "Diagram":
        layers = list(self.layers)
        fixed = layers.pop(axis)[:, index].astype(np.int32)
        if axis == 0:
            layers[0] = follow(layers[0], fixed)
        else:
            layers[axis - 1] = follow(fixed[:, None], layers[axis - 1])[..., 0]
        return Diagram(layers)

    def relabelled(self, maps: Array) -> "Diagram":
        """Return the array whose index ``a`` on axis ``k`` is the signed index ``maps[k, a]``."""
        return Diagram([x[:, m >> 1] ^ (m & 1).astype(x.dtype) for x, m in zip(self.layers, maps)])

    def moved(self, source: int, target: int) -> "Diagram":
        """Return the array with axis ``source`` moved forward to position ``target``."""
        diagram, n = self, self.order
        for k in range(source, target, -1):
            layers = list(diagram.layers)
            within_limit(len(layers[k - 1]) * n * n, MAX_ENTRIES, "the reordered array", "entries")
            layers[k] = follow(layers[k], layers[k - 1]).transpose(0, 2, 1).reshape(-1, n)
            layers[k - 1] = 2 * np.arange(len(layers[k])).reshape(-1, n)
            diagram = Diagram(layers)
        return diagram

    def transposed(self, axes: Sequence[int]) -> "Diagram":
        diagram, current = self, list(range(self.dimension))
        for target, axis in enumerate(axes):
            source = current.index(axis)
            diagram = diagram.moved(source, target)
            current.insert(target, current.pop(source))
        return diagram
