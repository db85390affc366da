import pickle

import pytest
import sage.all

from sage_hadaloop import loops


@pytest.mark.parametrize(
    ("loop", "d"),
    [
        (loops.SmallGroup(8, 5), 2),
        (loops.SmallGroup(16, 3), 2),
        (loops.Alvarez(), 2),
        (loops.SmallGroup(4, 2), 3),
    ],
)
def test_cohomology_classes_cut_up_the_set(loop, d):
    whole, H = set(loop.hadamard_cocycles(dimension=d)), loop.cohomology(d)
    for x in H:
        part = loop.hadamard_cocycles(dimension=d, cohomology_class=x.lift())
        assert set(part) == {psi for psi in whole if H(psi) == x} and len(part) == len(set(part))
        assert pickle.loads(pickle.dumps(part)) is loop.hadamard_cocycles(
            dimension=d, cohomology_class=x
        )
    with pytest.raises(ValueError, match="cohomology_class must be"):
        loop.hadamard_cocycles(cohomology_class=loops.Cyclic(3).cocycles().zero())


def test_a_later_call_leaves_the_workers_of_a_set():
    G = loops.SmallGroup(12, 4)
    alone, shared = G.hadamard_cocycles(workers=1), G.hadamard_cocycles(workers=3)
    assert (alone._runner.workers, shared._runner.workers) == (1, 3)
    assert alone == shared == G.hadamard_cocycles() and hash(alone) == hash(shared)
    assert alone._search is shared._search
    sage.all.TestSuite(alone).run(raise_on_failure=True)
