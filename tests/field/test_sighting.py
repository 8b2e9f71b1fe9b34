"""Drivers know what the last aspect told them and what they can see, and no more."""

import pytest

from interlocking.station.braking import REACTION_S, sighting_kmh
from interlocking.station.plan import Aspect
from simulator.field.hazards import Kind
from simulator.field.trains import DRIVER_REACTION_S
from tests.field.plans import (
    ROADSIDE,
    blocks,
    come_to_rest,
    kinds,
    lower,
    pass_signal,
    run,
    run_to,
    run_until,
    show,
    world_of,
)

GREEN, YELLOW, STOP = Aspect.GREEN, Aspect.YELLOW, Aspect.STOP
TWO_ENGINES = """
name: Two engines
code: 5
tracks:
  - {section: W, ends: [west, a], length: 200}
  - {section: YARD, ends: [a, stop], length: 300}
signals:
  - {name: A, at: a, into: YARD, shunt: true, call_on: true}
ends: {west: line, stop: buffer}
"""


def running(*lengths_m, kmh=160, more="", **aspects):
    world = blocks(*lengths_m, more=more)
    show(world, **aspects)
    world.add_train("T", "west", 100, kmh)
    return world


def stops_at_m(world):
    come_to_rest(world, "T")
    return round(world.trains["T"].head_m)


@pytest.mark.parametrize(("first", "passes"), [(GREEN, True), (YELLOW, False)])
def test_a_warning_that_comes_too_late_is_a_hazard(first, passes):
    world = running(2000, 3000, 150, 2000, S1=first, S2=YELLOW)
    assert (stops_at_m(world) > 5150) == passes
    assert (kinds(world.hazards), world.records) == ([Kind.SIGNAL_PASSED] * passes, [])


def test_a_long_sighting_distance_makes_up_for_it():
    world = running(2000, 3000, 150, 2000, more="sighting: 1500", S1=GREEN, S2=YELLOW)
    assert (stops_at_m(world), world.hazards) == (5145, [])


def test_a_warned_driver_brakes_for_a_signal_that_has_cleared_until_it_is_in_sight():
    world = running(2000, 3000, 3000, S1=YELLOW, S2=GREEN)
    assert world.trains["T"].authority_ends_m == 2000
    assert run_to(world, "T", 4600) == pytest.approx(84.5, abs=0.5)
    assert run_to(world, "T", 5000) > 110
    run_until(world, lambda: not world.trains)
    assert (world.hazards, world.records) == ([], [])


def test_a_later_yellow_does_not_take_back_what_was_promised():
    world = running(2000, 3000, 700, 2000, 500, S1=GREEN, S2=YELLOW, S3=YELLOW)
    assert run_to(world, "T", 5700) == pytest.approx(160)
    assert (stops_at_m(world), world.hazards) == (7695, [])


def test_a_signal_in_sight_takes_back_its_own_promise():
    world = running(2000, 3000, 3000, S1=GREEN, S2=GREEN)
    run_to(world, "T", 1900)
    show(world, S1=YELLOW, S2=STOP)
    assert (stops_at_m(world), world.hazards, world.records) == (4995, [], [])


@pytest.mark.parametrize(("kmh", "passes"), [(160, True), (75, False)])
def test_a_signal_put_back_out_of_sight_is_met_at_speed_and_is_no_hazard(kmh, passes):
    world = running(2000, 3000, 3000, kmh=kmh, S1=GREEN, S2=GREEN)
    run_to(world, "T", 2010)
    show(world, S1=STOP, S2=STOP)
    assert run_to(world, "T", 4600) == pytest.approx(kmh)
    assert (stops_at_m(world) > 5000) == passes
    assert (kinds(world.records), world.hazards) == ([Kind.EMERGENCY_PASS] * passes, [])


def test_two_signals_that_are_put_back_together_are_both_excused():
    world = running(2000, 3000, 150, 3000, S1=GREEN, S2=GREEN, S3=GREEN)
    run_to(world, "T", 2010)
    show(world, S2=STOP, S3=STOP)
    come_to_rest(world, "T")
    assert (kinds(world.records), world.hazards) == ([Kind.EMERGENCY_PASS] * 2, [])


def test_a_green_that_outlives_the_next_signal_excuses_nothing():
    world = running(2000, 3000, 3000, S1=GREEN, S2=GREEN)
    run(world, 1)
    show(world, S2=STOP)
    come_to_rest(world, "T")
    assert kinds(world.hazards) == [Kind.TOO_PERMISSIVE, Kind.SIGNAL_PASSED]


def test_the_brakes_act_after_the_reaction_time():
    world = running(2000, 3000, S1=GREEN)
    train = world.trains["T"]
    run_to(world, "T", 1200)
    show(world, S1=STOP)
    needs_m, from_m = train.stopping_m, train.head_m
    run(world, DRIVER_REACTION_S)
    assert train.speed_mps * 3.6 == pytest.approx(160)
    assert stops_at_m(world) - from_m == pytest.approx(needs_m, abs=5)
    assert DRIVER_REACTION_S <= REACTION_S


