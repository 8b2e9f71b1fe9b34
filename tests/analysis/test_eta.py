import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

from interlocking.analysis.bundled import locate
from interlocking.analysis.eta import Barrier, EventTree, Outcome, draw, read_event_tree, solve
from interlocking.analysis.figures import svg_text
from interlocking.analysis.fta import Event, FaultTree
from interlocking.errors import InputError
from tests.analysis.brute_force import TREES, chance, states
from tests.cli.in_process import cli_fixture  # noqa: F401

ENDS = dict.fromkeys(("safe", "saved", "lost"), Outcome())
MODEL = """initiator: fire
frequency: 0.01
forks:
  alarm: {failure: 0.1, works: safe, fails: wind}
  wind: {shares: {safe: 0.75, lost: 0.25}}
outcomes: [safe, lost]
"""


def test_barriers_that_share_a_cause_fail_together():
    solution = solve(read_event_tree(locate("eta", "overrun")))
    common = 1 - (1 - 2e-4) * (1 - 1e-4)
    both = common + (1 - common) * 0.02 * math.expm1(-2e-5 * 2160) ** 2
    collision = solution.outcomes["Collision"]
    assert collision.frequency_per_h == pytest.approx(2 / 8760 * both * 0.02, rel=1e-9, abs=0)
    assert collision.meets_target
    assert solution.risk_per_h == pytest.approx(2 / 8760 * both * (0.1 + 0.04), rel=1e-9, abs=0)
    assert sum(each.probability for each in solution.sequences) == pytest.approx(1)


@settings(max_examples=40)
@given(TREES)
def test_outcomes_are_those_of_brute_force(faults):
    forks = {"one": Barrier("g0", "safe", "two"), "two": Barrier(faults.top, "saved", "lost")}
    outcomes = solve(EventTree("start", 3, forks, ENDS, faults)).outcomes
    table = list(states(faults))
    ways = [[("g0", False)], *([("g0", True), (faults.top, state)] for state in (False, True))]
    expected = [3 * chance(table, way) for way in ways]
    assert [each.frequency_per_h for each in outcomes.values()] == pytest.approx(expected)


def test_an_initiator_from_a_fault_tree_conditions_the_barriers():
    faults = FaultTree("", {}, {"supply": Event(rate_per_h=1e-3)}, mission_time_h=100)
    tree = EventTree("supply", None, {"pump": Barrier("supply", "safe", "lost")}, ENDS, faults)
    assert solve(tree).outcomes["lost"].frequency_per_h == pytest.approx(1e-3)
    with pytest.raises(InputError, match="cannot happen"):
        solve(replace(tree, faults=replace(faults, events={"supply": Event(0)})))


def ladder(length):
    forks = {f"f{n}": Barrier(0.5, f"f{n + 1}", f"f{n + 1}") for n in range(length - 1)}
    return EventTree("start", 1, forks | {f"f{length - 1}": Barrier(0.5, "safe", "lost")}, ENDS)


def test_a_large_tree_is_drawn_as_bars_and_a_vast_one_refused():
    assert "too large to draw" in svg_text(draw(ladder(7), solve(ladder(7))))
    with pytest.raises(InputError, match="limit of 10,000 sequences"):
        solve(ladder(60))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.1,", "1.1,", "4: fork 'alarm' has the probability 1.1"),
        ("0.1,", "bell,", "4: fork 'alarm' fails with 'bell', which is not defined"),
        ("0.01", "-1", "2: under 'frequency', -1 is negative"),
        ("frequency: 0.01", "", "1: the initiator 'fire' has no frequency"),
        ("0.25", "0.2", "5: fork 'wind' has shares that add up to 0.95"),
        ("lost: 0.25", "alarm: 0.25", "the tree has a cycle"),
        ("works: safe", "works: save", "4: fork 'alarm' leads to 'save'"),
        ("works: safe, ", "", "4: the fork's branches are unclear"),
        ("fails: wind", "fails: lost", "5: nothing leads to the fork 'wind'"),
    ],
)
def test_an_error_names_its_place(tmp_path, old, new, words):
    (path := tmp_path / "tree.yaml").write_text(MODEL.replace(old, new))
    with pytest.raises(InputError, match=words):
        read_event_tree(path)


def test_the_command(cli):
    Path("fire.yaml").write_text(MODEL)
    answer = json.loads(cli("analyse eta fire.yaml --json")[1])
    assert answer["outcomes"]["lost"]["frequency_per_h"] == pytest.approx(2.5e-4)
    status, out, _ = cli("analyse eta overrun --frequency 1 --figure tree.svg")
    assert status == 1
    assert "MISSED" in out
    assert "over its target" in Path("tree.svg").read_text(encoding="utf-8")
