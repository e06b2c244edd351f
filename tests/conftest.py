import os

import pytest
from hypothesis import HealthCheck, settings

import raster

# Kernels have no bounds checks of their own. And no test should change engines half way, by itself.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ.setdefault("RASTERLAB_ENGINE", "numpy")
os.environ["RASTERLAB_LANG"] = "en"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Tests of the compiled engine go last, so that the others run while ./check compiles its kernels."""
    items.sort(key=lambda item: "numba" in item.name or item.path.name.startswith("test_engine"))


@pytest.fixture(autouse=True)
def _private_user_folders(tmp_path_factory, monkeypatch):
    """Keep autosaves and recent files out of the folders of whoever runs the tests."""
    home = tmp_path_factory.mktemp("home")
    for name in ("XDG_STATE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(name, str(home / name.lower()))


@pytest.fixture(scope="module", params=["numpy", "numba"])
def each_engine(request):
    """Runs a module's tests once on each engine: `pytestmark = pytest.mark.usefixtures("each_engine")`."""
    raster.set_engine(request.param)
    yield request.param
    raster.set_engine(os.environ["RASTERLAB_ENGINE"])
