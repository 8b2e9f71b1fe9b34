"""Corners of the call-on (R15), each of which a mutant would pass without its test."""

import pytest

from tests.logic.bench import RELEASE, SETTLE, SHORT_DELAY
from tests.logic.stations import CALL_ON
from tests.mutation.stations import BUSY_BLOCK, FORKS

TO_MAIN = {"HT", "1P", "3P", "MAIN"}


@pytest.fixture
def lit(build):
    bench = build(CALL_ON)
    bench.confirm("call-on H")
    return bench


@pytest.fixture
def forks(build):
    return build(FORKS)


@pytest.fixture
def into_berth(build):
    bench = build(BUSY_BLOCK)
    bench.confirm("call-on F")
    return bench


@pytest.mark.parametrize("position", ["normal", "reverse"])
def test_an_offered_train_bars_either_way_to_the_single_line(forks, position):
    forks.field.lay("1", position)
    forks.neighbour("east", offers=True)
    assert forks.refusal("call-on H") == ("R21", "east")


def test_but_not_a_way_that_leads_elsewhere(forks):
    forks.field.lay("1", "reverse")
    forks.field.lay("3", "reverse")
    forks.neighbour("east", offers=True)
    forks.confirm("call-on H")
    assert forks.locked() == {"1P", "3P", "SPUR"}


def test_what_lies_beyond_a_shut_leg_is_neither_locked_nor_heeded(forks):
    forks.field.lay("3", "reverse")
    forks.confirm("call-on H")
    assert forks.locked() == {"1P", "T", "2P"}
    forks.do("shunt K stop", "close K")
    forks.confirm("release SPUR")
    assert forks.aspect("H") == "call-on"


@pytest.mark.parametrize("early", [0, 1])
def test_given_again_as_its_cancel_runs_out_it_keeps_every_lock(build, early):
    bench = build(CALL_ON)
    bench.field.lay("1", None)
    bench.confirm("call-on H")
    bench.field.lay("1", "normal")
    bench.do("cancel H")
    bench.run(SHORT_DELAY - 1 - early)
    bench.confirm("call-on H")
    bench.run(3)
    assert bench.aspect("H") == "call-on" and bench.locked() == {*TO_MAIN, "LOOP"}


@pytest.mark.parametrize("section", ["WA", "1P"])
def test_a_train_that_shows_as_the_short_delay_ends_keeps_the_locks(lit, section):
    lit.do("cancel H")
    lit.run(SHORT_DELAY)
    lit.occupy(section)
    assert lit.locked() == TO_MAIN


def test_a_train_that_approached_an_earlier_one_does_not_delay_its_cancel(lit):
    lit.drive_through("WA", "HT", "1P", "3P", "MAIN")
    lit.do("close H")
    assert lit.cycles_until(lambda: not lit.locked())
    lit.vacate("MAIN")
    lit.confirm("call-on H")
    lit.do("cancel H")
    assert lit.cycles_until(lambda: not lit.locked()) == SHORT_DELAY + 1


def test_given_again_it_forgets_the_movement_that_drew_back(lit):
    lit.occupy("WA", "HT", "1P")
    lit.vacate("1P", "HT")
    lit.confirm("call-on H")
    lit.do("close H")
    lit.run(SETTLE + 1)
    assert lit.locked() == TO_MAIN


def test_sections_that_are_never_occupied_together_are_no_sequence(lit):
    lit.occupy("HT")
    lit.vacate("HT")
    lit.occupy("1P")
    lit.do("close H")
    lit.run(SETTLE + 1)
    assert lit.locked() == TO_MAIN


def test_the_berth_does_not_follow_an_artificial_release(lit):
    lit.drive_through("WA", "HT", "1P", "3P")
    lit.occupy("MAIN")
    lit.do("close H")
    lit.confirm("release 3P")
    lit.run(RELEASE + 2)
    lit.vacate("3P")
    lit.run(SETTLE + 1)
    assert lit.locked() == {"MAIN"}


def test_nor_does_a_section_follow_a_movement_into_one_so_released(lit):
    lit.do("close H")
    lit.confirm("release 1P")
    lit.run(RELEASE + 2)
    lit.drive_through("WA", "HT", "1P")
    lit.run(SETTLE + 1)
    assert lit.locked() == TO_MAIN - {"1P"}


def test_an_only_section_stays_locked_until_a_train_has_come(into_berth):
    into_berth.do("close F")
    into_berth.run(3)
    assert "T4" in into_berth.locked()


def test_and_until_the_lamp_is_out(into_berth):
    into_berth.occupy("T3", "T4")
    into_berth.run(3)
    into_berth.field["clear", "T3", ""] = True
    into_berth.run()
    assert not into_berth.remembers("calling", "F") and "T4" in into_berth.locked()
    into_berth.run()
    assert "T4" not in into_berth.locked()


def test_r7_an_only_section_that_has_been_run_through_unlocks_with_wagons_left_in_the_berth(build):
    bench = build(BUSY_BLOCK)
    bench.occupy("T3")
    bench.confirm("call-on F")
    bench.occupy("T4")
    bench.vacate("T4")
    assert bench.cycles_until(lambda: "T4" not in bench.locked(), 200)
