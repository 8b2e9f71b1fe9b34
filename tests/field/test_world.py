import json

import pytest

from interlocking.station.plan import Aspect, Lamp, Position
from simulator.field.refusal import Refused
from tests.field.plans import PASSING, SIDINGS, pass_signal, reverse, run, world_of

NORMAL, REVERSE = Position.NORMAL, Position.REVERSE


@pytest.fixture
def world():
    return world_of(PASSING)


def drained(world):
    changed = set(world.changed)
    world.changed.clear()
    return changed


def test_it_starts_at_rest_and_an_idle_tick_changes_nothing(world):
    run(world, 1)
    assert world.ticks == 10
    assert {signal.aspect for signal in world.signals.values()} == {Aspect.STOP}
    assert {points.detected for points in world.points.values()} == {NORMAL}
    assert all(map(world.detects_clear, world.station.sections))
    assert not world.changed


@pytest.mark.parametrize(
    ("lit", "out", "burns"),
    [
        (Aspect.GREEN, [], Aspect.GREEN),
        (Aspect.GREEN, ["red", "yellow"], Aspect.GREEN),
        (Aspect.GREEN, ["green"], Aspect.STOP),
        (Aspect.GREEN, ["green", "red"], Aspect.DARK),
        (Aspect.YELLOW_YELLOW, ["second-yellow"], Aspect.STOP),
        (Aspect.FLASHING_YELLOW_YELLOW, ["yellow"], Aspect.STOP),
        (Aspect.WHITE, ["white"], Aspect.STOP),
        (Aspect.STOP, ["red"], Aspect.DARK),
    ],
)
def test_a_signal_never_shows_part_of_an_aspect(world, lit, out, burns):
    world.light("A", lit)
    for lamp in out:
        world.fault("signal", "A", "lamp-out", lamp)
    assert world.signals["A"].aspect is burns
    assert world.signals["A"].failed == set(map(Lamp, out))
    assert drained(world) == {("signal", "A")}
    world.repair("signal", "A")
    assert world.signals["A"].aspect is lit
    assert drained(world) == {("signal", "A")}


def test_a_shunt_signal_is_dark_without_its_blue_and_has_no_green():
    world = world_of(SIDINGS)
    world.light("S", Aspect.GREEN)
    assert world.signals["S"].aspect is Aspect.STOP
    world.fault("signal", "S", "lamp-out", "blue")
    assert world.signals["S"].aspect is Aspect.DARK


def test_a_throw_takes_its_time_and_the_motor_stops_by_itself(world):
    points = world.points["1"]
    world.drive("1", REVERSE)
    run(world, 0.1)
    assert (points.position, points.detected, points.motor) == (None, None, REVERSE)
    assert drained(world) == {("points", "1")}
    run(world, 3.8)
    assert points.position is None
    assert not world.changed
    run(world, 0.1)
    assert (points.position, points.detected, points.motor) == (REVERSE, REVERSE, None)
    assert drained(world) == {("points", "1")}
    world.drive("1", REVERSE)
    assert points.motor is None


def test_blades_stay_where_the_motor_was_cut(world):
    world.drive("1", REVERSE)
    run(world, 1)
    world.drive("1", None)
    run(world, 10)
    assert world.points["1"].position is None
    world.drive("1", REVERSE)
    run(world, 3)
    assert world.points["1"].position is REVERSE


def test_jammed_blades_stall_can_go_back_and_finish_once_freed(world):
    points = world.points["1"]
    world.fault("points", "1", "jammed")
    world.drive("1", REVERSE)
    run(world, 20)
    assert (points.position, points.motor) == (None, REVERSE)
    world.drive("1", NORMAL)
    run(world, 4)
    assert points.detected is NORMAL
    world.drive("1", REVERSE)
    run(world, 20)
    world.repair("points", "1")
    run(world, 4)
    assert points.detected is REVERSE


