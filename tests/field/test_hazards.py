"""Each hazard is planted by working the field with no interlocking, beside a near miss."""

import subprocess
import sys

import pytest

from interlocking.station.plan import Aspect, Position
from simulator.field import hazards
from simulator.field.hazards import Kind
from tests.field.plans import (
    CROSSING,
    PASSING,
    SIDINGS,
    come_to_rest,
    kinds,
    pass_signal,
    reverse,
    run,
    run_until,
    with_train_on_main,
    world_of,
)
from tests.support import ROOT

# Accidents


@pytest.mark.parametrize("end", ["west", "east"])
def test_collision_from_behind_and_head_on(end):
    world = with_train_on_main()
    world.add_train("T", end, 100, 100)
    pass_signal(world, "T", "A" if end == "west" else "F", Aspect.YELLOW)
    state = come_to_rest(world, "T")
    run(world, 30)
    assert kinds(world.hazards) == [Kind.PROCEED_TO_OCCUPIED, Kind.COLLISION]
    assert world.hazards[1].elements == ("T", "first", "MAIN")
    assert state["head"]["fraction"] == pytest.approx(0.87 if end == "west" else 0.006, abs=0.005)


def test_trains_pass_each_other_on_the_loop():
    world = with_train_on_main()
    reverse(world, "1", "2")
    world.add_train("T", "east", 100, 100)
    pass_signal(world, "T", "F", Aspect.YELLOW_YELLOW)
    pass_signal(world, "T", "C", Aspect.YELLOW_YELLOW)
    run_until(world, lambda: "T" not in world.trains)
    assert world.hazards == []


@pytest.mark.parametrize(("lag_s", "collides"), [(5, True), (16, False)])
def test_collision_on_a_diamond(lag_s, collides):
    world = world_of(CROSSING)
    world.light("GW", Aspect.GREEN)
    world.light("GN", Aspect.GREEN)
    world.add_train("T", "west", 100, 36)
    run(world, lag_s)
    world.add_train("U", "north", 100, 36)
    run(world, 200)
    assert kinds(world.hazards).count(Kind.COLLISION) == collides
    assert len(world.trains) == 2 * collides


@pytest.mark.parametrize(("length_m", "foul"), [(800, True), (790, False)])
def test_side_swipe_on_points(length_m, foul):
    world = world_of(PASSING)
    reverse(world, "2")
    world.add_train("T", "east", 50, 100)
    pass_signal(world, "T", "F", Aspect.YELLOW_YELLOW)
    world.add_train("first", "west", length_m, 100)
    pass_signal(world, "first", "A", Aspect.YELLOW)
    come_to_rest(world, "first")
    reverse(world, "1")
    pass_signal(world, "T", "C", Aspect.YELLOW_YELLOW)
    run(world, 30)
    assert (Kind.COLLISION in kinds(world.hazards)) == foul
    assert bool(world.hazards) == foul


@pytest.mark.parametrize(("length_m", "foul"), [(800, True), (790, False)])
def test_points_moving_under_a_vehicle(length_m, foul):
    world = with_train_on_main(length_m)
    reverse(world, "1")
    assert kinds(world.hazards) == [Kind.POINTS_MOVED] * foul


@pytest.mark.parametrize(("signal", "points"), [("A", "1"), ("D", "2")])
@pytest.mark.parametrize("fault", [True, False])
def test_running_onto_points_that_are_not_home(signal, points, fault):
    world = world_of(PASSING)
    world.add_train("T", "west", 100, 72)
    if signal == "D":
        pass_signal(world, "T", "A", Aspect.YELLOW)
    world.light(signal, Aspect.YELLOW)
    run_until(world, lambda: world.train_states()["T"]["head"]["fraction"] > 0.97)
    world.drive(points, Position.REVERSE)
    run(world, 0.3)
    world.drive(points, None if fault else Position.NORMAL)
    pass_signal(world, "T", signal, Aspect.YELLOW)
    run(world, 5)
    # Blades that start back again are a second movement in front of the train.
    then = Kind.WRONG_POINTS if fault else Kind.POINTS_IN_FRONT
    assert kinds(world.hazards) == [Kind.POINTS_IN_FRONT, then]


