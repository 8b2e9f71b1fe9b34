"""Critical commands (R11), artificial release (R13), auxiliary throw (R14) and blocking (R16)."""

import pytest

from tests.logic.bench import CONFIRM, RELEASE, SETTLE, SHORT_DELAY, THROW
from tests.logic.stations import BLOCK, CALL_ON, CROSSOVER, STATION


@pytest.fixture
def closed(bench):
    """A whole route from H over HT, 1P and MAIN, with its signal back at stop."""
    bench.clear_signal("set H SM")
    bench.do("close H")
    return bench


def test_r11_a_later_command_replaces_an_earlier(closed):
    closed.do("release HT", "force 2 reverse", "confirm")
    assert closed.driven() == {"2": "reverse"} and not closed.marked("releasing")
    assert closed.refusal("confirm") == ("R11", "")


def test_r11_a_later_release_replaces_the_sections_of_an_earlier(closed):
    closed.do("release HT 1P", "release 1P MAIN", "confirm")
    assert closed.marked("releasing") == {"1P", "MAIN"}


def test_r11_neither_a_refused_nor_an_ordinary_command_replaces_it(closed):
    closed.do("release HT")
    assert closed.refusal("force 1 reverse") == ("R14", "1")
    closed.do("close SM", "confirm")
    assert closed.marked("releasing") == {"HT"}


@pytest.mark.parametrize("command", ["release HT", "force 2 reverse"])
def test_r11_the_time_to_confirm_is_exact(closed, command):
    closed.do(command)
    closed.run(CONFIRM)
    assert closed.refusal("confirm") == ("R11", "")
    assert not closed.driven() and not closed.marked("releasing")
    closed.do(command)
    closed.run(CONFIRM - 1)
    closed.do("confirm")
    assert closed.driven() or closed.marked("releasing")


@pytest.mark.parametrize(
    ("asked", "meanwhile", "refusal"),
    [
        ("release HT MAIN", "reopen H", ("R13", "H")),
        ("force 2 reverse", "set SM east", ("R14", "2")),
        ("force 2 reverse", "block-points 2", ("R16", "2")),
    ],
)
def test_r11_it_must_still_be_permitted_at_the_confirm(closed, asked, meanwhile, refusal):
    closed.do(asked, meanwhile)
    closed.run()
    assert closed.refusal("confirm") == refusal


def test_r13_frees_the_named_sections_after_the_delay_whatever_they_show(closed):
    closed.occupy("1P")
    closed.confirm("release HT 1P MAIN")
    assert closed.marked("releasing") == {"HT", "1P", "MAIN"}
    assert closed.cycles_until(lambda: len(closed.locked()) < 3) == RELEASE + 1
    assert not closed.locked() and not closed.marked("releasing")


def test_r13_part_of_a_route_goes_with_its_points_and_the_rest_stays(closed):
    closed.confirm("release 1P")
    assert closed.refusal("throw 1 reverse") == ("R3", "1")
    closed.run(RELEASE + 2)
    assert closed.locked() == {"HT", "MAIN"}
    assert closed.refusal("reopen H") == ("R5", "H")
    closed.do("throw 1 reverse", "cancel H")
    assert closed.cycles_until(lambda: not closed.locked()) == SHORT_DELAY + 1


def test_r13_needs_a_lock_and_a_signal_at_stop_for_every_section_named(closed):
    closed.clear_signal("set BACK WL")
    assert closed.refusal("release WA") == ("R13", "WA")
    assert closed.refusal("release HT WA") == ("R13", "WA")
    assert closed.refusal("release HT LOOP") == ("R13", "BACK")


def test_r13_the_signal_cannot_be_opened_meanwhile(closed):
    closed.confirm("release MAIN")
    assert closed.refusal("reopen H") == ("R13", "MAIN")
    assert closed.refusal("auto-on H") == ("R12", "H")


def test_r13_withdraws_a_request_and_ends_automatic_working(bench):
    bench.do("set H SL", "auto-on H")
    bench.confirm("release LOOP")
    assert not bench.remembers("auto", "H-SL") and not bench.remembers("called", "H-SL")
    bench.run(2 * THROW)
    assert bench.aspect("H") == "stop"


def test_r13_does_not_go_on_to_free_the_next_route(closed):
    closed.confirm("release 1P")
    closed.do("cancel H")
    closed.cycles_until(lambda: not closed.locked())
    closed.clear_signal("set H SM")
    closed.run(RELEASE)
    assert closed.aspect("H") == "yellow" and not closed.marked("releasing")


