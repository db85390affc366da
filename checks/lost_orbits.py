"""
Checks that no orbit is lost, by other methods than the ones that made the atlas.

plain_search.cpp lists all solutions in seeded parts of a coset. A part is chosen from the extension
alone, by the autocorrelation of a random half. Both the orbits that have a member in those parts and the
number of those members must be the ones that the atlas gives.
"""

from collections import Counter
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np
from gate import Compared, output_of, require, same
from second_methods import require_orbits, shipped_orbits

from sage_hadaloop import Census
from sage_hadaloop._support._packing import pack, unpack
from sage_hadaloop._support._progress import progress
from sage_hadaloop._support._types import Array
from sage_hadaloop.search import _kernel
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_lifting import ways_by_lifting
from sage_hadaloop.search._by_pieces import subgroups_of_small_index
from sage_hadaloop.search._coset import Coset
from sage_hadaloop.search._driver import CosetOrbits
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._subgroup import _sides

LEAST_ORBITS, LEAST_OF_A_LARGE_GROUP = 100, 10
SEEDED_GROUPS, COSETS_OF_A_GROUP, ROUNDS = 4, 8, 40
STEPS, MOST_STEPS_OF_A_PART, MOST_VIEWS = 2e8, 1e8, 20000


class Layout(NamedTuple):
    """Subgroups K < J < E of index 2. The points are those of K, Ky, Kx and Kyx, one of each pair."""

    table: Array
    points: Array
    equations: list[Array]  # in K, in the rest of J, and in the rest of E

    def codes(self, points: Array) -> Array:
        names = np.zeros(len(self.table), dtype=int)
        names[self.points] = 2 * np.arange(len(self.points))
        names[self.points ^ 1] = names[self.points] + 1
        return names[points]


def layout_of(extension: Extension) -> Layout | None:
    """Return the one with the most equations in K and in J."""
    table, inverses, found = extension.table, extension.inverses, []
    every = np.arange(2, len(table), 2)
    every = every[(table[every, every] != 1) & (every <= inverses[every])]
    for outer in _sides(table, 1):
        J = np.flatnonzero(outer == 0)
        for inner in _sides(np.searchsorted(J, table[np.ix_(J, J)]), 1):
            K, y, x = J[inner == 0], J[inner.argmax()], outer.argmax()
            half = np.r_[K[::2], table[K[::2], y]]
            depth = np.isin(every, K).astype(int) + np.isin(every, J)
            equations = [every[depth == k] for k in (2, 1, 0)]
            found.append(Layout(table, np.r_[half, table[half, x]], equations))
    return max(found, key=lambda L: (-len(L.equations[2]), len(L.equations[0])), default=None)


class Parts(NamedTuple):
    keys: set[tuple[int, ...]]
    solutions: int
    functions: Array  # on the group, for some of the solutions; they meet all of their orbits


