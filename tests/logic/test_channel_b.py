"""What channel B does for itself: finding routes, and the reach of a call-on, in the plan."""

from dataclasses import replace

import numpy as np
import pytest

from interlocking.errors import InputError
from interlocking.logic.channel_b import Evaluator, paths
from interlocking.logic.channel_b.approaches import approach_sections
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.survey import survey
from interlocking.station.loader import load_station
from interlocking.station.plan import Points, Position, RouteKey, Signal, Station, Track
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.logic.bench import design_of
from tests.logic.stations import SMALL, STATION, station_of
from tests.logic.tangles import tangle
from tests.support import outside


def assert_finds_what_the_table_lists(station):
    table = derive_table(station)
    assert table.keys
    for found in survey(station, table.keys):
        key, row = found.key, table.routes[found.key.name]
        assert list(found.sections) == list(row.sections), key
        assert {points: lie for points, lie, _ in found.points} == row.points, key
        assert {points: lie for points, lie, _ in found.flank} == row.flank, key
        protected = {(points, section) for points in row.flank for section in row.protects[points]}
        assert {(points, section) for points, _, section in found.flank} == protected, key
        assert set(found.flank_space) == set(row.flank_space), key
        approach = approach_sections(station, station.signals[key.entry], key.kind)
        assert set(approach) == set(row.approach), key
        assert {foul.section for foul in found.fouling} == set(row.fouling), key
        assert found.overlap.sections == tuple(row.overlap), key
        assert dict(found.overlap.points) == row.overlap_points, key
        assert {*found.crossings, *found.overlap_crossings} == set(row.crossings), key


@pytest.mark.parametrize("name", [*SMALL, "loop", "central", "junction"])
def test_every_route_is_found_as_the_table_lists_it(name):
    assert_finds_what_the_table_lists(
        station_of(SMALL[name]) if name in SMALL else load_station(name)
    )


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers"])
def test_every_route_of_a_real_layout_is_found_as_the_table_lists_it(name):
    assert_finds_what_the_table_lists(import_ts2(outside(f"data/ts2/{name}.json")).station)


def test_the_same_holds_for_tangled_plans():
    stations = [tangle(seed) for seed in range(400)]
    with_routes = [station for station in stations if derive_table(station).keys]
    assert len(with_routes) > 300
    for station in with_routes:
        assert_finds_what_the_table_lists(station)


def chain_of_loops(count):
    """Twice `count` points, and 2 ** count ways from west to east."""
    points = {}
    for n in range(count):
        points[f"F{n}"] = Points(f"F{n}", f"F{n}P", f"j{n}", f"n{n}", f"r{n}")
        points[f"T{n}"] = Points(f"T{n}", f"T{n}P", f"j{n + 1}", f"n{n}", f"r{n}")
    tracks = (Track("A", ("west", "j0"), 100), Track("B", (f"j{count}", "east"), 100))
    signals = {"H": Signal("H", "j0", "F0P"), "R": Signal("R", f"j{count}", "B")}
    return Station("Chain", 1, tracks, points, (), signals, {"west": "line", "east": "line"})


def test_a_path_through_a_hundred_points_is_found_from_its_choices():
    choices = tuple((f"F{n}", list(Position)[n % 3 == 0]) for n in range(50))
    [found] = survey(chain_of_loops(50), [RouteKey("H-R", "train", "H", "R", choices)])
    assert len(found.sections) == 100
    assert tuple((points, lie) for points, lie, _ in found.points[::2]) == choices


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        (RouteKey("H-R", "train", "H", "R"), "more than one path"),
        (RouteKey("R-R", "train", "R", "R"), "no path"),
        (RouteKey("H-east", "train", "H", "east"), "no path"),
        (RouteKey("R-east", "train", "R", "east", (("F0", Position.NORMAL),)), "no path"),
    ],
)
def test_a_key_that_does_not_name_one_path_is_refused(key, cause):
    with pytest.raises(InputError, match=cause):
        survey(chain_of_loops(50), [key])


def test_a_search_that_does_not_end_is_given_up(monkeypatch):
    """No way makes a choice at points that are not there, so every way is tried."""
    monkeypatch.setattr(paths, "MAX_TRIES", 500)
    key = RouteKey("H-R", "train", "H", "R", (("absent", Position.NORMAL),))
    with pytest.raises(InputError, match="no path"):
        survey(chain_of_loops(3), [key])
    with pytest.raises(InputError, match="too many paths"):
        survey(chain_of_loops(50), [key])


def test_ways_that_part_and_meet_again_are_followed_on_once():
    station = chain_of_loops(50)
    reach = Reach(station, station.signals["H"])
    assert reach.sections == [f"{side}{n}P" for n in range(50) for side in "FT"]
    assert (reach.before["F1P"], reach.after["F1P"]) == (["T0P"], ["T1P"])
    assert reach.terminal == {"T49P"}


def test_a_section_of_two_pieces_does_not_follow_itself():
    tracks = (
        Track("A", ("west", "a"), 100),
        Track("B", ("a", "b"), 100),
        Track("B", ("b", "c"), 100),
        Track("C", ("c", "east"), 100),
    )
    signal = Signal("H", "a", "B", call_on=True)
    station = Station("Line", 1, tracks, {}, (), {"H": signal}, {"west": "line", "east": "line"})
    reach = Reach(station, signal)
    assert (reach.before, reach.after) == ({"B": [], "C": ["B"]}, {"B": ["C"], "C": []})


def test_a_loop_ahead_of_a_call_on_is_refused():
    """The loader refuses it first, but channel B does not rely on that."""
    tracks = (Track("A", ("west", "a"), 100), Track("RING", ("toe", "back"), 900))
    points = {"1": Points("1", "1P", "toe", "a", "back")}
    signal = Signal("H", "a", "1P", call_on=True)
    station = Station("Ring", 1, tracks, points, (), {"H": signal}, {"west": "line"})
    with pytest.raises(InputError, match="a loop ahead of call-on signal H"):
        Reach(station, signal)


def test_the_evaluator_refuses_what_does_not_fit():
    netlist = design_of(STATION).logic["b"].netlist
    with pytest.raises(ValueError, match="inverted"):
        Evaluator(replace(netlist, inverted=False))
    inputs, vectors = (
        np.ones(netlist.first_stored - 1, np.uint8),
        np.zeros(netlist.nodes, np.uint64),
    )
    for arguments in ((inputs[1:], vectors), (inputs, vectors[:5])):
        with pytest.raises(ValueError, match="do not fit"):
            Evaluator(netlist).step(*arguments)
