"""R7, R25: only a real passage releases, and a track bars its other end while a train runs in."""

from itertools import permutations

import pytest

from tests.logic.bench import SETTLE
from tests.logic.stations import BLOCK, YARD, case

RUNNING_IN = 1802  # cycles, for the 1,050 m track of the head-on case
STOP_TIME = 150


@pytest.mark.parametrize("train", [(), ("NEAR",), ("FAR",)])
@pytest.mark.parametrize("drops", list(permutations(("1SP", "MAIN"))))
@pytest.mark.parametrize("recovers", list(permutations(("1SP", "MAIN"))))
def test_a_flicker_of_two_sections_releases_nothing(build, train, drops, recovers):
    bench = build(case("flicker"))
    bench.clear_signal("set H east")
    bench.occupy(*train, *drops)
    bench.run(10)
    bench.vacate(*recovers)
    bench.run(2 * SETTLE)
    assert bench.locked() == {"1SP", "MAIN"}


def test_nor_does_a_joint_whose_far_section_stays_down_while_a_train_is_coming(build):
    bench = build(case("short-approach"))
    bench.clear_signal("set H east")
    bench.occupy("FAR", "1SP", "MAIN")
    bench.run(100)
    bench.vacate("1SP")
    bench.run(4 * SETTLE)
    assert bench.locked() == {"1SP", "MAIN"}


def test_a_train_that_leaves_wagons_in_the_berth_releases_by_taking_a_train_s_time(build):
    bench = build(case("flicker"))
    bench.occupy("NEAR")
    bench.clear_signal("set H east")
    bench.occupy("1SP")
    bench.run(45)
    bench.drive_through("1SP", "MAIN")
    assert bench.cycles_until(lambda: not bench.locked()) == SETTLE


def test_a_fast_train_that_has_left_the_plan_releases_because_the_berth_cleared_behind_it(build):
    bench = build(case("flicker"))
    bench.clear_signal("set H east")
    bench.drive_through("NEAR", "1SP", "MAIN")
    bench.vacate("MAIN")
    assert bench.cycles_until(lambda: not bench.locked()) <= SETTLE


def test_a_flicker_of_the_berth_and_an_only_section_does_not_release_before_a_train(build):
    bench = build(case("short-block", ("length: 150", "length: 300")))
    bench.clear_signal("set S2 east")
    bench.occupy("A", "B", "C")
    bench.vacate("B", "C")
    bench.run(2 * SETTLE)
    assert bench.locked() == {"C"}


def test_a_shunt_onto_wagons_waits_for_a_movement_to_stop_if_the_berth_stays_occupied(build):
    bench = build(YARD)
    bench.occupy("LEAD", "A")
    bench.clear_signal("shunt M a-stop")
    bench.occupy("1P")
    bench.run(10)
    bench.vacate("1P")
    assert bench.cycles_until(lambda: not bench.locked()) == STOP_TIME + 1


def receive(bench):
    bench.drive_through("A", "T", "P")
    assert bench.cycles_until(lambda: not bench.locked())


@pytest.mark.parametrize("against", ["shunt E Y", "call-on E"])
def test_a_track_bars_its_other_end_until_the_train_must_have_stopped(build, against):
    bench = build(case("head-on", ("length: 1050", "length: 1050, single_line: false")))
    bench.clear_signal("set H X")
    receive(bench)
    bench.run(RUNNING_IN - 1)
    assert bench.refusal(against) == ("R25", "P")
    bench.run()
    bench.do(against)


def test_no_shunt_comes_in_at_a_line_end_against_a_train_that_is_running_out(build):
    bench = build(
        case(
            "head-on",
            ("at: e, into: U", "at: east, into: B"),
            ("ends: {", "  - {name: Z, at: e, into: U}\nends: {"),
        )
    )
    bench.occupy("B")
    assert bench.refusal("shunt E Z") == ("R2", "B")


def test_a_train_that_was_called_on_bars_it_too(build):
    bench = build(case("head-on", ("name: H,", "name: H, call_on: true,")))
    bench.confirm("call-on H")
    receive(bench)
    bench.run(RUNNING_IN - 1)
    assert bench.refusal("shunt E Y") == ("R25", "P")
    bench.run()
    assert not bench.remembers("running-in", "X")


def test_the_bar_ends_when_the_train_has_gone_and_never_stops_a_following_shunt(build):
    bench = build(case("head-on", ("name: H,", "name: H, shunt: true,")))
    bench.clear_signal("set H X")
    receive(bench)
    bench.do("shunt H X", "cancel H")
    bench.vacate("P")
    bench.run(SETTLE + 2)
    assert not bench.remembers("running-in", "X")


@pytest.mark.parametrize("cleared", ["B", "U"])
def test_a_call_on_goes_out_behind_its_movement(build, cleared):
    bench = build(case("head-on"))
    bench.occupy("B")
    bench.confirm("call-on E")
    bench.occupy("U")
    assert bench.aspect("E") == "call-on"
    bench.vacate(cleared)
    assert bench.aspect("E") == "stop"


def test_it_does_so_over_a_first_section_that_shows_occupied_all_along(build):
    bench = build(case("head-on"))
    bench.occupy("U", "B")
    bench.confirm("call-on E")
    bench.vacate("B")
    assert bench.aspect("E") == "stop"


def test_it_stays_lit_if_the_berth_clears_with_nothing_past_the_signal(build):
    bench = build(case("head-on"))
    bench.occupy("B")
    bench.confirm("call-on E")
    bench.vacate("B")
    assert bench.aspect("E") == "call-on"


@pytest.mark.parametrize("lock", [("set H X",), ("call-on H", "confirm")])
def test_an_occupancy_that_did_not_come_along_the_path_is_no_train_running_in(build, lock):
    bench = build(case("head-on", ("name: H,", "name: H, call_on: true,")))
    bench.do(*lock)
    bench.occupy("P")
    assert not bench.remembers("running-in", "X")


def test_an_only_section_is_released_by_a_real_passage_although_another_train_is_coming(build):
    bench = build(case("short-block", ("length: 150", "length: 300")))
    bench.clear_signal("set S2 east")
    bench.occupy("A", "B")
    bench.run(45)
    bench.drive_through("B", "C")
    assert not bench.locked()


def test_a_route_that_is_reopened_just_as_it_would_unlock_stays_and_clears(build):
    bench = build(BLOCK)
    bench.clear_signal("set G K")
    bench.drive_through("T4", "1P", "BAY")
    bench.run(SETTLE - 1)
    bench.do("reopen G")
    bench.run(2)
    assert bench.aspect("G") == "yellow"
