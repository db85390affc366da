"""Lists a small group of permutations."""

import numpy as np

from ._deadline import seconds_left
from ._types import Array


def elements_of(generators: Array) -> Array:
    """Return the elements of a group, generation by generation."""
    found = [np.arange(generators.shape[1], dtype=generators.dtype)[None]]
    seen = {found[0].tobytes()}
    while len(found[-1]):
        seconds_left()
        images = generators[:, found[-1]].swapaxes(0, 1).reshape(-1, generators.shape[1])
        fresh = [key for key in dict.fromkeys(map(bytes, images)) if key not in seen]
        seen.update(fresh)
        found.append(
            np.frombuffer(b"".join(fresh), generators.dtype).reshape(-1, generators.shape[1])
        )
    return np.concatenate(found)
