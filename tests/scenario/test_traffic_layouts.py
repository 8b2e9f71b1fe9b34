"""Automatic traffic against the real cores on every layout. `make bench` runs each for an hour."""

import pytest

from tests.scenario.shift import LAYOUTS, Shift


@pytest.mark.parametrize("name", LAYOUTS)
def test_journeys_complete_with_no_mismatch_and_no_hazard(name):
    shift = Shift(name, minutes=10, sparing=True)
    assert shift.summary["completed"] >= 2
    assert shift.shortcomings() == []
