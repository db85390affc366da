from copy import copy

import numpy as np

from sage_hadaloop import atlas, census
from sage_hadaloop.database._contents import FullContents


def test_equality_sees_the_cubes_of_a_moufang_census():
    result = census(16, loops="moufang", workers=1)
    assert result == atlas(16, "moufang")
    contents, damaged = result._contents, copy(result)
    merged = {**contents._stored, 3: np.zeros_like(contents._stored[3])}
    damaged._contents = FullContents(contents.table, merged, contents.coverage)
    assert damaged.classes(2) == result.classes(2) and damaged != result


def test_membership_compares_no_whole_lists(monkeypatch):
    classes, other = atlas(100).classes(2), atlas(92).classes(2)[-1]
    monkeypatch.setattr(type(classes._source), "fingerprint", None)
    assert classes[-1] in classes and other not in classes
