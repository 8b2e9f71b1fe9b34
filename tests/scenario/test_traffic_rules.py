"""Automatic traffic under rules R15 to R21."""

from random import Random

import pytest

from interlocking.station.plan import Aspect
from simulator.field.world import World
from simulator.scenario.traffic.deadlock import stuck
from simulator.scenario.traffic.routemap import RouteMap
from tests.scenario.traffic import (
    SHORT,
    compiled,
    finishes,
    reaches,
    run_until,
    start,
    take,
    with_one_train,
    with_train_t,
)

# The overlap of S leads to the stub, and the way out is over the same points reverse.
TRAPPED = """
format: 1
name: Trapped
code: 4
timings: {overlap: 70}
tracks:
  - {section: WA, ends: [west, a], length: 150}
  - {section: HT, ends: [a, h], length: 50}
  - {section: MAIN, ends: [h, s], length: 200}
  - {section: P1, ends: [n, stub], length: 20}
  - {section: EA, ends: [r, east], length: 100}
points:
  - {name: 1, section: P1, toe: s, normal: n, reverse: r}
signals:
  - {name: A, at: a, into: HT}
  - {name: S, at: s, into: P1, overlap: [P1]}
ends: {west: line, east: line, stub: buffer}
routes: [{entry: A, exit: S}, {entry: S, exit: east}]
"""
# The first routes from its two ends have no section in common.
LINE = """
format: 1
name: Line
code: 6
tracks:
  - {section: W, ends: [west, w], length: 100, single_line: true}
  - {section: L1, ends: [w, m], length: 100}
  - {section: L2, ends: [m, n], length: 100}
  - {section: L3, ends: [n, e], length: 100}
  - {section: E, ends: [e, east], length: 100}
signals:
  - {name: A, at: w, into: L1}
  - {name: a, at: m, into: L2}
  - {name: B, at: e, into: L3}
  - {name: b, at: n, into: L2}
ends: {west: line, east: line}
"""
STUB = """
format: 1
name: Stub
code: 8
timings: {cancel_shunt: 10}
tracks:
  - {section: YARD, ends: [stop, m], length: 100}
  - {section: NECK, ends: [m, n], length: 25}
  - {section: STUB, ends: [n, drag], length: 25}
signals:
  - {name: M, at: m, into: NECK, kind: shunt}
ends: {stop: buffer, drag: buffer}
"""
OVERLAPS = (
    SHORT.replace("into: P2, shunt: true", "into: P2, overlap: [P2]")
    .replace("e, into: P2", "e, into: P2, overlap: [P2]")
    .replace("b, into: P1", "b, into: P1, overlap: [P1]")
    .replace("c, into: P1", "c, into: P1, overlap: [P1]")
) + "timings: {overlap: 20}"
WORKED = SHORT.replace("into: P1, shunt: true", "into: P1, call_on: true") + (
    "areas: [{name: east-end, points: [2]}]\nsingle_lines: [west, east]"
)
FOULING = SHORT.replace("reverse: c,", "reverse: c, fouling: {normal: [LOOP]},")
ROAD = SHORT.replace("length: 300", "length: 2200", 1) + (
    "crossings: [{name: LC, sections: [P1]}]\ntimings: {barriers: 40}"
)


def counts(virtual, *names):
    return tuple(virtual.traffic.summary()[name] for name in names)


def test_a_way_on_over_other_points_swings_the_overlap_before_the_train_is_in():
    virtual = with_one_train(plan=TRAPPED)
    finishes(virtual)
    assert counts(virtual, "commands", "refusals", "longest_wait_s") == (2, 0, 0)


def test_a_route_is_set_and_opened_again_behind_an_onward_route_that_serves_as_its_overlap():
    virtual = with_one_train("set S east", plan=TRAPPED.replace("length: 150", "length: 900"))
    run_until(virtual, lambda: virtual.world.signals["A"].aspect is not Aspect.STOP)
    take(virtual, "close A")
    finishes(virtual)
    assert counts(virtual, "commands", "refusals") == (2, 0)


def test_a_train_that_is_in_waits_for_the_overlap_and_that_is_no_hindrance(monkeypatch):
    monkeypatch.setattr("simulator.scenario.traffic.manager._HINDERED_LIMIT_S", 15)
    virtual = with_one_train("block signal S", plan=TRAPPED)
    reaches(virtual, "HT")
    take(virtual, "unblock signal S")
    finishes(virtual)
    assert counts(virtual, "commands", "refusals") == (2, 0)
    assert virtual.traffic.summary()["longest_wait_s"] > 40


