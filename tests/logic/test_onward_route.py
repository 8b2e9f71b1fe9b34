"""R18: a locked onward route serves as the overlap."""

import pytest

from tests.logic.bench import RELEASE, SETTLE, SHORT_DELAY, THROW, THROW_LIMIT, TRAIN_DELAY
from tests.logic.stations import case

STATION = case("overlap")
LONG = case("overlap", ("overlap: [2SP]", "overlap: [2SP, MAIN]"))
RUNNING_IN = 1802  # cycles

# Points 2, in the overlap of X, are paired with points 3 on another line.
PAIRED = """
tracks:
  - {section: A, ends: [west, h], length: 1200}
  - {section: P, ends: [h, x], length: 1050}
  - {section: MAIN, ends: [m, east], length: 1200}
  - {section: BR, ends: [s, branch], length: 1200}
  - {section: LA, ends: [lw, l], length: 1200}
  - {section: LB, ends: [n, le], length: 1200}
  - {section: DOCK, ends: [d, dock], length: 200}
points:
  - {name: 2, section: 2SP, toe: x, normal: m, reverse: s, paired: 3}
  - {name: 3, section: 3SP, toe: l, normal: n, reverse: d, paired: 2}
signals:
  - {name: H, at: h, into: P}
  - {name: X, at: x, into: 2SP, overlap: [2SP]}
  - {name: L, at: l, into: 3SP, call_on: true}
ends: {west: line, east: line, branch: line, lw: line, le: line, dock: buffer}
areas:
  - {name: yard, points: [2, 3]}
"""

# Points 1, on the route from H to X, are paired with points 3 in its overlap.
PAIR_IN_OVERLAP = """
tracks:
  - {section: A, ends: [west, h], length: 1200}
  - {section: P, ends: [p, x], length: 1050}
  - {section: BAY, ends: [b, wall], length: 200}
  - {section: BR, ends: [s, branch], length: 1200}
  - {section: MAIN, ends: [n, east], length: 1200}
  - {section: DOCK, ends: [d, dock], length: 200}
points:
  - {name: 1, section: 1SP, toe: h, normal: p, reverse: b, paired: 3}
  - {name: 2, section: 2SP, toe: x, normal: m, reverse: s}
  - {name: 3, section: 3SP, toe: m, normal: n, reverse: d, paired: 1}
signals:
  - {name: H, at: h, into: 1SP}
  - {name: X, at: x, into: 2SP, overlap: [2SP, 3SP]}
ends: {west: line, east: line, branch: line, wall: buffer, dock: buffer}
"""

# The overlaps of X and Z meet in M, and each of those signals has a route that turns off before it.
FACING = """
tracks:
  - {section: A, ends: [west, h], length: 1200}
  - {section: P, ends: [h, x], length: 1050}
  - {section: M, ends: [m, n], length: 100}
  - {section: Q, ends: [z, g], length: 1050}
  - {section: B, ends: [g, east], length: 1200}
  - {section: BR, ends: [s, branch], length: 1200}
  - {section: SPUR, ends: [t, spur], length: 200}
points:
  - {name: 2, section: 2SP, toe: x, normal: m, reverse: s}
  - {name: 3, section: 3SP, toe: z, normal: n, reverse: t}
signals:
  - {name: H, at: h, into: P}
  - {name: X, at: x, into: 2SP, overlap: [2SP, M]}
  - {name: G, at: g, into: Q}
  - {name: Z, at: z, into: 3SP, overlap: [3SP, M]}
  - {name: XM, at: m, into: 2SP}
  - {name: ZM, at: n, into: 3SP}
ends: {west: line, east: line, branch: line, spur: buffer}
"""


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
    assert bench.locked() == {"T", "P"}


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


@pytest.mark.parametrize(
    ("hindrance", "refusal"),
    [
        (lambda bench: bench.do("block-points 2"), ("R16", "2")),
        (lambda bench: bench.do("block-section 3SP"), ("R16", "3SP")),
        (lambda bench: bench.occupy("3SP"), ("R2", "3SP")),
        (lambda bench: bench.confirm("call-on L"), ("R2", "2")),
    ],
    ids=["blocked", "in a blocked section", "under a vehicle", "under a call-on"],
)
def test_the_overlap_does_not_swing_over_points_that_may_not_move(build, hindrance, refusal):
    bench = build(PAIRED)
    bench.clear_signal("set H X")
    hindrance(bench)
    assert bench.refusal("set X branch") == refusal


