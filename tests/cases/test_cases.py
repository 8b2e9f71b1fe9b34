"""Scenarios that once failed, or that must go on passing, each beside its station."""

from pathlib import Path

import pytest

from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from simulator.scenario.runner import play
from simulator.scenario.script import load_scenario
from tests.stations import virtual

SCENARIOS = sorted(Path(__file__).parent.glob("*/*.scenario"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_it_passes_with_no_hazard(path):
    """A folder without a station file is named after a bundled station."""
    if (file := path.with_name("station.yaml")).exists():
        station = load_station(file)
        stage = VirtualStation(station, derive_table(station))
    else:
        stage = virtual(path.parent.name)
    assert play(load_scenario(path, stage.station), stage) is None
