"""Canonical labels and automorphisms of coloured graphs, by Sage's bliss."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import import_module
from types import ModuleType

import numpy as np
from sage.graphs.graph import Graph

from ._deadline import seconds_left
from ._stoppable import Result, stoppable
from ._types import Array

_MANY_EDGES, _MANY_EDGES_IN_A_HURRY = 10000, 3000


def _bliss() -> ModuleType:
    try:
        return import_module("sage.graphs.bliss")
    except ImportError as error:
        raise ImportError(
            "sage_hadaloop needs Sage's bliss. Install it with 'pip install passagemath-bliss', "
            "or in a classic Sage with 'sage -i bliss sagemath_bliss'; conda's Sage 10.9 has it"
        ) from error


class _EdgeList(Graph):
    """A graph that hands bliss its edges without storing them, which halves the time of a call."""

    def __init__(self, order: int, edges: Array) -> None:
        super().__init__(order)
        self._ends = edges.T.tolist()

    def edge_iterator(self, labels: bool = False) -> Iterator[tuple[int, ...]]:
        return zip(*self._ends)


def _stored_graph(order: int, edges: Array) -> Graph:
    graph = Graph(order)
    graph.add_edges(zip(*edges.T.tolist()))
    return graph


@cache
def _graph_maker() -> Callable[[int, Array], Graph]:
    """Return the shortcut only if this Sage's bliss reads the edges that way."""
    path = np.array([[0, 2], [1, 2]])
    short, plain = (
        _bliss().canonical_form(make(3, path), use_edge_labels=False)
        for make in (_EdgeList, _stored_graph)
    )
    return _EdgeList if short == plain else _stored_graph


@dataclass
class ColouredGraph:
    """A simple graph on 0, 1, ..., built cell by cell. The order of the cells is their colour."""

    cells: list[list[int]] = field(default_factory=list)
    order: int = 0
    is_easy: bool = False  # then only a deadline is worth another process
    _edges: list[Array] = field(default_factory=list)

    def add_cell(self, *shape: int) -> Array:
        """Add vertices of one new colour, and return them in the given shape."""
        return self.add_cells(np.zeros(shape, dtype=np.intp))

    def add_cells(self, colours: Array) -> Array:
        """Add one vertex per entry, with a new colour for each distinct value."""
        vertices = self.order + np.arange(colours.size).reshape(colours.shape)
        self.cells += [vertices[colours == colour].tolist() for colour in np.unique(colours)]
        self.order += colours.size
        return vertices

    def join(self, ends: Array, other_ends: Array) -> None:
        """Add the edges between two arrays of vertices, which are broadcast together."""
        self._edges.append(np.stack(np.broadcast_arrays(ends, other_ends), -1).reshape(-1, 2))

    def edges(self) -> Array:
        return np.concatenate(self._edges)

    def _run(self, call: Callable[[], Result]) -> Result:
        """bliss cannot be interrupted, and a large graph can take it minutes."""
        _graph_maker()
        most = math.inf if self.is_easy else _MANY_EDGES
        if seconds_left() < math.inf:
            most = _MANY_EDGES_IN_A_HURRY
        return stoppable(call, "labelling") if sum(map(len, self._edges)) > most else call()

    def canonical_labels(self) -> Array:
        """Return each vertex's label. Labels may change with bliss's version: never store them."""
        return self._run(self._labels)

    def _labels(self) -> Array:
        graph = _graph_maker()(self.order, self.edges())
        _, labels = _bliss().canonical_form(
            graph, partition=self.cells, use_edge_labels=False, certificate=True
        )
        return np.array([labels[vertex] for vertex in range(self.order)])

    def automorphisms(self, points: int) -> list[list[int]]:
        """Return generators of the automorphism group, as the images of the first vertices."""
        return self._run(partial(self._generators, points))

    def _generators(self, points: int) -> list[list[int]]:
        graph = _stored_graph(self.order, self.edges())
        group = _bliss().automorphism_group(graph, partition=self.cells, use_edge_labels=False)
        return [[int(g(vertex)) for vertex in range(points)] for g in group.gens()]