def test_no_way_is_planned_on_which_a_train_would_keep_the_overlap_that_holds_it_up():
    station, table, _ = compiled(TRAPPED)
    routes = RouteMap(World(station).railway, table)
    assert list(routes.itineraries("A", 190, Random(0))) == ["east"]
    assert not routes.itineraries("A", 200, Random(0))


@pytest.mark.parametrize(("length_m", "trapped"), [(100, set()), (230, {"up", "down"})])
def test_a_train_that_overhangs_its_track_keeps_its_overlap_from_others(length_m, trapped):
    # MAIN is two sections, so the long train stands clear of the points but holds its route.
    plan = OVERLAPS.replace(
        "[b, d], length: 200}", "[b, m], length: 99}\n  - {section: END, ends: [m, d], length: 200}"
    )
    station, table, _ = compiled(plan)
    routes = RouteMap(World(station).railway, table)

    def course(end, length_m, *names):
        line = routes.railway.network.inbound[end].onward
        return routes.course(line, (), [routes.steps[name] for name in names], length_m)

    up, down = course("west", length_m, "A-D", "D-east"), course("east", 100, "F-C", "C-west")
    assert stuck({"up": up._replace(made=2), "down": down._replace(made=1)}) == trapped


def test_trains_cross_where_every_arrival_has_an_overlap():
    virtual = with_one_train("train U at east length 100 speed 80", plan=OVERLAPS)
    run_until(virtual, lambda: not virtual.world.trains)
    assert counts(virtual, "completed", "refusals") == (2, 0)


def test_a_train_waits_with_no_refusal_while_the_line_is_taken_the_other_way():
    virtual = start("set B b", "train T behind A length 50 speed 80", plan=LINE)
    virtual.traffic.offers._due_tick = float("inf")
    take(virtual, "traffic auto")
    virtual.run(200)
    assert counts(virtual, "commands") == (0,)
    take(virtual, "cancel B")
    finishes(virtual)
    assert counts(virtual, "refusals") == (0,)


def test_a_train_on_a_single_line_keeps_out_one_that_would_turn_back_short_of_it():
    station, table, _ = compiled(LINE)
    routes = RouteMap(World(station).railway, table)
    steps = routes.steps
    assert not steps["A-a"].needs & steps["B-b"].needs
    assert steps["A-a"].excludes(steps["B-b"]) and not steps["A-a"].excludes(steps["a-east"])
    standing = routes.course(steps["B-b"].legs[-1:], (), [], 50).stands[0]
    assert standing & routes.course(steps["A-a"].legs[:1], (), [steps["A-a"]], 50).needs[1]


def test_a_route_is_not_asked_for_while_a_vehicle_stands_on_points_that_it_would_foul():
    virtual = start("occupy P1", "train T behind F length 50 speed 80", plan=FOULING)
    step, signaller = virtual.traffic.routes.steps["F-C"], virtual.traffic._signaller
    assert signaller.waits_for(step) == "section P1 to clear"
    assert virtual.take("set F C").rule == "R17"


def test_a_short_route_that_a_train_has_just_left_is_not_taken_for_the_next_one():
    virtual = start("set A D", "train L at west length 20 speed 80", "set D east")
    run_until(virtual, lambda: virtual.world.trains["L"].sections == ["MAIN"])
    take(virtual, "remove train L", "train T behind A length 50 speed 80", "traffic manual")
    journeys = virtual.traffic.regulator.journeys
    take(virtual, "traffic auto")
    virtual.run(12)
    assert virtual.console.picture.routes["A-D"].whole
    assert journeys["T"].granted == 0


def test_a_route_is_cancelled_after_a_shunt_that_ended_across_its_signal():
    virtual = start("train T behind M length 80 speed 40", plan=STUB)
    virtual.traffic.offers._due_tick = float("inf")
    take(virtual, "traffic auto")
    finishes(virtual)
    take(virtual, "traffic off")
    run_until(virtual, lambda: not virtual.world.trains and not virtual.console.picture.routes)


def test_a_route_whose_fouling_section_is_occupied_is_not_asked_for():
    virtual = with_one_train("occupy LOOP", plan=FOULING)
    virtual.run(200)
    assert counts(virtual, "commands") == (0,)
    take(virtual, "vacate LOOP")
    reaches(virtual, "P1")
    assert counts(virtual, "refusals") == (0,)


