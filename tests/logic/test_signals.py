"""Clearing and replacing signals, and what they show: R4 to R6, R9 and R12."""

import pytest

from tests.logic.bench import SETTLE, SHORT_DELAY
from tests.logic.stations import BLOCK

LOSSES = [
    pytest.param(("clear", "HT"), ("R5", "HT"), id="first section"),
    pytest.param(("clear", "1P"), ("R5", "1P"), id="middle section"),
    pytest.param(("clear", "MAIN"), ("R5", "MAIN"), id="last section"),
    pytest.param(("detected", "1", "normal"), ("R4", "1"), id="detection"),
    pytest.param(("healthy", "H"), ("R4", "H"), id="controller"),
    pytest.param(("sound", "H", "yellow"), ("R9", "H"), id="lamp"),
]


@pytest.mark.parametrize(("status", "refusal"), LOSSES)
def test_r4_r5_any_loss_stops_the_signal_at_once_and_until_it_is_opened(bench, status, refusal):
    bench.clear_signal("set H SM")
    bench.status(*status, value=False)
    assert bench.aspect("H") == "stop"
    assert bench.refusal("reopen H") == refusal

    bench.status(*status, value=True)
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop", 2 * SETTLE) is None
    assert bench.locked() == {"HT", "1P", "MAIN"}
    bench.do("reopen H")
    bench.run()
    assert bench.aspect("H") == "yellow"


def test_r4_track_outside_the_route_does_not_matter(bench):
    bench.clear_signal("set H SM")
    bench.occupy("WA", "LOOP", "2P")
    bench.field.lay("2", None)
    bench.run()
    assert bench.aspect("H") == "yellow"


def test_r5_an_occupancy_while_the_points_move_withdraws_the_request(bench):
    bench.do("set H SL")
    bench.occupy("LOOP")
    bench.vacate("LOOP")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop", 3 * SETTLE) is None


def test_r5_open_waits_for_the_sections_to_settle(bench):
    bench.clear_signal("set H SM")
    bench.occupy("MAIN")
    bench.vacate("MAIN")
    bench.run(SETTLE - 2)
    assert bench.refusal("reopen H") == ("R5", "MAIN")
    bench.do("reopen H")


def test_r5_open_needs_a_whole_route(bench):
    assert bench.refusal("reopen H") == ("R5", "H")
    bench.clear_signal("set H SM")
    bench.drive_through("WA", "HT", "1P")
    bench.run(SETTLE)
    assert bench.refusal("reopen H") == ("R5", "H")


def test_r5_close_always_works_and_releases_nothing(bench):
    bench.do("close H")
    bench.clear_signal("set H SM")
    bench.do("close H")
    assert bench.aspect("H") == "stop"
    bench.run(2 * SHORT_DELAY)
    assert bench.aspect("H") == "stop" and bench.locked() == {"HT", "1P", "MAIN"}


def test_r5_close_stops_a_signal_that_has_yet_to_clear(bench):
    bench.do("set H SL", "close H")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop", 100) is None


def test_r5_opening_an_open_signal_stores_no_second_clearing(bench):
    bench.clear_signal("set H SM")
    bench.do("reopen H")
    bench.status("healthy", "H", value=False)
    bench.status("healthy", "H", value=True)
    bench.run(5)
    assert bench.aspect("H") == "stop"


def test_r6_a_train_replaces_a_main_signal_as_it_enters(bench):
    bench.clear_signal("set H SM")
    bench.occupy("WA")
    assert bench.aspect("H") == "yellow"
    bench.occupy("HT")
    assert bench.aspect("H") == "stop"


@pytest.mark.parametrize(
    ("routes", "aspect"),
    [
        (["set H SM"], "yellow"),
        (["set H SM", "set SM east"], "green"),
        (["set H SL"], "yellow-yellow"),
        (["set H SL", "set SL east"], "flashing-yellow-yellow"),
        (["set H SM", "shunt SM BACK"], "yellow"),
        (["set D H", "set H SL"], "flashing-yellow"),
        (["set D H", "set H SL", "set SL east"], "flashing-yellow"),
        (["set D H", "set H SM"], "green"),
        (["set SM east"], "green"),
        (["set SL east"], "flashing-yellow-yellow"),
    ],
)
def test_r9_aspects(bench, routes, aspect):
    bench.clear_signal(*routes)
    assert bench.aspect(routes[0].split()[1]) == aspect


def test_r9_a_diverging_route_to_a_signal_that_is_open_straight(build):
    bench = build(BLOCK.replace("normal: e, reverse: z", "normal: z, reverse: e") + "speed: 60")
    bench.clear_signal("set G K", "set K stop")
    assert bench.aspect("G") == "flashing-yellow-yellow"


def test_r9_a_buffer_counts_as_stop(build):
    bench = build(BLOCK)
    bench.clear_signal("set K stop")
    assert bench.aspect("K") == "yellow"