def test_running_through_trailing_points():
    world = with_train_on_main()
    reverse(world, "2")
    pass_signal(world, "first", "D", Aspect.GREEN)
    assert kinds(world.hazards) == [Kind.PROCEED_TO_POINTS, Kind.WRONG_POINTS]
    assert "points 2, which lay reverse" in world.hazards[1].text
    assert come_to_rest(world, "first")["sections"][0] == "P2"


def diverted_at_speed(plan, notice_m):
    """Points 1 are thrown in front of a train that has passed its signal."""
    world = world_of(plan)
    world.add_train("T", "line", 50, 72)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    run_until(world, lambda: world.trains["T"].head_m > 1200 - notice_m)
    reverse(world, "1")
    come_to_rest(world, "T")
    return world


@pytest.mark.parametrize(("notice_m", "overruns"), [(100, True), (300, False)])
def test_overrunning_a_buffer(notice_m, overruns):
    world = diverted_at_speed(SIDINGS, notice_m)
    assert kinds(world.hazards) == [Kind.POINTS_IN_FRONT, *[Kind.BUFFER_OVERRUN] * overruns]
    assert world.trains["T"].sections[0] == "STUB"


@pytest.mark.parametrize(("notice_m", "passes"), [(100, True), (300, False)])
def test_passing_a_signal_that_was_at_stop_all_along(notice_m, passes):
    plan = SIDINGS.replace("length: 30}", "length: 900}")
    plan = plan.replace("signals:", "signals:\n  - {name: G, at: c, into: STUB}")
    world = diverted_at_speed(plan, notice_m)
    assert kinds(world.hazards) == [Kind.POINTS_IN_FRONT, *[Kind.SIGNAL_PASSED] * passes]
    assert world.records == []


def test_a_signal_put_back_in_good_time_is_no_excuse():
    world = world_of(PASSING)
    world.light("A", Aspect.YELLOW)
    world.add_train("T", "west", 100, 60)
    world.light("A", Aspect.STOP)
    run_until(world, lambda: world.trains["T"].head_m > 900)
    world.trains["T"].rest_m = 2000  # the driver has dozed off
    run(world, 30)
    assert kinds(world.hazards) == [Kind.SIGNAL_PASSED]


# Signals that lie


def towards_a_train():
    return with_train_on_main(), "A", Aspect.YELLOW


def towards_an_undetected_train():
    world = with_train_on_main()
    world.fault("section", "MAIN", "false-clear")
    return world, "A", Aspect.YELLOW


def towards_open_blades():
    world = world_of(PASSING)
    world.fault("points", "1", "jammed")
    reverse(world, "1")
    return world, "A", Aspect.YELLOW


def lit(plan, signal, aspect, *, reversed_points=(), **others):
    def plant():
        world = world_of(plan)
        reverse(world, *reversed_points)
        for other, shown in others.items():
            world.light(other, shown)
        return world, signal, aspect

    return plant


def towards_a_closed_neighbour():
    world = world_of(PASSING)
    world.set_neighbour("east", False)
    return world, "D", Aspect.GREEN


