"""Slow versions straight from the definitions, and makers of random input."""

import hashlib
from itertools import permutations, product

import numpy as np
from hypothesis import strategies as st
from switching import random_neighbour

from sage_hadaloop import Equivalence, Loop, SignArray, loops

seeds = st.integers(0, 2**32 - 1)
random_loops = st.builds(loops.random, st.integers(1, 7), seeds)


def random_signs(n, d, seed, density=0.5):
    return np.where(np.random.default_rng(seed).random((n,) * d) < density, -1, 1)


def sign_arrays(max_order=4, max_dimension=4):
    shapes = st.integers(1, max_order), st.integers(2, max_dimension)
    densities = st.sampled_from([0.05, 0.2, 0.5])
    return st.builds(random_signs, *shapes, seeds, densities).map(SignArray)


def random_equivalence(array, seed, permute_axes=False):
    n, d, rng = int(array.order()), int(array.dimension()), np.random.default_rng(seed)
    axes = rng.permutation(d) if permute_axes else None
    return Equivalence([rng.permutation(n) for _ in range(d)], rng.choice([1, -1], (d, n)), axes)


def apply(g, entries):
    """Definition 20."""
    source, image = entries.transpose(g.axes()), np.zeros_like(entries)
    maps, signs = g.permutations(), g.signs()
    for place in np.ndindex(entries.shape):
        sign = np.prod([s[a] for s, a in zip(signs, place)])
        image[place] = sign * source[tuple(p[a] for p, a in zip(maps, place))]
    return image


def relabelled(loop, seed):
    order = np.random.default_rng(seed).permutation(len(loop))
    return Loop(np.argsort(order)[loop.table()[np.ix_(order, order)]])


def delta(table, values):
    k, result = values.ndim, np.zeros((len(table),) * (values.ndim + 1), dtype=int)
    for a in np.ndindex(result.shape):
        merged = [(*a[:i], table[a[i], a[i + 1]], *a[i + 2 :]) for i in range(k)]
        result[a] = sum(values[place] for place in [a[:-1], a[1:], *merged]) % 2
    return result


def pair_array(table, psi, phi, d):
    result = np.zeros((len(table),) * d, dtype=int)
    for a in np.ndindex(result.shape):
        exponent, p = 0, a[0]
        for x in a[1:-1]:
            exponent, p = exponent + psi[p, x], table[p, x]
        result[a] = (-1) ** (exponent + phi[p, a[-1]])
    return result


def is_hadamard_matrix(signs):
    return (signs @ signs.T == len(signs) * np.eye(len(signs))).all()


def hadamard_members(space):
    return {x for x in space if is_hadamard_matrix(1 - 2 * x.numpy())}


def automorphism_count(table):
    maps = (np.array((0, *rest)) for rest in permutations(range(1, len(table))))
    return sum((p[table] == table[np.ix_(p, p)]).all() for p in maps)


def all_equivalences(n, d):
    one_axis = list(product(permutations(range(n)), product((1, -1), repeat=n)))
    return (Equivalence(*zip(*choice)) for choice in product(one_axis, repeat=d))


def summary(classification):
    """What must not depend on the algorithm."""
    return {c.array().canonical_form(): (c.size(), tuple(c.loops())) for c in classification}


def orbits(result):
    """Yield the table and the values of each orbit of a census or a classification."""
    table = result._contents.table if hasattr(result, "_contents") else result._source.orbits
    for loop, cosets in zip(table.loops, table.cosets):
        for coset in cosets:
            for k in range(len(coset.sizes)):
                yield loop, coset.values(loop.table(), k)


def is_cocycle(table, psi):
    return not (psi[:, :, None] ^ psi[table] ^ psi[:, table] ^ psi).any()


def is_loop_cocycle(table, psi):
    """Solve δψ(a, b, c) = f((ab)c) + f(a(bc)) for f, by passing values along."""
    wanted = (psi[:, :, None] ^ psi[table] ^ psi[:, table] ^ psi).ravel()
    left, right, f = table[table].ravel(), table[:, table].ravel(), np.full(len(table), -1)
    while (f < 0).any():
        edges = np.flatnonzero((f[left] < 0) != (f[right] < 0))
        if not len(edges):
            f[np.argmin(f)] = 0
            continue
        a, b = sorted((left[edges[0]], right[edges[0]]), key=f.__getitem__)
        f[a] = f[b] ^ wanted[edges[0]]
    return (f[left] ^ f[right] == wanted).all()


def switched(matrix, steps, seed):
    """Return the end of a seeded walk by switching and transposing."""
    entries, rng = matrix.numpy(np.int8), np.random.default_rng(seed)
    for _ in range(steps):
        entries = random_neighbour(entries, rng).T
    return SignArray(entries)


def digest_of_classes(census):
    """Return a digest of a spread of classes. It uses only what release 1.1.0 has."""
    total = hashlib.sha256(repr(census.rows()).encode())
    for d in (2, 3):
        classes = census.classes(d)
        for c in classes[:: 1 + len(classes) // 150]:
            total.update(repr(c.loops()).encode())
        for c in classes[:900:7] if census.order() == 64 else classes[:: 1 + len(classes) // 150]:
            if census.order() != 64 or c.loop().small_group_id() < 8:
                total.update(c.cocycle().numpy().astype("u1").tobytes())
    return total.hexdigest()[:24]


def pair_colours(matrix):
    """Add up a weight for every pair of rows k < l, as the definition says."""
    n, matrix = len(matrix), np.asarray(matrix, dtype=np.int64)
    weights = np.array([pow(size + 2, 65537, 2**31 - 1) for size in range(n + 1)])
    products = np.array([matrix[k] * matrix[l] for k in range(n) for l in range(k)])
    colours = np.array([weights[abs(row * matrix @ products.T)].sum(axis=1) for row in matrix])
    return colours * (1 - np.eye(n, dtype=int))


def scrambled(array, seed=0):
    return random_equivalence(array, seed)(array)
