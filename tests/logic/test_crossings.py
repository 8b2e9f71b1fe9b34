"""Level crossings (R19)."""

import pytest

from tests.logic.bench import BARRIER_PROVING, BARRIERS, RESTART_HOLD, SETTLE
from tests.logic.stations import ROAD


@pytest.fixture
def bench(build):
    bench = build(ROAD)
    bench.run()
    assert is_open(bench)
    return bench


def is_open(bench):
    return bench.shows("raise", "road")


def test_closes_with_the_lock_and_the_signal_waits_for_it(bench):
    bench.do("set U ue")
    assert not is_open(bench)
    bench.run()
    assert bench.refusal("reopen U") == ("R19", "road")
    assert bench.cycles_until(lambda: bench.aspect("U") != "stop") == BARRIERS + BARRIER_PROVING - 2


def test_a_report_from_before_the_lock_does_not_count(bench):
    bench.do("close-crossing road")
    bench.run(2 * BARRIERS)
    bench.do("set U ue")
    assert bench.cycles_until(lambda: bench.aspect("U") != "stop") == BARRIER_PROVING


def test_a_lost_report_stops_the_signal_until_it_is_opened(bench):
    bench.clear_signal("set U ue")
    bench.status("barriers-down", "road", value=False)
    assert bench.aspect("U") == "stop"
    bench.status("barriers-down", "road", value=True)
    bench.run(2 * BARRIER_PROVING)
    assert bench.aspect("U") == "stop"
    bench.clear_signal("reopen U")


def test_opens_as_its_section_unlocks_behind_the_train(bench):
    bench.clear_signal("set U ue")
    bench.drive_through("1P", "UX", "UB")
    assert bench.cycles_until(lambda: is_open(bench)) == SETTLE


def test_stays_closed_for_a_second_train_on_the_other_line(bench):
    bench.clear_signal("set U ue", "set L le")
    bench.drive_through("1P", "UX", "UB")
    bench.run(2 * SETTLE)
    assert "UX" not in bench.locked() and not is_open(bench)


@pytest.mark.parametrize("section", ["UX", "LX"])
def test_closes_for_an_occupancy_until_it_has_settled(bench, section):
    bench.occupy(section)
    assert not is_open(bench)
    bench.vacate(section)
    assert bench.cycles_until(lambda: is_open(bench)) == SETTLE


def test_closes_for_a_call_on_which_does_not_wait_for_it(bench):
    bench.confirm("call-on U")
    assert not is_open(bench) and bench.aspect("U") == "call-on"


def test_is_closed_during_the_restart_hold(build):
    bench = build(ROAD, clean=False)
    assert bench.cycles_until(lambda: is_open(bench)) == RESTART_HOLD + 1


def test_can_be_opened_during_the_restart_hold(build):
    bench = build(ROAD, clean=False)
    bench.confirm("open-crossing road")
    bench.run(2 * SETTLE)
    assert is_open(bench)


def test_closed_by_command_it_opens_only_on_a_confirmed_one(bench):
    bench.do("close-crossing road")
    assert not is_open(bench)
    bench.do("open-crossing road")
    assert not is_open(bench)
    bench.do("confirm")
    assert is_open(bench)


def test_is_never_opened_over_a_lock(bench):
    bench.do("open-crossing road", "set L le")
    assert bench.refusal("confirm") == ("R19", "LX")
    assert bench.refusal("open-crossing road") == ("R19", "LX")


@pytest.fixture
def forced(bench):
    bench.occupy("UX")
    bench.confirm("open-crossing road")
    bench.run(5)
    assert is_open(bench)
    return bench


def test_forcing_it_open_over_an_occupancy_ends_with_the_next_lock(forced):
    forced.do("set L le")
    assert not is_open(forced)
    forced.do("cancel L")
    assert not forced.locked() and not is_open(forced)


def test_forcing_ends_on_command(forced):
    forced.do("close-crossing road")
    assert not is_open(forced) and not forced.remembers("forced-open", "road")


def test_forcing_ends_once_the_track_has_settled(forced):
    forced.vacate("UX")
    forced.run(SETTLE)
    forced.occupy("UX")
    assert not is_open(forced)
