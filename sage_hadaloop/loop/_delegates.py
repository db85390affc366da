"""Sage's habit of reaching everything from the object: a loop's calls into the later layers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, SupportsIndex

from .._support._arguments import checked
from .._support._later import later
from .._support._parallel import Runner
from .._support._types import SageElement
from ._element import LoopElement

if TYPE_CHECKING:
    from ..cohomology._cochain import Cochain
    from ..cohomology._cochain_space import CochainSpace
    from ..cohomology._maps import LinearMap
    from ..cohomology._pairs import CompatiblePairSpace
    from ..cohomology._quotients import QuotientSpace
    from ..search._hadamard_set import HadamardSet


class LoopDelegates:
    """The spaces, maps and searches of a loop."""

    @checked
    def cochains(self, k: SupportsIndex, normalized: bool = False) -> CochainSpace:
        r"""
        Return the space `C^k` of all functions `L^k \to \mathbb{F}_2`, for `k \geq 1`.

        INPUT:

        - ``k`` -- the degree: the number of arguments of a cochain
        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cochains(2, normalized=True)
            Space of normalized 2-cochains over Alvarez loop, of dimension 49
        """
        return later("cohomology._space_factory").space(self, "cochains", k, normalized)

    @checked
    def cocycles(self, k: SupportsIndex = 2, normalized: bool = False) -> CochainSpace:
        r"""
        Return the space `Z^k` of cocycles: the cochains with `\delta\psi = 0`.

        INPUT:

        - ``k`` -- (default: 2) the degree: the number of arguments of a cochain
        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().cocycles()
            Space of 2-cocycles over Alvarez loop, of dimension 6
        """
        return later("cohomology._space_factory").space(self, "cocycles", k, normalized)

    def cocycle_basis(self) -> dict[str, Cochain]:
        r"""
        Return the named basis of the loop-cocycles, which over a group are the cocycles.

        The elements are numbered from 1 in the order of :meth:`list`. Then ``d5``, or `\partial_5`, is
        the coboundary of the function that is `-1` at element 5 alone. Each ``beta`` is the carry of a
        cyclic factor of the abelianization, and the ``gamma`` complete the basis. It depends on the
        Cayley table alone; :doc:`/conventions` gives the rule.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: list(loops.SmallGroup(8, 3).cocycle_basis())
            ['d1', 'd2', 'd3', 'd4', 'd5', 'd6', 'beta1', 'beta2', 'gamma1']
        """
        return later("cohomology._factors").named_cochains(self)

    def cocycle(self, text: str, basis: Mapping[str, SageElement] | None = None) -> Cochain:
        r"""
        Return the cochain of a product such as ``"d2*d5*beta1"``. It inverts :meth:`Cochain.factor`.

        The product may also be typed in LaTeX, or with ∂, β and γ. Over a loop that is not associative
        it may be only a loop-cocycle.

        INPUT:

        - ``text`` -- the product
        - ``basis`` -- (optional) named cocycles, as for :meth:`Cochain.factor`

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: G = loops.SmallGroup(8, 3)
            sage: G.cocycle(r"\partial_2 \partial_{5} \beta_1 \gamma") == G.cocycle("∂₂∂₅β₁γ")
            True
            sage: G.cocycle("d9")
            Traceback (most recent call last):
            ...
            ValueError: 'd9' is no factor over SmallGroup(8, 3); the factors are d1 to d8, beta1, ...
        """
        return later("cohomology._factors").cocycle_of(self, text, basis)

    @checked
    def coboundaries(self, k: SupportsIndex = 2, normalized: bool = False) -> CochainSpace:
        r"""
        Return the space `B^k = \delta C^{k-1}` of coboundaries, or if normalized, the
        paper's `B_0^k = \delta C_0^{k-1}`.

        INPUT:

        - ``k`` -- (default: 2) the degree: the number of arguments of a cochain
        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: L.coboundaries().is_subspace(L.cocycles())
            False
        """
        return later("cohomology._space_factory").space(self, "coboundaries", k, normalized)

    @checked
    def loop_cocycles(self, k: SupportsIndex = 2, normalized: bool = False) -> CochainSpace:
        r"""
        Return the space `Z_L^k` of loop-cocycles. They have `\delta\psi = \delta\delta f` for some `f`.

        INPUT:

        - ``k`` -- (default: 2) the degree: the number of arguments of a cochain
        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity

        REFERENCES: [FGG2026]_

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Moufang(12, 1).loop_cocycles().dimension()
            13
        """
        return later("cohomology._space_factory").space(self, "loop-cocycles", k, normalized)

    def loop_coboundaries(self, k: SupportsIndex = 2) -> QuotientSpace:
        r"""
        Return the paper's quotient `B_L^k = B_0^k / (B_0^k \cap Z^k)`.

        INPUT:

        - ``k`` -- (default: 2) the degree: the number of arguments of a cochain

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().loop_coboundaries(3).dimension()
            22
        """
        return later("cohomology._space_factory").space(self, "loop-coboundary classes", k, False)

    @checked
    def cohomology(self, k: SupportsIndex = 2, normalized: bool = False) -> QuotientSpace:
        r"""
        Return the cohomology group `H^k = Z^k / (Z^k \cap B^k)`, which is `Z^k / B^k` over a group.

        INPUT:

        - ``k`` -- (default: 2) the degree: the number of arguments of a cochain
        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: [loops.SmallGroup(4, 2).cohomology(k).dimension() for k in (1, 2, 3, 4)]
            [2, 3, 4, 5]
        """
        return later("cohomology._space_factory").space(self, "cohomology classes", k, normalized)

    @checked
    def compatible_pairs(self, symmetric: bool = False) -> CompatiblePairSpace:
        r"""
        Return the space `C^2_\delta` of compatible pairs, as the solutions of the system in Lemma 9.

        INPUT:

        - ``symmetric`` -- (default: ``False``) whether to return `SC^2_\delta`: the pairs that stay
          compatible when their two cochains are exchanged

        REFERENCES: [GF2026]_

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().compatible_pairs()
            Space of compatible pairs over Alvarez loop, of dimension 14
        """
        kind = "symmetric compatible pairs" if symmetric else "compatible pairs"
        return later("cohomology._space_factory").space(self, kind, 2, False)

    def coboundary_map(self, k: SupportsIndex) -> LinearMap:
        r"""
        Return the linear map `\delta: C^k \to C^{k+1}`.

        INPUT:

        - ``k`` -- the degree: the number of arguments of a cochain

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: L.coboundary_map(2).kernel() == L.cocycles().vector_space()
            True
        """
        return later("cohomology._maps").linear_map(self, "delta", k)

    def mu(self) -> LinearMap:
        r"""
        Return the linear map `\mu: C^1 \to C^2` with `\mu_f(a, b) = f(ab)`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Alvarez().mu().is_injective()
            True
        """
        return later("cohomology._maps").linear_map(self, "mu", 1)

    def nu(self) -> LinearMap:
        r"""
        Return the linear map `\nu: C^1 \to C^2` with `\nu_f(a, b) = f(a) + f(b)`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: L.mu().matrix() + L.nu().matrix() == L.coboundary_map(1).matrix()
            True
        """
        return later("cohomology._maps").linear_map(self, "nu", 1)

    def theta(self) -> LinearMap:
        r"""
        Return `\Theta: Z^2 \times C^1 \to C^2_\delta`, `(\psi, f) \mapsto (\psi + \delta_f, \psi + \nu_f)`.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: L = loops.Alvarez()
            sage: theta = L.theta()
            sage: theta.is_bijective()
            True
            sage: psi, f = L.cocycles().random_element(), L.cochains(1).random_element()
            sage: tuple(theta.inverse()(theta(psi, f))) == (psi, f)
            True
        """
        return later("cohomology._maps").linear_map(self, "Theta", 2)

    @checked
    def hadamard_cocycles(
        self,
        normalized: bool = False,
        dimension: SupportsIndex = 2,
        *,
        cohomology_class: SageElement = None,
        workers: SupportsIndex | None = None,
        progress: bool | None = None,
    ) -> HadamardSet:
        r"""
        Return the set of `d`-cocycles whose array of signs is Hadamard, for `d` = ``dimension``.

        INPUT:

        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity
        - ``dimension`` -- (default: 2) the number `d` of arguments of a cocycle; see
          :ref:`default-dimension`
        - ``cohomology_class`` -- (optional) a cocycle or an element of :meth:`cohomology`. Only that
          class is then searched.
        - ``workers``, ``progress`` -- as for :func:`classify`

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.SmallGroup(16, 14).hadamard_cocycles().cardinality()
            53760
            sage: cubes = loops.SmallGroup(4, 2).hadamard_cocycles(dimension=3)
            sage: cubes.cardinality(), any(psi.signs().is_proper() for psi in cubes)
            (64, False)
            sage: G = loops.SmallGroup(8, 3)
            sage: sorted(len(G.hadamard_cocycles(cohomology_class=x)) for x in G.cohomology())
            [0, 0, 0, 0, 8, 8, 16, 32]
        """
        return later("search._hadamard_set").HadamardSet(
            self, "cocycles", dimension, normalized, cohomology_class, workers, progress
        )

    @checked
    def hadamard_loop_cocycles(
        self,
        normalized: bool = False,
        dimension: SupportsIndex = 2,
        *,
        workers: SupportsIndex | None = None,
        progress: bool | None = None,
    ) -> HadamardSet:
        r"""
        Return the set of `d`-loop-cocycles whose array of signs is Hadamard.

        INPUT:

        - ``normalized`` -- (default: ``False``) whether to take only the cochains that vanish where an
          argument is the identity
        - ``dimension`` -- (default: 2) the number `d` of arguments of a loop-cocycle; see
          :ref:`default-dimension`
        - ``workers``, ``progress`` -- as for :func:`classify`

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: loops.Moufang(16, 1).hadamard_loop_cocycles().cardinality()
            3072
        """
        return later("search._hadamard_set").HadamardSet(
            self, "loop-cocycles", dimension, normalized, None, workers, progress
        )

    @checked
    def find_hadamard_cocycle(
        self,
        symmetry: SageElement = None,
        seconds: float | None = None,
        seed: SupportsIndex = 0,
        *,
        dimension: SupportsIndex = 2,
        progress: bool | None = None,
    ) -> Cochain | None:
        r"""
        Return one normalized Hadamard cocycle, or ``None`` if there is none.

        INPUT:

        - ``symmetry`` -- (optional) automorphisms that must fix the cocycle: one, a list or a group,
          each as for :meth:`Cochain.act`
        - ``seconds`` -- (optional) after this time it raises ``TimeoutError``
        - ``seed`` -- (default: 0) chooses the subgroups of automorphisms that are tried. With another
          seed, or with ``symmetry``, the shipped answers are not used.
        - ``dimension`` -- (default: 2) for `d \geq 3` it seeks a `d`-cocycle, which need not be
          normalized, and raises ``TimeoutError`` whenever it cannot decide
        - ``progress`` -- as for :func:`classify`

        OUTPUT: a cocycle, whose ``construction()`` says how it was found. Above order 128, a loop that no
        construction reaches gets a :class:`LimitError`.

        ALGORITHM: Known families, the table of :func:`groups_with_cocycles`, and :ref:`constructions from
        smaller groups <one-cocycle>`. Then, up to order 128, rounds of doubling length: each searches the
        cocycles that random subgroups of automorphisms fix, and then the whole space.

        EXAMPLES::

            sage: from sage_hadaloop import Loop, loops
            sage: Loop(DihedralGroup(46)).find_hadamard_cocycle().is_hadamard()
            True
            sage: loops.Cyclic(16).find_hadamard_cocycle() is None
            True
            sage: L = loops.Cyclic(7).direct_product(loops.SmallGroup(4, 2))
            sage: inversion = L.hom({x: ~x for x in L})
            sage: psi = L.find_hadamard_cocycle(symmetry=inversion)
            sage: psi.act(inversion) == psi
            True
            sage: loops.Cyclic(4).find_hadamard_cocycle(dimension=3).signs().is_hadamard()
            True
        """
        return later("constructions._find").find_hadamard_cocycle(
            self, symmetry, seconds, seed, dimension, progress
        )

    @checked
    def find_hadamard_loop_cocycle(
        self, seconds: float | None = None, seed: SupportsIndex = 0, *, progress: bool | None = None
    ) -> Cochain | None:
        r"""
        Return one normalized Hadamard loop-cocycle, or ``None`` if there is none.

        INPUT:

        - ``seconds`` -- (optional) after this time it raises ``TimeoutError``
        - ``seed`` -- (default: 0) chooses the order of the search
        - ``progress`` -- as for :func:`classify`

        ALGORITHM: Over a copy of :func:`loops.GoethalsSeidel`, four known sequences. Otherwise, up to
        order 128, a short search for a cocycle, and then the search of all loop-cocycles until the first.

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: psi = loops.Chein(DihedralGroup(19)).find_hadamard_loop_cocycle()
            sage: psi.is_hadamard(), psi.is_loop_cocycle(), psi.is_cocycle()
            (True, True, False)
            sage: loops.RightBol(8, 4).find_hadamard_loop_cocycle() is None
            True
        """
        return later("constructions._find_loop_cocycle").find_hadamard_loop_cocycle(
            self, seconds, seed, progress
        )

    @checked
    def hadamard_difference_sets(
        self, *, workers: SupportsIndex | None = None, progress: bool | None = None
    ) -> list[list[LoopElement]]:
        r"""
        Return one Hadamard difference set of this group from each class, as a list of elements.

        As in GAP's DifSets, `D` is equivalent to `g D^\phi` for an automorphism `\phi`, and to its
        complement. Each set is the smaller of the two, with `(n - \sqrt n)/2` elements.

        INPUT:

        - ``workers``, ``progress`` -- as for :func:`classify`

        EXAMPLES::

            sage: from sage_hadaloop import loops
            sage: [len(G.hadamard_difference_sets()) for G in loops.groups(16)]
            [0, 3, 4, 3, 2, 2, 0, 2, 2, 2, 2, 2, 2, 1]
            sage: loops.Cyclic(4).hadamard_difference_sets()
            [[1]]
        """
        return later("search._difference_sets").hadamard_difference_sets(
            self, Runner(None, workers, progress)
        )
