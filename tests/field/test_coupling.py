import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from interlocking.station.plan import Aspect
from simulator.field.hazards import Kind
from simulator.field.refusal import Refused
from tests.field.plans import (
    SIDINGS,
    come_to_rest,
    kinds,
    pass_signal,
    run,
    run_until,
    with_train_on_main,
    world_of,
)


def arrived(length_m=300):
    """Train T stands 5 m short of D."""
    return with_train_on_main(length_m, "T")


def left_behind():
    world = arrived()
    world.detach("T", 280, "wagons")
    pass_signal(world, "T", "D", Aspect.GREEN)
    run_until(world, lambda: "T" not in world.trains)
    return world


def couples(world, train, other):
    """Gives the highest speed over the last 5 m."""
    world.attach(train)
    moves = []
    while other in world.trains:
        moves.append((world.trains[train].head_m, world.trains[train].speed_mps * 3.6))
        world.tick()
        assert len(moves) < 3000
    return max(speed for head_m, speed in moves if head_m > moves[-1][0] - 5)


def test_detached_vehicles_stay_and_occupy_their_section_whatever_the_signal_shows():
    world = left_behind()
    world.light("D", Aspect.GREEN)
    run(world, 30)
    state = world.train_states()["wagons"]
    assert (state["sections"], state["length_m"], state["driver"]) == (["MAIN"], 280, False)
    assert (world.detects_clear("MAIN"), world.hazards) == (False, [])


@pytest.mark.parametrize(("end", "signal", "exit"), [("west", "A", "D"), ("east", "F", "B")])
def test_a_locomotive_attaches_at_either_end_and_takes_them_away(end, signal, exit):
    world = left_behind()
    world.add_train("L", end, 20, 100)
    pass_signal(world, "L", signal, Aspect.CALL_ON)
    assert couples(world, "L", "wagons") <= 5.01
    run(world, 10)
    state = world.train_states()["L"]
    assert (state["length_m"], state["stopped"], state["driver"]) == (300, True, True)
    pass_signal(world, "L", exit, Aspect.GREEN)
    run_until(world, lambda: not world.trains)
    assert all(map(world.detects_clear, world.station.sections))
    assert world.hazards == []


def test_running_into_detached_vehicles_is_still_a_collision():
    world = left_behind()
    world.add_train("L", "west", 20, 100)
    pass_signal(world, "L", "A", Aspect.YELLOW)
    come_to_rest(world, "L")
    assert Kind.COLLISION in kinds(world.hazards)


@settings(max_examples=10)
@given(rear_m=st.floats(1, 999))
@example(rear_m=145)
@example(rear_m=205)
def test_parting_and_coupling_anywhere_changes_no_detector_and_moves_nothing(rear_m):
    world = arrived(1000)
    world.changed.clear()
    world.detach("T", rear_m, "wagons")
    world.reverse_train("T")
    couples(world, "T", "wagons")
    state = world.train_states()["T"]
    assert (state["sections"], state["length_m"]) == (["WA", "P1", "MAIN"], pytest.approx(1000))
    assert state["head"]["fraction"] == pytest.approx(0.145, abs=0.001)
    assert (world.changed, world.hazards) == (set(), [])


def test_a_train_with_no_signal_ahead_stays_where_it_has_coupled():
    world = world_of(SIDINGS)
    world.add_train("first", "far", 100, 40)
    world.start_train("first")
    come_to_rest(world, "first")
    world.add_train("T", "far", 20, 40)
    couples(world, "T", "first")
    world.reverse_train("T")
    world.detach("T", 20, "wagons")
    world.stop_train("T")
    world.reverse_train("T")
    couples(world, "T", "wagons")
    head = world.train_states()["T"]["head"]
    run(world, 20)
    assert (world.train_states()["T"]["head"], world.hazards) == (head, [])


def test_an_order_to_attach_does_not_pass_a_signal_at_stop():
    world = arrived(850)
    world.add_train("L", "west", 20, 100)
    world.attach("L")
    state = come_to_rest(world, "L")
    assert (state["sections"], state["length_m"], world.hazards) == (["WA"], 20, [])


@pytest.mark.parametrize(
    ("act", "reason"),
    [
        (("attach", "T"), "no vehicles stand ahead"),
        (("attach", "L"), "no vehicles stand ahead"),
        (("attach", "wagons"), "no driver"),
        (("reverse_train", "wagons"), "no driver"),
        (("authorise", "wagons"), "no driver"),
        (("detach", "T", 99.5, "X"), "each part needs 1 m"),
        (("detach", "T", float("nan"), "X"), "each part needs 1 m"),
        (("detach", "T", 50, "wagons"), "already a train wagons"),
        (("detach", "L", 5, "X"), "is moving"),
    ],
)
def test_refusals_change_nothing(act, reason):
    world = arrived()
    world.detach("T", 200, "wagons")
    world.add_train("L", "west", 20, 100)
    before = world.train_states()
    with pytest.raises(Refused, match=reason):
        getattr(world, act[0])(*act[1:])
    assert world.train_states() == before
