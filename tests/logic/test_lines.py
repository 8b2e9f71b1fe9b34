"""R21: the direction of a single line."""

import pytest

from tests.logic.bench import RESTART_HOLD, SETTLE
from tests.logic.stations import case
from tests.mutation.stations import FORKS

# A branch with a block post, which ends in a platform P at a buffer.
BRANCH = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: BAY, ends: [wall, b], length: 300}
  - {section: L1, ends: [c, d], length: 1000}
  - {section: L2, ends: [d, e], length: 1000}
  - {section: P, ends: [e, stop], length: 200}
points:
  - {name: 1, section: 1P, toe: c, normal: a, reverse: b}
signals:
  - {name: S, at: a, into: 1P, shunt: true, call_on: true}
  - {name: H, at: c, into: 1P}
  - {name: OUT, at: d, into: L2}
  - {name: IN, at: d, into: L1}
  - {name: BACK, at: e, into: L2}
ends: {west: line, wall: buffer, stop: buffer}
"""

# Plain track between two neighbours, with nowhere for trains to cross.
THROUGH = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: B, ends: [a, east], length: 900}
signals:
  - {name: E, at: a, into: B}
ends: {west: line, east: line}
single_lines: [west, east]
"""


# The signal OUT for departures stands outside the home signal H, on a line with no block.
OPEN_END = """
tracks:
  - {section: P, ends: [stop, x], length: 300}
  - {section: A, ends: [x, h], length: 100}
  - {section: B, ends: [h, o], length: 300}
  - {section: C, ends: [o, town], length: 700}
signals:
  - {name: X, at: x, into: A}
  - {name: H, at: h, into: A}
  - {name: OUT, at: o, into: C}
ends: {stop: buffer, town: line}
"""

# Facing points beyond S lead onto a line with a block post, or into a bay.
JUNCTION = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: BAY, ends: [b, wall], length: 300}
  - {section: L1, ends: [c, d], length: 1000}
  - {section: L2, ends: [d, east], length: 1000}
points:
  - {name: 1, section: 1P, toe: a, normal: c, reverse: b}
signals:
  - {name: S, at: a, into: 1P, call_on: true}
  - {name: H, at: c, into: 1P}
  - {name: OUT, at: d, into: L2}
  - {name: IN, at: d, into: L1}
ends: {west: line, wall: buffer, east: line}
"""

# The automatic signals E and W lead onto one line from its two ends.
OPPOSED = """
tracks:
  - {section: L1, ends: [west, a], length: 1000}
  - {section: L2, ends: [a, b], length: 1000}
  - {section: L3, ends: [b, east], length: 1000}
signals:
  - {name: E, at: west, into: L1, automatic: true}
  - {name: E2, at: a, into: L2}
  - {name: W, at: east, into: L3, automatic: true}
  - {name: W2, at: b, into: L2}
