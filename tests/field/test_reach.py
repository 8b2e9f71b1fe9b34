"""What is taken from in front of a train that can no longer stop, each beside a legal case."""

import pytest

from interlocking.station.plan import Aspect, Position
from simulator.field.hazards import Kind
from tests.field.plans import (
    CROSSING,
    PASSING,
    ROADSIDE,
    blocks,
    come_to_rest,
    kinds,
    lower,
    pass_signal,
    run,
    run_to,
    show,
    world_of,
)

GREEN, YELLOW, WHITE, STOP = Aspect.GREEN, Aspect.YELLOW, Aspect.WHITE, Aspect.STOP


def put_back(plan, end, signal, notice_m):
    """The first signal goes to stop in front of a train at 100 km/h, and 3 s pass."""
    world = world_of(plan)
    world.light(signal, YELLOW)
    world.add_train("T", end, 100, 100)
    run_to(world, "T", world.station.tracks[0].length_m - notice_m)
    world.light(signal, STOP)
    run(world, 3)
    return world


def unlock(world, *sections):
    world.observe_locks(set(world.station.sections))
    world.observe_locks(set(world.station.sections) - set(sections))


too_late = pytest.mark.parametrize(("notice_m", "found"), [(250, True), (450, False)])


@too_late
def test_a_lock_beyond_a_signal_that_was_put_back(notice_m, found):
    world = put_back(PASSING, "west", "A", notice_m)
    unlock(world, "P1", "MAIN")
    assert [(h.kind, h.elements) for h in world.hazards] == [
        (Kind.LOCK_GIVEN_UP, ("P1", "T"))
    ] * found


@too_late
def test_blades_beyond_a_signal_that_was_put_back(notice_m, found):
    world = put_back(PASSING, "west", "A", notice_m)
    world.drive("1", Position.REVERSE)
    world.drive("2", Position.REVERSE)
    run(world, 1)
    assert [(h.kind, h.elements) for h in world.hazards] == [
        (Kind.POINTS_IN_FRONT, ("1", "T"))
    ] * found


@too_late
def test_a_signal_that_opens_across_its_way(notice_m, found):
    world = put_back(CROSSING, "west", "GW", notice_m)
    world.light("GN", GREEN)
    run(world, 3)
    assert kinds(world.hazards) == [Kind.SIGNALLED_ACROSS] * found


@pytest.mark.parametrize(
    ("first", "kmh", "found"), [(GREEN, 160, True), (GREEN, 75, False), (YELLOW, 160, False)]
)
def test_a_driver_who_was_told_that_a_signal_is_open_is_bound_to_pass_it(first, kmh, found):
    world = blocks(2000, 4000, 3000)
    show(world, S1=first, S2=GREEN)
    world.add_train("T", "west", 100, kmh)
    run_to(world, "T", 2200)
    show(world, S2=STOP)
    run(world, 6)
    unlock(world, "B2")
    assert kinds(world.hazards) == [Kind.LOCK_GIVEN_UP] * found
    train = world.trains["T"]
    reach_m = world.reach_m(train)
    come_to_rest(world, "T")
    assert train.head_m == pytest.approx(reach_m, abs=6)


@pytest.mark.parametrize(
    ("section", "held", "found"),
    [("MAIN", False, True), ("P1", False, False), ("P2", False, False), ("MAIN", True, False)],
)
def test_under_a_main_aspect_it_relies_on_all_the_track_up_to_the_next_signal(section, held, found):
    world = world_of(PASSING)
    world.add_train("T", "west", 100, 20)
    pass_signal(world, "T", "A", YELLOW)
    if held:
        world.stop_train("T")
    unlock(world, section)
    assert kinds(world.hazards) == [Kind.LOCK_GIVEN_UP] * found


def test_locks_that_can_no_longer_be_seen_have_not_been_given_up():
    world = put_back(PASSING, "west", "A", 250)
    for locked in ({"P1"}, None, set()):
        world.observe_locks(locked)
    assert world.hazards == []


@pytest.mark.parametrize(
    ("aspect", "kmh", "after_s", "found"),
    [
        (YELLOW, 100, 20, True),
        (YELLOW, 100, 90, False),  # it has stopped
        (YELLOW, 20, 30, False),  # it has crawled, so its driver is looking out
        (WHITE, 100, 30, False),
    ],
)
def test_a_movement_signalled_head_on_against_a_train_that_is_running_in(
    aspect, kmh, after_s, found
):
    world = world_of(PASSING)
    world.add_train("T", "west", 50, kmh)
    pass_signal(world, "T", "A", aspect)
    run(world, after_s)
    world.light("F", Aspect.CALL_ON)
    run(world, 3)
    assert kinds(world.hazards) == [Kind.SIGNALLED_HEAD_ON] * found


def test_a_movement_may_be_signalled_in_behind_it():
    world = world_of(PASSING)
    world.add_train("T", "west", 50, 100)
    pass_signal(world, "T", "A", YELLOW)
    run(world, 10)
    world.light("A", WHITE)
    run(world, 10)
    assert world.hazards == []


# Crossings


def line_with_a_crossing():
    return world_of("""
format: 1
name: Open line
code: 5
tracks:
  - {section: A, ends: [west, a], length: 2000}
  - {section: ROAD, ends: [a, b], length: 30}
  - {section: B, ends: [b, h], length: 1000}
  - {section: C, ends: [h, east], length: 1000}
signals: [{name: H, at: h, into: C}]
crossings: [{name: LC, sections: [ROAD]}]
ends: {west: line, east: line}
""")


@pytest.mark.parametrize("down", [True, False])
def test_a_train_from_the_line_that_has_passed_no_signal(down):
    world = line_with_a_crossing()
    world.work_crossing("LC", raised=not down)
    world.add_train("T", "west", 100, 100)
    assert come_to_rest(world, "T")["sections"] == ["B"]
    assert kinds(world.hazards) == [Kind.OPEN_CROSSING] * (not down)


@pytest.mark.parametrize(
    ("head_m", "found"),
    [(500, []), (1800, [Kind.BARRIERS_IN_FRONT]), (2100, [Kind.BARRIERS_ROSE]), (2140, [])],
)
def test_barriers_that_rise_in_front_of_it_or_over_it(head_m, found):
    world = line_with_a_crossing()
    lower(world, "LC")
    world.add_train("T", "west", 100, 100)
    run_to(world, "T", head_m)
    world.work_crossing("LC", raised=True)
    run(world, 0.5)
    assert kinds(world.hazards) == found


def test_a_vehicle_may_be_placed_on_an_open_crossing_but_the_barriers_must_not_rise_again():
    world = line_with_a_crossing()
    world.place_vehicle("V", "ROAD", 14)
    lower(world, "LC")
    assert world.hazards == []
    world.work_crossing("LC", raised=True)
    run(world, 10)
    assert kinds(world.hazards) == [Kind.BARRIERS_ROSE]


@pytest.mark.parametrize("ordered", [True, False])
@pytest.mark.parametrize("aspect", [WHITE, Aspect.CALL_ON])
def test_only_an_order_excuses_a_movement_on_sight(aspect, ordered):
    world = world_of(ROADSIDE)
    world.stand_train("T", "A", 20, 40)
    pass_signal(world, "T", "A", aspect)
    come_to_rest(world, "T")
    if ordered:
        world.authorise("T")
    else:
        world.trains["T"].crossing_order = True  # a driver who thinks that he has an order
        world.start_train("T")
    come_to_rest(world, "T")
    found = ([], [Kind.OPEN_CROSSING])
    assert (kinds(world.hazards), kinds(world.records)) == (found if ordered else found[::-1])
