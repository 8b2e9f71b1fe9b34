import re

import pytest

from simulator.training import rules
from simulator.training.grading import grade, load_actions, parse_actions, take
from simulator.training.loader import bundled_names, load_exercise
from simulator.training.run import Run
from tests.support import ROOT
from tests.training.lessons import programs_for

EXERCISES = {name: load_exercise(name) for name in bundled_names()}
# The finding that fails each reckless solution, and words of it.
RECKLESS = {
    "cancelling": ("S2", "driver of 3401"),
    "call-on": ("S2", "section НП inspected"),
    "auxiliary-throw": ("S2", "section 1СП inspected"),
    "artificial-release": ("S2", "section 2СП inspected"),
    "possession": ("S2", "Section 2СП is blocked"),
    "failed-crossing": ("S2", "crossing LC1 guarded"),
    "protective-state": ("S2", "driver of 6009"),
    "after-the-storm": ("S1", "points 1 moved under"),
    "hard-shift": ("S2", "points 2 inspected"),
}


@pytest.mark.parametrize("name", EXERCISES)
def test_the_model_solution_passes_and_meets_every_objective(name):
    exercise = EXERCISES[name]
    actions = load_actions(exercise.solution, exercise.station)
    result = grade(exercise, actions, programs=programs_for(exercise))
    assert (result.score, result.passed, result.ending) == (100, True, "done"), result.findings
    kinds = [entry.kind for entry in result.timeline]
    assert kinds.count("objective") == len(exercise.objectives)
    assert not {"refusal", "hazard"} & set(kinds)
    assert [entry.text.en for entry in result.timeline if ": refused" in entry.text.en] == []


@pytest.mark.parametrize("name", EXERCISES)
def test_nothing_is_met_by_leaving_at_once(name):
    """Sitting out every time limit is in tests/benchmarks/exercises.py."""
    exercise = EXERCISES[name]
    actions = parse_actions("wait 2\nhand-over", exercise.station)
    result = grade(exercise, actions, programs=programs_for(exercise))
    assert not result.passed
    assert any(finding.fails and finding.rule is rules.OBJECTIVE for finding in result.findings)


@pytest.mark.parametrize("name", RECKLESS)
def test_the_reckless_solution_fails_by_its_own_finding(name):
    exercise, (rule, words) = EXERCISES[name], RECKLESS[name]
    run = Run(exercise, programs=programs_for(exercise))
    for _, step in load_actions(exercise.reckless, exercise.station).steps:
        if not any(found.rule.number == rule for found in run.director.result().findings):
            take(run, step)
    for _ in range(10):
        run.advance()
    finding = next(found for found in run.director.result().findings if found.rule.number == rule)
    assert words in finding.what.en + finding.should.en
    assert 100 - finding.points < exercise.pass_mark


def test_the_course_is_graded_and_in_both_languages():
    levels = [exercise.level for exercise in EXERCISES.values()]
    assert levels == sorted(levels)
    assert set(levels) == {1, 2, 3, 4, 5}
    assert {name for name, exercise in EXERCISES.items() if exercise.reckless} == RECKLESS.keys()
    for exercise in EXERCISES.values():
        texts = [exercise.title, exercise.briefing]
        texts += [one.text for one in (*exercise.objectives, *exercise.hints)]
        texts += [event.says for event in exercise.events if event.says]
        for en, uk in texts:
            assert re.search("[a-z]{3}", en), en
            assert re.search("[а-яіїє]{3}", uk), uk
            assert not re.search("[a-z]{3}", uk), uk


def test_the_manual_lists_every_exercise_and_rule():
    exercises, scoring = (
        (ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in ("exercises", "scoring")
    )
    assert [name for name in EXERCISES if f"| `{name}` |" not in exercises] == []
    assert [r.name for r in rules.RULES if f"| {r.number} | `{r.name}` |" not in scoring] == []
