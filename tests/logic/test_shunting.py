"""Shunt routes, with their exceptions to R2, R4, R6 and R8."""

import pytest

from tests.logic.bench import SETTLE, SHUNT_DELAY
from tests.logic.stations import BLOCK, CROSSOVER, YARD


def test_a_shunt_route_shows_white_and_locks_as_a_shunt(bench):
    bench.clear_signal("shunt M WL")
    assert bench.aspect("M") == "white"
    assert bench.shows("shunt-locked", "LOOP") and not bench.all_showing("train-locked")


def test_a_shunt_towards_the_line_ends_at_the_opposing_main_signal(bench):
    bench.clear_signal("shunt SM BACK")
    assert bench.locked() == {"2P", "OUT"}


def test_a_train_route_passes_a_shunt_signal_which_stays_at_stop(bench):
    bench.clear_signal("set BACK WM")
    assert bench.locked() == {"OUT", "2P", "MAIN"}
    assert bench.aspect("M") == "stop"
    assert bench.refusal("shunt M WM")[0] == "R2"


def test_r2_only_a_shunt_may_end_on_occupied_plain_track(bench):
    bench.occupy("MAIN")
    assert bench.refusal("set BACK WM") == ("R2", "MAIN")
    bench.clear_signal("shunt M WM")
    bench.do("cancel M")


def test_r2_a_shunt_may_not_end_on_occupied_points(build):
    bench = build(BLOCK)
    bench.occupy("1P")
    assert bench.refusal("shunt Z K") == ("R2", "1P")


def test_r2_opposing_shunts_do_not_share_their_last_section(bench):
    bench.do("set H SM")
    assert bench.refusal("shunt M WM") == ("R2", "MAIN")


def test_r6_white_lasts_until_the_whole_movement_has_passed(bench):
    bench.clear_signal("shunt M WM")
    bench.occupy("OUT", "2P", "MAIN")
    assert bench.aspect("M") == "white"
    bench.vacate("OUT")
    assert bench.aspect("M") == "stop"


def test_r6_with_wagons_left_behind_white_ends_when_the_first_section_clears(bench):
    bench.clear_signal("shunt M WM")
    bench.occupy("OUT", "2P")
    bench.run(SETTLE)
    bench.occupy("MAIN")
    bench.vacate("2P")
    assert bench.aspect("M") == "stop"
    assert bench.cycles_until(lambda: not bench.locked()) == SETTLE


@pytest.mark.parametrize(("order", "aspect"), [(["3P", "4P"], "white"), (["4P"], "stop")])
def test_r6_only_an_occupancy_in_sequence_is_exempt(build, order, aspect):
    bench = build(CROSSOVER)
    bench.clear_signal("shunt UR stop")
    bench.occupy("UB", *order)
    assert bench.aspect("UR") == aspect


def test_r6_an_occupancy_with_nothing_behind_the_signal_ends_the_white(bench):
    bench.clear_signal("shunt M WM")
    bench.occupy("2P")
    assert bench.aspect("M") == "stop"


def test_r7_a_shunt_onto_wagons_releases_behind_the_movement(bench):
    bench.occupy("MAIN", "OUT")
    bench.clear_signal("shunt M WM")
    bench.drive_through("OUT", "2P", "MAIN")
    assert bench.cycles_until(lambda: not bench.locked()) == SETTLE


def test_r7_a_one_section_shunt_onto_wagons(build):
    bench = build(BLOCK)
    bench.occupy("SIDE", "NECK")
    bench.clear_signal("shunt W Z")
    bench.run(2 * SETTLE)
    assert bench.aspect("W") == "white"
    bench.vacate("NECK")
    bench.run()
    assert bench.aspect("W") == "stop" and "SIDE" not in bench.locked()


def test_r8_the_long_delay_of_a_shunt_is_shorter(bench):
    bench.occupy("OUT")
    bench.clear_signal("shunt M WM")
    bench.do("cancel M")
    assert bench.cycles_until(lambda: not bench.locked()) == SHUNT_DELAY + 1


@pytest.mark.parametrize("apart", [False, True])
def test_r7_a_cut_line_does_not_release_a_shunt_of_two_sections(bench, apart):
    bench.clear_signal("shunt SM BACK")
    bench.cut(*(["2P"] if apart else ["2P", "OUT"]))
    bench.cut("OUT")
    bench.run(5)
    bench.cut("2P", "OUT", mended=True)
    bench.run(2 * SETTLE)
    assert bench.locked() == {"2P", "OUT"} and bench.aspect("SM") == "stop"


LEFT_AHEAD = {"LEAD", "2P", "NECK"}


@pytest.fixture
def behind_m(build):
    """A movement on its way to the neck has stopped in LEAD, clear of points 1."""
    bench = build(YARD)
    bench.clear_signal("shunt SA neck")
    bench.drive_through("A", "1P", "LEAD")
    bench.run(SETTLE + 1)
    assert bench.locked() == LEFT_AHEAD
    return bench


def test_r22_the_unfinished_part_unlocks_once_the_movement_has_gone_back(behind_m):
    behind_m.clear_signal("shunt M b-stop")
    behind_m.occupy("1P")
    behind_m.run(2 * SETTLE)
    behind_m.vacate("LEAD")
    assert behind_m.cycles_until(lambda: not behind_m.locked() >= LEFT_AHEAD) == SETTLE
    assert behind_m.locked() == {"1P", "B"}


def test_r22_vehicles_left_on_the_points_ahead_keep_it_locked(behind_m):
    behind_m.clear_signal("shunt M b-stop")
    behind_m.drive_through("LEAD", "1P")
    behind_m.occupy("2P")
    behind_m.run(2 * SETTLE)
    assert behind_m.locked() >= LEFT_AHEAD


def test_r22_wagons_on_the_last_plain_section_do_not(behind_m):
    behind_m.occupy("NECK")
    behind_m.clear_signal("shunt M b-stop")
    behind_m.drive_through("LEAD", "1P")
    behind_m.run(SETTLE)
    assert behind_m.locked() == {"1P", "B"}


@pytest.mark.parametrize(("route", "goes_back"), [(True, False), (False, True)])
def test_r22_needs_both_a_route_back_and_a_movement_into_it(behind_m, route, goes_back):
    if route:
        behind_m.clear_signal("shunt M b-stop")
    if goes_back:
        behind_m.occupy("1P")
    behind_m.vacate("LEAD")
    behind_m.run(2 * SETTLE)
    assert behind_m.locked() >= LEFT_AHEAD
