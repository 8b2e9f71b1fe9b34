"""Trains that are signalled against each other into a single line."""

import pytest

from interlocking.station.loader import parse_station
from interlocking.station.plan import Aspect
from simulator.field.hazards import Kind
from tests.field.plans import Replacing, come_to_rest, kinds, run, run_until, show

YELLOW = Aspect.YELLOW

# Signals E1 to E3 face east, and W1 to W3 face west. The points are there to end the plain track.
LINE = """
format: 1
name: Block posts
code: 5
tracks:
  - {section: WEST, ends: [west, w], length: 500}
  - {section: WSTUB, ends: [ws, wstop], length: 50}
  - {section: L1, ends: [a, b], length: 600}
  - {section: L2, ends: [b, c], length: 600}
  - {section: L3, ends: [c, d], length: 600}
  - {section: ESTUB, ends: [es, estop], length: 50}
  - {section: EAST, ends: [e, east], length: 500}
points:
  - {name: 1, section: P1, toe: a, normal: w, reverse: ws}
  - {name: 2, section: P2, toe: d, normal: e, reverse: es}
signals:
  - {name: E1, at: w, into: P1}
  - {name: E2, at: b, into: L2}
  - {name: E3, at: d, into: P2}
  - {name: W1, at: e, into: P2, call_on: true}
  - {name: W2, at: c, into: L2}
  - {name: W3, at: a, into: P1}
ends: {west: line, east: line, wstop: buffer, estop: buffer}
"""
SHORT = LINE.replace("length: 600", "length: 500")

TO_TOWN = """
format: 1
name: Terminus
code: 5
tracks:
  - {section: P, ends: [stop, x], length: 300}
  - {section: L1, ends: [x, a], length: 100}
  - {section: L2, ends: [a, b], length: 400}
  - {section: L3, ends: [b, town], length: 400}
signals:
  - {name: X, at: x, into: L1}
  - {name: H, at: a, into: L1}
  - {name: OUT, at: b, into: L3}
ends: {stop: buffer, town: line}
single_lines: [town]
"""


def stated(plan, value):
    return plan.replace("ends: [b, c],", f"ends: [b, c], single_line: {value},")


def one_at_each_end(plan=LINE):
    world = Replacing(parse_station(plan))
    world.stand_train("A", "E1", 100, 80)
    world.stand_train("B", "W1", 100, 80)
    return world


@pytest.mark.parametrize(
    ("plan", "found"),
    [
        (LINE, True),
        (SHORT, False),
        (stated(SHORT, "true"), True),
        (stated(LINE, "false"), False),
    ],
    ids=["long", "short", "turned on", "turned off"],
)
def test_two_trains_that_are_shown_the_way_in(plan, found):
    world = one_at_each_end(plan)
    show(world, E1=YELLOW, W1=YELLOW)
    run(world, 200)
    assert [(h.kind, h.elements) for h in world.hazards] == [
        (Kind.OPPOSING_TRAINS, ("A", "B", "L1"))
    ] * found


@pytest.mark.parametrize(("aspect", "found"), [(YELLOW, True), (Aspect.CALL_ON, False)])
def test_a_train_that_stands_in_the_line_may_be_reached_only_on_sight(aspect, found):
    world = one_at_each_end()
    show(world, E1=YELLOW)
    come_to_rest(world, "A")
    show(world, W1=aspect)
    assert come_to_rest(world, "B")["sections"] == ["L3"]
    assert kinds(world.hazards) == [Kind.OPPOSING_TRAINS] * found


@pytest.mark.parametrize("followed", [True, False])
def test_a_train_may_turn_back_if_no_other_follows(followed):
    more = "signals:\n  - {name: E4, at: c, into: L3}\n  - {name: W4, at: b, into: L1}"
    world = one_at_each_end(LINE.replace("signals:", more))
    show(world, E1=YELLOW, E2=YELLOW, E4=YELLOW)
    come_to_rest(world, "A")
    world.stand_train("C", "E1", 100, 80)
    if followed:
        show(world, E1=YELLOW)
        come_to_rest(world, "C")
    world.reverse_train("A")
    run(world, 10)
    assert world.hazards == []
    show(world, W2=YELLOW)
    run(world, 10)
    assert kinds(world.hazards) == [Kind.OPPOSING_TRAINS] * followed


def test_trains_that_run_apart_are_not_opposed():
    world = Replacing(parse_station(LINE))
    world.stand_train("A", "E3", 100, 80)
    world.stand_train("B", "W3", 100, 80)
    show(world, E3=YELLOW, W3=YELLOW)
    run_until(world, lambda: not world.trains)
    assert world.hazards == []


@pytest.mark.parametrize(
    ("left", "given", "found"), [(True, True, True), (True, False, False), (False, True, False)]
)
def test_a_train_that_the_neighbour_sends(left, given, found):
    world = Replacing(parse_station(TO_TOWN))
    world.stand_train("A", "X", 100, 80)
    if left:
        show(world, X=YELLOW)
        come_to_rest(world, "A")
    world.give_line("town", given)
    world.add_train("B", "town", 100, 80)
    come_to_rest(world, "B")
    assert kinds(world.hazards) == [Kind.OPPOSING_TRAINS] * found


@pytest.mark.parametrize(("aspect", "found"), [(YELLOW, True), (Aspect.STOP, False)])
def test_a_departure_against_a_train_that_runs_in_unannounced(aspect, found):
    world = Replacing(parse_station(TO_TOWN.replace("single_lines: [town]", "")))
    world.add_train("B", "town", 100, 80)
    show(world, X=aspect)
    run(world, 5)
    assert kinds(world.hazards) == [Kind.SIGNALLED_HEAD_ON] * found


def test_a_movement_on_sight_is_not_signalled_in_by_a_signal_beyond_the_other_train():
    world = Replacing(parse_station(LINE))
    world.stand_train("A", "E2", 100, 80)
    show(world, E2=YELLOW)
    come_to_rest(world, "A")
    world.stand_train("B", "W1", 20, 40)
    show(world, W1=Aspect.CALL_ON, W2=YELLOW)
    come_to_rest(world, "B")
    assert world.trains["B"].head.section == "P2" and world.hazards == []
