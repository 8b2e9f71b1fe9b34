import gc
import os
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import pytest_asyncio
from filelock import FileLock
from hypothesis import HealthCheck, settings

from tests.support import program

# The tests keep many compiled stations, which the collector would otherwise walk again and again.
gc.set_threshold(100_000)

# Live tests start many processes. Each would compile the sources anew, and start idle threads.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The same examples on every run, and no deadline: speed is measured in `make bench`.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_collection(session):
    """In a fresh clone one worker compiles the kernels and one the tests, for all to load."""
    worker, folder = os.environ.get("PYTEST_XDIST_WORKER"), session.config.option.basetemp
    if worker and folder:
        if worker == "gw0":
            with suppress(Exception):  # the tests will say what is wrong
                from tests.stations import virtual

                virtual()
        collected = Path(folder).with_name("collected")
        with FileLock(collected.with_suffix(".lock")):
            if not collected.exists():
                collected.touch()
                return (yield)
    return (yield)


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests stay to the end


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def _chromium():
    from playwright.async_api import async_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    async with async_playwright() as playwright:
        yield await playwright.chromium.launch(executable_path=path)


@pytest.fixture
def browser(request, _chromium):
    """One for the whole run. A test in another event loop would wait for it for ever."""
    scopes = [mark.kwargs.get("loop_scope") for mark in request.node.iter_markers("asyncio")]
    assert "session" in scopes, 'mark the test with pytest.mark.asyncio(loop_scope="session")'
    return _chromium
