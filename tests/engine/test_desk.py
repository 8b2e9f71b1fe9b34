import pytest

from interlocking.core.commands import Command
from simulator.scenario.steps import parse_step
from tests.stations import plays, virtual


def risks(stage, line):
    shown = stage.desk.risks(parse_step(line, stage.station))
    plays(stage, line)
    assert stage.view()["asked"] == {"step": line, "risks": shown}
    return [risk["text"] for risk in shown]


def test_before_a_call_on_the_detected_path_is_shown():
    stage = plays(virtual(), "occupy MAIN; occupy SIDE")
    assert risks(stage, "call-on A") == ["points 1 are not locked", "section MAIN shows occupied"]


def test_before_a_call_on_both_legs_of_undetected_points_are_shown():
    stage = plays(virtual(), "set A A1; occupy SIDE; occupy E; fault points 1 no-detection")
    assert risks(stage, "call-on A") == ["points 1 are not detected", "section SIDE shows occupied"]
    plays(stage, "confirm; expect signal A call-on; expect section SIDE locked")
    assert stage.view()["asked"] is None


def test_a_release_of_several_sections_is_one_command():
    stage = plays(virtual(), "set A A1; occupy MAIN")
    refusal = stage.take("release WP SIDE")
    assert (refusal.rule, refusal.element, stage.view()["asked"]) == ("R13", "SIDE", None)
    assert risks(stage, "release MAIN WP") == ["section MAIN shows occupied"]
    plays(stage, "confirm; expect section WP locked for 179.9; expect section MAIN free within 0.3")


def test_only_release_takes_several_elements():
    stage = virtual()
    ticket = stage.console.send(Command("set", "A-A1", more=("B-B1",)))
    stage.run(2)
    assert ticket.outcome.reason == "the station has no such command"


def test_a_forced_throw_shows_its_section():
    stage = plays(virtual(), "occupy WP; expect refused throw 1 reverse")
    assert risks(stage, "force 1 reverse") == ["section WP shows occupied"]
    plays(stage, "confirm; expect points 1 reverse within 5")


@pytest.mark.parametrize(("line", "rule"), [("call-on B", "R15"), ("hand 1 reverse", "R20")])
def test_a_command_for_missing_equipment_is_refused_with_its_rule(line, rule):
    assert virtual().take(line).rule == rule


@pytest.mark.parametrize("line", ["throw 1 reverse", "set A A2"])
def test_points_are_free_as_soon_as_the_picture_says_so(line):
    plays(virtual(), f"set A A1; wait 1; cancel A; expect section WP free within 7; {line}")
