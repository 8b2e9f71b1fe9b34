"""Level crossings and single lines, and the hazards that go with them."""

import pytest

from interlocking.station.plan import Aspect
from simulator.field.hazards import Kind
from simulator.field.refusal import Refused
from tests.field.plans import ROADSIDE, come_to_rest, kinds, lower, pass_signal, run, world_of


@pytest.fixture
def world():
    return world_of(ROADSIDE)


def ticks_until(world, barriers):
    start = world.ticks
    while world.crossings["LC"].barriers != barriers and world.ticks < start + 999:
        world.tick()
    return world.ticks - start


def test_barriers_fall_in_their_time_and_rise_in_half_of_it(world):
    assert world.crossings["LC"].reported == "up"
    world.work_crossing("LC", raised=False)
    assert ticks_until(world, "moving") == 1
    assert world.changed == {("crossing", "LC")}
    world.changed.clear()
    assert ticks_until(world, "down") == 149
    assert world.changed == {("crossing", "LC")}
    world.work_crossing("LC", raised=True)
    assert ticks_until(world, "up") == 75


def test_barriers_turn_back_from_where_they_are(world):
    lower(world, "LC")
    world.work_crossing("LC", raised=True)
    run(world, 1)
    world.work_crossing("LC", raised=False)
    assert ticks_until(world, "down") == 20


def test_stuck_barriers_obey_the_standing_order_once_repaired(world):
    world.fault("crossing", "LC", "stuck")
    lower(world, "LC")
    assert world.crossings["LC"].reported == "up"
    world.repair("crossing", "LC")
    assert ticks_until(world, "down") == 150


def test_barriers_with_no_detection_still_move(world):
    world.fault("crossing", "LC", "no-detection")
    assert world.changed == {("crossing", "LC")}
    lower(world, "LC")
    assert (world.crossings["LC"].barriers, world.crossings["LC"].reported) == ("down", None)
    world.repair("crossing", "LC")
    assert world.crossings["LC"].reported == "down"


def test_only_a_single_line_takes_an_offer(world):
    world.set_offer("east", True)
    assert (world.offering, world.changed) == ({"east": True}, {("end", "east")})
    with pytest.raises(Refused, match="no single line 'west'"):
        world.set_offer("west", True)


@pytest.mark.parametrize(("early_s", "found"), [(3, [Kind.PROCEED_TO_CROSSING]), (2, [])])
def test_a_proceed_aspect_before_the_barriers_are_down(world, early_s, found):
    world.work_crossing("LC", raised=False)
    run(world, 15 - early_s)
    world.light("A", Aspect.YELLOW)
    run(world, 10)
    assert kinds(world.hazards) == found


@pytest.mark.parametrize(
    ("aspect", "found"), [(Aspect.YELLOW, [("A", "LC")]), (Aspect.CALL_ON, [])]
)
def test_barriers_that_rise_behind_an_open_signal(world, aspect, found):
    lower(world, "LC")
    world.light("A", aspect)
    run(world, 10)
    world.work_crossing("LC", raised=True)
    run(world, 3)
    assert [hazard.elements for hazard in world.hazards] == found


@pytest.mark.parametrize(
    ("raised", "found"), [(True, [Kind.BARRIERS_IN_FRONT, Kind.OPEN_CROSSING]), (False, [])]
)
def test_barriers_that_rise_once_the_train_has_passed_the_signal(world, raised, found):
    lower(world, "LC")
    world.add_train("T", "west", 100, 100)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    world.work_crossing("LC", raised)
    assert come_to_rest(world, "T")["sections"] == ["MAIN"]
    assert kinds(world.hazards) == found


@pytest.mark.parametrize(("given_s", "found"), [(3, [Kind.OPPOSING_PROCEEDS]), (2, [])])
def test_a_departure_onto_a_line_that_is_given_to_the_neighbour(world, given_s, found):
    world.light("D", Aspect.GREEN)
    run(world, 1)
    world.give_line("east", True)
    run(world, given_s)
    world.give_line("east", False)
    run(world, 5)
    assert kinds(world.hazards) == found
