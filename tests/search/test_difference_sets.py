import numpy as np
import pytest
from sage.all import GF, GL

from sage_hadaloop import loops
from sage_hadaloop.loop._morphisms import _table_graph
from sage_hadaloop.search import _difference_sets
from sage_hadaloop.search._coset_space import group_order


def test_without_the_memory_for_an_orbit(monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr(_difference_sets._kernel, "close", exhausted)
    counts = [len(G.hadamard_difference_sets(workers=1)) for G in loops.groups(16)]
    assert counts == [0, 3, 4, 3, 2, 2, 0, 2, 2, 2, 2, 2, 2, 1]


@pytest.mark.long
def test_the_number_of_bent_functions_in_six_variables():
    """Each class has 2·64·|GL(6, 2)| / |stabilizer| sets, with their complements."""
    G, total = loops.SmallGroup(64, 267), 0
    for D in G.hadamard_difference_sets():
        bits = np.array([x in D for x in G])
        graph = _table_graph(G.table(), False)
        block, element = np.nonzero(bits[G.table()])
        graph.join(graph.add_cell(64)[block], element)
        total += 2 * 64 * GL(6, GF(2)).order() // group_order(np.array(graph.automorphisms(64)))
    assert total == 5425430528