def test_r13_what_a_train_has_passed_follows_a_freed_section(bench):
    bench.clear_signal("set H SM")
    bench.occupy("HT")
    bench.drive_through("1P", "MAIN")
    bench.confirm("release HT")
    assert bench.cycles_until(lambda: bench.locked() == {"1P", "MAIN"}) == RELEASE + 1
    bench.run()
    assert not bench.locked()


def test_r14_moves_points_whose_section_shows_occupied(bench):
    bench.occupy("1P")
    assert bench.refusal("throw 1 reverse") == ("R3", "1P")
    bench.do("force 1 reverse")
    assert not bench.driven()
    bench.do("confirm")
    assert bench.driven() == {"1": "reverse"}
    assert bench.cycles_until(lambda: not bench.driven()) == THROW


@pytest.mark.parametrize(
    ("before", "refusal"),
    [
        (["set H S"], ("R14", "3")),
        (["call-on H", "confirm"], ("R14", "3")),
        (["throw 3 reverse"], ("R14", "3")),
        (["block-points 3"], ("R16", "3")),
        (["local-on yard"], ("R20", "3")),
    ],
)
def test_r14_never_moves_points_that_are_taken(build, before, refusal):
    bench = build(CALL_ON)
    bench.do(*before)
    assert bench.refusal("force 3 reverse") == refusal


def test_r14_never_moves_flank_points(build):
    bench = build(CROSSOVER)
    bench.clear_signal("set U ue")
    assert bench.refusal("force 4 reverse") == ("R14", "4")


def test_r14_waits_for_the_restart_hold(build):
    assert build(STATION, clean=False).refusal("force 1 reverse") == ("R10", "")


def test_r16_blocked_points_are_used_as_they_lie(bench):
    bench.do("block-points 1")
    assert bench.refusal("throw 1 reverse") == ("R16", "1")
    assert bench.refusal("set H SL") == ("R16", "1")
    bench.clear_signal("set H SM")


def test_r16_a_block_stops_a_throw_that_a_route_was_about_to_start(bench):
    bench.do("set H SL", "block-points 1")
    assert bench.cycles_until(bench.driven, THROW) is None
    bench.do("unblock-points 1")
    assert bench.cycles_until(bench.driven) == 1


def test_r16_a_throw_that_has_begun_runs_to_its_end(bench):
    bench.do("throw 1 reverse", "block-points 1")
    assert bench.cycles_until(lambda: not bench.driven()) == THROW - 1


def test_r16_a_blocked_signal_goes_to_stop_and_waits_for_open(bench):
    bench.clear_signal("set H SM")
    bench.do("block-signal H")
    assert bench.aspect("H") == "stop" and bench.locked() == {"HT", "1P", "MAIN"}
    assert bench.refusal("reopen H") == ("R16", "H")
    bench.do("unblock-signal H")
    bench.run(5)
    assert bench.aspect("H") == "stop"
    bench.clear_signal("reopen H")


@pytest.mark.parametrize(("kind", "name"), [("signal", "H"), ("section", "MAIN")])
def test_r16_no_route_sets_until_the_block_is_lifted(bench, kind, name):
    bench.do(f"block-{kind} {name}")
    assert bench.refusal("set H SM") == ("R16", name)
    bench.do(f"unblock-{kind} {name}", "set H SM")


def test_r16_a_signal_that_is_clear_over_a_blocked_section_stays_so_but_does_not_reopen(bench):
    bench.clear_signal("set H SM")
    bench.do("block-section MAIN")
    bench.run()
    assert bench.aspect("H") == "yellow"
    bench.do("close H")
    assert bench.refusal("reopen H") == ("R16", "MAIN")


def test_r16_a_blocked_section_suspends_automatic_working(bench):
    bench.clear_signal("set H SM")
    bench.do("auto-on H", "block-section 1P")
    bench.drive_through("HT", "1P", "MAIN", "2P")
    bench.run(2 * SETTLE)
    assert bench.aspect("H") == "stop"
    bench.do("unblock-section 1P")
    assert bench.cycles_until(lambda: bench.aspect("H") == "yellow") == 1


def test_r16_a_block_signal_that_was_blocked_does_not_clear_behind_a_train(build):
    bench = build(BLOCK)
    bench.run(3)
    bench.do("block-signal B1", "unblock-signal B1")
    bench.drive_through("T1", "T2", "T3")
    bench.run(2 * SETTLE)
    assert bench.aspect("B1") == "stop"
    bench.clear_signal("reopen B1")


def test_r16_a_block_signal_does_not_set_its_route_over_a_blocked_section(build):
    bench = build(BLOCK)
    bench.do("block-section T2")
    bench.run(3)
    assert bench.locked() == {"T3"}
