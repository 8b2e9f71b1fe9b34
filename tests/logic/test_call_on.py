"""The call-on (R15): its lamp, what it locks, and how those locks end."""

import pytest

from tests.logic.bench import (
    CALL_ON_TIME,
    RELEASE,
    SETTLE,
    SHORT_DELAY,
    THROW,
    THROW_LIMIT,
    TRAIN_DELAY,
)
from tests.logic.stations import CALL_ON, OVERLAP, ROAD
from tests.mutation.stations import FORKS

TO_MAIN = ("HT", "1P", "3P", "MAIN")


@pytest.fixture
def bench(build):
    return build(CALL_ON)


@pytest.fixture
def lit(bench):
    bench.confirm("call-on H")
    return bench


def test_lights_on_the_confirm_for_its_time_and_the_locks_outlast_it(bench):
    bench.do("call-on H")
    assert bench.aspect("H") == "stop" and not bench.locked()
    bench.do("confirm")
    assert bench.aspect("H") == "call-on" and bench.marked("routed") == {"1", "3"}
    assert bench.cycles_until(lambda: bench.aspect("H") == "stop") == CALL_ON_TIME + 1
    bench.run(SETTLE)
    assert bench.locked() == set(TO_MAIN) and bench.shows("call-active", "H")


def test_given_again_it_has_its_full_time_again(lit):
    lit.run(CALL_ON_TIME - 1)
    lit.confirm("call-on H")
    assert lit.cycles_until(lambda: lit.aspect("H") == "stop") == CALL_ON_TIME + 1


def test_asks_nothing_of_sections_or_of_trailing_points(bench):
    bench.cut("1P", "MAIN")
    bench.field.lay("3", None)
    bench.confirm("call-on H")
    bench.run(5)
    assert bench.aspect("H") == "call-on"


@pytest.mark.parametrize(
    ("detected", "locked"),
    [
        (["normal"], TO_MAIN),
        (["reverse"], ("HT", "1P", "LOOP")),
        ([], (*TO_MAIN, "LOOP")),
        (["normal", "reverse"], (*TO_MAIN, "LOOP")),
    ],
)
def test_locks_the_way_that_the_points_are_detected_for_or_both(bench, detected, locked):
    for lie in ("normal", "reverse"):
        bench.field["detected", "1", lie] = lie in detected
    bench.confirm("call-on H")
    assert bench.locked() == set(locked)


def test_its_locks_bar_routes_and_throws(lit):
    assert lit.refusal("set BACK west")[0] == "R2"
    assert lit.refusal("set H S")[0] == "R2"
    assert lit.refusal("throw 1 reverse") == ("R3", "1")
    assert lit.refusal("local-on yard") == ("R20", "3")


def test_locks_the_other_half_of_a_pair(build):
    bench = build(ROAD)
    bench.confirm("call-on U")
    assert bench.refusal("throw 1 reverse") == ("R3", "1")
    assert bench.locked() == {"1P", "UX", "UB"}
    bench.clear_signal("set L le")


@pytest.mark.parametrize(
    ("before", "refusal"),
    [
        (["throw 3 reverse"], ("R15", "3")),
        (["set H S", "close H", "release MAIN", "confirm"], ("R13", "MAIN")),
        (["block-signal H"], ("R16", "H")),
        (["block-section 3P"], ("R16", "3P")),
        (["local-on yard"], ("R20", "3")),
    ],
)
def test_is_refused(bench, before, refusal):
    bench.do(*before)
    assert bench.refusal("call-on H") == refusal


def test_is_refused_at_a_signal_that_is_clear(bench):
    bench.clear_signal("set H S")
    assert bench.refusal("call-on H") == ("R15", "H")


def test_is_refused_over_what_is_left_of_a_route_from_another_signal(bench):
    bench.clear_signal("set B east")
    bench.drive_through("2P", "OUT")
    bench.run(SETTLE)
    assert bench.refusal("call-on S") in (("R15", "OUT"), ("R15", "EA"))


def test_must_be_asked_for_again_if_points_ahead_have_moved(bench):
    bench.do("call-on H", "throw 1 reverse")
    bench.run(THROW + 1)
    assert bench.refusal("confirm") == ("R11", "")
    bench.do("call-on H", "throw 3 reverse")
    bench.run()
    bench.do("confirm")
    assert bench.locked() == {"HT", "1P", "LOOP"}


