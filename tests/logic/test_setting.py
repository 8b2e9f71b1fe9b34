"""Setting routes and moving points: R1 to R3, and the restart hold of R10 and R11."""

import pytest

from tests.logic.bench import CONFIRM, RESTART_HOLD, SETTLE, THROW, THROW_LIMIT
from tests.logic.stations import BLOCK, CROSSOVER, STATION


def test_r1_a_silent_field_allows_nothing(build):
    bench = build(BLOCK)
    bench.field.inputs[:] = 0
    bench.run(SETTLE + 5)
    assert not bench.outputs.any()
    assert bench.refusal("set G K") == ("R2", "1P")
    assert bench.refusal("throw 1 reverse") == ("R3", "1P")


def test_r1_points_detected_both_ways_are_undetected(bench):
    bench.clear_signal("set H SM")
    bench.status("detected", "1", "reverse", value=True)
    assert bench.aspect("H") == "stop"


def test_r2_a_route_is_reserved_at_once_then_locks_its_points_then_clears(bench):
    bench.do("set H SM")
    assert bench.locked() == {"HT", "1P", "MAIN"}
    assert bench.shows("routed", "1") and not bench.shows("routed", "2")
    assert not bench.remembers("locked", "1")
    bench.run()
    assert bench.remembers("locked", "1") and bench.aspect("H") == "stop"
    bench.run()
    assert bench.aspect("H") == "yellow"
    assert bench.driven() == {}


def test_r2_a_route_throws_its_points_together_and_waits_for_them(build):
    bench = build(CROSSOVER)
    bench.do("shunt UR stop")
    bench.run()
    assert bench.driven() == {"3": "reverse", "4": "reverse"}
    assert bench.cycles_until(lambda: bench.aspect("UR") == "white") == THROW + 2


@pytest.mark.parametrize(
    ("first", "second"), [("set H SM", "set BACK WM"), ("set BACK WM", "set H SM")]
)
def test_r2_of_two_opposing_requests_the_first_wins(bench, first, second):
    bench.do(first)
    assert bench.refusal(second) == ("R2", "MAIN")


def test_r2_a_signal_has_one_route_at_a_time(bench):
    bench.do("set H SM")
    assert bench.refusal("set H SL")[0] == "R2"
    assert bench.refusal("set H SM")[0] == "R2"


def test_r2_routes_that_do_not_conflict_stand_together(bench):
    bench.clear_signal("set H SM", "set BACK WL")
    assert (bench.aspect("H"), bench.aspect("BACK")) == ("yellow", "yellow-yellow")


@pytest.mark.parametrize("section", ["HT", "1P", "MAIN"])
def test_r2_every_section_must_have_settled(bench, section):
    bench.occupy(section)
    assert bench.refusal("set H SM") == ("R2", section)
    bench.vacate(section)
    bench.run(SETTLE - 2)
    assert bench.refusal("set H SM") == ("R2", section)
    bench.do("set H SM")


def test_r2_settling_starts_again_after_a_break(bench):
    bench.occupy("MAIN")
    bench.vacate("MAIN")
    bench.run(SETTLE - 5)
    bench.occupy("MAIN")
    bench.vacate("MAIN")
    bench.run(SETTLE - 5)
    assert bench.refusal("set H SM") == ("R2", "MAIN")


def test_r2_points_in_mid_throw_move_back_when_that_throw_ends(bench):
    bench.do("throw 1 reverse", "set H SM")
    bench.run(THROW - 2)
    assert bench.driven() == {"1": "reverse"}
    bench.run(2)
    assert bench.driven() == {"1": "normal"}
    assert bench.cycles_until(lambda: bench.aspect("H") == "yellow") == THROW + 2


def test_r3_a_throw_ends_on_detection(bench):
    bench.do("throw 1 reverse")
    assert bench.cycles_until(lambda: not bench.driven()) == THROW
    assert not bench.remembers("failed", "1")


def test_r3_points_do_not_start_until_their_section_has_settled(bench):
    bench.occupy("1P")
    assert bench.refusal("throw 1 reverse") == ("R3", "1P")
    bench.vacate("1P")
    bench.run(SETTLE - 2)
    assert bench.refusal("throw 1 reverse") == ("R3", "1P")
    bench.do("throw 1 reverse")


def test_r3_a_route_does_not_start_its_points_under_a_vehicle(bench):
    bench.do("set H SL")
    bench.occupy("1P")
    bench.run(THROW)
    assert bench.driven() == {}


def test_r3_a_reservation_bars_a_throw_before_the_points_lock(bench):
    bench.do("set H SM")
    assert bench.refusal("throw 1 reverse") == ("R3", "1")


