from sage_hadaloop import (
    arrays,
    lookup,
)


def test_an_improper_cube_is_in_no_atlas():
    assert lookup(arrays.paley_cube(5)) is None
    assert lookup(arrays.paley_cube(5), certificate=True) == (None, None)