YELLOW, GREEN, TWO = Aspect.YELLOW, Aspect.GREEN, Aspect.YELLOW_YELLOW
LIES = [
    (Kind.PROCEED_TO_OCCUPIED, towards_a_train),
    (Kind.PROCEED_TO_OCCUPIED, towards_an_undetected_train),
    (Kind.PROCEED_TO_POINTS, towards_open_blades),
    (Kind.PROCEED_TO_POINTS, lit(PASSING, "E", TWO)),
    (Kind.OPPOSING_PROCEEDS, lit(PASSING, "A", YELLOW, F=YELLOW)),
    (Kind.OPPOSING_PROCEEDS, lit(PASSING, "F", YELLOW, A=YELLOW)),
    (Kind.OPPOSING_PROCEEDS, lit(PASSING, "A", Aspect.WHITE, F=YELLOW)),
    (Kind.OPPOSING_PROCEEDS, lit(CROSSING, "GW", GREEN, GN=GREEN)),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", GREEN)),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", GREEN, D=Aspect.WHITE)),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", GREEN, D=TWO)),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", Aspect.FLASHING_YELLOW)),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", YELLOW, reversed_points="1")),
    (Kind.TOO_PERMISSIVE, lit(PASSING, "A", Aspect.FLASHING_YELLOW_YELLOW, reversed_points="1")),
    (Kind.TOO_PERMISSIVE, lit(SIDINGS, "A", GREEN)),
    (Kind.TOO_PERMISSIVE, towards_a_closed_neighbour),
]


@pytest.mark.parametrize(("kind", "plant"), LIES)
def test_a_lie_counts_once_it_outlasts_the_reaction_time(kind, plant):
    world, signal, aspect = plant()
    for seconds, reported in [(2.4, 0), (2.5, 0), (2.6, 1), (30, 2)]:
        world.light(signal, aspect)
        run(world, seconds)
        world.light(signal, Aspect.STOP)
        run(world, 0.1)
        assert kinds(world.hazards) == [kind] * reported
    assert signal in world.hazards[0].elements


@pytest.mark.parametrize(
    "plant",
    [
        lit(PASSING, "A", GREEN, D=GREEN),
        lit(PASSING, "A", YELLOW, D=GREEN),
        lit(PASSING, "A", Aspect.FLASHING_YELLOW, D=TWO),
        lit(PASSING, "A", Aspect.FLASHING_YELLOW_YELLOW, reversed_points="12", E=TWO),
        lit(PASSING, "A", TWO, reversed_points="1", F=YELLOW),
        lit(PASSING, "B", GREEN, D=GREEN),
        lit(SIDINGS, "A", YELLOW, S=Aspect.WHITE),
    ],
)
def test_true_or_cautious_aspects_are_quiet(plant):
    world, signal, aspect = plant()
    world.light(signal, aspect)
    run(world, 10)
    assert world.hazards == []


def test_a_test_shunt_or_a_failed_detector_is_no_vehicle():
    world = world_of(PASSING)
    world.occupy("P1")
    reverse(world, "1")
    world.fault("section", "LOOP", "false-occupied")
    world.fault("points", "1", "no-detection")
    world.light("A", TWO)
    run(world, 10)
    assert world.hazards == []


def test_a_lie_can_begin_with_a_change_ahead_of_the_signal():
    world = world_of(PASSING)
    world.light("D", GREEN)
    world.light("A", GREEN)
    run(world, 10)
    world.fault("signal", "D", "lamp-out", "green")
    run(world, 10)
    world.drive("1", Position.REVERSE)
    run(world, 3)
    assert [(hazard.tick, hazard.kind) for hazard in world.hazards] == [
        (126, Kind.TOO_PERMISSIVE),
        (227, Kind.PROCEED_TO_POINTS),
    ]


def test_only_the_latest_hazards_are_kept_but_all_are_counted(monkeypatch):
    monkeypatch.setattr(hazards, "MAX_KEPT", 3)
    world = world_of(PASSING)
    for aspect in [GREEN, Aspect.STOP] * 5:
        world.light("A", aspect)
        run(world, 3)
    assert (world.hazard_count, [hazard.tick for hazard in world.hazards]) == (5, [146, 206, 266])


def test_the_monitor_loads_neither_logic_nor_control_table():
    code = "import sys, simulator.field.hazards; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {name for name in loaded if name.startswith("interlocking.")} == {
        "interlocking.station",
        "interlocking.station.braking",
        "interlocking.station.digest",
        "interlocking.station.plan",
    }
