import pickle
import sys

import numpy as np
import plain
import pytest
from hypothesis import given, settings

from sage_hadaloop import CompatiblePair, Loop, SignArray, loops, theorems
from sage_hadaloop.cohomology import _operators
from sage_hadaloop.cohomology._gf2 import Subspace
from sage_hadaloop.cohomology._interface import subspace_of
from sage_hadaloop.recognition._interface import loop_cocycle_of
from sage_hadaloop.search import _coset_space
from sage_hadaloop.theorems import (
    _arrays,
    _blocks,
    _cocycles,
    _hadamard_tests,
    _pairs,
    _planes,
    _theta,
)

L = loops.Alvarez()


def failures(loop, d=3):
    return [verdict for verdict in theorems.verify_all(loop, d) if not verdict]


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5, pytest.param(6, marks=pytest.mark.long)])
def test_all_small_loops(order):
    assert [failure for loop in loops.small(order) for failure in failures(loop)] == []


@pytest.mark.parametrize(
    "loop",
    [loops.Moufang(12, 1), *loops.moufang_loops(16), *(loops.LeftBol(8, k) for k in range(1, 7))],
    ids=str,
)
def test_moufang_and_bol_loops(loop):
    assert failures(loop) == []


@settings(max_examples=15)
@given(plain.random_loops)
def test_random_loops(loop):
    assert failures(loop, 4) == []


@pytest.mark.parametrize(
    ("order", "d"),
    [(8, 5), (12, 4), pytest.param(16, 4, marks=pytest.mark.long), (20, 3), (24, 3), (28, 3)],
)
def test_orbit_theorem(order, d):
    assert theorems.orbit_theorem(loops.groups(order), d)


def test_verdicts_can_be_saved():
    verdicts = theorems.verify_all(loops.Cyclic(4))
    assert repr(pickle.loads(pickle.dumps(verdicts))) == repr(verdicts)


def test_cocyclic_test_by_exhaustion():
    for loop in (L, loops.Hadamard(8, 2), loops.SmallGroup(8, 3)):
        signs = [1 - 2 * psi.numpy() for psi in loop.cocycles()]
        assert all(plain.is_hadamard_matrix(M) == (not M[1:].sum(axis=1).any()) for M in signs)


def test_zero_row_sums_by_exhaustion():
    counts = []
    for loop in [*loops.small(6)[::9], L, loops.LeftBol(8, 1), loops.random(10, seed=1)]:
        counts.append(
            sum(not (1 - 2 * x.numpy()[1:]).sum(axis=1).any() for x in loop.loop_cocycles())
        )
        assert theorems.loop_cocycle_test(loop).witness["zero_row_sums"] == counts[-1]
    assert any(counts)


def assert_rejected(verdict):
    assert not verdict
    assert verdict.counterexample()


@pytest.mark.parametrize(
    "check",
    [
        theorems.strict_inclusions,
        theorems.lemma_3,
        theorems.lemma_4,
        theorems.lemma_5,
        theorems.lemma_6,
        theorems.proposition_7,
        theorems.lemma_9,
        theorems.proposition_10,
        theorems.theorem_11,
        theorems.corollary_12,
        theorems.lemma_14,
        theorems.theorem_16,
        theorems.corollary_17,
    ],
)
def test_dropping_compatibility_is_rejected(check, monkeypatch):
    def widened(loop, symmetric=False):
        pairs = loop.compatible_pairs(symmetric)._subspace
        stranger = np.eye(1, pairs.degree, 20, dtype=np.int8)
        wanted = symmetric == (check in (theorems.strict_inclusions, theorems.corollary_12))
        return pairs + Subspace(stranger) if wanted else pairs

    for module in (_pairs, _theta, _arrays):
        monkeypatch.setattr(module, "pairs_of", widened)
    assert_rejected(check(L))


@pytest.mark.parametrize(
    "check", [theorems.theorem_11, theorems.sign_change_identity, theorems.corollary_12]
)
def test_theta_with_mu_for_nu_is_rejected(check, monkeypatch):
    monkeypatch.setattr(_operators, "nu", _operators.mu)
    assert_rejected(check(L))


@pytest.mark.parametrize("check", [theorems.lemma_8, theorems.lemma_19])
def test_assuming_delta_delta_is_zero_is_rejected(check, monkeypatch):
    for module in (_pairs, _arrays):
        monkeypatch.setattr(module, "loop_cocycles_with_f", _theta.theta_basis)
    assert_rejected(check(L))
    assert check(loops.SmallGroup(8, 3))


