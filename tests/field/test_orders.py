"""Drivers under a call-on, and under orders to pass a signal, to stop and to start."""

import pytest

from interlocking.station.plan import Aspect, Position
from simulator.field.hazards import Kind
from simulator.field.refusal import Refused
from tests.field.plans import (
    PASSING,
    ROADSIDE,
    SIDINGS,
    come_to_rest,
    kinds,
    lower,
    pass_signal,
    reverse,
    run,
    run_until,
    top_speed_until,
    world_of,
)


def waiting_at_a(plan=PASSING):
    world = world_of(plan)
    world.add_train("T", world.station.line_ends[0], 100, 100)
    come_to_rest(world, "T")
    return world


def let_in(world, how):
    if how == "call-on":
        pass_signal(world, "T", "A", Aspect.CALL_ON)
    else:
        world.authorise("T")
        run_until(world, lambda: world.train_states()["T"]["mode"] == how)


def rests_in(world):
    return come_to_rest(world, "T")["sections"][0]


either_way = pytest.mark.parametrize("how", ["call-on", "authorised"])


@either_way
def test_it_slows_for_the_signal_and_runs_to_the_next_main_one_only(how):
    world = world_of(PASSING)
    world.add_train("T", "west", 100, 100)
    let_in(world, how)
    train = world.trains["T"]
    assert top_speed_until(world, "T", lambda: not train.speed_mps) == pytest.approx(20, abs=0.3)
    run(world, 60)
    state = world.train_states()["T"]
    assert (state["sections"], state["mode"]) == (["MAIN"], how)
    assert (world.hazards, world.records) == ([], [])


@either_way
def test_it_passes_a_shunt_signal_at_stop(how):
    world = waiting_at_a(SIDINGS)
    let_in(world, how)
    assert (rests_in(world), world.hazards) == ("LONG", [])


@either_way
def test_it_stops_short_of_vehicles(how):
    world = world_of(PASSING)
    world.add_train("first", "west", 700, 100)
    pass_signal(world, "first", "A", Aspect.YELLOW)
    come_to_rest(world, "first")
    world.add_train("T", "west", 100, 100)
    let_in(world, how)
    assert (rests_in(world), world.hazards) == ("MAIN", [])


@either_way
def test_it_waits_for_points_that_are_not_home(how):
    world = waiting_at_a(SIDINGS)
    world.fault("points", "1", "jammed")
    world.drive("1", Position.REVERSE)
    let_in(world, how)
    assert rests_in(world) == "NECK"
    world.repair("points", "1")
    run(world, 4)
    assert (rests_in(world), world.hazards) == ("STUB", [])


@pytest.mark.parametrize("mend", [lambda w: lower(w, "LC"), lambda w: w.authorise("T")])
def test_a_call_on_does_not_take_it_over_an_open_crossing(mend):
    world = waiting_at_a(ROADSIDE)
    let_in(world, "call-on")
    assert rests_in(world) == "P1"
    mend(world)
    assert (rests_in(world), world.hazards) == ("MAIN", [])


def test_it_waits_at_a_call_on_for_a_crossing_just_beyond_until_it_has_an_order():
    world = waiting_at_a(ROADSIDE.replace("[MAIN, LOOP]", "[P1]"))
    world.light("A", Aspect.CALL_ON)
    assert rests_in(world) == "WA"
    world.authorise("T")
    assert (rests_in(world), world.hazards) == ("MAIN", [])


def test_an_order_is_good_for_a_dark_signal():
    world = waiting_at_a()
    world.fault("signal", "A", "lamp-out", "red")
    let_in(world, "authorised")
    assert (rests_in(world), world.hazards) == ("MAIN", [])


def test_an_order_lapses_if_the_signal_clears_or_the_train_reverses():
    world = waiting_at_a()
    world.authorise("T")
    pass_signal(world, "T", "A", Aspect.YELLOW)
    assert come_to_rest(world, "T")["mode"] == "main"
    world.authorise("T")
    world.reverse_train("T")
    world.reverse_train("T")
    run(world, 30)
    assert world.trains["T"].sections == ["MAIN"]


@either_way
def test_the_monitor_excuses_one_signal_and_not_the_next(how):
    world = waiting_at_a()
    let_in(world, how)
    come_to_rest(world, "T")
    world.trains["T"].order = "D"  # a driver who thinks that he has another order
    world.start_train("T")
    run(world, 10)
    assert [(h.kind, h.elements) for h in world.hazards] == [(Kind.SIGNAL_PASSED, ("T", "D"))]


def test_an_order_frees_a_train_that_passed_a_signal_under_emergency_braking():
    world = world_of(PASSING)
    world.add_train("T", "west", 100, 100)
    world.light("A", Aspect.YELLOW)
    run_until(world, lambda: world.trains["T"].head_m > 900)
    world.light("A", Aspect.STOP)
    stuck_at = come_to_rest(world, "T")["head"]["fraction"]
    world.authorise("T")
    assert stuck_at < 0.5 < 0.99 < come_to_rest(world, "T")["head"]["fraction"]
    assert (kinds(world.records), world.hazards) == ([Kind.EMERGENCY_PASS], [])


def test_a_shunting_movement_with_an_order_still_keeps_within_the_limit_of_shunt():
    plan = SIDINGS.replace(
        "{name: OUT, at: b, into: P1}", "{name: O, at: b, into: P1, kind: shunt}"
    )
    world = world_of(plan)
    world.add_train("T", "far", 20, 60)
    world.authorise("T")
    assert (rests_in(world), world.hazards) == ("NECK", [])


def test_an_order_is_refused_where_it_means_nothing():
    world = waiting_at_a()
    world.light("A", Aspect.YELLOW)
    with pytest.raises(Refused, match="signal A, ahead of train T, is not at stop"):
        world.authorise("T")
    pass_signal(world, "T", "D", Aspect.GREEN)
    with pytest.raises(Refused, match="no signal ahead"):
        world.authorise("T")
    reverse(world, "2")
    with pytest.raises(Refused, match="accident"):
        world.authorise("T")


def test_a_stopped_train_brakes_gently_and_waits_until_it_is_started():
    world = world_of(PASSING)
    world.add_train("T", "west", 100, 72)
    world.stop_train("T")
    come_to_rest(world, "T")
    run(world, 60)
    assert world.trains["T"].head_m == pytest.approx(20**2 / (2 * 0.7), abs=1)
    world.start_train("T")
    come_to_rest(world, "T")
    assert world.trains["T"].head_m == pytest.approx(995, abs=0.1)


def test_a_movement_stopped_behind_an_opposing_shunt_signal_goes_back_on_its_white():
    world = waiting_at_a(SIDINGS.replace("at: b, into: P1", "at: b, into: P1, shunt: true"))
    pass_signal(world, "T", "A", Aspect.YELLOW)
    come_to_rest(world, "T")
    world.reverse_train("T")
    pass_signal(world, "T", "OUT", Aspect.WHITE)
    run_until(world, lambda: world.trains["T"].sections == ["NECK"])
    world.stop_train("T")
    come_to_rest(world, "T")
    world.reverse_train("T")
    reverse(world, "1")
    assert world.trains["T"].speed_mps == 0
    pass_signal(world, "T", "S", Aspect.WHITE)
    assert (rests_in(world), world.hazards) == ("STUB", [])
