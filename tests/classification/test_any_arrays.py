import json
import pickle
from itertools import product

import numpy as np
import plain
import pytest

from sage_hadaloop import (
    Loop,
    arrays,
    classify,
    hadamard_matrices,
    read_arrays,
    write_arrays,
)
from sage_hadaloop.cli import main


def test_any_arrays(tmp_path):
    given = [
        plain.random_equivalence(H, seed)(H) for seed in range(2) for H in hadamard_matrices(16)
    ]
    found = classify(iter(given))
    assert [c.positions() for c in found] == [[k, k + 5] for k in range(5)]
    assert found == classify([H.matrix() for H in given]) == pickle.loads(pickle.dumps(found))
    assert len(classify([H.numpy() for H in given], permute_axes=True)) == 4
    write_arrays(found, tmp_path / "a.hex")
    assert read_arrays(tmp_path / "a.hex") == given[:5]
    every = [np.reshape(signs, (2, 2)) for signs in product((1, -1), repeat=4)]
    assert [c.size() for c in classify(every)] == [8, 8]
    assert classify([[1, -1], [-1, 1]])[0].loop() == Loop([[1, -1], [-1, 1]])


def test_mixed_shapes_are_refused():
    with pytest.raises(ValueError, match="array 2 has order 8 and dimension 2, where order 4"):
        classify([arrays.sylvester(4), arrays.paley(3), arrays.paley(7), arrays.paley(11)])
    with pytest.raises(ValueError, match="array 0 has order 4 and dimension 2"):
        classify([arrays.sylvester(4)], dimension=3)


def test_the_command_takes_arrays(tmp_path, capsys):
    write_arrays(hadamard_matrices(20) * 2, path := tmp_path / "a.hex")
    assert main(["classify", str(path), "--json"]) == 0
    assert [c["positions"] for c in json.loads(capsys.readouterr().out)["classes"]] == [
        [0, 3],
        [1, 4],
        [2, 5],
    ]
