"""The connected components of a relation."""

import numpy as np

from ._arguments import Array


def components(size: int, ends: Array, other_ends: Array) -> Array:
    """Return each point's component. They are numbered in the order of their least points."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    first, second = (side.ravel() for side in np.broadcast_arrays(ends, other_ends))
    graph = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1]
    return np.argsort(np.argsort(np.unique(labels, return_index=True)[1]))[labels]