def test_a_route_over_a_crossing_is_set_before_the_driver_has_to_brake():
    virtual = with_one_train("block section LOOP", plan=ROAD)
    train = virtual.world.trains["T"]
    run_until(virtual, lambda: virtual.world.signals["A"].aspect is not Aspect.STOP)
    assert train.speed_mps == train.top_speed_mps


@pytest.mark.parametrize(
    ("steps", "track"),
    [
        (["block section MAIN"], "LOOP"),
        (["block section LOOP"], "MAIN"),
        (["block signal D"], "LOOP"),
        (["block signal E"], "MAIN"),
        (["throw 2 reverse", "block points 2"], "LOOP"),
        (["block points 2"], "MAIN"),
    ],
)
def test_a_train_is_planned_round_a_block(steps, track):
    virtual = start(*steps, plan=WORKED)
    virtual.run(50)
    reaches(with_train_t(virtual), track)
    assert counts(virtual, "refusals") == (0,)


@pytest.mark.parametrize(
    ("hold", "free"),
    [
        ("local east-end on", "local east-end off"),
        ("block section EA", "unblock section EA"),
        ("neighbour east offer", "neighbour east withdraw"),
        ("stop train T", "start train T"),
    ],
)
def test_a_train_that_is_held_up_waits_with_no_refusal(hold, free):
    virtual = with_one_train(plan=WORKED)
    take(virtual, hold)
    virtual.run(550)
    assert virtual.world.train_states()["T"]["stopped"]
    take(virtual, free)
    reaches(virtual, "EA")
    assert counts(virtual, "refusals") == (0,)


def test_a_train_that_the_dispatcher_has_called_on_is_routed_from_the_next_signal():
    virtual = with_one_train("call-on A", "confirm", plan=WORKED)
    reaches(virtual, "MAIN")
    assert virtual.world.train_states()["T"]["mode"] == "call-on"
    finishes(virtual)
    assert counts(virtual, "commands", "refusals") == (1, 0)


def test_no_train_is_offered_towards_a_call_on_that_has_been_left_locked():
    virtual = start("call-on A", "confirm", "occupy EA", "traffic auto", plan=WORKED)
    virtual.run(300)
    assert counts(virtual, "offered", "commands") == (0, 0)
    take(virtual, "cancel A")
    run_until(virtual, lambda: virtual.world.trains, 30)


def test_standing_vehicles_are_left_alone_and_gone_round():
    virtual = start("set A D", "train L at west length 100 speed 80")
    run_until(virtual, lambda: virtual.world.train_states()["L"]["stopped"])
    take(virtual, "detach L length 80 as wagons", "remove train L")
    reaches(with_train_t(virtual), "LOOP")
    finishes(virtual)
    assert list(virtual.world.trains) == ["wagons"]


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_a_train_comes_over_a_single_line_only_when_it_is_given(mode):
    virtual = start("block section EA", "block section WA", f"traffic {mode}", plan=WORKED)
    world, seen = virtual.world, []
    take(virtual, "unblock section EA", "unblock section WA")
    while len(seen) < 5 and virtual.cycles < 300:
        now = any(world.offering.values()), any(world.line_given.values()), bool(world.trains)
        seen += [now] if now not in seen else []
        virtual.run(1)
    assert ["".join("x" if true else "-" for true in now) for now in seen] == [
        "---",
        "x--",
        "xx-",
        "xxx",
        "-xx",
    ]


def test_an_offer_that_gets_no_answer_is_withdrawn_and_no_train_comes():
    virtual = start(plan=WORKED)
    virtual.world.give_line = lambda end, given: None
    take(virtual, "traffic manual")
    run_until(virtual, lambda: any(virtual.world.offering.values()), 10)
    run_until(virtual, lambda: not any(virtual.world.offering.values()), 7)
    assert not virtual.world.trains


def test_a_person_with_a_train_to_send_is_left_time_to_take_the_line():
    virtual = start("set A E", "train T at west length 100 speed 80", "occupy EA", plan=WORKED)
    reaches(virtual, "LOOP")
    take(virtual, "occupy WA", "vacate EA", "traffic manual")
    virtual.run(550)
    assert list(virtual.world.trains) == ["T"]
    run_until(virtual, lambda: len(virtual.world.trains) == 2, 30)
