"""R19: a crossing closes for a train, whether or not a route covers it."""

import pytest

from tests.logic.bench import BARRIER_PROVING, BARRIERS, SETTLE
from tests.logic.stations import case

RECEDING = 1800  # cycles

# A train from the west can turn off into a siding before the road.
TURNOUT = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: LC, ends: [b, c], length: 30}
  - {section: B, ends: [c, east], length: 900}
  - {section: SIDING, ends: [s, stop], length: 200}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: s}
crossings:
  - {name: Road, sections: [LC]}
ends: {west: line, east: line, stop: buffer}
"""

# G is automatic, so its route over the road is always locked.
STRIKE_IN = """
tracks:
  - {section: FAR, ends: [west, f], length: 2000}
  - {section: A, ends: [f, n], length: 700}
  - {section: NEAR, ends: [n, g], length: 900}
  - {section: B, ends: [g, b], length: 100}
  - {section: LC, ends: [b, c], length: 30}
  - {section: C, ends: [c, east], length: 900}
signals:
  - {name: G, at: g, into: B, automatic: true}
crossings:
  - {name: Road, sections: [LC], strike_in: true}
ends: {west: line, east: line}
"""

# The block from R to G is so long that the outer approach of G is NEAR alone.
LONG_BLOCK = """
tracks:
  - {section: A, ends: [west, r], length: 2000}
  - {section: FAR, ends: [r, n], length: 1000}
  - {section: NEAR, ends: [n, g], length: 4000}
  - {section: LC, ends: [g, c], length: 30}
  - {section: C, ends: [c, d], length: 900}
  - {section: D, ends: [d, east], length: 900}
signals:
  - {name: R, at: r, into: FAR}
  - {name: G, at: g, into: LC}
crossings:
  - {name: Road, sections: [LC], strike_in: true}
