"""An hour of automatic traffic against the real cores."""

from collections import Counter
from itertools import pairwise

import pytest

from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from simulator.engine.virtual import VirtualStation
from tests.support import outside


def station_named(name):
    if name.endswith(".json"):
        return import_ts2(outside(f"data/ts2/{name}")).station
    return load_station(name)


@pytest.mark.parametrize(
    "name", ["loop", "central", "junction", "drain.json", "gretz-armainvilliers.json"]
)
def test_journeys_keep_completing_with_no_mismatch_and_no_hazard(name):
    station = station_named(name)
    virtual = VirtualStation(station, derive_table(station), seed=1)
    virtual.traffic.mode = "auto"
    completed, aspects = [0], Counter()
    for _ in range(4):
        for _ in range(90):
            virtual.run(100)
            aspects.update(signal.aspect for signal in virtual.world.signals.values())
        completed.append(virtual.traffic.summary()["completed"])

    summary = virtual.traffic.summary()
    assert virtual.state == "working"
    assert (virtual.world.hazards, virtual.world.records) == ([], [])
    assert all(after > before for before, after in pairwise(completed)), completed
    assert summary["completed"] >= 20
    assert summary["abandoned"] == 0
    assert summary["longest_wait_s"] < 1200
    assert summary["refusals"] <= summary["commands"] / 20
    assert aspects[Aspect.GREEN]
