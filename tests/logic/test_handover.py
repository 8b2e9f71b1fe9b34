"""Working with others: the shunter's local control (R20) and the neighbour's single line (R21)."""

import pytest

from tests.logic.bench import RESTART_HOLD, SETTLE, SHORT_DELAY, THROW
from tests.logic.stations import CALL_ON, YARD


@pytest.fixture
def bench(build):
    return build(CALL_ON)


@pytest.fixture
def local(build):
    bench = build(YARD)
    bench.do("local-on yard")
    return bench


def given(bench):
    return bench.shows("give-line", "east")


def test_r20_the_shunter_moves_points_only_in_local_control(build):
    bench = build(YARD)
    assert bench.refusal("hand 1 reverse")[0] == "R20"
    assert bench.refusal("local-off yard")[0] == "R20"
    bench.do("local-on yard", "hand 1 reverse")
    assert bench.driven() == {"1": "reverse"}


@pytest.mark.parametrize("command", ["throw 1 reverse", "force 1 reverse", "shunt M a-stop"])
def test_r20_the_dispatcher_has_no_use_of_them_meanwhile(local, command):
    assert local.refusal(command) == ("R20", "1")


def test_r20_the_shunter_is_bound_by_r3_and_r16(local):
    local.occupy("1P")
    assert local.refusal("hand 1 reverse") == ("R3", "1P")
    local.do("hand 2 reverse")
    assert local.refusal("hand 2 normal") == ("R3", "2")
    local.run(THROW)
    local.do("block-points 2")
    assert local.refusal("hand 2 normal") == ("R16", "2")


def test_r20_is_taken_back_only_with_all_points_detected(local):
    local.do("hand 2 reverse")
    local.run(THROW - 1)
    assert local.refusal("local-off yard") == ("R20", "2")
    local.do("local-off yard")
    local.clear_signal("shunt SA shed")


def test_r20_is_not_given_until_a_route_has_let_go_of_the_points(build):
    bench = build(YARD)
    bench.do("shunt M a-stop")
    assert bench.refusal("local-on yard") == ("R20", "1")
    bench.run(1)
    bench.do("cancel M")
    assert bench.refusal("local-on yard") == ("R20", "1")
    bench.run(SHORT_DELAY)
    bench.do("local-on yard")


def test_r20_flank_points_count_as_the_routes_own(build):
    text = CALL_ON.replace("points: [3]", "points: [4]")
    bench = build(text)
    bench.do("set H S")
    assert bench.refusal("local-on yard") == ("R20", "4")
    bench = build(text)
    bench.do("local-on yard")
    assert bench.refusal("set H S") == ("R20", "4")


def test_r20_is_not_given_during_the_restart_hold(build):
    assert build(YARD, clean=False).refusal("local-on yard") == ("R10", "")


@pytest.mark.parametrize("offers", [True, None])
@pytest.mark.parametrize("command", ["set S east", "call-on S"])
def test_r21_a_departure_needs_the_neighbour_to_say_that_he_offers_none(bench, command, offers):
    bench.neighbour("east", offers=offers)
    assert given(bench) == bool(offers)
    assert bench.refusal(command) == ("R21", "east")


def test_r21_other_routes_are_not_affected(bench):
    bench.neighbour("east", offers=True)
    bench.clear_signal("set BACK west")
    assert given(bench)


def test_r21_a_report_that_says_both_gives_no_line(bench):
    bench.status("offer", "east", value=True)
    assert not given(bench)


@pytest.mark.parametrize("departure", [["set S east"], ["call-on S", "confirm"]])
def test_r21_an_offer_waits_for_a_departure_to_be_cancelled(bench, departure):
    bench.do(*departure)
    bench.neighbour("east", offers=True)
    bench.run(3)
    assert bench.aspect("S") != "stop" and not given(bench)
    bench.do("cancel S")
    assert bench.cycles_until(lambda: given(bench)) == SHORT_DELAY + 3


def test_r21_an_offer_waits_for_a_departing_train_to_leave_the_line(bench):
    bench.clear_signal("set S east")
    bench.neighbour("east", offers=True)
    bench.drive_through("2P", "OUT", "EA")
    assert bench.cycles_until(lambda: given(bench), 2 * SETTLE) is None
    bench.vacate("EA")
    assert bench.cycles_until(lambda: given(bench)) == SETTLE + 1


def test_r21_the_line_stays_given_until_the_offer_is_withdrawn_and_the_train_is_in(bench):
    bench.neighbour("east", offers=True)
    bench.neighbour("east", offers=None)
    assert given(bench)
    bench.occupy("EA")
    bench.neighbour("east", offers=False)
    assert bench.refusal("call-on S") == ("R21", "east")
    bench.vacate("EA")
    bench.run(SETTLE - 1)
    assert bench.refusal("set S east") == ("R21", "east")
    assert not given(bench)
    bench.do("set S east")


def test_r21_the_line_is_not_given_during_the_restart_hold(build):
    bench = build(CALL_ON, clean=False)
    bench.neighbour("east", offers=True)
    assert bench.cycles_until(lambda: given(bench)) == RESTART_HOLD + 1
