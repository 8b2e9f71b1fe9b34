from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.station.plan import Aspect, Signal, Station, Track
from simulator.field.hazards import Kind
from simulator.field.world import World
from tests.field.plans import (
    PASSING,
    SIDINGS,
    come_to_rest,
    kinds,
    pass_signal,
    reverse,
    run,
    run_until,
    world_of,
)


def speeds_until(world, condition):
    """Train T's speed in every tick, with the sections under it."""
    seen = []

    def watch():
        seen.append((world.trains["T"].speed_mps * 3.6, world.trains["T"].sections))
        return condition()

    run_until(world, watch)
    return seen


def chain(lengths_m, signal_at):
    """Plain track from a line end to a buffer, with one signal."""
    tracks = tuple(Track(f"S{n}", (f"j{n}", f"j{n + 1}"), m) for n, m in enumerate(lengths_m))
    signals = {"G": Signal("G", f"j{signal_at}", f"S{signal_at}")}
    ends = {"j0": "line", f"j{len(tracks)}": "buffer"}
    return World(Station("Chain", 1, tracks, {}, (), signals, ends, speed_kmh=200))


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from([0.1, 1, 3, 20, 300]), min_size=1, max_size=8),
    st.integers(0, 7),
    st.sampled_from([1, 40, 700]),
    st.sampled_from([40, 200]),
)
def test_a_driver_stops_at_signal_and_buffer_however_short_the_sections(lengths, at, length, speed):
    at %= len(lengths)
    world = chain(lengths, at)
    world.add_train("T", "j0", length, speed)
    assert come_to_rest(world, "T")["sections"][:1] == ([f"S{at - 1}"] if at else [])
    pass_signal(world, "T", "G", Aspect.YELLOW)
    assert come_to_rest(world, "T")["sections"][0] == f"S{len(lengths) - 1}"
    assert (world.hazards, world.records) == ([], [])


@pytest.mark.parametrize("lamp_out", [False, True])
def test_it_brakes_gently_to_just_short_of_a_signal_at_stop_or_dark(lamp_out):
    world = world_of(PASSING)
    if lamp_out:
        world.fault("signal", "A", "lamp-out", "red")
    world.add_train("T", "west", 200, 160)
    speeds = [kmh for kmh, _ in speeds_until(world, lambda: not world.trains["T"].speed_mps)]
    assert speeds[0] == pytest.approx(100)
    assert max(a - b for a, b in pairwise(speeds[:-1])) <= 0.7 * 0.36 + 1e-9
    assert world.train_states()["T"]["head"]["fraction"] == pytest.approx(0.995, abs=1e-4)


def test_it_follows_the_blades_and_keeps_a_limit_until_the_tail_is_clear():
    world = world_of(PASSING)
    reverse(world, "1")
    world.add_train("T", "west", 200, 100)
    world.light("A", Aspect.YELLOW_YELLOW)
    seen = speeds_until(world, lambda: not world.trains["T"].speed_mps)
    assert max(kmh for kmh, under in seen if "P1" in under) == pytest.approx(30)
    assert max(kmh for kmh, under in seen if under == ["LOOP"]) == pytest.approx(60)
    assert ["LOOP", "P1", "WA"] in [under for _, under in seen]
    assert max(b - a for (a, _), (b, _) in pairwise(seen)) <= 0.6 * 0.36 + 1e-9


def test_it_runs_on_past_the_signal_put_back_behind_its_front_and_leaves():
    world = world_of(PASSING)
    world.add_train("T", "west", 300, 80)
    train = world.trains["T"]
    world.light("D", Aspect.GREEN)
    pass_signal(world, "T", "A", Aspect.GREEN)
    pass_signal(world, "T", "D", Aspect.GREEN)
    assert train.speed_mps * 3.6 == pytest.approx(80)
    run_until(world, lambda: train.head.section is None)
    assert world.train_states()["T"]["head"]["fraction"] == 1
    run_until(world, lambda: not world.trains)
    assert train.left_by == "east"
    assert all(map(world.detects_clear, world.station.sections))
    assert (world.hazards, world.records) == ([], [])


