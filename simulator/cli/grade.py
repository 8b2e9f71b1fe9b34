"""`interlocking grade`"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import Problem
from simulator.cli.options import JsonOption
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from simulator.training.scoring import Result


def command(
    exercise: Annotated[
        str,
        typer.Argument(metavar="EXERCISE", help="An exercise file, or a bundled exercise's name."),
    ],
    actions: Annotated[
        Path, typer.Argument(metavar="ACTIONS", help="The trainee's steps, one a line.")
    ],
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The same seed brings the same faults.")
    ] = 0,
    archive: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Add the run to this archive, for 'replay'."),
    ] = None,
    timeline: Annotated[bool, typer.Option("--timeline", help="Also tell what happened.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Score a file of steps as a trainee's run of an exercise.

    Example: interlocking grade call-on my-steps.txt --timeline
    """
    from simulator.training.grading import grade, load_actions
    from simulator.training.loader import load_exercise

    loaded = load_exercise(exercise)
    with progress_bar("Playing the exercise"):
        result = grade(loaded, load_actions(actions, loaded.station), seed, archive)
    if as_json:
        print(json.dumps({"exercise": loaded.name, "seed": seed, **result.as_json()}))
    else:
        for line in _describe(loaded.title.en, result, timeline):
            print(Problem(line))  # which keeps a file's text from driving the terminal
    if not result.passed:
        raise typer.Exit(1)


def _describe(title: str, result: Result, timeline: bool) -> Iterator[str]:
    from simulator.scenario.timetable import clock

    if timeline:
        for at_s, kind, text in result.timeline:
            yield f"{clock(result.start_s + at_s)}  {kind:<9}  {text.en}"
        yield ""
    for finding in result.findings:
        when, points = clock(result.start_s + finding.at_s), f"-{finding.points}"
        yield f"{when}  {finding.rule.number}  {points:>4}  {finding.what.en}"
        yield f"{'':20}{finding.should.en}"
    verdict = "passed" if result.passed else "failed"
    if fatal := next((finding for finding in result.findings if finding.fails), None):
        verdict += f" by rule {fatal.rule.number}"
    yield f"{title}: {verdict}, with {result.score} of 100 (pass mark {result.pass_mark})"
