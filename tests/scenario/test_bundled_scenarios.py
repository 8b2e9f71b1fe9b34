import pytest

from simulator.scenario.runner import play
from simulator.scenario.script import load_scenario
from tests.stations import virtual
from tests.support import ROOT

SCENARIOS = sorted(ROOT.glob("station_configs/scenarios/*/*.scenario"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_it_passes_on_the_station_that_its_folder_names(path):
    stage = virtual(path.parent.name, duty=True)
    for core in stage.cores.values():
        core.spare()
    assert play(load_scenario(path, stage.station), stage) is None