def test_an_onward_route_does_not_take_points_from_the_shunter(build):
    bench = build(PAIRED)
    bench.do("local-on yard")
    assert bench.refusal("set X branch") == ("R20", "2")


def test_nor_points_that_another_route_has_locked_and_that_are_not_detected(build):
    bench = build(PAIRED)
    bench.clear_signal("set L dock")
    bench.field.lay("2", None)
    assert bench.refusal("set X branch") == ("R2", "2")


def test_it_uses_blocked_points_as_they_lie(build):
    bench = build(STATION)
    bench.field.lay("2", "reverse")
    bench.do("block-points 2")
    bench.clear_signal("set X branch")
    assert bench.aspect("X") == "flashing-yellow-yellow"


def test_the_signal_stays_clear_if_the_points_are_blocked_once_they_are_on_their_way(build):
    bench = build(STATION)
    bench.clear_signal("set H X")
    bench.do("set X branch")
    bench.run(2)
    bench.do("block-points 2")
    assert bench.cycles_until(lambda: bench.aspect("H") == "stop", 2 * THROW) is None


def test_the_declared_overlap_may_be_occupied_and_blocked_while_an_onward_route_serves(build):
    bench = build(LONG)
    bench.occupy("MAIN")
    bench.do("block-section MAIN")
    bench.clear_signal("set X branch", "set H X")
    assert bench.aspect("H") == "flashing-yellow"


def test_nor_does_the_signal_then_wait_for_a_train_to_strike_in_for_a_crossing_there(build):
    bench = build(LONG + "crossings: [{name: Road, sections: [MAIN], strike_in: true}]")
    bench.clear_signal("set X branch", "set H X")
    assert bench.shows("raise", "Road")


def test_a_crossing_that_is_on_the_route_too_closes_all_the_same(build):
    bench = build(LONG + "crossings: [{name: Road, sections: [P, MAIN]}]")
    bench.do("set X branch")
    assert bench.shows("raise", "Road")
    bench.do("set H X")
    assert not bench.shows("raise", "Road")


def test_an_onward_route_is_no_overlap_for_a_train_that_was_standing_there_before(build):
    bench = build(STATION)
    bench.occupy("P")
    bench.do("set X branch", "cancel X")
    assert not bench.locked()


@pytest.mark.parametrize("sections", ["2SP", "T 2SP BR"])
def test_the_overlap_is_not_taken_back_while_either_route_is_released_in_part(build, sections):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.do("close H", "close X")
    bench.confirm(f"release {sections}")
    bench.run(RELEASE + 5)
    assert "2SP" not in bench.locked() and not bench.marked("overlap-locked")
    assert bench.refusal("reopen H")[0] == ("R18" if "T" in bench.locked() else "R5")


