"""The long checks reach into private functions, so each also runs here on a small order."""

import runpy
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "script, part, order, line",
    [
        ("second_methods", "every_coset", 28, "with 11 orbits"),
        ("second_methods", "sampled_cosets", 20, "6 seeded cosets agree"),
        ("second_methods", "walks", 20, "6 orbits into 3 classes"),
        ("second_methods", "groups_from_matrices", 12, "each matrix gives the groups"),
        ("second_methods", "moufang", 12, "Moufang(12, 1): 432"),
        ("loop_cocyclic", "non_associative", 8, "1 over 2 such loops"),
        ("libraries", "main", 8, "Conjugacy closed, order 8: 1 of 2 tried, 0 undecided"),
        ("small_cubes", "shares", 4, "the paper's construction: 4"),
    ],
)
def test_a_small_order(script, part, order, line, capsys):
    runpy.run_path(Path(__file__).parents[1] / "checks" / f"{script}.py")[part](order)
    assert line in capsys.readouterr().out