@pytest.mark.parametrize(("put_back", "found"), [(True, []), (False, [Kind.SIGNAL_PASSED])])
def test_the_neighbour_s_signal_is_like_the_others(put_back, found):
    world = running(2000, 3000, 150, S1=GREEN, S2=YELLOW)
    if put_back:
        run_to(world, "T", 2010)
    else:
        run(world, 1)
    world.set_neighbour("east", False)
    run_until(world, lambda: not world.trains)
    assert kinds(world.hazards) == found
    assert kinds(world.records) == [Kind.EMERGENCY_PASS] * put_back


def test_a_train_enters_at_a_speed_from_which_it_can_stop_where_its_authority_ends():
    world = running(100, 500, 500, 500, S1=YELLOW, S2=YELLOW)
    assert world.trains["T"].speed_mps * 3.6 == pytest.approx(141, abs=0.5)
    assert (stops_at_m(world), world.hazards) == (1095, [])


@pytest.mark.parametrize("lengths_m", [(3000, 3000), (3000,)])
def test_the_first_signal_or_the_far_end_is_read_from_the_stopping_distance(lengths_m):
    world = running(*lengths_m, **{"S1": GREEN} if len(lengths_m) > 1 else {})
    assert min(run_to(world, "T", head_m) for head_m in range(0, 3000, 50)) == pytest.approx(160)


def test_a_driver_who_has_stood_no_longer_relies_on_the_aspect():
    world = running(2000, 6000, 3000, S1=GREEN, S2=GREEN)
    run_to(world, "T", 2010)
    world.stop_train("T")
    come_to_rest(world, "T")
    world.start_train("T")
    show(world, S1=STOP, S2=STOP)
    assert run_to(world, "T", 7000) == pytest.approx(sighting_kmh(world.station))
    assert world.trains["T"].authority_ends_m == 8000


@pytest.mark.parametrize(("slow_m", "relies"), [(100, True), (600, False)])
def test_nor_does_one_who_has_been_slow_for_a_minute(slow_m, relies):
    plan = f"""
format: 1
name: Slack
code: 5
speed: 160
tracks:
  - {{section: A, ends: [west, a], length: 2000}}
  - {{section: SLOW, ends: [a, b], length: {slow_m}, speed: 40}}
  - {{section: B, ends: [b, c], length: 5000}}
  - {{section: C, ends: [c, east], length: 3000}}
signals: [{{name: S1, at: a, into: SLOW}}, {{name: S2, at: c, into: C}}]
ends: {{west: line, east: line}}
"""
    world = world_of(plan)
    show(world, S1=GREEN, S2=GREEN)
    world.add_train("T", "west", 100, 160)
    assert (run_to(world, "T", 6600 + slow_m) > 159) == relies


@pytest.mark.parametrize(("kmh", "collides"), [(20, False), (30, True)])
def test_a_driver_who_has_crawled_looks_out_for_vehicles(kmh, collides):
    world = running(500, 1000, 500, kmh=kmh)
    pass_signal(world, "T", "S1", YELLOW)
    world.place_vehicle("V", "B1", 20)
    come_to_rest(world, "T")
    assert kinds(world.hazards) == [Kind.COLLISION] * collides


def test_a_driver_on_sight_is_slow_enough_to_stop_within_the_sighting_distance():
    world = blocks(6000, 500, more="sighting: 150")
    world.place_vehicle("V", "B0", 20)
    world.stand_train("T", "S1", 100, 160)
    world.reverse_train("T")
    world.start_train("T")
    start_m = world.trains["T"].head_m
    assert run_to(world, "T", start_m + 2000) == pytest.approx(sighting_kmh(world.station))
    assert (come_to_rest(world, "T")["sections"], world.hazards) == (["B0"], [])


def shunted(world):
    world.stand_train("T", "A", 20, 40)
    pass_signal(world, "T", "A", Aspect.WHITE)


def turned_back(world):
    shunted(world)
    run(world, 5)
    world.stop_train("T")
    come_to_rest(world, "T")
    for _ in range(2):
        world.reverse_train("T")
    world.start_train("T")


@pytest.mark.parametrize("start", [shunted, turned_back])
@pytest.mark.parametrize("mend", [lambda w: lower(w, "LC"), lambda w: w.authorise("T")])
def test_a_movement_on_sight_waits_for_the_barriers_or_an_order(start, mend):
    world = world_of(ROADSIDE)
    start(world)
    assert come_to_rest(world, "T")["sections"] == ["P1"]
    mend(world)
    assert (come_to_rest(world, "T")["sections"], world.hazards) == (["MAIN"], [])


@pytest.mark.parametrize("aspect", [Aspect.WHITE, Aspect.CALL_ON])
def test_a_white_or_a_call_on_is_for_one_movement(aspect):
    world = world_of(TWO_ENGINES)
    world.stand_train("FIRST", "A", 20, 40)
    world.add_train("SECOND", "west", 20, 40)
    come_to_rest(world, "SECOND")
    show(world, A=aspect)
    run(world, 120)
    assert [train.sections for train in world.trains.values()] == [["YARD"], ["W"]]
    show(world, A=STOP)
    show(world, A=aspect)
    run(world, 60)
    assert world.trains["SECOND"].sections == ["YARD"] and world.hazards == []
