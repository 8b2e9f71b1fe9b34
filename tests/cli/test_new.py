import json
import re
from pathlib import Path

import pytest

from simulator.campaign.plan import load_plan
from simulator.cli.schema import SCHEMAS
from simulator.scenario.script import load_scenario
from simulator.training.grading import grade, load_actions
from simulator.training.loader import load_exercise
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.stations import compiled, plays, virtual


def test_a_new_station_has_no_warning_even_with_its_extras(cli):
    status, out, _ = cli("new station own")
    assert status == 0 and "  interlocking check own.yaml\n" in out
    text = Path("own.yaml").read_text()
    Path("more.yaml").write_text(more := re.sub(r"(?m)^#(?=\w)", "", text))
    assert more != text
    for name in ("own", "more"):
        status, out, _ = cli(f"check {name}.yaml --json")
        assert (status, json.loads(out)["warnings"]) == (0, [])


def test_a_new_exercise_is_passed_by_its_solution(cli):
    cli("new exercise night.yaml")
    exercise = load_exercise("night.yaml")
    actions = load_actions(exercise.solution, exercise.station)
    result = grade(exercise, actions, programs=compiled("central")[2])
    assert (result.passed, result.score) == (True, 100)


def test_a_new_scenario_timetable_and_plan_suit_the_default_station(cli):
    assert [cli(f"new {kind} own-{kind}")[0] for kind in ("scenario", "timetable", "PLAN")] == [
        0
    ] * 3
    stage = virtual("central")
    steps = load_scenario(Path("own-scenario.scenario"), stage.station).steps
    plays(stage, "\n".join(step.text for _, step in steps))
    assert "4 trains" in cli("check central --timetable own-timetable.yaml")[1]
    assert load_plan(Path("own-PLAN.yaml"), stage.station).sample == 20


@pytest.mark.parametrize("kind", SCHEMAS)
def test_the_first_line_leads_an_editor_to_the_schema(cli, kind):
    Path("sub").mkdir()
    cli(f"new {kind} sub/own.yaml")
    first = Path("sub/own.yaml").read_text().split("\n")[0]
    beside = Path("sub", first.removeprefix("# yaml-language-server: $schema="))
    assert beside.read_text() == cli(f"schema {kind}")[1]
    assert cli(f"schema {kind} -o copy.json")[0] == 0
    assert json.loads(Path("copy.json").read_text())["properties"]["format"]["const"] == 1


def test_nothing_is_replaced_without_force(cli):
    own = [Path("night.solution"), Path("exercise.schema.json")]
    for path in own:
        path.write_text("mine")
    status, _, err = cli("new exercise night.yaml")
    assert status == 2 and "night.solution: the file is already there. Add --force" in err
    assert not Path("night.yaml").exists()
    assert cli("new exercise day.yaml")[0] == 0
    assert [path.read_text() for path in own] == ["mine", "mine"]
    assert cli("new exercise night.yaml --force")[0] == 0
    assert "mine" not in [path.read_text() for path in own]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("new station halt.yaml", "already there"),
        ("new staton x.yaml", "Did you mean 'station'"),
        ("new station . --force", "folder"),
        ("new station nowhere/x.yaml", "cannot write"),
        ("new exercise x.solution", "goes beside it"),
        ("schema scenario", "has no schema"),
        ("schema station -o halt.yaml", "ends in .json"),
    ],
)
def test_a_refusal_writes_nothing(cli, line, told):
    before = Path("halt.yaml").read_text()
    status, _, err = cli(line)
    assert status == 2 and told in err
    assert [path.read_text() for path in Path().iterdir()] == [before]
