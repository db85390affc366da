import os
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

# The kinds of output that each notebook must show.
NOTEBOOKS = {
    "1_first_tour": {"text/html", "image/png", "application/vnd.jupyter.widget-view+json"},
    "2_the_paper": {"text/html", "image/png"},
    "3_your_own": {"text/html", "image/png"},
    "4_new_results": {"text/html", "image/png"},
    "5_constructions": {"text/html", "image/png"},
    "6_cubes_and_loops": {"text/html", "image/png"},
    "7_a_follow_up": {"text/html", "image/png"},
}
FOLDER = Path(__file__).parents[1] / "notebooks"


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def test_runs_on_the_sage_kernel(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    notebook = nbformat.read(path, as_version=4)
    assert notebook.metadata.kernelspec.name == "sagemath"
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert NOTEBOOKS[path.stem] <= {kind for output in outputs for kind in output.get("data", {})}
    assert any("<table>" in output.get("data", {}).get("text/html", "") for output in outputs)
    assert not [output.text for output in outputs if "Warning" in output.get("text", "")]