def test_it_waits_at_the_line_end_for_the_neighbour():
    world = world_of(PASSING)
    world.set_neighbour("east", False)
    world.add_train("T", "west", 100, 100)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    pass_signal(world, "T", "D", Aspect.YELLOW)
    assert come_to_rest(world, "T")["sections"] == ["EA"]
    world.set_neighbour("east", True)
    run_until(world, lambda: not world.trains, 30)


@pytest.mark.parametrize(("aspect", "stops_in"), [(Aspect.YELLOW, "LONG"), (Aspect.WHITE, "NECK")])
def test_a_shunt_signal_stops_only_a_shunt_movement(aspect, stops_in):
    world = world_of(SIDINGS)
    world.add_train("T", "line", 50, 60)
    pass_signal(world, "T", "A", aspect)
    fastest = max(kmh for kmh, _ in speeds_until(world, lambda: not world.trains["T"].speed_mps))
    assert fastest == pytest.approx(25 if aspect is Aspect.WHITE else 60)
    assert world.trains["T"].sections == [stops_in]
    assert world.hazards == []


def test_a_shunt_movement_stops_at_the_limit_of_shunt():
    world = world_of(PASSING)
    world.add_train("T", "west", 20, 60)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    pass_signal(world, "T", "D", Aspect.WHITE)
    assert come_to_rest(world, "T")["sections"] == ["P2"]


def test_a_shunt_movement_stops_short_of_vehicles():
    world = world_of(SIDINGS)
    world.add_train("wagons", "far", 400, 40)
    world.add_train("T", "line", 20, 60)
    pass_signal(world, "T", "A", Aspect.WHITE)
    pass_signal(world, "T", "S", Aspect.WHITE)
    assert come_to_rest(world, "T")["head"]["fraction"] == pytest.approx(490 / 900, abs=0.001)
    assert world.hazards == []


def test_a_train_from_the_line_follows_another_on_sight():
    world = world_of(PASSING)
    world.add_train("slow", "west", 100, 20)
    run(world, 30)
    world.add_train("T", "west", 100, 100)
    run(world, 300)
    assert world.train_states()["T"]["head"]["fraction"] == pytest.approx(0.885, abs=0.001)
    pass_signal(world, "slow", "A", Aspect.YELLOW)
    run(world, 100)
    assert world.train_states()["T"]["head"]["fraction"] == pytest.approx(0.995, abs=0.001)
    assert world.hazards == []


def test_a_train_at_a_buffer_stands_until_its_signal_clears():
    world = world_of(SIDINGS)
    world.add_train("T", "far", 100, 60)
    before = world.train_states()
    run(world, 60)
    assert world.train_states() == before
    pass_signal(world, "T", "OUT", Aspect.GREEN)
    run_until(world, lambda: not world.trains)
    assert world.hazards == []


def test_a_reversed_train_covers_the_same_track_and_goes_back():
    world = world_of(PASSING)
    world.add_train("T", "west", 200, 80)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    come_to_rest(world, "T")
    world.reverse_train("T")
    run(world, 10)
    head = world.train_states()["T"]["head"]
    assert (head["leave"], head["fraction"]) == ("b", pytest.approx(205 / 800, abs=0.001))
    pass_signal(world, "T", "B", Aspect.GREEN)
    run_until(world, lambda: not world.trains)
    assert world.hazards == []


@pytest.mark.parametrize(("notice_m", "overruns"), [(100, True), (400, False), (600, False)])
def test_a_signal_put_back_in_its_face(notice_m, overruns):
    world = world_of(PASSING)
    world.light("D", Aspect.GREEN)
    world.light("A", Aspect.GREEN)
    world.add_train("T", "west", 100, 100)
    run_until(world, lambda: world.trains["T"].head_m > 1000 - notice_m)
    world.light("A", Aspect.STOP)
    state = come_to_rest(world, "T")
    assert state["sections"] == (["MAIN"] if overruns else ["WA"])
    assert kinds(world.records) == [Kind.EMERGENCY_PASS] * overruns
    assert world.hazards == []
    world.light("A", Aspect.GREEN)
    run(world, 1)
    assert world.train_states()["T"]["stopped"] == overruns
