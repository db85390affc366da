"""Random matrices of one order, for the checks and the tests."""

import numpy as np

from sage_hadaloop.hadamard._switching import switch, switchable


def random_neighbour(matrix: np.ndarray, source: np.random.Generator) -> np.ndarray:
    """Return a random switch, or the matrix itself if it has none."""
    choices = switchable(matrix)
    return switch(matrix, source.choice(choices)) if len(choices) else matrix
