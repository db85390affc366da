import re

import pytest

import sage_hadaloop
from sage_hadaloop import (
    arrays,
    atlas,
    census,
    hadamard_cocycle,
    lookup,
    loops,
)
from sage_hadaloop.database import _census


def recommended(call):
    with pytest.raises(ValueError) as error:
        call()
    return re.findall(r"(?:[Tt]ry|use) ([\w.]+(?:\(.*?\)(?=\.|$))?)", str(error.value))


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: atlas(36, "all"), ["hadamard_cocycle(36)"]),
        (lambda: atlas(6), ["census(6)"]),
        (lambda: atlas(96), ["hadamard_cocycle(96)"]),
        (lambda: atlas(188), ["arrays.hadamard(188)"]),
        (lambda: atlas(668), []),
        (lambda: atlas(6, "all"), ['census(6, loops="all")']),
        (lambda: census(132), ["hadamard_cocycle(132)"]),
        (lambda: hadamard_cocycle(260), ["arrays.hadamard(260)"]),
        (lambda: loops.Cyclic(188).hadamard_cocycles(), ["arrays.hadamard(188)"]),
        (lambda: lookup(arrays.paley(103)), ["is_cocyclic"]),
        (lambda: lookup(arrays.paley(263)), []),
    ],
)
def test_advice_is_accepted(call, advice, monkeypatch):
    assert recommended(call) == advice
    monkeypatch.setattr(_census, "compute", lambda *arguments: "accepted")
    public = {name: getattr(sage_hadaloop, name) for name in sage_hadaloop.__all__}
    for text in advice:
        assert eval(text if "(" in text else f"{text}(arrays.paley(103))", public)
