"""The layers, and what is public."""

import ast
import inspect
from pathlib import Path

import pytest

import sage_hadaloop

PACKAGE = Path(sage_hadaloop.__file__).parent
LAYERS = [
    "_support",
    "hadamard",
    "loop",
    "cohomology",
    "search",
    "constructions",
    "recognition",
    "classification",
    "database",
    "theorems",
    "formats",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_to_earlier_layers(layer):
    for path in (PACKAGE / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == 2:
                target = (node.module or node.names[0].name).split(".")[0]
                assert target not in LAYERS[LAYERS.index(layer) :], path
            if isinstance(node, ast.ImportFrom | ast.Import):
                assert "sage.all" not in ast.unparse(node), path


def test_public_objects_have_examples():
    for name in sage_hadaloop.__all__:
        item = getattr(sage_hadaloop, name)
        members = [getattr(item, x) for x in item.__all__] if inspect.ismodule(item) else []
        for member in (item, *members):
            assert "sage: " in member.__doc__, member


def test_tab_shows_only_the_interface():
    assert dir(sage_hadaloop) == sorted([*sage_hadaloop.__all__, "__version__"])
    assert "Any" not in dir(sage_hadaloop.loops) + dir(sage_hadaloop.arrays)


OWNERS = {
    "loop": {"_table", "_id", "_nuclei", "_isomorphism_form", "_isotopy_form"},
    "hadamard": {"_entries", "_diagram"},
    "cohomology": {"_values", "_subspace"},
}


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_other_folders_go_through_the_interface(layer):
    foreign = set().union(*(names for owner, names in OWNERS.items() if owner != layer))
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Attribute) and node.attr in foreign:
                assert ast.unparse(node.value) in ("self", "other"), (path, node.lineno)
