"""An exercise as its file gives it. Times are seconds since it began."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.scenario.steps import Step
from simulator.scenario.timetable import Timetable
from simulator.training.conditions import Condition
from simulator.training.text import Text


class Span(NamedTuple):
    """A time that the seed draws, unless both ends are the same."""

    low_s: float = 0.0
    high_s: float = 0.0

    def draw(self, random: Random) -> float:
        return random.uniform(self.low_s, self.high_s)


@dataclass(frozen=True)
class Trigger:
    """It goes off once: `after` the first moment, from `at` on, at which all of `when` holds."""

    at: Span
    when: tuple[Condition, ...]
    after: Span

    @property
    def is_at_once(self) -> bool:
        return not (self.at.high_s or self.when or self.after.high_s)


@dataclass(frozen=True)
class Event:
    name: str
    trigger: Trigger
    chance: float
    ways: tuple[tuple[Step, ...], ...]  # the seed picks one
    party: Text | None
    says: Text | None


@dataclass(frozen=True)
class Objective:
    text: Text
    trigger: Trigger  # until then it is not shown, and does not count
    met: tuple[Condition, ...]
    missed: tuple[Condition, ...]  # if there are any, and all hold first
    by_s: float | None
    points: int | None  # None: the exercise cannot be passed without it


@dataclass(frozen=True)
class Hint:
    text: Text
    trigger: Trigger
    step: str | None


@dataclass(frozen=True, eq=False)
class Exercise:
    name: str
    title: Text
    briefing: Text
    level: int
    station: Station
    table: ControlTable
    timetable: Timetable | None
    start_s: int  # the time of day
    time_limit_s: float
    pass_mark: int
    allowance_s: float  # of delay, for each train
    telephone: tuple[str, ...]  # the line ends at which trains are offered and accepted
    diversions: Mapping[str, tuple[str, ...]]  # train -> other tracks that it may use
    ars: bool
    events: tuple[Event, ...]
    objectives: tuple[Objective, ...]
    hints: tuple[Hint, ...]
    text: str
    file: str
    folder: Path
    solution: Path | None
    reckless: Path | None

    def summary(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "title": self.title.view(),
            "level": self.level,
            "station": self.station.name,
            "minutes": round(self.time_limit_s / 60, 1),
            "pass_mark": self.pass_mark,
            "solution": self.solution and str(self.solution),
        }
