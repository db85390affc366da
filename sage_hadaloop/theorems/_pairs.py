"""Section 2 of the paper up to Proposition 10: compatible pairs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from .._support._limits import within_limit
from .._support._types import Array, SageElement
from ..cohomology import _operators
from ..cohomology._gf2 import Subspace, combinations_that_vanish, solutions
from ..cohomology._interface import subspace_of
from ..loop._interface import table_of
from ..loop._parent import Loop, LoopLike
from ._verdict import Verdict, cochains_of, decide, nonzero, outside, unequal, unless

MAX_ORDER = 32


def checked_loop(loop: LoopLike) -> Loop:
    loop = Loop(loop)
    within_limit(len(loop), MAX_ORDER, "the loop of an exact check", "elements")
    return loop


def halves(loop: Loop, rows: Array) -> tuple[Array, Array]:
    """Return the stacks of first and second components of some pairs."""
    pairs = rows.reshape(len(rows), 2, len(loop), len(loop))
    return pairs[:, 0], pairs[:, 1]


def pairs_of(loop: Loop, symmetric: bool = False) -> Subspace:
    return subspace_of(loop.compatible_pairs(symmetric))


def pair_at(loop: Loop, rows: Array) -> Callable[[int], SageElement]:
    return lambda i: cochains_of(loop, rows[i])


def _where(loop: Loop, space: Subspace, vanishing: Callable[[Array, Array], Array]) -> Subspace:
    """Return the pairs in ``space`` on which a linear expression vanishes."""
    return Subspace(combinations_that_vanish(vanishing(*halves(loop, space.basis)), space.basis))


def _solved(loop: Loop, equations: Callable[[Array, Array, Sequence[int]], Array]) -> Subspace:
    """Return all pairs that solve some equations, which are given for a few values of a."""
    everything = np.eye(2 * len(loop) ** 2, dtype=np.int8)
    blocks = list(range(len(loop)))
    return Subspace(solutions(everything, lambda r, a: equations(*halves(loop, r), a), blocks))


def _diagonal(space: Subspace) -> Subspace:
    return Subspace(np.hstack([space.basis, space.basis]))


def _constant_pair(loop: Loop, first: int, second: int) -> Subspace:
    return Subspace(np.repeat(np.array([[first, second]], dtype=np.int8), len(loop) ** 2, axis=1))


def _by_definition(loop: Loop, symmetric: bool) -> Subspace:
    """Solve Definition 1 from its two sides, apart from the code that solves Lemma 9."""
    n, table = len(loop), table_of(loop)

    def sides(psi: Array, phi: Array, firsts: Sequence[int]) -> Array:
        a, b, c = np.array(list(product(firsts, range(n), range(n)))).T
        return (psi[:, a, b] ^ phi[:, table[a, b], c]) != (phi[:, a, table[b, c]] ^ psi[:, b, c])

    if symmetric:
        return _solved(loop, lambda x, y, a: np.hstack([sides(x, y, a), sides(y, x, a)]))
    return _solved(loop, sides)


def strict_inclusions(L: LoopLike) -> Verdict:
    r"""
    After Definition 1: `Z^2 \subsetneq SC^2_\delta \subseteq C^2_\delta`, with `\psi` as `(\psi, \psi)`.

    The second inclusion is strict exactly when the loop has more than one element.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: verdict = theorems.strict_inclusions(loops.Alvarez()); verdict
        Strict inclusions: True (subspaces of dimensions 6, 7, 14)
        sage: loops.Alvarez().compatible_pairs()(verdict.witness["not_symmetric"]).is_symmetric()
        False
    """
    loop = checked_loop(L)
    cocycles = _diagonal(subspace_of(loop.cocycles()))
    symmetric, pairs = pairs_of(loop, True), pairs_of(loop)
    first, second = outside(loop, symmetric, cocycles), outside(loop, pairs, symmetric)
    dimensions = [space.dimension for space in (cocycles, symmetric, pairs)]
    return decide(
        "Strict inclusions",
        f"subspaces of dimensions {', '.join(map(str, dimensions))}",
        outside(loop, cocycles, symmetric),
        outside(loop, symmetric, pairs),
        unless(first and bool(second) == (len(loop) > 1), dimensions=dimensions),
        not_diagonal=first and first["cochains"],
        not_symmetric=second and second["cochains"],
    )


def _closed(name: str, loop: Loop, covered: str) -> Verdict:
    """Check by Definition 1 itself that zero, the basis and the sums of two are in each set."""
    faults = []
    for symmetric in (False, True):
        basis = pairs_of(loop, symmetric).basis
        for vector in (0 * basis[0], *basis):
            sums = basis ^ vector
            psi, phi = halves(loop, sums)
            defects = _operators.incompatibility(table_of(loop), psi, phi)
            if symmetric:
                defects |= _operators.incompatibility(table_of(loop), phi, psi)
            faults.append(nonzero(loop, defects, pair_at(loop, sums)))
        faults.append(outside(loop, _by_definition(loop, symmetric), pairs_of(loop, symmetric)))
    spaces = loop.compatible_pairs(), loop.compatible_pairs(symmetric=True)
    return decide(name, covered, *faults, spaces=spaces)


def lemma_3(L: LoopLike) -> Verdict:
    r"""
    The compatible pairs form an abelian group under addition, and so do the symmetric ones.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_3(loops.Alvarez())
        Lemma 3: True (each set is the span of a basis; all sums of two basis pairs)
    """
    covered = "each set is the span of a basis; all sums of two basis pairs"
    return _closed("Lemma 3", checked_loop(L), covered)


def lemma_4(L: LoopLike) -> Verdict:
    r"""
    Two compatible pairs with the same `\phi` have first components that differ by a constant.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_4(loops.Alvarez())
        Lemma 4: True (the whole kernel of the projection to phi)
    """
    loop = checked_loop(L)
    kernel = _where(loop, pairs_of(loop), lambda psi, phi: phi)
    fault = outside(loop, kernel, _constant_pair(loop, 1, 0))
    basis = [cochains_of(loop, row) for row in kernel.basis]
    return decide("Lemma 4", "the whole kernel of the projection to phi", fault, kernel=basis)


def lemma_5(L: LoopLike) -> Verdict:
    r"""
    A pair is compatible exactly when `\delta_\phi(a, b, c) = (\psi + \phi)(a, b) + (\psi + \phi)(b, c)`.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_5(loops.Alvarez())
        Lemma 5: True (equality of two solution spaces)
    """
    loop = checked_loop(L)

    def equations(psi: Array, phi: Array, firsts: Sequence[int]) -> Array:
        total = psi ^ phi
        return (
            _operators.delta(table_of(loop), phi, firsts)
            ^ total[:, firsts, :, None]
            ^ total[:, None]
        )

    fault = unequal(loop, _solved(loop, equations), pairs_of(loop))
    return decide(
        "Lemma 5", "equality of two solution spaces", fault, space=loop.compatible_pairs()
    )


def lemma_6(L: LoopLike) -> Verdict:
    r"""
    Three facts on the values of a compatible pair at the identity, and on its symmetry.

    1. `\psi(a, e) = \psi(e, b)` for all `a, b`.
    2. If both components are normalized, they are equal.
    3. It is symmetric exactly when `\psi + \phi` is constant, and then both are cocycles.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_6(loops.Alvarez())
        Lemma 6: True (parts 1 and 2 on bases, part 3 by equality of subspaces)
    """
    loop = checked_loop(L)
    pairs, symmetric = pairs_of(loop), pairs_of(loop, True)
    psi, _ = halves(loop, pairs.basis)
    normalized = _where(
        loop, pairs, lambda x, y: np.hstack([x[:, 0], x[..., 0], y[:, 0], y[..., 0]])
    )
    constant_sum = _where(loop, pairs, lambda x, y: x ^ y ^ (x ^ y)[:, :1, :1])
    return decide(
        "Lemma 6",
        "parts 1 and 2 on bases, part 3 by equality of subspaces",
        nonzero(loop, psi[:, :, :1] ^ psi[:, :1, :], pair_at(loop, pairs.basis)),
        outside(loop, normalized, _where(loop, pairs, np.bitwise_xor)),
        unequal(loop, symmetric, constant_sum),
        outside(
            loop, Subspace(np.vstack(halves(loop, symmetric.basis))), subspace_of(loop.cocycles())
        ),
        normalized_dimension=normalized.dimension,
        symmetric_dimension=symmetric.dimension,
    )


def proposition_7(L: LoopLike) -> Verdict:
    r"""
    A compatible pair whose `\phi` is a cocycle is symmetric.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.proposition_7(loops.Alvarez())
        Proposition 7: True (inclusion of subspaces)
    """
    loop = checked_loop(L)
    chosen = _where(loop, pairs_of(loop), lambda psi, phi: _operators.delta(table_of(loop), phi))
    fault = outside(loop, chosen, pairs_of(loop, True))
    return decide("Proposition 7", "inclusion of subspaces", fault, dimension=chosen.dimension)


def loop_cocycles_with_f(loop: Loop, k: int = 2) -> tuple[Array, Array]:
    """Return a basis of the pairs with δψ = δδf, as two stacks."""
    n, table = len(loop), table_of(loop)

    def split(rows: Array) -> tuple[Array, Array]:
        psi, f = np.hsplit(rows, [n**k])
        return psi.reshape(len(rows), *(n,) * k), f.reshape(len(rows), *(n,) * (k - 1))

    def equations(rows: Array, firsts: Sequence[int]) -> Array:
        psi, f = split(rows)
        twice = _operators.delta(table, _operators.delta(table, f), firsts)
        return _operators.delta(table, psi, firsts) ^ twice

    return split(solutions(np.eye(n**k + n ** (k - 1), dtype=np.int8), equations, list(range(n))))


def psi_and_f(loop: Loop, psi: Array, f: Array) -> Callable[[int], SageElement]:
    return lambda i: (cochains_of(loop, psi[i]), cochains_of(loop, f[i], 1))


def lemma_8(L: LoopLike) -> Verdict:
    r"""
    If `\delta\psi = \delta\delta f`, then `\psi` is compatible with `\phi_{\psi,f} = \psi + \mu_f`.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_8(loops.Alvarez())
        Lemma 8: True (a basis of all 2^14 such (psi, f))
    """
    loop = checked_loop(L)
    psi, f = loop_cocycles_with_f(loop)
    defects = _operators.incompatibility(
        table_of(loop), psi, psi ^ _operators.mu(table_of(loop), f)
    )
    fault = nonzero(loop, defects, psi_and_f(loop, psi, f))
    return decide(
        "Lemma 8", f"a basis of all 2^{len(psi)} such (psi, f)", fault, dimension=len(psi)
    )


def lemma_9(L: LoopLike) -> Verdict:
    r"""
    The compatible pairs are the solutions of `x_{a,b} + x_{b,c} + y_{ab,c} + y_{a,bc} = 0`.

    The symmetric ones also solve the same equations with `x` and `y` exchanged.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.lemma_9(loops.Alvarez())
        Lemma 9: True (both systems against Definition 1, by equality of subspaces)
    """
    loop = checked_loop(L)
    return decide(
        "Lemma 9",
        "both systems against Definition 1, by equality of subspaces",
        *(unequal(loop, _by_definition(loop, s), pairs_of(loop, s)) for s in (False, True)),
        unknowns=2 * len(loop) ** 2,
    )


def proposition_10(L: LoopLike) -> Verdict:
    r"""
    Both sets of pairs are vector spaces over `\mathbb{F}_2`.

    INPUT:

    - ``L`` -- a loop, or anything that :class:`Loop` accepts

    OUTPUT: a verdict, which is true if the statement holds for this loop

    EXAMPLES::

        sage: from sage_hadaloop import loops, theorems
        sage: theorems.proposition_10(loops.Alvarez())
        Proposition 10: True (each set is a kernel, closed under sums and the scalars 0 and 1)
    """
    covered = "each set is a kernel, closed under sums and the scalars 0 and 1"
    return _closed("Proposition 10", checked_loop(L), covered)
