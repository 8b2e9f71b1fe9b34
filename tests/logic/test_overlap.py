"""Track beside and beyond a route: fouling sections (R17) and overlaps (R18)."""

import pytest

from tests.logic.bench import SETTLE, SHORT_DELAY, THROW_LIMIT
from tests.logic.stations import OVERLAP, ROAD

RUNNING_IN = 1298  # cycles: 700 m at 25 km/h, and 29 s
BEYOND_S = {"1P", "OUT"}
# With ON back to back with BACK, routes from S and from E have only an overlap in common.
FACING_EXITS = OVERLAP.replace("signals:", "signals:\n  - {name: ON, at: f, into: EA}")


@pytest.fixture
def bench(build):
    return build(OVERLAP)


@pytest.fixture
def cleared(bench):
    bench.clear_signal("set H S")
    return bench


@pytest.fixture
def arrived(cleared):
    """The train is in MAIN, and its route has unlocked in this very cycle."""
    cleared.drive_through("HT", "MAIN")
    assert cleared.cycles_until(lambda: not cleared.locked()) == SETTLE
    return cleared


def overlap(bench):
    return bench.marked("overlap-locked")


def test_r17_a_fouling_section_must_have_settled_for_its_position_only(build):
    bench = build(ROAD)
    bench.occupy("LA")
    assert bench.refusal("set U le") == ("R17", "LA")
    bench.vacate("LA")
    bench.run(SETTLE - 2)
    assert bench.refusal("set U le") == ("R17", "LA")
    bench.do("set U le", "cancel U")
    bench.occupy("LA")
    bench.clear_signal("set U ue")


def test_r17_a_vehicle_that_comes_foul_stops_the_signal(build):
    bench = build(ROAD)
    bench.clear_signal("set U le")
    assert "LA" not in bench.locked()
    bench.occupy("LA")
    assert bench.aspect("U") == "stop"
    bench.vacate("LA")
    assert bench.refusal("reopen U") == ("R17", "LA")
    bench.run(SETTLE)
    bench.clear_signal("reopen U")


def test_r18_a_train_route_sets_and_locks_its_overlap(bench):
    bench.field.lay("1", "reverse")
    bench.do("set H S")
    assert overlap(bench) == BEYOND_S and bench.marked("overlapping") == {"1"}
    assert bench.locked() == {"HT", "MAIN"}
    bench.run()
    assert bench.driven() == {"1": "normal"} and bench.aspect("H") == "stop"
    assert bench.cycles_until(lambda: bench.aspect("H") == "yellow")
    assert bench.refusal("throw 1 reverse") == ("R3", "1")


def test_r18_a_shunt_route_has_none(bench):
    bench.occupy("OUT")
    bench.clear_signal("shunt H S")
    assert not overlap(bench)


def test_r18_it_must_be_settled_and_not_blocked(bench):
    bench.occupy("OUT")
    bench.vacate("OUT")
    assert bench.refusal("set H S") == ("R18", "OUT")
    bench.run(SETTLE)
    bench.do("block-section OUT")
    assert bench.refusal("set H S") == ("R16", "OUT")


@pytest.mark.parametrize("status", [("clear", "OUT"), ("detected", "1", "normal")])
def test_r18_the_signal_needs_it_clear_and_detected(cleared, status):
    cleared.status(*status, value=False)
    assert cleared.aspect("H") == "stop"


@pytest.mark.parametrize("order", [("set H S", "set E BACK"), ("set E BACK", "set H S")])
def test_r18_overlaps_beyond_different_signals_do_not_meet(bench, order):
    bench.do(order[0])
    assert bench.refusal(order[1]) == ("R18", "OUT")


@pytest.mark.parametrize("order", [("set E BACK", "set S ON"), ("set S ON", "set E BACK")])
def test_r18_and_a_route_from_another_signal_exclude_each_other(build, order):
    bench = build(FACING_EXITS)
    bench.do(order[0])
    assert bench.refusal(order[1]) == ("R18", "OUT")


def test_r18_bars_the_call_on_of_another_signal(build):
    bench = build(FACING_EXITS)
    bench.do("set E BACK")
    assert bench.refusal("call-on S") == ("R15", "OUT")


@pytest.mark.parametrize("order", [("set H S", "set S east"), ("set S east", "set H S")])
def test_r18_is_shared_with_an_onward_route(bench, order):
    bench.clear_signal(*order)
    assert bench.aspect("H") == "green" and overlap(bench) == BEYOND_S


@pytest.mark.parametrize("order", [("set H S", "call-on S"), ("call-on S", "set H S")])
def test_r18_is_shared_with_an_onward_call_on_which_counts_as_stop(bench, order):
    for line in order:
        (bench.confirm if line == "call-on S" else bench.do)(line)
    bench.run(3)
    assert (bench.aspect("H"), bench.aspect("S")) == ("yellow", "call-on")


def test_r18_an_onward_shunt_route_must_take_the_points_as_they_lie(cleared):
    assert cleared.refusal("shunt S stop") == ("R2", "1")


def test_r18_outlasts_the_route_by_its_time(arrived):
    assert arrived.cycles_until(lambda: not overlap(arrived)) == RUNNING_IN + 1
    arrived.run()
    arrived.do("set S stop")


def test_r18_is_taken_over_when_the_exit_signal_clears(arrived):
    arrived.clear_signal("set S east")
    assert not overlap(arrived) and arrived.locked() >= BEYOND_S


def test_r18_is_not_ended_by_a_white_which_is_stop_for_the_train(arrived):
    arrived.clear_signal("shunt S E")
    assert overlap(arrived) == BEYOND_S


def test_r18_stays_with_an_approaching_train_when_the_onward_route_is_cancelled(cleared):
    cleared.clear_signal("set S east")
    cleared.do("cancel S")
    cleared.run(SHORT_DELAY + 1)
    assert cleared.locked() == {"HT", "MAIN"} and overlap(cleared) == BEYOND_S
    assert cleared.aspect("H") == "yellow"


def test_r18_ends_with_a_cancel(cleared):
    cleared.do("cancel H")
    assert cleared.cycles_until(lambda: not overlap(cleared)) == SHORT_DELAY + 1
    assert not cleared.locked()


def test_r18_overlap_points_that_time_out_drop_the_route(bench):
    bench.field.lay("1", "reverse")
    bench.field.jammed = {"1"}
    bench.do("set H S")
    assert bench.cycles_until(lambda: not overlap(bench)) == THROW_LIMIT + 2
    assert not bench.locked()


def test_r18_under_automatic_working_the_signal_waits_for_the_overlap_to_settle(cleared):
    cleared.do("auto-on H")
    cleared.drive_through("HT", "MAIN", "1P", "OUT")
    cleared.run(2 * SETTLE)
    cleared.vacate("OUT")
    assert cleared.cycles_until(lambda: cleared.aspect("H") == "yellow") == SETTLE