def test_a_route_that_is_set_again_as_its_track_settles_has_its_own_overlap(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.do("close X")
    bench.confirm("release 2SP BR")
    bench.drive_through("A", "T", "P")
    assert bench.cycles_until(lambda: not bench.locked())
    bench.vacate("P")
    bench.run(SETTLE - 1)
    assert bench.remembers("served", "H-X")
    bench.do("set H X")
    assert bench.marked("overlap-locked") == {"2SP"} and not bench.remembers("served", "H-X")


# For each end of FACING: the onward route, the route in rear, the cancel, and the points' section.
WEST = ("set X branch", "set H X", "cancel X", "2SP")
EAST = ("set Z spur", "set G Z", "cancel Z", "3SP")


@pytest.mark.parametrize(("end", "other"), [(WEST, EAST), (EAST, WEST)])
def test_an_overlap_is_taken_back_in_the_first_cycle_without_a_command(build, end, other):
    bench = build(FACING.replace(", M]", "]"))
    bench.clear_signal(other[1])
    bench.do(*end[:3], "close X")
    assert bench.marked("overlap-locked") == {other[3]}
    bench.run()
    assert bench.marked("overlap-locked") == {"2SP", "3SP"}


def test_of_two_overlaps_that_meet_only_one_is_taken_back(build):
    bench = build(FACING)
    bench.do(*WEST[:2], *EAST[:2], "cancel X", "cancel Z")
    bench.run(5)
    assert bench.marked("overlap-locked") in ({"2SP", "M"}, {"3SP", "M"})


def test_an_overlap_is_not_taken_back_over_an_automatic_route_that_sets_in_that_cycle(build):
    automatic = "  - {name: F, at: east, into: MAIN, automatic: true}\nends: {west"
    bench = build(LONG.replace("ends: {west", automatic))
    bench.do("auto-off F", "set X branch", "set H X", "cancel X", "auto-on F")
    bench.run(5)
    assert "MAIN" in bench.locked() and not bench.marked("overlap-locked")


def test_an_onward_route_serves_when_both_routes_set_themselves_in_one_cycle(build):
    station = case(
        "overlap", *((f"name: {name},", f"name: {name}, automatic: true,") for name in "HX")
    )
    bench = build(station + "routes: [{entry: H, exit: X}, {entry: X, exit: branch}]")
    bench.run()
    assert bench.remembers("served", "H-X") and not bench.marked("overlap-locked")
    assert bench.cycles_until(lambda: bench.aspect("H") == "flashing-yellow", 2 * THROW)


def test_the_overlap_does_not_swing_while_another_route_wants_the_points_as_they_lie(build):
    bench = build(PAIRED)
    bench.clear_signal("set H X", "set L le")
    assert bench.refusal("set X branch") == ("R2", "2")


def test_a_route_that_cannot_take_its_overlap_back_has_none_to_swing(build):
    bench = build(PAIRED)
    bench.do("set X branch", "set H X", "set L dock", "cancel X")
    bench.run(THROW + 5)
    assert not bench.marked("overlap-locked")
    bench.field.lay("2", None)
    assert bench.refusal("set X branch") == ("R2", "2")


def test_another_route_may_hold_the_declared_overlap_while_an_onward_route_serves(build):
    bench = build(FACING)
    bench.clear_signal("set Z XM", "set X branch", "set H X")
    assert bench.aspect("H") == "flashing-yellow"


def test_a_train_that_has_left_the_overlap_by_the_onward_route_does_not_bar_the_next(build):
    halves = "[s, k], length: 600}\n  - {section: FAR, ends: [k, branch], length: 600}"
    bench = build(case("overlap", ("[s, branch], length: 1200}", halves)))
    bench.clear_signal("set X branch")
    bench.drive_through("P", "2SP", "BR")
    bench.run(SETTLE + 2)
    bench.clear_signal("set H X")
    assert bench.marked("overlap-locked") == {"2SP"} and "BR" in bench.locked()


def test_a_route_is_dropped_for_its_own_points_although_their_pair_is_in_an_unused_overlap(build):
    bench = build(PAIR_IN_OVERLAP)
    bench.field.lay("1", None)
    bench.field.jammed.add("1")
    bench.do("set X branch", "set H X")
    bench.run(THROW_LIMIT + 5)
    assert bench.locked() == {"2SP", "BR"}


def test_the_overlap_does_not_swing_while_the_train_runs_in_after_its_route_has_gone(build):
    bench = build(STATION)
    bench.clear_signal("set H X")
    bench.drive_through("A", "T", "P")
    assert bench.cycles_until(lambda: not bench.locked())
    assert bench.refusal("set X branch") == ("R2", "2")


def test_a_signal_at_stop_waits_until_the_points_of_the_onward_route_are_locked(build):
    bench = build(STATION)
    bench.do("set X branch", "set H X")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop") >= THROW


def test_the_signal_stays_clear_while_some_points_of_the_onward_route_lock_before_others(build):
    points = "points:\n  - {name: 4, section: 4SP, toe: s, normal: k, reverse: sand}"
    changes = ("[s, branch]", "[k, branch]"), ("points:", points)
    bench = build(case("overlap", *changes, ("branch: line", "branch: line, sand: buffer")))
    bench.clear_signal("set H X")
    bench.do("set X branch")
    assert bench.cycles_until(lambda: bench.aspect("H") == "stop", 2 * THROW) is None


def test_an_onward_route_that_is_occupied_does_not_serve(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.occupy("BR")
    assert bench.aspect("H") == "stop"


def test_nor_does_one_that_is_being_released_or_has_been_released_in_part(build):
    bench = build(STATION)
    bench.clear_signal("set X branch", "set H X")
    bench.do("close X")
    bench.confirm("release BR")
    bench.run()
    assert bench.aspect("H") == "stop"
    bench.run(RELEASE + 2)
    assert "BR" not in bench.locked() and bench.refusal("reopen H")[0] == "R18"
