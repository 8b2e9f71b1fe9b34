"""The result of a run, out of its archive."""

from __future__ import annotations

import json
from pathlib import Path

from interlocking.errors import InputError, Problem
from simulator.supervision.archive.search import Query, every
from simulator.training.exercise import Exercise
from simulator.training.logbook import FORMAT, Fact
from simulator.training.scoring import Result, Scorer


def result_from_archive(exercise: Exercise, path: Path) -> Result:
    """Of the last run of this exercise that the archive holds."""
    try:
        scorer = Scorer(exercise)
        for fact in _last_run(exercise.name, path):
            scorer.take(fact)
        return scorer.result(scorer.facts[-1].at_s)
    except (LookupError, TypeError, ValueError) as error:
        mend = "'replay --verify' shows which events are damaged."
        raise InputError(
            Problem("the exercise's record cannot be read", mend, str(path))
        ) from error


def _last_run(name: str, path: Path) -> list[Fact]:
    run: list[Fact] = []
    is_wanted = False
    for row in every(path, Query(kinds=("exercise",))):
        fact = Fact(*json.loads(row["reason"]))
        if fact.what == "start" and (is_wanted := fact.data["exercise"] == name):
            run = []
        if is_wanted:
            run.append(fact)
    if not run:
        cause = f"the archive holds no run of exercise '{name}'"
        raise InputError(Problem(cause, "Check that it is the right file.", str(path)))
    if run[0].data["format"] > FORMAT:
        cause = f"the run has format {run[0].data['format']}, and this version reads {FORMAT}"
        raise InputError(Problem(cause, "Upgrade interlocking.", str(path)))
    return run
