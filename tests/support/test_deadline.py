"""Every costly step of a call with ``seconds=`` gets the deadline. A made-up clock shows it."""

import inspect
import math
import os
import resource
import time

import numpy as np
import plain
import pytest

import sage_hadaloop
from sage_hadaloop import (
    Loop,
    arrays,
    estimate,
    explain_loop_cocyclic,
    is_cocyclic,
    is_loop_cocyclic,
    loops,
)
from sage_hadaloop._support import _bliss, _deadline, _stoppable
from sage_hadaloop.hadamard import _kernel as profile_kernel
from sage_hadaloop.hadamard._forms import FORMS
from sage_hadaloop.recognition import _kernel as recognition_kernel
from sage_hadaloop.search import _kernel as search_kernel

SECONDS = 1000


class Steps:
    """Records the time that each costly step is allowed. The deadline passes after some of them."""

    def __init__(self, monkeypatch):
        self.allowed, self.most, self.skipped = [], math.inf, 0
        monkeypatch.setattr(_deadline, "monotonic", lambda: time.monotonic() + self.skipped)
        for module, name, seconds in (
            (profile_kernel, "pair_sums", lambda *a: a[2]),
            (profile_kernel, "first_row_sums", lambda *a: a[2]),
            (profile_kernel, "automorphisms", lambda *a: a[1]),
            (profile_kernel, "equivalence", lambda *a: a[2]),
            (profile_kernel, "diagonal", lambda *a: a[3]),
            (profile_kernel, "binary_solution", lambda *a: a[2]),
            (recognition_kernel, "block_forms", lambda *a: a[3]),
            (recognition_kernel, "recognize", lambda *a: a[-1]),
            (search_kernel, "scan", lambda *a: a[-1].seconds),
            (search_kernel, "lift", lambda *a: a[-1].seconds),
            (_bliss, "stoppable", lambda *a: _deadline.seconds_left()),
        ):
            monkeypatch.setattr(module, name, self.watched(name, getattr(module, name), seconds))

    def watched(self, name, step, seconds):
        def call(*arguments):
            self.allowed.append((name, seconds(*arguments)))
            if len(self.allowed) >= self.most:
                self.skipped = 2 * SECONDS
            return step(*arguments)

        return call

    def names(self):
        assert all(seconds <= SECONDS for _, seconds in self.allowed)
        return {name for name, _ in self.allowed}


@pytest.fixture
def steps(monkeypatch):
    return Steps(monkeypatch)


def test_the_calls_with_seconds_are_the_ones_tested_here():
    public = {name: getattr(sage_hadaloop, name) for name in sage_hadaloop.__all__}
    for item in list(public.values()):
        if inspect.isclass(item) or inspect.ismodule(item):
            public |= {x: getattr(item, x, None) for x in dir(item) if not x.startswith("_")}
    timed = {
        name
        for name, item in public.items()
        if inspect.isfunction(item) and "seconds" in inspect.signature(item).parameters
    }
    assert timed == {
        "cocyclic_loops",
        "equivalent_form",
        "estimate",
        "explain_loop_cocyclic",
        "find_hadamard_cocycle",
        "find_hadamard_loop_cocycle",
        "is_cocyclic",
        "is_loop_cocyclic",
        "stable_dimension",
    }


def test_recognition_at_the_largest_order(steps):
    H = arrays.paley(251)
    steps.most = 1
    (row,) = explain_loop_cocyclic(H, seconds=SECONDS).rows()
    assert row["outcome"].startswith("out of time")
    assert len(steps.allowed) == 1
    assert steps.names() == {"automorphisms"}


def test_every_stage_of_recognition(steps):
    assert is_loop_cocyclic(arrays.paley(59), seconds=SECONDS) is True
    assert is_loop_cocyclic(sage_hadaloop.hadamard_matrices(28)[-1], seconds=SECONDS) is True
    assert steps.names() >= {"pair_sums", "stoppable", "recognize", "block_forms"}


def test_forms_and_single_loops(steps):
    H = plain.scrambled(arrays.sylvester(16))
    assert [H.equivalent_form(kind, seconds=SECONDS) is None for kind in FORMS] == [
        False,
        True,
        False,
    ]
    assert is_cocyclic(H, over=loops.SmallGroup(16, 2), seconds=SECONDS)
    assert steps.names() >= {"equivalence", "diagonal", "binary_solution"}


def test_a_labelling_is_stopped_at_the_largest_order_of_a_search(steps, monkeypatch):
    loop = loops.Alvarez().direct_product(loops.SmallGroup(16, 14))
    monkeypatch.setattr("sage_hadaloop.constructions._find._constructed", lambda *_: None)
    steps.most = 1
    with pytest.raises(TimeoutError, match="no Hadamard cocycle .* in 1000 seconds"):
        loop.find_hadamard_cocycle(seconds=SECONDS)
    assert steps.names() == {"stoppable"}


def test_every_search_for_a_cocycle(steps):
    assert loops.SmallGroup(48, 31).find_hadamard_cocycle(seed=1, seconds=SECONDS).is_hadamard()
    assert loops.SmallGroup(48, 1).find_hadamard_cocycle(seed=1, seconds=SECONDS) is None
    assert steps.names() >= {"scan"}


def test_the_loops_of_a_matrix(steps):
    assert len(sage_hadaloop.cocyclic_loops(arrays.paley(23), seconds=SECONDS)) > 0
    assert steps.names() >= {"recognize"}


def test_the_search_for_a_loop_cocycle(steps):
    assert loops.Alvarez().find_hadamard_loop_cocycle(seconds=SECONDS).is_hadamard()
    assert steps.names() >= {"scan"}


def test_the_stable_dimension(steps):
    assert sage_hadaloop.stable_dimension(loops.Hadamard(16, 22), seconds=SECONDS) == 4
    assert steps.names() >= {"stoppable"}


def test_linear_algebra_and_constructions_at_the_largest_order():
    loop = Loop(np.bitwise_xor.outer(range(256), range(256)))
    with pytest.raises(TimeoutError), _deadline.Deadline(0).enforced():
        loop.cocycles().dimension()
    with pytest.raises(TimeoutError):
        loops.SmallGroup(16, 14).direct_product(loops.SmallGroup(16, 2)).find_hadamard_cocycle(
            seconds=0
        )


def test_each_sample_of_an_estimate(steps):
    estimate(12, samples=3, seconds=SECONDS, workers=1)
    assert steps.names() == {"scan"}


def test_a_child_that_never_ends_is_killed():
    with pytest.raises(TimeoutError), _deadline.Deadline(0.1).enforced():
        _stoppable.stoppable(lambda: time.sleep(3600), "sleeping")


def test_a_child_with_many_files_open():
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 2048)), hard))
    files = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
    try:
        assert _stoppable.stoppable(lambda: 7, "counting") == 7
    finally:
        for file in files:
            os.close(file)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