def test_points_without_detection_still_move(world):
    world.fault("points", "1", "no-detection")
    assert drained(world) == {("points", "1")}
    reverse(world, "1")
    assert (world.points["1"].position, world.points["1"].detected) == (REVERSE, None)
    world.repair("points", "1")
    assert world.points["1"].detected is REVERSE


def test_a_detector_follows_test_shunts_unless_it_has_failed(world):
    world.occupy("MAIN")
    assert not world.detects_clear("MAIN")
    world.fault("section", "MAIN", "false-clear")
    assert world.detects_clear("MAIN")
    world.vacate("MAIN")
    world.fault("section", "MAIN", "false-occupied")
    assert not world.detects_clear("MAIN")
    drained(world)
    world.repair("section", "MAIN")
    assert drained(world) == {("section", "MAIN")}
    run(world, 1)
    assert world.clear_for("MAIN", 10)
    assert not world.clear_for("MAIN", 11)


def test_the_neighbour_is_open_until_told_otherwise(world):
    world.set_neighbour("east", False)
    assert world.neighbour_open == {"west": True, "east": False}
    assert drained(world) == {("end", "east")}


def test_a_train_is_detected_at_once_and_until_it_is_removed(world):
    world.add_train("T", "west", 200, 36)
    assert drained(world) == {("section", "WA")}
    run(world, 10)
    assert json.loads(json.dumps(world.train_states())) == {
        "T": {
            "sections": ["WA"],
            "speed_kmh": 36,
            "length_m": 200,
            "stopped": False,
            "driver": True,
            "mode": "on-sight",
            "head": {"piece": 0, "enter": "west", "leave": "a", "fraction": 0.1},
        }
    }
    world.remove_train("T")
    assert world.detects_clear("WA")
    assert world.train_states() == {}


@pytest.mark.parametrize(
    ("act", "reason"),
    [
        (("add_train", "T", "east", 100, 40), "already a train T"),
        (("add_train", "U", "west", 100, 40), "no room at west"),
        (("add_train", "U", "wets", 100, 40), "Did you mean 'west'"),
        (("add_train", "U", "east", 0, 40), "m long"),
        (("add_train", "U", "east", float("nan"), 40), "m long"),
        (("add_train", "U", "east", 100, float("inf")), "km/h"),
        (("remove_train", "U"), "no train 'U'"),
        (("reverse_train", "T"), "is moving"),
        (("occupy", "MIAN"), "Did you mean 'MAIN'"),
        (("set_neighbour", "a", True), "no line end"),
        (("fault", "points", "1", "lamp-out"), "no points fault"),
        (("fault", "signal", "F", "lamp-out", "blue"), "no lamp"),
        (("repair", "bridge", "1"), "no kind of element"),
    ],
)
def test_the_impossible_is_refused_and_changes_nothing(world, act, reason):
    world.add_train("T", "west", 100, 40)
    drained(world)
    with pytest.raises(Refused, match=reason):
        getattr(world, act[0])(*act[1:])
    assert list(world.trains) == ["T"]
    assert not world.changed


def test_a_train_must_fit_between_buffer_and_signal():
    world = world_of(SIDINGS)
    with pytest.raises(Refused, match="shorter than 900 m"):
        world.add_train("T", "far", 900, 40)
    world.add_train("T", "far", 890, 40)
    with pytest.raises(Refused, match="train T is there"):
        world.add_train("U", "far", 10, 40)


def test_no_train_enters_against_one_on_its_way_out(world):
    world.add_train("T", "west", 100, 60)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    pass_signal(world, "T", "D", Aspect.GREEN)
    run(world, 10)
    with pytest.raises(Refused, match="on its way out"):
        world.add_train("U", "east", 100, 40)


def test_the_number_of_trains_is_limited(world, monkeypatch):
    monkeypatch.setattr("simulator.field.world.MAX_TRAINS", 1)
    world.add_train("T", "west", 100, 40)
    with pytest.raises(Refused, match="already 1 trains"):
        world.add_train("U", "east", 100, 40)
