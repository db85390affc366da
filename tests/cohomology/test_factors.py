import hashlib

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, latex, matrix, set_random_seed

from sage_hadaloop import cocycles, hadamard_cocycle, loops

NAMED = [
    *loops.groups(8),
    *loops.groups(12),
    loops.Alvarez(),
    loops.Moufang(12, 1),
    loops.SmallGroup(16, 10),
]
some_loops = plain.random_loops | st.builds(plain.relabelled, st.sampled_from(NAMED), plain.seeds)


@given(some_loops, plain.seeds)
def test_a_product_reads_back(loop, seed):
    set_random_seed(seed)
    psi, basis = loop.loop_cocycles().random_element(), loop.cocycle_basis()
    factors = psi.factor()
    assert sum((basis[name] for name in factors), loop.loop_cocycles().zero()) == psi
    assert (
        loop.cocycle(str(factors))
        == loop.cocycle(str(latex(factors)))
        == loop.cocycle(factors)
        == psi
    )
    assert matrix(GF(2), [x.vector() for x in basis.values()]).rank() == len(basis)
    assert len(basis) == loop.loop_cocycles().dimension()
    assert ("d1" in factors) != psi.is_normalized()


def test_the_names_mean_what_papers_mean():
    G = loops.Cyclic(12)
    assert G.cocycle("d5") == G.cochains(1)([int(k == 4) for k in range(12)]).coboundary()
    assert G.cocycle("beta") == G.cochains(2)(lambda a, b: a.symbol() + b.symbol() >= 12)
    for group in NAMED[:10]:
        betas = [name for name in group.cocycle_basis() if "beta" in name]
        assert len(betas) == group.cohomology(1).dimension()
    assert not loops.Alvarez().cocycle("d5").is_cocycle()


def test_the_basis_never_changes():
    """Products are cited. The tables here are the package's own, so nothing rests on GAP."""
    product = loops.Cyclic(4).direct_product(loops.Cyclic(6))
    sources = (product, loops.Alvarez(), loops.Hadamard(16, 7), cocycles.paley(19).loop())
    text = repr(
        [(name, x.numpy().tolist()) for L in sources for name, x in L.cocycle_basis().items()]
    )
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == "a74f270be127"


@pytest.mark.parametrize(
    "text",
    [
        "d2 d5 beta1 gamma1",
        "∂₂∂₅β₁γ",
        "∂2·∂5·β1·γ1",
        r"$\partial_2\partial_{5}\,\beta_1\cdot\gamma$",
        "d_2*d5beta1*gamma*d3*d3",
    ],
)
def test_ways_to_type(text):
    assert loops.SmallGroup(8, 3).cocycle(text).factor() == "d2*d5*beta1*gamma1"


def test_a_papers_own_representatives():
    G = loops.SmallGroup(8, 3)
    basis = {"β₁": G.cocycle("beta2*d3").matrix(), r"\rho": G.cocycle("gamma*beta1"), "B": "beta1"}
    for psi in G.hadamard_cocycles():
        assert (
            G.cocycle(psi.factor(basis), basis)
            == psi
            == G.cocycle(str(latex(psi.factor(basis))), basis)
        )
    with pytest.raises(ValueError, match="needs more"):
        G.cocycle("gamma").factor({"b": "beta1"})
    with pytest.raises(ValueError, match="x in the basis: it is no loop-cocycle"):
        G.cocycle("x", {"x": np.eye(8, dtype=int)})


def test_bad_input():
    G = loops.SmallGroup(8, 3)
    for text in ("d9", "beta", "d2+d3", "delta", "gamma2"):
        with pytest.raises(ValueError, match="the factors are d1 to d8, beta1, beta2, gamma1"):
            G.cocycle(text)
    with pytest.raises(ValueError, match="no cocycle or loop-cocycle"):
        G.cochains(2)(np.eye(8, dtype=int)).factor()


def test_order_256():
    psi = hadamard_cocycle(256)
    assert psi.loop().cocycle(psi.factor()) == psi
