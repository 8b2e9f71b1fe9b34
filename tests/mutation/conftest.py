from functools import partial

import pytest

from tests.logic.bench import CHANNELS
from tests.logic.conftest import bench
from tests.mutation.stations import bench_for

__all__ = ["bench"]


@pytest.fixture(params=CHANNELS)
def build(request):
    """As the rule suite's, and it also takes an edited control table."""
    return partial(bench_for, request.param)
