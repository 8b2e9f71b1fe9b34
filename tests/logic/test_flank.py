"""Flank protection."""

import pytest

from tests.logic.bench import SETTLE, THROW
from tests.logic.stations import (
    BALLOON,
    BOTH_WAYS,
    CROSSOVER,
    DIAMOND,
    PAIRED_SCISSORS,
    SCISSORS,
    STATION,
    TWO_LINES,
)


@pytest.mark.parametrize(
    ("text", "request_", "held"),
    [
        pytest.param(STATION, "set H SM", {}, id="a signal protects"),
        pytest.param(CROSSOVER, "set U ue", {"2": "normal", "4": "normal"}, id="pair and trap"),
        pytest.param(CROSSOVER, "set U le", {"3": "reverse"}, id="over a crossover"),
        pytest.param(CROSSOVER, "shunt UR stop", {}, id="a shunt has none"),
        pytest.param(SCISSORS, "set U ue", {"3": "normal", "4": "normal"}, id="beside scissors"),
        pytest.param(SCISSORS, "set U le", {}, id="scissors ask both ways"),
        pytest.param(PAIRED_SCISSORS, "set U le", {}, id="pairs ask both ways"),
        pytest.param(BOTH_WAYS, "set H east", {"4": "reverse"}, id="on from the toe"),
        pytest.param(DIAMOND, "set H east", {"1": "reverse"}, id="diamond"),
        pytest.param(BALLOON, "set H R", {}, id="round a loop"),
    ],
)
def test_a_train_route_holds_the_points_that_guard_it(build, text, request_, held):
    bench = build(text)
    bench.clear_signal(request_)
    assert bench.guarding() == held.keys()
    assert all(bench.field["detected", points, lie] for points, lie in held.items())


@pytest.fixture
def guarded(build):
    bench = build(CROSSOVER)
    bench.clear_signal("set U ue")
    return bench


def test_r3_flank_points_cannot_be_thrown(guarded):
    assert guarded.refusal("throw 4 reverse") == ("R3", "4")


def test_r4_flank_points_must_stay_detected(guarded):
    guarded.status("detected", "4", "normal", value=False)
    assert guarded.aspect("U") == "stop"
    assert guarded.refusal("reopen U") == ("R4", "4")


def test_r2_routes_share_flank_points_that_lie_right_for_both(guarded):
    guarded.clear_signal("set L le", "shunt Y sand")
    assert guarded.aspect("U") == "green"


def test_r2_a_route_that_needs_flank_points_the_other_way_is_refused(build):
    # Each route holds the points between them towards the other, and the file lets neither yield.
    holds = "flanks: [{entry: U, hold: {3: reverse}}, {entry: L, hold: {3: normal}}]"
    bench = build(TWO_LINES + holds)
    bench.do("set U ue")
    assert bench.refusal("set L le") == ("R2", "3")


def test_r2_flank_points_that_must_move_need_a_settled_section(build):
    bench = build(DIAMOND)
    bench.occupy("1P")
    assert bench.refusal("set H east") == ("R2", "1P")


def test_r2_routes_do_not_cross_on_a_diamond(build):
    bench = build(DIAMOND)
    bench.do("set H east")
    assert bench.refusal("set N south")[0] == "R2"


def test_r4_the_signal_waits_for_flank_points_to_move(build):
    bench = build(DIAMOND)
    bench.do("set H east")
    assert bench.cycles_until(lambda: bench.aspect("H") != "stop") == THROW + 3
    assert bench.aspect("H") == "green"


def test_r7_flank_points_are_freed_with_the_section_they_protect(guarded):
    guarded.drive_through("UA", "1P", "3P")
    guarded.run(SETTLE + 1)
    assert guarded.guarding() == {"4"}
    guarded.do("throw 1 reverse")
    assert guarded.refusal("throw 4 reverse") == ("R3", "4")
    guarded.drive_through("3P", "UB")
    guarded.run(SETTLE + 1)
    guarded.do("throw 4 reverse")