@pytest.mark.parametrize(("entry", "aspect"), [("SM", "yellow"), ("SL", "yellow-yellow")])
def test_r9_the_neighbour_closes_his_signal(bench, entry, aspect):
    bench.clear_signal(f"set {entry} east")
    bench.status("neighbour-open", "east", value=False)
    assert bench.aspect(entry) == aspect


def test_r9_a_dark_signal_counts_as_stop(bench):
    bench.field.dark.add("SM")
    bench.clear_signal("set H SM", "set SM east")
    assert bench.aspect("H") == "yellow"


def test_r9_a_proceed_aspect_that_was_not_ordered_counts_as_stop(bench):
    bench.clear_signal("set H SM")
    bench.status("proceeding", "SM", value=True)
    assert bench.aspect("H") == "yellow"


@pytest.mark.parametrize(
    ("routes", "lamp", "aspect"),
    [
        (["set SM east"], "green", "yellow"),
        (["set SM east"], "yellow", "green"),
        (["set H SM"], "yellow", "stop"),
        (["set H SM"], "green", "yellow"),
        (["set H SM"], "second-yellow", "yellow"),
        (["set H SL"], "yellow", "stop"),
        (["set H SL"], "second-yellow", "stop"),
        (["set D H", "set H SL"], "yellow", "stop"),
        (["shunt M WM"], "white", "stop"),
    ],
)
def test_r9_a_failed_lamp_never_gives_a_better_aspect(bench, routes, lamp, aspect):
    signal = routes[0].split()[1]
    bench.clear_signal(*routes)
    bench.status("sound", signal, lamp, value=False)
    assert bench.aspect(signal) == aspect


def test_r9_green_cannot_fall_to_a_failed_yellow(bench):
    bench.clear_signal("set SM east")
    bench.status("sound", "SM", "yellow", value=False)
    bench.status("sound", "SM", "green", value=False)
    assert bench.aspect("SM") == "stop"


@pytest.fixture
def automatic(bench):
    bench.clear_signal("set H SM")
    bench.do("auto-on H")
    return bench


def test_r12_the_route_stays_locked_and_clears_behind_each_train(automatic):
    for _ in range(2):
        automatic.drive_through("WA", "HT", "1P", "MAIN")
        automatic.run(2 * SETTLE)
        assert automatic.aspect("H") == "stop" and automatic.locked() == {"HT", "1P", "MAIN"}
        automatic.vacate("MAIN")
        assert automatic.cycles_until(lambda: automatic.aspect("H") == "yellow") == SETTLE


def test_r12_needs_a_train_route_that_is_set(bench):
    assert bench.refusal("auto-on H") == ("R12", "H")
    bench.clear_signal("shunt SM BACK", "set H SM")
    assert bench.refusal("auto-on SM") == ("R12", "SM")
    bench.do("cancel H")
    assert bench.refusal("auto-on H") == ("R12", "H")


def test_r12_switched_off_the_next_train_releases_the_route(automatic):
    automatic.do("auto-off H")
    assert automatic.aspect("H") == "yellow"
    automatic.drive_through("WA", "HT", "1P", "MAIN")
    automatic.run(SETTLE)
    assert not automatic.locked()


def test_r12_does_not_recover_from_lost_detection(automatic):
    automatic.status("detected", "1", "normal", value=False)
    automatic.status("detected", "1", "normal", value=True)
    automatic.run(2 * SETTLE)
    assert automatic.aspect("H") == "stop"


def test_r12_a_closed_signal_stays_closed_behind_a_train(automatic):
    automatic.do("close H")
    automatic.drive_through("WA", "HT", "1P", "MAIN", "2P")
    automatic.run(2 * SETTLE)
    assert automatic.aspect("H") == "stop"
    automatic.do("reopen H")
    automatic.run()
    assert automatic.aspect("H") == "yellow"


def test_r12_block_signals_work_from_the_start_and_follow_a_train(build):
    bench = build(BLOCK)

    def aspects():
        bench.run(SETTLE + 2)
        return bench.aspect("B1"), bench.aspect("B2")

    assert aspects() == ("green", "yellow")
    bench.drive_through("T0", "T1", "T2")
    assert aspects() == ("stop", "yellow")
    bench.drive_through("T2", "T3")
    assert aspects() == ("yellow", "stop")
    bench.drive_through("T3", "T4")
    assert aspects() == ("green", "yellow")


def test_r12_a_cancelled_block_signal_waits_for_auto_on(build):
    bench = build(BLOCK)
    bench.run(5)
    bench.do("cancel B1")
    bench.run(2 * SHORT_DELAY)
    assert bench.aspect("B1") == "stop" and bench.locked() == {"T3"}
    bench.do("auto-on B1")
    assert bench.cycles_until(lambda: bench.aspect("B1") == "green") == 2
