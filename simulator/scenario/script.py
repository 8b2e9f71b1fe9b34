"""A scenario file: steps, one a line. All of it is checked before any of it runs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from interlocking.errors import InputError, Report, quoted, suggest
from interlocking.station.plan import Station
from interlocking.textfile import read_text
from simulator.scenario.steps import Step, parse_step, words_of

MAX_BYTES = 1 << 20


@dataclass(frozen=True)
class Scenario:
    file: str
    steps: tuple[tuple[int, Step], ...]  # each with its line number

    @property
    def needs_duty(self) -> bool:
        return any(step.needs_duty for _, step in self.steps)

    @property
    def longest_s(self) -> float:
        """What its waits and expectations may take in all."""
        waits = (float(step.args[0]) for _, step in self.steps if step.verb == "wait")
        return sum(waits) + sum(step.timing[1] for _, step in self.steps if step.timing)


def load_scenario(path: Path, station: Station, booked: Iterable[str] = ()) -> Scenario:
    """`booked` are the trains of its timetable."""
    return parse_scenario(read_text(path, max_bytes=MAX_BYTES), station, str(path), booked)


def read_steps(text: str, station: Station, report: Report) -> list[tuple[int, Step]]:
    """Those that can be read, each with its line number. The rest go into the report."""
    steps = []
    for number, line in enumerate(text.split("\n"), start=1):
        try:
            if words_of(line):
                steps.append((number, parse_step(line, station)))
        except InputError as error:
            for problem in error.problems:
                report.add(number, problem.cause, problem.mend)
    return steps


def required_steps(text: str, station: Station, report: Report) -> list[tuple[int, Step]]:
    steps = read_steps(text, station, report)
    if not steps and not report.problems:
        report.add(None, "the scenario has no steps", "Write one step a line.")
    return steps


def trains_brought(steps: Iterable[Step]) -> list[str]:
    """The trains and vehicles that these steps name and put in the station."""
    named_at = {"train": 0, "vehicle": 0, "detach": -1}
    return [step.args[named_at[step.verb]] for step in steps if step.verb in named_at]


def parse_scenario(
    text: str, station: Station, file: str = "scenario", booked: Iterable[str] = ()
) -> Scenario:
    report = Report(file)
    steps = required_steps(text, station, report)
    # Only automatic traffic and a timetable bring trains that no step names.
    bringing = ("traffic", "ars", "expect timetable")
    if not any(step.verb in bringing for _, step in steps) and not report.problems:
        trains = [*trains_brought(step for _, step in steps), *booked]
        for number, step in steps:
            if step.verb == "expect train" and (name := step.args[0]) not in trains:
                report.add(number, f"no step brings train {quoted(name)}", suggest(name, trains))
    report.raise_if_any()
    return Scenario(file, tuple(steps))
