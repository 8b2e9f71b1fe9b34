"""R18: a locked onward route serves as the overlap."""

from tests.logic.bench import SETTLE, SHORT_DELAY, THROW, THROW_LIMIT, TRAIN_DELAY
from tests.logic.stations import case

STATION = case("overlap")
RUNNING_IN = 1802  # cycles


def test_the_route_in_rear_is_set_after_an_onward_route_that_diverts(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    assert bench.aspect("H") == "flashing-yellow" and not bench.marked("overlap-locked")


def test_it_is_refused_while_an_earlier_train_is_on_the_onward_route(build):
    bench = build(STATION)
    bench.clear_signal("set X branch")
    bench.occupy("BR")
    assert bench.refusal("set H X")[0] == "R18"


def test_the_overlap_swings_for_an_onward_route_and_the_signal_stays_clear(build):
    bench = build(STATION)
    bench.clear_signal("set H X")
    bench.do("set X branch")
    assert bench.cycles_until(lambda: bench.aspect("H") != "yellow") < THROW + 6
    assert bench.aspect("H") == "flashing-yellow"


def test_it_does_not_swing_in_front_of_a_train_that_has_entered_the_route(build):
    bench = build(STATION)
    bench.clear_signal("set H X")
    bench.drive_through("A", "T", "P")
    assert bench.refusal("set X branch") == ("R2", "2")
    assert bench.cycles_until(lambda: not bench.marked("overlap-locked")) == SETTLE + RUNNING_IN
    bench.do("set X branch")


def test_the_signal_drops_if_the_points_cannot_swing_after_all(build):
    bench = build(STATION)
    bench.clear_signal("set H X")
    bench.do("set X branch", "block-points 2")
    bench.run()
    assert bench.aspect("H") == "stop"


def test_a_cancel_does_not_unlock_it_in_front_of_the_train_that_it_serves(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.occupy("A")
    bench.do("cancel X")
    bench.run(TRAIN_DELAY + 10)
    assert bench.aspect("H") == "yellow" and {"2SP", "BR"} <= bench.locked()
    bench.drive_through("A", "T", "P")
    assert bench.cycles_until(lambda: not bench.locked()) > RUNNING_IN


def test_with_no_train_coming_it_goes_and_the_route_in_rear_takes_its_own_overlap_back(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.do("cancel X")
    bench.run(SHORT_DELAY + THROW + 6)
    assert bench.aspect("H") == "stop" and bench.marked("overlap-locked") == {"2SP"}
    bench.clear_signal("reopen H")


def test_points_that_fail_for_an_overlap_that_was_taken_back_are_not_driven_for_ever(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.field.jammed.add("2")
    bench.do("cancel X")
    bench.run(SHORT_DELAY + THROW_LIMIT + 10)
    assert bench.cycles_until(bench.driven, 50) is None


def test_a_crossing_on_the_overlap_must_be_closed_although_the_onward_route_serves(build):
    bench = build(STATION + "crossings: [{name: Road, sections: [2SP]}]")
    bench.do("set X branch", "set H X")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop") > 150


def test_the_overlap_ends_when_the_train_has_gone_through(build):
    bench = build(STATION)
    bench.clear_signal("set X east", "set H X")
    bench.drive_through("A", "T", "P", "2SP", "MAIN")
    bench.run(SETTLE + 3)
    assert not bench.marked("overlap-locked")
