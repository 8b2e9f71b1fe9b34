"""The channels agree in every cycle, and stop agreeing when the control table is wrong."""

from collections import Counter
from dataclasses import replace

import pytest

from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.logic.bench import Design
from tests.logic.lockstep import Mismatch, Walk, brisk
from tests.logic.stations import CROSSOVER, SMALL, station_of
from tests.support import outside

EVERYDAY = {
    ("open", "sets"),
    ("holds", "resets"),
    ("entered", "sets"),
    ("cancelling", "resets"),
    ("failed", "sets"),
    "released under a train",
}
REFUSALS = {
    "set": ("R2", "R10"),
    "throw": ("R3", "R10"),
    "reopen": ("R4", "R5", "R9"),
    "cancel": ("R8",),
    "auto-on": ("R12",),
    "resume": ("R10",),
    "confirm": ("R11",),
}


def walk(station, cycles, seed=1):
    return Walk(Design(brisk(station)), seed).run(cycles)


def test_on_the_small_stations_through_every_verdict_and_every_stored_bit():
    seen = Counter()
    for seed, text in enumerate(SMALL.values()):
        here = walk(station_of(text), 3000, seed)
        assert here["open", "sets"] > 20, text
        seen += here
    families = {var.family for var in Design(station_of(CROSSOVER)).logic["b"].netlist.stored}
    expected = {(family, change) for family in families for change in ("sets", "resets")}
    expected |= {(verb, rule) for verb, rules in REFUSALS.items() for rule in (None, *rules)}
    assert not (expected | EVERYDAY) - seen.keys()


@pytest.mark.parametrize("name", ["loop", "central", "junction"])
def test_on_the_bundled_stations(name):
    assert not EVERYDAY - walk(load_station(name), 3000).keys()


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers"])
def test_on_real_layouts(name):
    station = import_ts2(outside(f"data/ts2/{name}.json")).station
    assert not EVERYDAY - walk(station, 3000).keys()


def without(mapping, name):
    return {key: value for key, value in dict(mapping).items() if key != name}


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(lambda route: {"sections": route.sections[:-1]}, id="section left out"),
        pytest.param(lambda route: {"points": without(route.points, "3")}, id="points left out"),
        pytest.param(
            lambda route: {
                "flank": without(route.flank, "4"),
                "protects": without(route.protects, "4"),
            },
            id="flank left out",
        ),
        pytest.param(
            lambda route: {"flank": {**route.flank, "4": route.flank["4"].other}},
            id="flank the wrong way",
        ),
    ],
)
def test_a_wrong_control_table_ends_in_a_mismatch(fault):
    station = brisk(station_of(CROSSOVER))
    table = derive_table(station)
    route = table.routes[table.find("train", "U", "ue")]
    table.routes[route.name] = replace(route, **fault(route))
    with pytest.raises(Mismatch):
        Walk(Design(station, table), seed=1).run(2000)
