"""Seeded Hadamard matrices with many closed quadruples. They are the hardest to compare."""

import numpy as np

from sage_hadaloop import arrays, hadamard_matrices

Array = np.ndarray
Source = np.random.Generator
FAMILIES = ("doubled", "doubled twice", *(f"switched {k}" for k in (1, 3, 8, 30)), "bent")


def sylvester(n: int) -> Array:
    return arrays.sylvester(n).numpy("int8")


def doubled(signs: Array, source: Source) -> Array:
    """Return [[H, B], [H, -B]], where B is H with its rows shuffled."""
    shuffled = source.permutation(signs)
    return np.block([[signs, shuffled], [signs, -shuffled]])


def switched(signs: Array, times: int, source: Source) -> Array:
    """Negate a quarter of a random closed quadruple, of rows and of columns in turn, if one is found."""
    n, signs = len(signs), signs.astype(np.float32)
    for _ in range(times):
        for _ in range(2000):
            a, b, c = source.choice(n, 3, replace=False)
            if len(d := np.flatnonzero(abs(signs @ (signs[a] * signs[b] * signs[c])) == n)):
                signs[
                    np.ix_([a, b, c, d[0]], (signs[a] == signs[b]) & (signs[a] == signs[c]))
                ] *= -1
                break
        signs = signs.T.copy()
    return signs.astype(np.int8)


def bent(n: int, source: Source) -> Array:
    """Return the matrix f(x + y) of a random Maiorana-McFarland function. The order is a power of 4."""
    side, x = round(n**0.5), np.arange(n)
    f = (sylvester(side)[:, source.permutation(side)] * source.choice([-1, 1], side)).ravel()
    return f[x[:, None] ^ x].astype(np.int8)


def families(n: int) -> tuple[str, ...]:
    return FAMILIES if n.bit_length() % 2 else FAMILIES[:-1]


def member(family: str, n: int, seed: int) -> Array:
    """The order is a power of 2 from 32 on."""
    source = np.random.default_rng(seed)
    if family == "doubled":
        return doubled(sylvester(n // 2), source)
    if family == "doubled twice":
        return doubled(doubled(sylvester(n // 4), source).T, source)
    if family == "bent":
        return bent(n, source)
    return switched(sylvester(n), int(family.split()[1]), source)


def composed(seed: int, most: int) -> tuple[str, Array]:
    """Return a recipe of products, doublings and switchings of shipped matrices, and its matrix."""
    source = np.random.default_rng(seed)

    def shipped(limit: int) -> tuple[str, Array]:
        n = int(source.choice([k for k in (2, 4, 8, 12, 16, 20, 24, 28) if k <= limit]))
        k = int(source.integers(len(hadamard_matrices(n))))
        return f"matrix {k} of order {n}", hadamard_matrices(n)[k].numpy("int8")

    (start, signs), steps = shipped(most // 2), []
    while 2 * len(signs) <= most:
        if source.random() < 0.4:
            signs = doubled(signs, source)
            steps.append("doubled")
        else:
            name, factor = shipped(most // len(signs))
            signs = np.kron(factor, signs)
            steps.append(f"times {name}")
        if source.random() < 0.3:
            signs = switched(signs, times := int(source.choice([1, 2, 3, 8])), source)
            steps.append(f"switched {times}")
        if source.random() < 0.5:
            signs = signs.T
            steps.append("transposed")
    return ", ".join([start, *steps]), signs


def block_product(seed: int, most: int) -> tuple[str, Array]:
    """Return the matrix with the blocks A[i, j]·B_j, where each B_j is one B with its rows shuffled."""
    source = np.random.default_rng(seed)
    outer = sylvester(int(source.choice([4, 4, 8])))
    recipe, inner = composed(seed, most // len(outer))
    shuffled = [source.permutation(inner) for _ in outer]
    signs = np.block([[sign * block for sign, block in zip(row, shuffled)] for row in outer])
    return f"{recipe}, in the blocks of order {len(outer)}", signs.T if seed % 2 else signs