def test_r3_locked_points_that_lose_detection_are_not_driven(bench):
    bench.clear_signal("set H SM")
    bench.field.lay("1", None)
    assert bench.cycles_until(bench.driven, THROW_LIMIT + 5) is None
    assert bench.refusal("throw 1 normal") == ("R3", "1")


def test_r3_a_throw_that_has_begun_runs_to_its_end(bench):
    bench.do("throw 1 reverse")
    assert bench.refusal("throw 1 normal") == ("R3", "1")
    bench.occupy("1P")
    assert bench.cycles_until(lambda: not bench.driven()) == THROW - 2
    assert bench.field["detected", "1", "reverse"]


def test_r3_jammed_points_time_out_raise_the_alarm_and_drop_the_route(bench):
    bench.field.jammed.add("1")
    bench.do("set H SL")
    bench.run(1 + THROW_LIMIT)
    assert bench.driven() and bench.locked() and not bench.remembers("failed", "1")
    bench.run()
    assert not bench.driven() and not bench.locked() and bench.remembers("failed", "1")

    bench.field.jammed.clear()
    bench.run(5)
    bench.do("throw 1 normal")
    assert bench.cycles_until(lambda: not bench.remembers("failed", "1")) == THROW


def test_r3_a_pair_moves_together(build):
    bench = build(CROSSOVER)
    bench.do("throw 1 reverse")
    assert bench.driven() == {"1": "reverse", "2": "reverse"}


@pytest.mark.parametrize("section", ["1P", "2P"])
def test_r3_what_bars_one_of_a_pair_bars_both(build, section):
    bench = build(CROSSOVER)
    bench.occupy(section)
    assert bench.refusal("throw 1 reverse") == ("R3", section)


def test_r3_a_pair_is_detected_only_when_both_are(build):
    bench = build(CROSSOVER)
    bench.field.jammed.add("2")
    bench.do("set U le")
    assert bench.cycles_until(lambda: bench.aspect("U") != "stop", THROW_LIMIT + 5) is None
    assert bench.remembers("failed", "1")


def test_r2_a_vehicle_on_the_other_half_of_a_pair_matters_only_if_it_must_move(build):
    bench = build(CROSSOVER)
    bench.occupy("2P")
    bench.clear_signal("set U ue")

    bench = build(CROSSOVER)
    bench.do("throw 1 reverse")
    bench.run(THROW)
    bench.occupy("2P")
    assert bench.refusal("set U ue") == ("R2", "2P")


def test_r10_nothing_sets_or_moves_during_the_hold(build):
    bench = build(STATION, clean=False)
    bench.run(RESTART_HOLD - 1)
    assert bench.refusal("throw 1 reverse")[0] == "R10"
    assert bench.refusal("set H SM")[0] == "R10"
    bench.do("set H SM")


def test_r10_a_restart_forgets_every_route(bench):
    bench.clear_signal("set H SM")
    bench.channel.evaluator.restart(False)
    bench.run()
    assert not bench.outputs.any()


def test_r10_block_signals_wait_for_the_hold_to_end(build):
    bench = build(BLOCK, clean=False)
    assert bench.cycles_until(lambda: bench.aspect("B1") != "stop") == RESTART_HOLD + 3


def test_r10_there_is_nothing_to_resume_after_a_clean_start(bench):
    assert bench.refusal("resume")[0] == "R10"


def test_r10_sections_must_still_settle_after_a_resume(build):
    bench = build(STATION, clean=False)
    bench.do("resume", "confirm")
    assert bench.refusal("set H SM")[0] == "R2"


def test_r11_resume_acts_only_when_confirmed(build):
    bench = build(STATION, clean=False)
    assert bench.refusal("confirm")[0] == "R11"
    bench.do("resume")
    bench.run(CONFIRM - 2)
    assert bench.refusal("set H SM")[0] == "R10"
    bench.do("confirm", "set H SM")
    assert bench.refusal("confirm")[0] == "R11"


def test_r11_a_late_confirm_is_refused(build):
    bench = build(STATION, clean=False)
    bench.do("resume")
    bench.run(CONFIRM)
    assert bench.refusal("confirm")[0] == "R11"
    assert bench.refusal("set H SM")[0] == "R10"


def test_r11_asking_again_gives_the_full_time_again(build):
    bench = build(STATION, clean=False)
    bench.do("resume")
    bench.run(CONFIRM)
    bench.do("resume")
    bench.run(CONFIRM - 1)
    bench.do("confirm", "set H SM")
