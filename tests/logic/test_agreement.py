"""The channels agree in every cycle, and stop agreeing when the control table is wrong."""

from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.logic.bench import Design
from tests.logic.lockstep import Mismatch, Walk, WideWalk, brisk
from tests.logic.stations import CROSSOVER, FEATURED, OVERLAP, ROAD, SMALL, case, station_of
from tests.logic.tangles import awkward
from tests.support import outside

EVERYDAY = {
    ("open", "sets"),
    ("holds", "resets"),
    ("entered", "sets"),
    ("cancelling", "resets"),
    ("failed", "sets"),
    "released under a train",
}
CHANGES = ("sets", "resets")
# What the small stations have too little of.
RARE = {
    *product(("heading", "receding", "gone", "came-from", "served", "running-in"), CHANGES),
    *product(("set",), ("R17", "R18", "R21", "R23", "R25")),
    *product(("reopen",), ("R17", "R18", "R23")),
    *product(("call-on",), ("R17", "R21", "R25")),
}
WITH_AN_OPEN_END = 51
DRAWN_FOR_RARE = (
    case("overlap"),
    case("head-on"),
    case("turnback"),
    case("fouling"),
    case("crossing-on-line"),
    case("overlap", ("overlap: [2SP]", "call_on: true")) + "single_lines: [east]\n",
)
REFUSALS = {
    "set": ("R2", "R10", "R16", "R17", "R18", "R20", "R21"),
    "throw": ("R3", "R10", "R16", "R20"),
    "reopen": ("R4", "R5", "R9", "R13", "R16", "R19"),
    "cancel": ("R8",),
    "auto-on": ("R12",),
    "resume": ("R10",),
    "confirm": ("R11", "R13", "R14", "R15"),
    "release": ("R13",),
    "force": ("R10", "R14", "R16", "R20"),
    "call-on": ("R10", "R13", "R15", "R16", "R20", "R21"),
    "open-crossing": ("R19",),
    "hand": ("R3", "R20"),
    "local-on": ("R10", "R20"),
    "local-off": ("R20",),
}


def walk(station, cycles, seed=1):
    return Walk(Design(brisk(station)), seed).run(cycles)


def test_on_the_small_stations_through_every_verdict_and_every_stored_bit():
    seen, expected = Counter(), {("several sections", True), ("several sections", False)}
    for seed, (name, text) in enumerate(SMALL.items()):
        design = Design(brisk(station_of(text)))
        here = Walk(design, seed).run(6000 if name in FEATURED else 2000)
        assert here["open", "sets"] > 10, name
        seen += here
        stored = design.logic["b"].netlist.stored
        expected |= {(var.family, change) for var in stored for change in CHANGES}
        expected |= {(var.family, None) for var in design.variables.commands}
    expected |= {(verb, rule) for verb, rules in REFUSALS.items() for rule in rules}
    assert (expected | EVERYDAY) - seen.keys() == set()


@pytest.mark.parametrize("name", ["loop", "central", "junction"])
def test_on_the_bundled_stations(name):
    assert not EVERYDAY - walk(load_station(name), 3000).keys()


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers"])
def test_on_real_layouts(name):
    station = import_ts2(outside(f"data/ts2/{name}.json")).station
    assert not EVERYDAY - walk(station, 3000).keys()


def test_on_awkward_stations_and_in_the_states_around_those_that_a_run_reaches():
    seen = Counter()
    for text in DRAWN_FOR_RARE:
        seen += WideWalk(Design(brisk(station_of(text))), 1).run(1000)
    for seed in (*range(20), WITH_AN_OPEN_END):
        seen += WideWalk(Design(brisk(awkward(seed))), seed).run(250)
    assert RARE - seen.keys() == set()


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


@pytest.mark.parametrize(
    ("text", "name", "column", "wrong"),
    [
        pytest.param(ROAD, "U-le", "fouling", (), id="fouling left out"),
        pytest.param(ROAD, "U-le", "crossings", (), id="crossing left out"),
        pytest.param(OVERLAP, "H-S", "approach", ("EA",), id="wrong approach"),
        pytest.param(case("turnback"), "SA-ae", "flank_space", (), id="flank space left out"),
        pytest.param(OVERLAP, "H-S", "overlap", ("1P",), id="overlap too short"),
        pytest.param(OVERLAP, "H-S", "overlap_points", {}, id="overlap points left out"),
    ],
)
def test_so_does_a_wrong_entry_for_track_beside_or_beyond_a_route(text, name, column, wrong):
    station = brisk(station_of(text))
    table = derive_table(station)
    table.routes[name] = replace(table.routes[name], **{column: wrong})
    with pytest.raises(Mismatch):
        Walk(Design(station, table), seed=1).run(2000)
