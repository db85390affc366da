from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from sage_hadaloop._support._collection import collecting_on_main_thread
from sage_hadaloop.search._kernel import instruction_sets

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def pari_is_freed_on_the_main_thread():
    """Some tests leave number fields behind, and Dask and Jupyter clients have threads."""
    with collecting_on_main_thread():
        yield


@pytest.fixture
def shared():
    """Other people's data, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the folder ../shared/data is not present")
    return folder


@pytest.fixture(params=["portable", "avx2", "avx512", "neon"])
def isa(request):
    if request.param not in instruction_sets():
        pytest.skip(f"this processor has no {request.param}")
    return request.param


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        (tmp_path / "input").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "input"

    return saved