def plainly(layout: Layout, seed: int) -> Parts:
    table, points, (inner, middle, outer) = layout
    n = len(points)
    quarter, first, second = points[: n // 4], points[: n // 2], points[n // 2 :]
    lists = [
        layout.codes(table[np.ix_(inner, quarter)]),
        layout.codes(table[np.ix_(middle, first)]),
        layout.codes(table[np.ix_(outer, first)]) - n,
        layout.codes(table[np.ix_(outer, second)]),
        layout.codes(table[np.ix_(first, np.r_[quarter, quarter ^ 1])].T),
    ]
    effort = 10 if seed and n >= 100 else 1  # the parts of the largest order are larger
    words = [n // 4, seed, effort * STEPS, effort * MOST_STEPS_OF_A_PART]
    words += [word for maps in lists for word in (len(maps), *maps.ravel().tolist())]
    lines = [
        x.split()
        for x in output_of("plain_search", " ".join(map(str, words)).encode()).splitlines()
    ]
    parts = [tuple(map(int, line[1:])) for line in lines if line[0] == b"part"]
    halves = np.array(
        [list(map(int, x[1:])) for x in lines if x[0] == b"solution"], dtype=np.uint64
    )
    functions = np.zeros((len(halves), n), dtype=np.int8)
    functions[:, points >> 1] = unpack(halves.reshape(-1, 2, 1), n // 2).reshape(-1, n) ^ (
        points & 1
    )
    return Parts({part[1:] for part in parts}, sum(part[0] for part in parts), functions)


def views_of(extension: Extension, layout: Layout) -> list[tuple[bytes, tuple[int, ...]]] | None:
    """Return the images of the first half and of the points of the key, under all symmetries."""
    n, table = extension.n, extension.table
    start = np.isin(np.arange(2 * n) >> 1, layout.points[: n // 2] >> 1)
    queue = [(start.tobytes(), tuple(layout.equations[0].tolist()))]
    seen, automorphisms = set(queue), extension.automorphisms()
    for octets, points in queue:
        half = np.frombuffer(octets, bool)
        images = [((~half).tobytes(), points)]
        for g in automorphisms:
            image = np.minimum(g[list(points)], table.argmin(axis=1)[g[list(points)]])
            images.append((half[np.argsort(g)].tobytes(), tuple(image.tolist())))
        queue += [view for view in dict.fromkeys(images) if view not in seen]
        seen.update(images)
        if len(queue) > MOST_VIEWS:
            return None
    return queue


def views_in_parts(layout: Layout, views: list, words: Array, keys: set[tuple[int, ...]]) -> Array:
    """Return for each orbit how many views show its representative with one of the keys."""
    table, n = layout.table, len(layout.points)
    signs = (1 - 2 * unpack(words, n)).repeat(2, axis=1) * np.tile(np.int8([1, -1]), n)
    weights = np.random.default_rng(0).integers(
        2**63, size=len(layout.equations[0]), dtype=np.uint64
    )
    wanted = np.sort(np.array(list(keys), dtype=np.int64).view(np.uint64) @ weights)
    counts, sums = np.zeros(len(words), dtype=int), {}
    for octets, points in views:
        half, hashes = (
            np.flatnonzero(np.frombuffer(octets, bool))[::2],
            np.zeros(len(words), np.uint64),
        )
        for a, weight in zip(points, weights):
            if (octets, a) not in sums:
                sums[octets, a] = (signs[:, half] * signs[:, table[a, half]]).sum(
                    axis=1, dtype=np.int8
                )
            hashes += sums[octets, a].astype(np.int64).view(np.uint64) * weight
        counts += wanted[np.searchsorted(wanted, hashes) % len(wanted)] == hashes
    return counts


def compared(coset: Coset, orbits: CosetOrbits, seed: int) -> set[bytes] | None:
    """Return the orbits that some parts meet, or ``None`` if the coset has no such parts."""
    extension = Extension(coset)
    layout = layout_of(extension)
    if layout is None or (views := views_of(extension, layout)) is None:
        return None
    parts = plainly(layout, seed)
    if not parts.keys:
        return None
    words = pack(parts.functions @ coset.reduced_units & 1)
    met = (
        set(map(bytes, _kernel.close(coset.problem(), words, Settings())[0]))
        if len(words)
        else set()
    )
    counts = views_in_parts(layout, views, orbits.words, parts.keys)
    expected = set(map(bytes, orbits.words[counts > 0]))
    require(met <= set(map(bytes, orbits.words)), "the atlas lacks an orbit that the parts hold")
    require(met == expected, f"the parts hold {len(met)} orbits, and by the atlas {len(expected)}")
    # A size counts cocycles over the whole orbit of cosets. Each has 2^k functions for k homomorphisms.
    total = int(orbits.sizes @ counts) << len(coset.homomorphisms)
    same(
        parts.solutions,
        Fraction(total, coset.orbit_length * len(views)),
        "the solutions in the parts",
    )
    return met


def seeded_parts(census: Census) -> Compared:
    n, rows, total = census.order(), census.rows(), len(census.classes(3))
    large = {k for k, row in enumerate(rows) if 10 * row["classes_2d"] >= len(census.classes(2))}
    others = Random(n).sample(range(len(rows)), len(rows))
    live, met, tried = [], set(), 0

    def run(position: int, coset: Coset, orbits: CosetOrbits, seed: int) -> bool:
        nonlocal tried
        with progress(f"{len(met)} orbits met; a part over {rows[position]['loop']}"):
            found = compared(coset, orbits, seed)
        tried += found is not None
        met.update((position, coset, word) for word in found or ())
        return bool(found)

    def lacking() -> list[int]:
        counts = Counter(position for position, _, _ in met)
        least = {k: min(LEAST_OF_A_LARGE_GROUP, rows[k]["classes_3d"]) for k in large}
        return [k for k in large if counts[k] < least[k]]

    for rank, position in enumerate(dict.fromkeys([*sorted(large), *others])):
        if rank >= len(large) + SEEDED_GROUPS and live:
            break
        # The cosets with the fewest equations are the likeliest to have solutions.
        cosets = sorted(
            shipped_orbits(census, position), key=lambda c: len(c[0].informative_rows())
        )
        jobs = [(position, *c) for c in cosets[:COSETS_OF_A_GROUP]]
        live += [job for job in jobs if run(*job, 0)] or (jobs[:1] if position in large else [])
    for seed in range(1, ROUNDS):
        for job in live:
            if len(met) < min(LEAST_ORBITS, total) or job[0] in lacking():
                run(*job, seed)
    require(len(met) >= min(LEAST_ORBITS, total // 2), f"the parts met only {len(met)} orbits")
    require(
        not lacking(), f"the parts met too few orbits of {[rows[k]['loop'] for k in lacking()]}"
    )
    counts = Counter(rows[position]["id"] for position, _, _ in met)
    return Compared(
        len(met),
        f"{len(met)} of {total} orbits ({len(met) / total:.2g}) in {tried} runs; by group {dict(counts)}",
    )


def along_another_chain(census: Census) -> Compared:
    """Lift the groups without pieces to the end, along the chain that the planner ranks second."""
    count = 0
    for position, row in enumerate(census.rows()):
        for coset, orbits in shipped_orbits(census, position):
            if not subgroups_of_small_index(coset.table, coset.homomorphisms):
                method = ways_by_lifting(Extension(coset))[1].method
                require_orbits(coset, method, orbits, row["loop"])
                count += len(orbits.words)
    return Compared(count, f"all {count} orbits of the groups without a subgroup of index 2 or 3")