ends: {west: line, east: line}
"""


def run(bench, route, *sections):
    bench.clear_signal(route)
    bench.drive_through(*sections)
    bench.run(SETTLE + 2)


def test_a_line_keeps_its_direction_while_a_train_is_on_it_and_trains_may_follow(build):
    bench = build(case("two-loops"))
    run(bench, "set WN1 B1", "W1", "2SP", "L1")
    assert not bench.locked()
    assert bench.refusal("set EC1 B4") == ("R21", "L1")
    run(bench, "set B1 B3", "L1", "L2")
    bench.do("set WN2 B1", "cancel WN2")
    bench.vacate("L2")
    bench.run(SETTLE + 1)
    bench.do("set EC1 B4")


def test_a_locked_route_bars_the_other_direction_even_before_it_clears(build):
    bench = build(case("two-loops"))
    bench.do("set WN2 B1")
    assert bench.refusal("set EC1 B4") == ("R21", "L1")


def test_a_key_turns_the_direction_off(build):
    bench = build(case("two-loops", ("section: L2,", "section: L2, single_line: false,")))
    bench.clear_signal("set WN1 B1", "set EC1 B4")
    assert bench.aspect("WN1") == bench.aspect("EC1") == "yellow"


def test_after_a_restart_a_train_on_the_line_may_be_going_either_way(build):
    bench = build(case("two-loops"), clean=False)
    bench.occupy("L2")
    bench.run(RESTART_HOLD + 2)
    assert bench.refusal("set WN1 B1")[0] == bench.refusal("set EC1 B4")[0] == "R21"
    bench.do("set B3 EH")


def test_a_train_turns_back_on_a_branch_and_nothing_is_sent_against_it(build):
    bench = build(BRANCH)
    run(bench, "set S OUT", "A", "1P", "L1")
    run(bench, "set OUT stop", "L1", "L2", "P")
    run(bench, "set BACK IN", "P", "L2")
    for against in ("set S OUT", "shunt S OUT", "call-on S"):
        assert bench.refusal(against)[0] == "R21"


def test_wagons_at_the_end_of_a_branch_do_not_keep_its_direction(build):
    bench = build(BRANCH)
    bench.occupy("P")
    run(bench, "set BACK IN", "L2")
    bench.vacate("L2")
    bench.do("cancel BACK")
    bench.run(RESTART_HOLD + SETTLE)
    bench.do("set S OUT")


def test_the_neighbour_is_not_given_a_line_that_a_train_is_leaving_by(build):
    bench = build(case("block-post"))
    run(bench, "set X OUT", "P", "L1", "L2")
    bench.neighbour("town", offers=True)
    bench.run(SETTLE)
    assert not bench.shows("give-line", "town")
    bench.vacate("L2")
    assert bench.cycles_until(lambda: bench.shows("give-line", "town")) == SETTLE + 1
    assert bench.refusal("set X OUT") == ("R21", "town")


def test_the_neighbour_s_train_keeps_the_line_beyond_the_end_section(build):
    bench = build(case("block-post"))
    bench.neighbour("town", offers=True)
    bench.occupy("L4")
    bench.neighbour("town", offers=False)
    run(bench, "set IN2 IN", "L4", "L3")
    assert not bench.shows("give-line", "town")
    assert bench.refusal("set X OUT")[0] == "R21"
    bench.neighbour("town", offers=True)
    assert bench.shows("give-line", "town")


def test_a_line_on_which_something_unknown_stands_is_not_given(build):
    bench = build(case("block-post"))
    bench.occupy("L3")
    bench.neighbour("town", offers=True)
    assert not bench.shows("give-line", "town")


def test_two_neighbours_are_never_given_one_line(build):
    bench = build(THROUGH)
    for end in ("east", "west"):
        bench.field["offer", end, ""], bench.field["no-offer", end, ""] = True, False
    bench.run(5)
    assert bench.marked("give-line") == {"west"}


def test_a_train_that_comes_in_unannounced_bars_a_departure_and_one_that_leaves_does_not(build):
    bench = build(OPEN_END)
    bench.occupy("C")
    assert bench.refusal("set X OUT")[0] == "R21"
    bench.vacate("C")
    bench.run(SETTLE + 1)
    run(bench, "set X OUT", "P", "A", "B")
    run(bench, "set OUT town", "B", "C")
    bench.do("set X OUT")


def test_so_does_one_that_comes_in_just_as_another_has_left(build):
    bench = build(OPEN_END)
    run(bench, "set X OUT", "P", "A", "B")
    run(bench, "set OUT town", "B", "C")
    bench.vacate("C")
    bench.occupy("C")
    assert bench.refusal("set X OUT")[0] == "R21"


def test_a_neighbour_beyond_points_has_no_line_and_still_waits_for_a_call_on_by_either_way(build):
    bench = build(FORKS)
    bench.field.lay("1", None)
    bench.confirm("call-on H")
    assert bench.locked() == {"1P", "T", "3P", "2P"}
    bench.neighbour("east", offers=True)
    assert not bench.shows("give-line", "east")
    bench.do("cancel H")
    assert bench.cycles_until(lambda: bench.shows("give-line", "east"))


@pytest.mark.parametrize(("section", "rule"), [("L2", "R21"), ("L1", "R25")])
def test_a_train_on_a_line_bars_a_call_on_unless_the_points_turn_that_away(build, section, rule):
    bench = build(JUNCTION)
    bench.occupy("L2")
    if section == "L2":
        bench.do("set IN H", "cancel IN")
    else:
        bench.run(SETTLE)
        run(bench, "set IN H", "L2", "L1")
    assert bench.refusal("call-on S")[0] == rule
    bench.field.lay("1", "reverse")
    bench.confirm("call-on S")
    assert bench.locked() == {"1P", "BAY"}


def test_two_automatic_routes_that_meet_on_a_line_both_stay_at_stop(build):
    bench = build(OPPOSED)
    bench.run(5)
    assert bench.locked() == {"L1", "L3"}
    assert bench.aspect("E") == bench.aspect("W") == "stop"


def test_a_train_that_leaves_in_the_cycle_after_its_route_is_set_is_not_coming_in(build):
    bench = build(OPEN_END)
    bench.occupy("B")
    bench.do("set OUT town")
    bench.occupy("C")
    bench.vacate("B")
    bench.run(SETTLE + 2)
    bench.clear_signal("set X OUT")
    assert bench.aspect("X") == "yellow"