@pytest.mark.parametrize("status", [("healthy", "H"), ("sound", "H", "white")])
def test_goes_out_and_is_refused_if_the_signal_cannot_show_it(lit, status):
    lit.status(*status, value=False)
    assert lit.aspect("H") == "stop"
    assert lit.refusal("call-on H") == ("R15", "H")
    lit.status(*status, value=True)
    assert lit.aspect("H") == "stop"


def test_waits_for_the_restart_hold(build):
    assert build(CALL_ON, clean=False).refusal("call-on H") == ("R10", "")


def test_is_refused_over_the_call_on_of_another_signal_unless_the_points_lead_away(build):
    bench = build(OVERLAP)
    bench.confirm("call-on E")
    assert bench.refusal("call-on S") == ("R15", "EA")
    bench.field.lay("1", "reverse")
    bench.confirm("call-on S")
    assert bench.locked() == {"EA", "1P", "SPUR"}


def test_what_lies_off_the_detected_way_matters_once_detection_is_lost(bench):
    bench.do("block-section LOOP", "call-on H")
    bench.field.lay("1", None)
    assert bench.refusal("confirm") == ("R16", "LOOP")


@pytest.mark.parametrize("command", ["close H", "block-signal H", "cancel H"])
def test_is_put_out_by_command(lit, command):
    lit.do(command)
    assert lit.aspect("H") == "stop" and lit.locked() == set(TO_MAIN)


def test_goes_out_when_the_way_ahead_is_no_longer_the_one_locked(lit):
    lit.field.lay("1", None)
    lit.run()
    assert lit.aspect("H") == "stop" and lit.locked() == set(TO_MAIN)


def test_takes_over_its_own_route_and_keeps_the_flank_until_the_train_has_passed(bench):
    bench.clear_signal("set H S")
    bench.do("auto-on H")
    bench.occupy("MAIN")
    bench.confirm("call-on H")
    assert not bench.shows("active", "H-S") and not bench.remembers("auto", "H-S")
    assert bench.locked() == set(TO_MAIN) and bench.guarding() == {"4"}
    bench.drive_through("HT", "1P", "3P")
    bench.do("close H")
    bench.run(SETTLE)
    assert bench.locked() == {"3P", "MAIN"}
    assert bench.refusal("throw 4 reverse") == ("R3", "4")
    bench.vacate("3P")
    assert bench.cycles_until(lambda: not bench.guarding()) == SETTLE
    assert not bench.locked()


def test_a_route_whose_points_have_not_started_leaves_them_as_they_lie(bench):
    bench.do("call-on H", "set H dock", "confirm")
    assert bench.cycles_until(bench.driven, THROW) is None
    assert bench.locked() == {*TO_MAIN, "LOOP"} and bench.shows("active", "H-dock")


def test_flank_points_that_time_out_are_let_go_and_the_call_on_stays(bench):
    bench.field.lay("4", "reverse")
    bench.field.jammed = {"4"}
    bench.do("set H S")
    bench.confirm("call-on H")
    assert bench.cycles_until(lambda: not bench.guarding()) == THROW_LIMIT
    assert bench.aspect("H") == "call-on" and bench.locked() == set(TO_MAIN)


def test_r7_with_the_berth_still_occupied_a_movement_is_let_stop_and_then_all_unlocks_in_order(lit):
    lit.occupy("WA")
    lit.drive_through(*TO_MAIN)
    assert lit.aspect("H") == "stop"
    assert 2 * SETTLE < lit.cycles_until(lambda: lit.locked() != set(TO_MAIN)) <= 3 * SETTLE
    for left in (TO_MAIN[1:], TO_MAIN[2:], ()):
        assert lit.locked() == set(left)
        lit.run()
    assert not lit.shows("call-active", "H")


@pytest.mark.parametrize("order", [("1P", "3P", "MAIN"), ("1P", "HT"), ("HT",)])
def test_r7_an_occupancy_out_of_sequence_releases_nothing(lit, order):
    lit.do("close H")
    for section in order:
        lit.occupy(section)
        lit.vacate(section)
    lit.run(2 * SETTLE)
    assert lit.locked() == set(TO_MAIN)


