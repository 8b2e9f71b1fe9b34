"""The exercises on offer, and what all the seats at one of them share."""

from __future__ import annotations

import threading
from datetime import date, datetime, time, timedelta
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from interlocking.core.program import Program
from interlocking.errors import InputError, Problem
from interlocking.link.topics import Role
from interlocking.station.digest import full_digest_of
from interlocking.station.drawing import Drawing
from interlocking.station.layout import draw
from interlocking.station.plan import CYCLE_MS
from interlocking.station.writer import station_text
from simulator.engine.programs import compile_station
from simulator.scenario.steps import parse_step
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.records import Plan
from simulator.training.classroom.course import stored_equations
from simulator.training.classroom.save import Heading, Save, Taken
from simulator.training.exercise import Exercise
from simulator.training.loader import BUNDLED, bundled_names, load_exercise, parse_exercise
from simulator.training.run import Run

# An exercise ends at its time limit; only the answers to its last steps come after that.
_OVERTIME_S = 60


class Prepared(NamedTuple):
    exercise: Exercise
    plan: Plan
    drawing: Drawing
    programs: dict[Role, Program]


class Library:
    def __init__(self, set_exercise: Exercise | None) -> None:
        self.set_exercise = set_exercise
        self._prepared: dict[tuple[str, str], Prepared] = {}
        self._stations: dict[tuple[str, str], tuple[Plan, Drawing, dict[Role, Program]]] = {}
        self._preparing = threading.Lock()

    @cached_property
    def exercises(self) -> dict[str, Exercise]:
        """The bundled ones, easiest first, and the teacher's own."""
        found = {name: load_exercise(name) for name in bundled_names()}
        return found | ({own.name: own} if (own := self.set_exercise) else {})

    def prepare(self, save: Save, file: Path | None = None) -> Prepared:
        """Checks a save and compiles its station. That takes a while, so any thread may call it."""
        heading, named = save.heading, str(file) if file else None
        with self._preparing:
            if (key := (heading.exercise, heading.folder)) not in self._prepared:
                self._prepared[key] = self._compile(self._exercise(heading, file))
        exercise = (prepared := self._prepared[key]).exercise
        if save.cycle * CYCLE_MS / 1000 > exercise.time_limit_s + _OVERTIME_S:
            cause = f"cycle {save.cycle} is after the end of the exercise"
            raise InputError(Problem(cause, "Give the save as it was written.", named))
        try:
            stored_equations(heading)
        except Damaged as damage:
            mend = "Give the save as it was written."
            raise InputError(Problem(f"the save is damaged: {damage}", mend, named)) from damage
        for line in {entry.step for entry in save.entries if isinstance(entry, Taken)}:
            try:
                if parse_step(line, exercise.station).role == "script":
                    raise InputError(Problem("it belongs in a scenario"))
            except InputError as error:
                cause = f"the step {line[:80]!r} cannot be taken: {error.problems[0].cause}"
                mend = "Put the station's file back as it was when this was saved."
                raise InputError(Problem(cause, mend, named)) from error
        return prepared

    def _exercise(self, heading: Heading, file: Path | None) -> Exercise:
        own = self.set_exercise
        if own and (own.text, str(own.folder.resolve())) == (heading.exercise, heading.folder):
            return own
        return exercise_of(heading, file)

    def _compile(self, exercise: Exercise) -> Prepared:
        station, table = exercise.station, exercise.table
        if (key := (full_digest_of(station), station_text(station, ""))) not in self._stations:
            programs = compile_station(station, table)
            Run(exercise, 0, programs)  # the first run loads the kernels
            self._stations[key] = (Plan.of(station, table, programs), draw(station), programs)
        return Prepared(exercise, *self._stations[key])


def exercise_of(heading: Heading, file: Path | None) -> Exercise:
    folder = Path(heading.folder)
    if not folder.is_dir():  # the save comes from another machine
        folder = file.parent if file and heading.name not in bundled_names() else BUNDLED
    return parse_exercise(heading.exercise, f"{heading.name}.yaml", folder)


def beginning(exercise: Exercise, seed: int) -> Save:
    """An exercise that has not begun. Its clock shows its own time of day, today."""
    start = datetime.combine(date.today(), time()) + timedelta(seconds=exercise.start_s)
    return Save(
        Heading(
            name=exercise.name,
            seed=seed,
            epoch_ms=round(start.timestamp() * 1000),
            folder=str(exercise.folder.resolve()),
            exercise=exercise.text,
        )
    )