def test_other_false_variants_are_rejected(monkeypatch):
    assert_rejected(theorems.decomposition(L, 3, as_printed=True))
    assert_rejected(theorems.loop_cocycle_test(loops.Moufang(16, 1), sufficient=True))
    assert_rejected(theorems.orbit_theorem(loops.groups(8), 2))
    assert _cocycles._rows_decide(L, L.loop_cocycles()._subspace)
    impostor = Loop(L, name="impostor")
    monkeypatch.setattr(impostor, "_automorphisms", [[0, 2, 1, 3, 4, 5, 6, 7]])
    assert_rejected(theorems.proposition_13(impostor))
    monkeypatch.setattr(impostor, "_table", np.zeros((8, 8), dtype=int))
    assert_rejected(theorems.lemma_15(impostor))


def test_orbits_without_automorphisms_are_rejected(monkeypatch):
    identity, loop = np.arange(16)[None], plain.relabelled(loops.SmallGroup(16, 2), 7)  # not cached
    monkeypatch.setattr(_coset_space.CosetSpace, "_stabilizer", lambda *arguments: identity)
    assert_rejected(theorems.orbit_theorem(loop))


def test_limits():
    with pytest.raises(ValueError, match="64 elements"):
        theorems.verify_all(loops.Cyclic(64))
    with pytest.raises(ValueError, match="the limit"):
        theorems.theorem_16(L, 12)


def flipped(diagram_of):
    """Return a definition of the array that reads one value of ψ wrongly."""

    def wrong(table, psi, phi, dimension):
        psi = psi.copy()
        psi[1, 2] ^= psi[2, 3]
        return diagram_of(table, psi, phi, dimension)

    return wrong


@pytest.mark.parametrize(
    ("check", "loop"),
    [
        (theorems.lemma_14, L),
        (theorems.theorem_16, L),
        (theorems.corollary_17, L),
        (theorems.sign_change_identity, L),
        (theorems.pair_test, L),
        (theorems.moufang_theorem, loops.Moufang(12, 1)),
    ],
)
def test_wrong_arrays_are_rejected(check, loop, monkeypatch):
    monkeypatch.setattr(_operators, "pair_diagram", flipped(_operators.pair_diagram))
    assert_rejected(check(loop, 4))


@pytest.mark.parametrize("answer", [False, True])
def test_a_constant_hadamard_test_is_rejected(answer, monkeypatch):
    group = loops.SmallGroup(12, 3)
    assert theorems.pair_test(group).witness["hadamard"] > 0
    for kind, name in (
        (CompatiblePair, "is_hadamard"),
        (SignArray, "is_hadamard"),
        (SignArray, "is_proper"),
    ):
        monkeypatch.setattr(kind, name, lambda self: answer)
    assert_rejected(theorems.pair_test(group))


def test_an_action_that_moves_nothing_is_rejected(monkeypatch):
    monkeypatch.setattr(_operators, "act", lambda permutation, stack: stack)
    assert_rejected(theorems.proposition_13(L))


@pytest.mark.parametrize(
    ("check", "module"),
    [
        (theorems.cocyclic_test, _cocycles),
        (theorems.decomposition, _cocycles),
        (theorems.loop_cocycle_test, _cocycles),
        (theorems.section_test, _hadamard_tests),
        (theorems.rank_one_theorem, _planes),
        (theorems.block_theorem, _blocks),
    ],
)
def test_a_stranger_among_the_cocycles_is_rejected(check, module, monkeypatch):
    def widened(space):
        known = subspace_of(space)
        return known + Subspace(np.eye(1, known.degree, min(1, known.degree - 1), dtype=np.int8))

    monkeypatch.setattr(module, "subspace_of", widened)
    monkeypatch.setattr(_blocks, "_gives_a_loop_cocycle", lambda *arguments: None)
    assert_rejected(check(loops.Cyclic(6)))


def test_a_wrong_certificate_is_rejected(monkeypatch):
    def of_another(form):
        (loop, psi, g), rest = loop_cocycle_of(form)
        return (loop, psi + psi, g), rest

    monkeypatch.setattr(_blocks, "loop_cocycle_of", of_another)
    assert_rejected(theorems.regular_corollary(1 - 2 * np.eye(4, dtype=int)))


def test_verify_all_omits_no_statement(monkeypatch):
    called, no_verdicts = set(), {"check_certificate", "proofs", "prove", "verify_all"}
    wanted = {x for x in theorems.__all__ if x not in no_verdicts and "example" not in x}
    for name in wanted:
        module = sys.modules[getattr(theorems, name).__module__]
        monkeypatch.setattr(module, name, lambda *arguments, name=name: called.add(name))
    theorems.verify_all(loops.Cyclic(4))
    theorems.verify_all(loops.Code(16, 1))
    assert wanted - called == {"cube_theorem", "regular_corollary"}
