import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from sage_hadaloop._support._components import components


@given(st.lists(st.tuples(st.integers(0, 19), st.integers(0, 19)), min_size=1, max_size=30))
def test_against_scipy(edges):
    ends = np.array(edges).T
    graph = coo_matrix((np.ones(len(edges)), tuple(ends)), shape=(20, 20))
    assert components(20, *ends).tolist() == connected_components(graph, False)[1].tolist()