ends: {west: line, east: line}
"""


def is_open(bench):
    return bench.shows("raise", "Road")


def cross(bench, coming, going):
    bench.occupy(coming)
    assert not is_open(bench)
    bench.run(100)
    bench.drive_through(coming, "LC", going)


@pytest.mark.parametrize(("coming", "going"), [("A", "B"), ("B", "A")])
def test_it_closes_from_either_side_and_opens_behind_the_train(build, coming, going):
    bench = build(case("crossing-on-line"))
    cross(bench, coming, going)
    assert bench.cycles_until(lambda: is_open(bench)) == SETTLE


def test_a_near_section_of_several_pieces_counts_as_one(build):
    halves = "[b, m], length: 100}\n  - {section: B, ends: [m, h], length: 900}"
    bench = build(case("crossing-on-line", ("[b, h], length: 1000}", halves)))
    cross(bench, "A", "B")
    assert bench.cycles_until(lambda: is_open(bench)) == SETTLE


def test_it_closes_for_a_second_train_and_for_one_that_stays_near(build):
    bench = build(case("crossing-on-line"))
    cross(bench, "A", "B")
    bench.run(SETTLE)
    bench.occupy("A")
    assert not is_open(bench)
    bench.vacate("A")
    bench.run(SETTLE)
    assert is_open(bench)
    assert RECEDING - 3 * SETTLE < bench.cycles_until(lambda: not is_open(bench)) < RECEDING


@pytest.mark.parametrize("failed", [("LC",), ("B", "LC")])
def test_a_failed_section_does_not_make_a_coming_train_look_like_a_going_one(build, failed):
    bench = build(case("crossing-on-line"))
    bench.occupy(*failed, "A")
    bench.vacate(*failed)
    bench.run(2 * SETTLE)
    assert not is_open(bench)


def test_a_section_that_stays_occupied_behind_a_train_closes_it_again(build):
    bench = build(case("crossing-on-line"))
    cross(bench, "A", "B")
    bench.occupy("C")
    bench.run(SETTLE)
    assert is_open(bench)
    bench.vacate("C")
    assert not is_open(bench)


def test_a_train_that_comes_in_just_as_another_has_left_is_not_taken_for_that_one(build):
    bench = build(case("crossing-on-line"))
    cross(bench, "B", "A")
    bench.run(SETTLE)
    bench.vacate("A")
    assert is_open(bench)
    bench.occupy("A")
    assert not is_open(bench)


def test_a_train_that_the_points_turn_away_leaves_it_open(build):
    bench = build(TURNOUT)
    bench.field.lay("1", "reverse")
    bench.occupy("A")
    assert is_open(bench)
    bench.field.lay("1", None)
    bench.run()
    assert not is_open(bench)


def test_opened_by_command_over_a_failed_section_it_still_closes_for_a_train(build):
    bench = build(case("crossing-on-line"))
    bench.occupy("B")
    bench.confirm("open-crossing Road")
    bench.run(SETTLE)
    assert is_open(bench)
    bench.occupy("A")
    assert not is_open(bench)


def test_it_closes_for_an_overlap_and_the_signal_waits_for_it(build):
    bench = build(case("crossing-in-overlap"))
    bench.do("set H X")
    assert not is_open(bench)
    assert bench.refusal("open-crossing Road") == ("R19", "LC")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop") == BARRIERS + BARRIER_PROVING - 1


def test_with_strike_in_a_set_route_leaves_it_open_between_trains(build):
    bench = build(STRIKE_IN)
    for _ in range(2):
        bench.run(2 * SETTLE)
        bench.occupy("FAR")
        assert is_open(bench) and bench.aspect("G") == "stop" and bench.shows("awaiting", "G-east")
        bench.drive_through("FAR", "A")
        assert not is_open(bench)
        assert bench.cycles_until(lambda: bench.aspect("G") == "green", 2 * BARRIERS)
        bench.drive_through("A", "NEAR", "B")
        bench.run(2 * SETTLE)
        assert not is_open(bench)
        bench.drive_through("B", "LC", "C")
        assert bench.cycles_until(lambda: is_open(bench)) == SETTLE
        bench.vacate("C")


def test_with_strike_in_a_crossing_on_the_overlap_waits_for_the_train_too(build):
    bench = build(case("crossing-in-overlap", ("[LC]}\nends", "[LC], strike_in: true}\nends")))
    bench.do("set H X")
    bench.run(2 * BARRIERS)
    assert is_open(bench) and bench.aspect("H") == "stop"
    bench.occupy("A")
    assert bench.cycles_until(lambda: bench.aspect("H") == "yellow", 2 * BARRIERS)
    bench.drive_through("A", "P")
    bench.run(2 * SETTLE)
    assert not bench.locked() and not is_open(bench)


def test_a_train_strikes_in_at_the_signal_in_rear_only_if_that_signal_is_open(build):
    bench = build(LONG_BLOCK)
    bench.do("set G east")
    bench.occupy("A")
    assert is_open(bench)
    bench.clear_signal("set R G")
    assert not is_open(bench)


def test_it_stays_struck_in_when_it_has_put_the_signal_in_rear_back(build):
    bench = build(LONG_BLOCK)
    bench.do("set G east")
    bench.clear_signal("set R G")
    assert is_open(bench)
    bench.drive_through("A", "FAR")
    assert bench.aspect("R") == "stop"
    assert bench.cycles_until(lambda: is_open(bench), 2 * BARRIERS) is None
    assert bench.aspect("G") == "green"


def test_it_stays_open_behind_a_train_that_stands_on_its_locked_route(build):
    bench = build(LONG_BLOCK)
    bench.occupy("NEAR")
    bench.clear_signal("set G east")
    bench.drive_through("NEAR", "LC", "C")
    assert bench.cycles_until(lambda: is_open(bench)) == SETTLE
    assert bench.cycles_until(lambda: not is_open(bench), RECEDING + SETTLE) is None


def test_opened_by_command_it_stays_open_for_a_train_that_the_points_turn_away(build):
    bench = build(TURNOUT)
    bench.field.lay("1", "reverse")
    bench.occupy("LC")
    bench.confirm("open-crossing Road")
    bench.occupy("A")
    assert is_open(bench)


def test_a_signal_awaits_a_train_only_from_its_request_until_one_strikes_in(build):
    bench = build(LONG_BLOCK)
    bench.run()
    assert not bench.marked("awaiting")
    bench.do("set G east")
    assert bench.marked("awaiting") == {"G-east"}
    bench.occupy("NEAR")
    assert not bench.marked("awaiting") and bench.aspect("G") == "stop"


def test_it_stays_closed_under_a_clear_signal_if_the_train_that_struck_in_is_lost(build):
    bench = build(LONG_BLOCK)
    bench.occupy("NEAR")
    bench.clear_signal("set G east")
    bench.vacate("NEAR")
    assert bench.cycles_until(lambda: is_open(bench), 2 * SETTLE) is None
    bench.do("close G")
    assert is_open(bench)


def test_the_nearer_of_two_facing_points_is_enough_to_turn_a_train_away(build):
    outer = "points:\n  - {name: 2, section: 2P, toe: o, normal: a, reverse: sand}"
    station = TURNOUT.replace("[west, a]", "[west, o]").replace("points:", outer)
    bench = build(station.replace("stop: buffer", "stop: buffer, sand: buffer"))
    bench.field.lay("1", "reverse")
    bench.occupy("A")
    assert is_open(bench)
