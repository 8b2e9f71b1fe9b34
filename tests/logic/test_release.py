"""Releasing routes: behind a train (R7) and by a cancel (R8)."""

import pytest

from tests.logic.bench import SETTLE, SHORT_DELAY, THROW, TRAIN_DELAY
from tests.logic.stations import BLOCK

WHOLE = {"HT", "1P", "MAIN"}


@pytest.fixture
def cleared(bench):
    bench.clear_signal("set H SM")
    return bench


def cycles_to_release(bench):
    return bench.cycles_until(lambda: not bench.locked())


def test_r7_sections_release_in_order_as_each_settles(cleared):
    cleared.occupy("WA", "HT", "1P", "MAIN")
    cleared.vacate("WA", "HT")
    assert cleared.cycles_until(lambda: cleared.locked() != WHOLE) == SETTLE
    assert cleared.locked() == {"1P", "MAIN"}
    assert cleared.refusal("throw 1 reverse")[0] == "R3"
    cleared.vacate("1P")
    assert cycles_to_release(cleared) == SETTLE
    cleared.run()
    cleared.do("set H SL")


def test_r7_a_loss_of_shunt_releases_nothing(cleared):
    cleared.occupy("WA", "HT", "1P", "MAIN")
    cleared.vacate("HT")
    cleared.run(SETTLE - 1)
    cleared.occupy("HT")
    cleared.run(2 * SETTLE)
    assert cleared.locked() == WHOLE


def test_r7_a_section_waits_for_the_one_before_it(cleared):
    cleared.occupy("WA", "HT", "1P", "MAIN")
    cleared.vacate("1P")
    cleared.run(2 * SETTLE)
    assert cleared.locked() == WHOLE


@pytest.mark.parametrize("sections", [["HT"], ["1P"], ["MAIN"], ["1P", "MAIN"]])
def test_r7_an_occupancy_out_of_sequence_releases_nothing(cleared, sections):
    cleared.occupy(*sections)
    cleared.vacate(*sections)
    cleared.run(2 * SETTLE)
    assert cleared.locked() == WHOLE


@pytest.mark.parametrize(("request_", "approach"), [("set H SM", ["WA"]), ("set D H", [])])
def test_r7_a_cut_line_releases_nothing(bench, request_, approach):
    bench.clear_signal(request_)
    bench.occupy(*approach)
    locked, statuses = bench.locked(), bench.field.inputs.copy()
    bench.field.inputs[:] = 0
    bench.run(20)
    bench.field.inputs[:] = statuses
    bench.run(3 * SETTLE)
    assert bench.locked() == locked


def test_r7_a_train_that_vanishes_leaves_the_rest_locked(cleared):
    cleared.drive_through("WA", "HT", "1P")
    cleared.vacate("1P")
    cleared.occupy("MAIN")
    cleared.run(2 * SETTLE)
    assert cleared.locked() == {"1P", "MAIN"}


def test_r7_opening_again_forgets_an_earlier_occupancy(cleared):
    cleared.occupy("HT", "1P")
    cleared.vacate("1P", "HT")
    cleared.run(SETTLE - 1)
    cleared.do("reopen H")
    cleared.run()
    cleared.do("close H")
    cleared.run(2 * SETTLE)
    assert cleared.locked() == WHOLE


def test_r7_a_last_section_with_points_waits_to_settle(build):
    bench = build(BLOCK.replace("  - {name: G, at: e, into: 1P}\n", ""))
    bench.clear_signal("set F K")
    bench.drive_through("T3", "T4", "1P")
    bench.run(2 * SETTLE)
    assert bench.locked() & {"T4", "1P"} == {"1P"}
    bench.drive_through("1P", "BAY")
    assert bench.cycles_until(lambda: "1P" not in bench.locked()) == SETTLE


def test_r7_one_plain_section_releases_when_the_train_has_left_the_approach(bench):
    bench.clear_signal("set D H")
    bench.occupy("FAR", "WA")
    bench.run(2 * SETTLE)
    assert bench.locked() == {"WA"}
    bench.vacate("FAR")
    assert not bench.locked()


