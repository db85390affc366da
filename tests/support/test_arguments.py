import inspect

import numpy as np
import pytest
from sage.all import ZZ, QuaternionGroup

import sage_hadaloop
from sage_hadaloop import (
    arrays,
    atlas,
    census,
    hadamard_arrays,
    hadamard_cocycle,
    is_cocyclic,
    is_loop_cocyclic,
    loops,
)


def public_functions():
    for name in sage_hadaloop.__all__:
        item = getattr(sage_hadaloop, name)
        for owner in [getattr(item, x) for x in item.__all__] if inspect.ismodule(item) else [item]:
            methods = (
                inspect.getmembers(owner, inspect.isfunction) if inspect.isclass(owner) else []
            )
            for function in [owner, *(f for key, f in methods if key[0] != "_")]:
                if inspect.isfunction(function) and function.__module__.startswith("sage_hadaloop"):
                    yield function, inspect.signature(function).parameters


def test_every_flag_refuses_what_is_no_truth():
    flags = [
        (function, name)
        for function, parameters in public_functions()
        for name, parameter in parameters.items()
        if isinstance(parameter.default, bool) or name == "progress"
    ]
    assert len(flags) > 60
    for function, name in flags:
        for value in (3, "no", [], 0.5):
            with pytest.raises(TypeError, match=f"{name} must be True or False"):
                function(**{name: value})


def test_every_order_and_dimension_has_its_keyword():
    short = {
        f.__qualname__
        for f, names in public_functions()
        if {"n", "d"} & set(names) and "a" not in names and not hasattr(f, "__wrapped__")
    }
    assert short == set()
    assert (
        hadamard_arrays(order=2, dimension=3)
        == hadamard_arrays(n=2, d=3)
        == hadamard_arrays(2, dimension=3)
    )
    assert hadamard_cocycle(order=12).array(dimension=3) == arrays.hadamard(order=12, dimension=3)
    with pytest.raises(TypeError, match="order is given twice"):
        hadamard_cocycle(12, order=12)


def test_truths():
    G = loops.Cyclic(4)
    assert [len(G.hadamard_cocycles(x)) for x in (True, 1, ZZ(1), np.True_, False, 0, None)] == [
        2
    ] * 4 + [4] * 3


@pytest.mark.parametrize(
    ("call", "intent"),
    [
        (lambda: is_cocyclic(arrays.paley(7), QuaternionGroup()), "over="),
        (lambda: is_loop_cocyclic(arrays.paley(7), loops.Alvarez()), "over="),
        (lambda: loops.Cyclic(4).hadamard_cocycles(3), "dimension=3"),
        (lambda: arrays.paley(7).canonical_form("paper"), "algorithm='paper'"),
        (lambda: census(8, "all"), 'loops="all"'),
    ],
)
def test_the_likely_intent_is_named(call, intent, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises((TypeError, ValueError), match=f"Did you mean {intent}"):
        call()
    assert not list(tmp_path.iterdir())


def test_a_store_named_all_still_opens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert census(8, "./all") == census(8, "all") == atlas(8)