def test_r7_the_train_in_front_releases_nothing_for_the_one_called_on(bench):
    bench.occupy("HT", "WA")
    bench.confirm("call-on H")
    bench.drive_through(*TO_MAIN)
    bench.run(CALL_ON_TIME + SETTLE)
    assert bench.locked() == set(TO_MAIN)


def test_r7_a_cut_line_releases_nothing(lit):
    lit.do("close H")
    lit.cut(*TO_MAIN)
    lit.run(5)
    lit.cut(*TO_MAIN, mended=True)
    lit.run(2 * SETTLE)
    assert lit.locked() == set(TO_MAIN)


def test_r7_the_leg_that_the_train_did_not_take_is_left_to_cancel(bench):
    bench.field.lay("1", None)
    bench.confirm("call-on H")
    bench.do("close H")
    bench.drive_through(*TO_MAIN)
    bench.run(SETTLE + 3)
    assert bench.locked() == {"LOOP"}
    bench.do("cancel H")
    assert bench.cycles_until(lambda: not bench.locked()) == SHORT_DELAY + 1


def test_r7_one_plain_section_unlocks_when_the_train_has_left_the_approach(build):
    bench = build(CALL_ON.replace("signals:", "signals:\n  - {name: G, at: b, into: 1P}"))
    bench.occupy("HT", "WA")
    bench.confirm("call-on H")
    bench.run()
    bench.do("close H")
    bench.run(SETTLE)
    assert bench.locked() == {"HT"}
    bench.vacate("WA")
    assert not bench.locked()


@pytest.mark.parametrize(("approach", "delay"), [((), SHORT_DELAY), (("WA",), TRAIN_DELAY)])
def test_r8_a_cancel_waits_as_for_a_train_route(lit, approach, delay):
    lit.occupy(*approach)
    lit.vacate(*approach)
    lit.do("cancel H")
    assert lit.marked("releasing") == set(TO_MAIN)
    assert lit.cycles_until(lambda: not lit.locked()) == delay + 1


def test_r8_a_call_on_does_not_shorten_the_approach_locking_of_its_route(bench):
    bench.clear_signal("set H S")
    bench.occupy("WA")
    bench.vacate("WA")
    bench.do("close H", "call-on H", "confirm", "cancel H")
    assert bench.cycles_until(lambda: not bench.locked()) == TRAIN_DELAY + 1


def test_r8_an_occupancy_ends_a_cancel_and_refuses_the_next(lit):
    lit.do("cancel H")
    lit.occupy("3P")
    assert not lit.marked("releasing")
    assert lit.refusal("cancel H") == ("R8", "3P")


def test_r8_a_new_call_on_ends_a_cancel(lit):
    lit.do("cancel H", "call-on H", "confirm")
    lit.run(2 * SHORT_DELAY)
    assert lit.aspect("H") == "call-on" and not lit.marked("releasing")


def test_r13_frees_what_a_false_occupancy_keeps_locked(bench):
    bench.occupy("3P")
    bench.confirm("call-on H")
    assert bench.refusal("release 3P") == ("R13", "H")
    bench.drive_through("HT", "1P")
    bench.occupy("MAIN")
    bench.vacate("1P")
    bench.do("close H")
    bench.run(SETTLE)
    assert bench.locked() == {"3P", "MAIN"}
    bench.confirm("release 3P MAIN")
    assert bench.cycles_until(lambda: not bench.locked()) == RELEASE + 1


def test_a_section_of_several_pieces_is_locked_and_released_as_one(build):
    bench = build("""
tracks:
  - {section: WA, ends: [west, a], length: 900}
  - {section: HT, ends: [a, b], length: 50}
  - {section: HT, ends: [b, c], length: 50}
  - {section: MAIN, ends: [c, stop], length: 700}
signals:
  - {name: H, at: a, into: HT, call_on: true}
ends: {west: line, stop: buffer}
""")
    bench.confirm("call-on H")
    assert bench.locked() == {"HT", "MAIN"}
    bench.drive_through("WA", "HT", "MAIN")
    assert bench.cycles_until(lambda: not bench.locked())


def test_two_ways_that_meet_again_go_on_as_one(build):
    tail = "tracks:\n  - {section: EA, ends: [g, east], length: 900}"
    bench = build(FORKS.replace("toe: east", "toe: g").replace("tracks:", tail))
    bench.field.lay("1", None)
    bench.confirm("call-on H")
    assert bench.locked() == {"1P", "T", "3P", "2P", "EA"}
