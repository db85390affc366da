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
        module = ast.parse(path.read_text())
        module.body = [x for x in module.body if not ast.unparse(x).startswith("if TYPE_CHECKING")]
        for node in ast.walk(module):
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


def public_functions():
    for name in sage_hadaloop.__all__:
        item = getattr(sage_hadaloop, name)
        for owner in [getattr(item, x) for x in item.__all__] if inspect.ismodule(item) else [item]:
            methods = inspect.getmembers(owner, inspect.isfunction) * inspect.isclass(owner)
            for function in [owner, *(f for key, f in methods if key[0] != "_")]:
                if inspect.isfunction(function) and function.__module__.startswith("sage_hadaloop"):
                    yield function


def test_signatures_show_short_names():
    shown = [str(inspect.signature(function)) for function in public_functions()]
    assert len(shown) > 100
    assert not [text for text in shown if len(text) > 400 or "typing." in text or "numpy." in text]


def test_editors_see_every_public_name():
    stub = ast.parse((PACKAGE / "__init__.pyi").read_text())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    seen = {x.asname: (node.module, x.name) for node in imports for x in node.names}
    assert {name: seen[name][0] for name in sage_hadaloop._OBJECTS} == sage_hadaloop._OBJECTS
    assigned = {node.targets[0].id for node in stub.body if isinstance(node, ast.Assign)}
    assert set(sage_hadaloop._MODULES) <= {*seen, *assigned}
