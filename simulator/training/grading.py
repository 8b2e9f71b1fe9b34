"""Plays a file of steps as a trainee's run."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from interlocking.core.program import Program
from interlocking.errors import InputError, Problem, Report
from interlocking.link.topics import Role
from interlocking.station.plan import Station, cycles
from interlocking.textfile import read_text
from simulator.engine.recording import archived
from simulator.scenario.runner import contrary
from simulator.scenario.script import MAX_BYTES, Scenario, read_steps
from simulator.scenario.steps import Step
from simulator.training.archived import result_from_archive
from simulator.training.director import LOOK_CYCLES
from simulator.training.exercise import Exercise
from simulator.training.run import Run
from simulator.training.scoring import Result

_NOT_A_TRAINEES = {
    "instructor": ("an instructor's", "Move it to the exercise's events."),
    "technician": ("the technician's", "Write 'ask repair ...' or 'ask reset'."),
}


def load_actions(path: Path, station: Station) -> Scenario:
    text = read_text(path, max_bytes=MAX_BYTES, may_be_empty=True)
    if text.startswith("{"):
        mend = "Give a file of steps, one a line. 'train --restore' goes on from a save."
        raise InputError(Problem("this is JSON, such as a lesson's save", mend, str(path)))
    return parse_actions(text, station, str(path))


def parse_actions(text: str, station: Station, file: str = "actions") -> Scenario:
    report = Report(file)
    steps = read_steps(text, station, report)
    for line, step in steps:
        if (command := step.refused or step).role in _NOT_A_TRAINEES:
            whose, mend = _NOT_A_TRAINEES[command.role]
            report.add(line, f"'{command.verb}' is {whose} step, which no trainee may take", mend)
    report.raise_if_any()
    return Scenario(file, tuple(steps))


def grade(
    exercise: Exercise,
    actions: Scenario,
    seed: int = 0,
    archive: Path | None = None,
    programs: Mapping[Role, Program] | None = None,
) -> Result:
    run = Run(exercise, seed, programs)
    if archive is None:
        play(run, actions)
        return run.director.result()
    with archived(run.stage, archive):
        play(run, actions)
    return result_from_archive(exercise, archive)


def play(run: Run, actions: Scenario) -> None:
    """To the end of the exercise, whether that comes before the last step or after it."""
    for _, step in actions.steps:
        if not run.director.over:
            take(run, step.refused or step)
    while not run.director.over:
        run.advance()
    run.director.tick()


def take(run: Run, step: Step) -> None:
    """A condition only waits, for as long as it says. Nothing ends the run but the exercise."""
    if step.role != "script":
        ticket = run.desk.take(step)
        run.advance()
        while ticket.outcome is None:
            run.advance()
        return
    mode, seconds = ("wait", float(step.args[0])) if step.verb == "wait" else step.timing or ("", 0)
    start = run.cycle
    while run.cycle < start + cycles(seconds) and not run.director.over:
        looks = mode == "within" and (run.cycle - start) % LOOK_CYCLES == 0
        if looks and contrary(step, run.director.truth()) is None:
            return
        run.advance()
