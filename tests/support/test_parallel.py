"""Every path through an executor, with workers whose bliss labels differently."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

from sage_hadaloop import SignArray, atlas, census, hadamard_matrices
from sage_hadaloop._support import _bliss
from sage_hadaloop._support._parallel import Runner
from sage_hadaloop.database._all_matrices import generate_matrices


def label_differently():
    """Reversed labels are just as canonical. Half of the workers also reverse their generators."""
    labels, generators = _bliss.ColouredGraph._labels, _bliss.ColouredGraph.automorphisms
    _bliss.ColouredGraph._labels = lambda graph: graph.order - 1 - labels(graph)
    if os.getpid() % 2:
        _bliss.ColouredGraph.automorphisms = lambda graph, points: generators(graph, points)[::-1]


@pytest.fixture
def strangers():
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork"), label_differently) as pool:
        yield pool


def form(entries):
    return SignArray(entries).canonical_form().numpy()


def test_these_workers_do_label_differently(strangers):
    entries = hadamard_matrices(20)[0].numpy()
    assert not np.array_equal(strangers.submit(form, entries).result(), form(entries))


@pytest.mark.parametrize(
    ("order", "family"), [(24, "groups"), (32, "groups"), (8, "all"), (24, "all"), (24, "moufang")]
)
def test_censuses(strangers, tmp_path, order, family):
    assert census(order, tmp_path / "a.db", strangers, loops=family) == atlas(order, family)


@pytest.mark.long
def test_the_list_of_all_matrices(strangers):
    assert generate_matrices(24, Runner(strangers)) == hadamard_matrices(24)
