import pytest

from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect
from simulator.field.refusal import Refused
from simulator.field.world import World
from tests.field.plans import PASSING, SIDINGS, come_to_rest, reverse, run, run_until, world_of


@pytest.fixture
def world():
    return world_of(PASSING)


@pytest.mark.parametrize("name", ["loop", "central", "junction"])
def test_there_is_room_at_every_signal_and_in_every_section_of_a_bundled_station(name):
    world = World(load_station(name))
    station = world.station
    for signal in station.signals.values():
        world.stand_train("T", signal.name, 10, 40)
        run(world, 1)
        assert world.trains["T"].sections[:1] == [s for s in [station.approach(signal)] if s]
        world.light(signal.name, Aspect.YELLOW if signal.is_main else Aspect.WHITE)
        run(world, 0.2)
        assert world.trains["T"].speed_mps, signal.name
        world.remove_train("T")
        world.light(signal.name, Aspect.STOP)
    for section in station.sections:
        world.place_vehicle("V", section, 10)
        assert [s for s in station.sections if not world.detects_clear(s)] == [section]
        world.remove_train("V")
    assert not world.hazards


def test_a_long_train_stands_back_over_the_points_as_they_lie(world):
    with pytest.raises(Refused, match="800 m are free behind it, and then points 1 do not lie"):
        world.stand_train("T", "E", 900, 40)
    reverse(world, "1")
    world.stand_train("T", "E", 900, 40)
    run(world, 5)
    state = world.train_states()["T"]
    assert (state["sections"], state["stopped"]) == (["LOOP", "P1", "WA"], True)
    assert state["head"]["fraction"] == round(795 / 800, 4)


def test_a_train_waits_outside_a_signal_at_the_line_end():
    world = world_of(SIDINGS.replace("signals:", "signals:\n  - {name: H, at: line, into: IN}"))
    world.stand_train("T", "H", 400, 40)
    run(world, 5)
    assert world.train_states()["T"]["sections"] == []
    with pytest.raises(Refused, match="train T is there"):
        world.stand_train("U", "H", 10, 40)
    world.light("H", Aspect.YELLOW)
    run_until(world, lambda: not world.detects_clear("IN"), 10)
    assert not world.hazards


def test_a_train_draws_nearer_its_signal_to_fit():
    world = world_of(SIDINGS)
    with pytest.raises(Refused, match="900 m are free behind it, and then the track ends"):
        world.stand_train("T", "OUT", 900, 40)
    world.stand_train("T", "OUT", 899, 40)
    assert come_to_rest(world, "T")["sections"] == ["LONG"]


def test_vehicles_fill_a_section_without_touching_and_can_be_attached(world):
    world.stand_train("T", "B", 100, 40)
    world.place_vehicle("V", "MAIN", 300)
    world.place_vehicle("W", "MAIN", 150)
    with pytest.raises(Refused, match="no room in section MAIN: its longest free stretch is 1"):
        world.place_vehicle("X", "MAIN", 200)
    world.remove_train("W")
    world.reverse_train("T")
    world.attach("T")
    run_until(world, lambda: "V" not in world.trains)
    assert (world.trains["T"].length_m, world.hazards) == (400, [])


def test_nothing_is_put_where_a_moving_train_could_not_stop(world):
    world.add_train("T", "west", 100, 100)
    run(world, 15)
    with pytest.raises(Refused, match="train T is there"):
        world.stand_train("U", "A", 100, 40)


@pytest.mark.parametrize(
    ("act", "reason"),
    [
        (("stand_train", "T", "AA", 10, 40), "Did you mean 'A'"),
        (("stand_train", "T", "A", 10, 0), "km/h"),
        (("place_vehicle", "T", "MIAN", 10), "Did you mean 'MAIN'"),
        (("place_vehicle", "T", "MAIN", float("nan")), "m long"),
        (("place_vehicle", "T", "P1", 60), "longest free stretch is 60 m"),
    ],
)
def test_the_impossible_is_refused_and_changes_nothing(world, act, reason):
    with pytest.raises(Refused, match=reason):
        getattr(world, act[0])(*act[1:])
    assert not world.trains
    assert not world.changed
