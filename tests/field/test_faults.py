"""Failures of the track and the lineside that a detector or a repair could hide."""

import pytest

from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect, Position
from simulator.field.hazards import Kind
from simulator.field.world import World
from tests.field.plans import (
    ROADSIDE,
    come_to_rest,
    kinds,
    lower,
    pass_signal,
    reverse,
    run,
    run_until,
    world_of,
)


@pytest.fixture
def world():
    return world_of(ROADSIDE)


def test_loss_of_shunt_hides_a_vehicle_but_not_a_test_shunt(world):
    world.fault("section", "MAIN", "loss-of-shunt")
    world.place_vehicle("V", "MAIN", 20)
    assert world.detects_clear("MAIN")
    world.occupy("MAIN")
    assert not world.detects_clear("MAIN")
    world.vacate("MAIN")
    world.repair("section", "MAIN")
    assert not world.detects_clear("MAIN")


@pytest.mark.parametrize(
    "faults", [("false-occupied", "false-clear"), ("false-clear", "false-occupied")]
)
def test_faults_add_up_in_any_order(world, faults):
    for fault in faults:
        world.fault("section", "MAIN", fault)
    assert not world.detects_clear("MAIN")


@pytest.mark.parametrize("diverging", [False, True])
def test_a_broken_bond_hides_a_passing_train_on_the_reverse_leg_only(world, diverging):
    world.fault("points", "1", "broken-bond")
    reverse(world, *["1"] * diverging)
    lower(world, "LC")
    world.stand_train("T", "A", 10, 40)
    pass_signal(world, "T", "A", Aspect.WHITE)
    assert world.detects_clear("P1") == diverging
    run_until(world, lambda: "P1" not in world.trains["T"].sections)
    assert world.detects_clear("P1")


def test_a_bond_that_breaks_under_a_vehicle_hides_it_from_all_but_the_monitor(world):
    reverse(world, "1")
    lower(world, "LC")
    world.place_vehicle("V", "P1", 10)
    world.fault("points", "1", "broken-bond")
    assert world.detects_clear("P1")
    world.light("A", Aspect.YELLOW_YELLOW)
    run(world, 3)
    assert kinds(world.hazards) == [Kind.PROCEED_TO_OCCUPIED]
    world.repair("points", "1")
    assert not world.detects_clear("P1")


def test_a_broken_bond_hides_the_track_that_continues_the_leg():
    world = World(load_station("loop"))
    world.place_vehicle("on the points", "1СП", 45)
    world.place_vehicle("on the branch", "1СП", 20)
    world.fault("points", "1", "broken-bond")
    assert not world.detects_clear("1СП")
    world.remove_train("on the points")
    assert world.detects_clear("1СП")


@pytest.mark.parametrize("position", Position)
def test_trailed_points_cannot_be_thrown_until_repaired(world, position):
    points = world.points["1"]
    world.fault("points", "1", "trailed")
    world.drive("1", position)
    run(world, 12)
    world.drive("1", None)
    world.repair("points", "1")
    run(world, 1)
    assert (points.position, points.detected) == (None, None)
    world.drive("1", position)
    run(world, 4)
    assert points.detected is position


def test_trailed_points_are_a_hazard_under_a_vehicle_and_beyond_an_open_signal(world):
    world.place_vehicle("V", "P2", 10)
    lower(world, "LC")
    world.light("A", Aspect.YELLOW)
    for name in "1212":
        world.repair("points", name)
        world.fault("points", name, "trailed")
    run(world, 3)
    assert kinds(world.hazards) == [Kind.POINTS_MOVED, Kind.PROCEED_TO_POINTS]


def test_slow_points_take_three_quarters_as_long_again(world):
    world.fault("points", "1", "slow")
    world.drive("1", Position.REVERSE)
    run_until(world, lambda: world.points["1"].detected is Position.REVERSE)
    assert world.ticks == 70


def test_a_false_closed_crossing_reports_down_whatever_it_does(world):
    crossing = world.crossings["LC"]
    world.fault("crossing", "LC", "false-closed")
    assert (crossing.barriers, crossing.reported) == ("up", "down")
    world.fault("crossing", "LC", "no-detection")
    assert crossing.reported is None
    world.repair("crossing", "LC")
    assert crossing.reported == "up"


def test_repair_and_fault_within_a_tick_leave_a_section_settled(world):
    world.fault("section", "MAIN", "loss-of-shunt")
    world.place_vehicle("V", "MAIN", 20)
    run(world, 1)
    world.repair("section", "MAIN")
    world.fault("section", "MAIN", "loss-of-shunt")
    assert world.clear_for("MAIN", 50)


def test_repair_and_fault_within_a_tick_excuse_no_signal_passed(world):
    lower(world, "LC")
    world.add_train("T", "west", 100, 100)
    world.fault("signal", "A", "lamp-out", "yellow")
    world.light("A", Aspect.YELLOW)
    train = world.trains["T"]
    run_until(world, lambda: train.head_m > 900)
    train.speed_mps = 27  # too fast to stop
    world.repair("signal", "A")
    world.fault("signal", "A", "lamp-out", "yellow")
    come_to_rest(world, "T")
    assert kinds(world.hazards) == [Kind.SIGNAL_PASSED]