def test_r7_one_section_with_points_must_settle_too(build):
    bench = build(BLOCK)
    bench.clear_signal("set G K")
    bench.drive_through("T4", "1P", "BAY")
    assert bench.cycles_until(lambda: "1P" not in bench.locked()) == SETTLE


def test_r7_one_section_is_not_released_by_an_occupancy_from_nowhere(bench):
    bench.clear_signal("set D H")
    bench.occupy("WA")
    bench.vacate("WA")
    bench.run(2 * SETTLE)
    assert bench.locked() == {"WA"}
    bench.do("cancel D")
    assert cycles_to_release(bench) == SHORT_DELAY + 1


def test_r8_there_must_be_a_route_to_cancel(bench):
    assert bench.refusal("cancel H") == ("R8", "H")


def test_r8_a_route_that_never_cleared_goes_at_once_but_its_throw_runs_on(bench):
    bench.occupy("WA")
    bench.do("set H SL")
    bench.run()
    bench.do("cancel H")
    assert not bench.locked()
    assert bench.cycles_until(lambda: not bench.driven()) == THROW - 1
    assert bench.aspect("H") == "stop"


def test_r8_with_nothing_approaching_the_delay_is_short(cleared):
    cleared.do("cancel H")
    assert cleared.aspect("H") == "stop"
    assert {var.element for var in cleared.all_showing("releasing")} == WHOLE
    assert cycles_to_release(cleared) == SHORT_DELAY + 1
    assert not cleared.all_showing("releasing", "active", "whole", "routed")


def test_r8_with_a_train_approaching_the_delay_is_long(cleared):
    cleared.occupy("WA")
    cleared.do("cancel H")
    assert cleared.refusal("throw 1 reverse") == ("R3", "1")
    assert cleared.refusal("set BACK WM") == ("R2", "MAIN")
    assert cycles_to_release(cleared) == TRAIN_DELAY + 1 - 2


def test_r8_an_approach_that_has_cleared_again_still_counts(cleared):
    cleared.occupy("WA")
    cleared.vacate("WA")
    cleared.run(2 * SETTLE)
    cleared.do("cancel H")
    assert cycles_to_release(cleared) == TRAIN_DELAY + 1


@pytest.mark.parametrize("after", [0, SHORT_DELAY])
def test_r8_an_approach_during_the_short_delay_makes_it_long(cleared, after):
    cleared.do("cancel H")
    cleared.run(after)
    cleared.occupy("WA")
    cleared.vacate("WA")
    assert cycles_to_release(cleared) == TRAIN_DELAY + 1 - after - 2


def test_r8_closing_first_does_not_dodge_the_delay(cleared):
    cleared.occupy("WA")
    cleared.do("close H", "cancel H", "cancel H")
    assert cycles_to_release(cleared) == TRAIN_DELAY


def test_r8_a_signal_with_no_approach_section_is_always_approached(build):
    bench = build(BLOCK)
    bench.clear_signal("set E B1")
    bench.do("cancel E")
    assert bench.cycles_until(lambda: "T0" not in bench.locked()) == TRAIN_DELAY + 1


@pytest.mark.parametrize("section", sorted(WHOLE))
def test_r8_is_refused_over_an_occupied_section(cleared, section):
    cleared.occupy(section)
    assert cleared.refusal("cancel H") == ("R8", section)


def test_r8_an_occupancy_ends_a_running_cancel(cleared):
    cleared.do("cancel H")
    cleared.run(SHORT_DELAY)
    cleared.occupy("1P")
    cleared.vacate("1P")
    assert cycles_to_release(cleared) is None
    assert not cleared.all_showing("releasing")


def test_r8_open_ends_a_running_cancel(cleared):
    cleared.do("cancel H")
    cleared.run(SHORT_DELAY)
    cleared.do("reopen H")
    cleared.run(2 * SHORT_DELAY)
    assert cleared.aspect("H") == "yellow"


def test_r8_frees_what_a_train_left_locked(cleared):
    cleared.drive_through("WA", "HT", "1P")
    cleared.vacate("1P")
    cleared.run(2 * SETTLE)
    cleared.do("cancel H")
    assert cycles_to_release(cleared) == TRAIN_DELAY + 1
