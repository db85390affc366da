"""Each row of the page of limits, just past its limit, with the costly step made to fail."""

import os
import signal
import subprocess
import sys

import plain
import psutil
import pytest
from processes import is_gone, wait_until
from sage.all import SymmetricGroup

from sage_hadaloop import (
    Loop,
    SignArray,
    arrays,
    census,
    classify,
    cocyclic_loops,
    hadamard_cocycle,
    is_cocyclic,
    is_loop_cocyclic,
    loops,
    read_arrays,
    theorems,
    write_arrays,
)

BLISS = "_support._bliss.ColouredGraph._run"
SOLVING = "cohomology._operators.unit_cochains"
ENTRIES = "hadamard._diagram.Diagram.entries"
SEARCH = "search._driver.search_together"


def lazy(order, d):
    return loops.Cyclic(order).cochains(2).zero().array(d)


ROWS = {
    "order of a loop": (
        lambda: Loop(SymmetricGroup(6)),
        "loop._sage_groups._elements",
        "720 elements",
    ),
    "one more": (lambda: loops.random(257), "loop._catalog.Random", "257 elements"),
    "values of a cochain": (lambda: loops.Cyclic(65).cocycles(4), SOLVING, "17,850,625 values"),
    "a system in degree 3": (lambda: loops.Cyclic(26).cocycles(3), SOLVING, "17576 x 17576"),
    "a system of pairs": (
        lambda: loops.Cyclic(91).compatible_pairs().basis(),
        "cohomology._systems.solutions",
        "16562 x",
    ),
    "a linear map": (lambda: loops.Cyclic(49).coboundary_map(2), SOLVING, "2401 x"),
    "a Sage subspace": (
        lambda: loops.Cyclic(17).cochains(3, True).vector_space(),
        "cohomology._gf2.VectorSpace",
        "basis entries",
    ),
    "dimension": (lambda: lazy(2, 1025), "cohomology._operators.pair_diagram", "at most 1024"),
    "entries": (lambda: lazy(2, 29).numpy(), "hadamard._diagram.follow", "536,870,912 entries"),
    "Paley": (
        lambda: arrays.paley(8209),
        "constructions._classical_arrays.odd_field",
        "269,616,400 entries",
    ),
    "Yang": (lambda: arrays.yang_cube(6), "constructions._cubes._turyn_quadruple", "entries"),
    "a cube": (lambda: arrays.hadamard(1026, 3), "constructions._cubes._cube", "entries"),
    "the paper's graph": (lambda: lazy(20, 4).canonical_form(algorithm="paper"), ENTRIES, "edges"),
    "the section graph": (
        lambda: SignArray(plain.random_signs(1450, 2, 0)).canonical_form(),
        "hadamard._graphs._axis_colours",
        "edges",
    ),
    "order of a search": (
        lambda: loops.Cyclic(132).hadamard_cocycles(),
        "search._loop_search.CosetSpace",
        "132 bits",
    ),
    "order of a census": (lambda: census(104), "loop._catalog.groups", "104 elements"),
    "candidates": (lambda: loops.random(64, seed=1).hadamard_loop_cocycles(), SEARCH, "candidates"),
    "cohomology classes": (
        lambda: loops.SmallGroup(128, 2328).hadamard_cocycles(),
        BLISS,
        "cosets",
    ),
    "cubes by cocycles": (
        lambda: loops.Cyclic(12).hadamard_cocycles(dimension=3),
        SOLVING,
        "144 entries",
    ),
    "far past that": (
        lambda: loops.Cyclic(24).hadamard_cocycles(dimension=3),
        SOLVING,
        "576 entries",
    ),
    "their candidates": (
        lambda: loops.Cyclic(2).hadamard_cocycles(dimension=8),
        "search._stages._scan",
        "candidates",
    ),
    "Algorithm 1": (
        lambda: classify(loops.Cyclic(24), algorithm="paper"),
        "cohomology._cochain.Cochain.signs",
        "candidates",
    ),
    "recognition": (lambda: cocyclic_loops(arrays.paley(263)), BLISS, "264 rows"),
    "far past it": (lambda: is_cocyclic(arrays.sylvester(4096)), BLISS, "4,096 rows"),
    "stabilizers": (
        lambda: cocyclic_loops(arrays.sylvester(32)),
        "recognition._cell_stabilizers.elements_of",
        "elements",
    ),
    "blocks": (
        lambda: is_loop_cocyclic(arrays.paley(263), certificate=True),
        "recognition._loop_cocyclic._stages",
        "264 elements",
    ),
    "a cocycle": (
        lambda: hadamard_cocycle(260),
        "constructions._by_order.construction_of",
        "260 elements",
    ),
    "finding one": (
        lambda: loops.Cyclic(132).find_hadamard_cocycle(),
        "constructions._find.Search",
        "no construction reaches",
    ),
    "theorems": (
        lambda: theorems.verify_all(loops.Cyclic(33)),
        "cohomology._systems.solutions",
        "33 elements",
    ),
    "slices": (lambda: lazy(65, 3).plot(), ENTRIES, "65 slices"),
    "cells": (lambda: lazy(33, 3).plot3d(), ENTRIES, "cells"),
    "writing": (lambda: write_arrays(lazy(2, 26), "unused.csv"), ENTRIES, "bytes or more"),
}


def forbid(monkeypatch, name):
    def reached(*arguments, **options):
        pytest.fail(f"{name} was reached")

    monkeypatch.setattr(f"sage_hadaloop.{name}", reached)


@pytest.mark.parametrize("row", ROWS)
def test_refused_before_the_costly_step(monkeypatch, row):
    call, costly, message = ROWS[row]
    forbid(monkeypatch, costly)
    with pytest.raises(ValueError, match=message):
        call()


def test_orders_of_axes(monkeypatch):
    forbid(monkeypatch, BLISS)
    with pytest.raises(ValueError, match="axis orders"):
        SignArray(plain.random_signs(3, 7, 0)).canonical_form(permute_axes=True)


def test_files(tmp_path, monkeypatch):
    forbid(monkeypatch, "formats._read.parse_arrays")
    with (tmp_path / "large").open("wb") as file:
        file.truncate(2**26 + 1)
    (tmp_path / "long").write_text("\n" * (2**22 + 1))
    for name, message in (("large", "67,108,865 bytes"), ("long", "4,194,305 lines")):
        with pytest.raises(ValueError, match=message):
            read_arrays(tmp_path / name)


def test_a_large_matrix_may_still_be_plainly_not_cocyclic(monkeypatch):
    matrix = arrays.sylvester(128).numpy()
    matrix[:4, ::4] *= -1  # a switch
    forbid(monkeypatch, BLISS)
    assert plain.is_hadamard_matrix(matrix) and is_cocyclic(matrix) is False


def test_ctrl_c_stops_a_large_labelling(tmp_path):
    slow_for_bliss = arrays.hadamard(188)
    write_arrays([slow_for_bliss, plain.scrambled(slow_for_bliss)], path := tmp_path / "a.txt")
    command = [sys.executable, "-m", "sage_hadaloop.cli", "classify", "--algorithm=paper", path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as run:

        def labelling():
            return [c for c in psutil.Process(run.pid).children() if sum(c.cpu_times()[:2]) > 1]  # noqa: E731

        wait_until(labelling)
        children = labelling()
        os.killpg(run.pid, signal.SIGINT)
        assert run.communicate(timeout=60)[1] == b"hadaloop: interrupted\n"
    assert run.returncode == 130
    assert all(map(is_gone, children))
