"""What channel B does for itself: its searches of the plan."""

from dataclasses import replace

import numpy as np
import pytest

from interlocking.errors import InputError
from interlocking.logic.channel_b import Evaluator, paths
from interlocking.logic.channel_b.approaches import approach_sections
from interlocking.logic.channel_b.near import Near
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.room import Demand, Room
from interlocking.logic.channel_b.stretches import find_lines
from interlocking.logic.channel_b.survey import survey
from interlocking.station.loader import load_station
from interlocking.station.plan import Crossing, Points, Position, RouteKey, Signal, Station, Track
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.logic.bench import BARRIER_PROVING, BARRIERS, THROW, design_of
from tests.logic.stations import SMALL, STATION, case, station_of
from tests.logic.tangles import awkward, tangle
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


def test_and_for_tangled_plans_with_uneven_figures_and_every_key():
    for seed in range(20):
        assert_finds_what_the_table_lists(awkward(seed))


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


def plain_line(lengths, *signals, ends=("line", "line"), **keys):
    """Section Tn runs from joint jn to the next. A signal is given as its joint and section."""
    tracks = tuple(Track(f"T{n}", (f"j{n}", f"j{n + 1}"), m) for n, m in enumerate(lengths))
    posts = {f"{at}-{into}": Signal(f"{at}-{into}", at, into) for at, into in signals}
    kinds = dict(zip(("j0", f"j{len(lengths)}"), ends, strict=True))
    return Station("Line", 1, tracks, {}, (), posts, kinds, **keys)


def room_of(station):
    return Room(station, survey(station, derive_table(station).keys))


def test_what_a_short_block_lacks_is_rounded_up_and_asked_of_the_next_signal():
    station = plain_line([900, 900, 305, 900], ("j1", "T1"), ("j2", "T2"), ("j3", "T3"))
    room = room_of(station)
    [answer] = room.answers[room.demands["j2-T2"]]
    assert (answer.enough, answer.rest) == (False, Demand(250_000, "j3-T3"))
    assert {route.entry for route in room.feeding["j3-T3"]} == {"j1-T1", "j2-T2"}


def test_a_demand_that_two_signals_leave_alike_is_answered_once():
    signals = [(f"j{n}", f"T{n}") for n in range(1, 5)]
    room = room_of(plain_line([900, 900, 3, 300, 900], *signals))
    assert sorted(d.needed_mm for d in room.answers if d.signal == "j4-T4") == [
        250_000,
        260_000,
        551_147,
    ]
    room = room_of(plain_line([900, 900, 2, 305, 900], *signals))
    assert sorted(d.needed_mm for d in room.answers if d.signal == "j4-T4") == [250_000, 551_147]


def test_nothing_feeds_a_signal_whose_approach_is_stated():
    station = plain_line([900, 900, 900], ("j1", "T1"), ("j2", "T2"))
    assert room_of(station).feeding["j2-T2"]
    stated = replace(station.signals["j2-T2"], approach=("T1",))
    assert not room_of(replace(station, signals={**station.signals, stated.name: stated})).feeding


@pytest.mark.parametrize(("length", "found"), [(500, 0), (500.001, 1)])
def test_a_stretch_with_signals_both_ways_is_a_line_only_over_1500_m(length, found):
    station = plain_line([500, length, 500], ("j1", "T1"), ("j2", "T1"))
    assert len(list(find_lines(station))) == found


def test_a_single_line_reaches_to_the_innermost_signal_that_faces_away_from_its_end():
    station = plain_line([100] * 4, ("j1", "T1"), ("j2", "T2"), ("j3", "T2"), single_lines=("j0",))
    [(inwards, outwards)] = find_lines(station)
    assert (inwards.end, inwards.sections) == ("j2", ["T0", "T1"])
    assert (outwards.end, outwards.sections) == ("j0", ["T1", "T0"])


def test_a_ring_is_no_line():
    tracks = tuple(
        Track(f"T{n}", (f"j{n}", f"j{(n + 1) % 3}"), 900, single_line=True) for n in range(3)
    )
    assert not list(find_lines(Station("Ring", 1, tracks, {}, (), {}, {})))


def test_ways_to_a_crossing_that_part_and_meet_again_are_followed_on_together():
    """There are 2 ** 50 of them."""
    station = replace(chain_of_loops(50), signals={})
    near = Near(station, Crossing("road", ("A",), warning_s=600))
    assert len(near.inside) == 101 and len(near.places) < 6000
    assert (list(near.inside["F1P"]), near.outside("F1P")) == (["T0P"], ["T1P"])


def test_a_way_from_a_crossing_does_not_come_back_through_a_loop():
    tracks = (
        Track("ROAD", ("west", "a"), 20),
        Track("LOOP", ("n", "far"), 50),
        Track("LOOP", ("far", "r"), 50),
    )
    points = {"1": Points("1", "1P", "a", "n", "r")}
    station = Station("Loop", 1, tracks, points, (), {}, {"west": "line"})
    near = Near(station, Crossing("road", ("ROAD",)))
    assert near.inside == {"1P": {"ROAD": None}, "LOOP": {"1P": None}}


def with_crossing(keys, *changes):
    return case("overlap", *changes) + f"crossings:\n  - {{name: road, {keys}}}\n"


def test_an_onward_route_serves_without_a_crossing_that_lies_beyond_the_overlap(build):
    bench = build(with_crossing("sections: [BR]"))
    bench.do("set X branch", "set H X")
    bench.run(THROW + 5)
    assert (bench.aspect("H"), bench.aspect("X")) == ("yellow", "stop")


def test_a_shunt_route_leaves_a_strike_in_crossing_open_until_a_movement_comes(build):
    bench = build(
        with_crossing("sections: [T], strike_in: true", ("into: T}", "into: T, shunt: true}"))
    )
    bench.do("shunt H X")
    bench.run(2 * BARRIERS)
    assert bench.shows("raise", "road") and bench.aspect("H") == "stop"
    bench.occupy("A")
    bench.run(BARRIERS + BARRIER_PROVING + 2)
    assert bench.aspect("H") == "white"


@pytest.mark.parametrize("exit", ["east", "branch"])
def test_a_train_at_the_signal_in_rear_strikes_in_for_each_route_beyond(build, exit):
    bench = build(with_crossing("sections: [MAIN, BR], strike_in: true", (", overlap: [2SP]", "")))
    bench.clear_signal("set H X")
    bench.do(f"set X {exit}")
    bench.run(2 * BARRIERS)
    assert bench.shows("raise", "road")
    bench.occupy("A")
    assert not bench.shows("raise", "road")


BESIDE_A_DIAMOND = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: B, ends: [a, east], length: 900}
  - {section: N, ends: [north, n], length: 100}
  - {section: S, ends: [s, south], length: 100}
  - {section: P, ends: [p-stop, p], length: 100}
  - {section: Q, ends: [q, q-stop], length: 100}
diamonds:
  - {section: X, ends: [[n, s], [p, q]], fouling: [B]}
signals:
  - {name: H, at: a, into: B}
ends: {west: line, east: line, north: buffer, south: buffer, p-stop: buffer, q-stop: buffer}
"""


def test_no_route_leads_past_a_vehicle_on_a_diamond_that_it_would_foul(build):
    bench = build(BESIDE_A_DIAMOND)
    bench.clear_signal("set H east")
    bench.occupy("X")
    assert bench.aspect("H") == "stop"
    assert bench.refusal("reopen H") == ("R17", "X")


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
