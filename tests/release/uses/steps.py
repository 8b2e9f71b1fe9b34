"""Each form of step: how it is read, and what an idle station makes of it."""

from functools import cache

from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.architecture import Architecture
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.scenario.steps import parse_step
from tests.release.common import GIVEN, plain
from tests.stations import failure_of


@cache
def _idle(standby):
    station = load_station(GIVEN / "halt.yaml")
    options = {"duty": True, "architecture": Architecture(standby=standby)}
    stage = VirtualStation(station, derive_table(station), **options)
    for core in stage.cores.values():
        core.spare()
    return station, Snapshot(stage)


def read(line):
    step = parse_step(line, _idle(False)[0])
    return plain([step.verb, step.args, step.role, step.timing])


def passes(line):
    _, idle = _idle(parse_step(line, _idle(False)[0]).needs_standby)
    return failure_of(idle.restore(), line) is None
