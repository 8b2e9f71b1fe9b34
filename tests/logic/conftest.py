from functools import partial

import pytest

from tests.logic.bench import CHANNELS, Bench
from tests.logic.stations import STATION


@pytest.fixture(params=CHANNELS)
def build(request):
    """Makes benches. A test that uses it runs once for each channel."""
    return partial(Bench, request.param)


@pytest.fixture
def bench(build):
    return build(STATION)
