from random import Random

from interlocking.station.loader import load_station, parse_station
from interlocking.station.table import derive_table
from simulator.field.world import World
from simulator.scenario.traffic.deadlock import Course, stuck
from simulator.scenario.traffic.origins import find_origins
from simulator.scenario.traffic.routemap import RouteMap
from tests.field.plans import PASSING, SIDINGS

WEST, MAIN, LOOP, EAST = 1, 2, 4, 8


def through(*places, made=0):
    """A train that stands in the first place and runs through the others."""
    return Course(needs=places[1:], stands=places[:-1], made=made)


def route_map(station):
    return RouteMap(World(station).railway, derive_table(station))


def test_opposing_trains_finish_if_they_can_pass():
    assert not stuck({"A": through(WEST, MAIN, EAST), "B": through(EAST, LOOP, WEST)})


def test_opposing_trains_bound_for_one_track_are_stuck():
    assert stuck({"A": through(WEST, MAIN, EAST), "B": through(EAST, MAIN, WEST)}) == {"A", "B"}


def test_filling_both_tracks_of_a_loop_traps_the_train_that_comes_to_meet_them():
    first, opposing = through(MAIN, EAST), through(EAST, LOOP, WEST)
    assert stuck({"A": first, "B": opposing, "C": through(WEST, MAIN, EAST)}) == set()
    assert stuck({"A": first, "B": opposing, "C": through(WEST, LOOP, EAST, made=1)}) == set("ABC")


def test_a_follower_waits_for_its_leader():
    assert not stuck({"behind": through(WEST, MAIN, EAST), "ahead": through(MAIN, EAST)})


def test_trains_enter_only_where_a_signal_leads_in():
    origins, _ = find_origins(route_map(parse_station(SIDINGS)))
    assert [(origin.end, origin.signal) for origin in origins] == [("line", "A"), ("far", "OUT")]


def test_block_signals_on_a_double_line_keep_arrivals_off_the_wrong_line():
    station = load_station("central")
    origins, _ = find_origins(route_map(station))
    entries = [station.signals[origin.signal] for origin in origins if origin.is_line]
    assert [signal.automatic for signal in entries] == [True, True]


def test_itineraries_vary_and_avoid_tracks_that_are_too_short():
    routes = route_map(parse_station(PASSING.replace("length: 800, speed", "length: 700, speed")))

    def ways(length_m):
        drawn = (routes.itineraries("A", length_m, Random(seed))["east"] for seed in range(30))
        return {tuple(step.name for step in way) for way in drawn}

    assert ways(100) == {("A-D", "D-east"), ("A-E", "E-east")}
    assert ways(750) == {("A-D", "D-east")}


def test_a_siding_behind_a_reversal_is_reached_only_by_a_train_that_fits_the_neck():
    routes = route_map(load_station("central"))
    way = routes.itineraries("N", 60, Random(0))["siding"]
    assert [(step.kind, bool(step.turn_at)) for step in way] == [
        ("train", False),
        ("shunt", True),
        ("shunt", False),
    ]
    assert "siding" not in routes.itineraries("N", 600, Random(0))
