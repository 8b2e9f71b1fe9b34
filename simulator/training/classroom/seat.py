"""One trainee's place: its attempt, and whether and how fast its clock runs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import structlog

from interlocking.core.commands import Outcome, Ticket
from interlocking.errors import InputError
from interlocking.station.plan import CYCLE_MS
from simulator.scenario.steps import Step
from simulator.training.classroom.attempt import Attempt
from simulator.training.classroom.course import Course
from simulator.training.classroom.lesson import Place
from simulator.training.records import Result

Phase = Literal[
    "empty", "loading", "briefing", "waiting", "running", "paused", "finished", "failed"
]

_CYCLES_PER_S = 1000 / CYCLE_MS
# A hitch shorter than this is made up for. After a longer one, the station's clock is just late.
_BACKLOG_S = 1.0
_MEASURED_S = 3.0
_REFUSALS: dict[Phase, str] = {
    "empty": "no exercise is chosen",
    "loading": "the exercise is still loading",
    "paused": "the exercise is paused",
    "finished": "the exercise is over",
    "failed": "the station has stopped",
}

log = structlog.get_logger()


class Seat:
    def __init__(self, number: int, place: Place) -> None:
        self.number, self.place = number, place
        self.attempt: Attempt | None = None
        # The clock waits for the trainee: at the briefing, and after a restore or a restart.
        self.waiting = True
        self.recorded = False
        self.last_result: Result | None = None
        self.failure: str | None = None  # why its station has stopped for good
        self.disk_trouble: str | None = None
        self.reached: float | None = None  # its real speed, while that is less than was asked
        self._owed = self._lost = self._done = self._measured_s = 0.0

    @property
    def name(self) -> str:
        """What its results are recorded under."""
        return self.place.trainee or f"Seat {self.number}"

    @property
    def phase(self) -> Phase:
        attempt = self.attempt
        if self.failure:
            return "failed"
        if attempt is None:
            return "empty"
        if not attempt.ready:
            return "loading"
        if attempt.director.over:
            return "finished"
        if self.place.paused:
            return "paused"
        if self.waiting:
            return "waiting" if attempt.cycle else "briefing"
        return "running"

    @property
    def trouble(self) -> str | None:
        return self.failure or self.disk_trouble or (self.attempt.trouble if self.attempt else None)

    @property
    def course(self) -> Course | None:
        """What other rules have made of its save, once that is loaded."""
        return self.attempt.course if self.attempt and self.attempt.ready else None

    def seat(self, attempt: Attempt | None) -> None:
        self.attempt, self.waiting, self.recorded = attempt, True, False
        self.failure = self.disk_trouble = self.reached = None
        self._owed = 0.0
        self.place.attempt = attempt.key if attempt else None

    def take(self, step: Step, role: str, reason: str = "") -> Ticket:
        """The trainee's first step starts the clock. A fault can be planted while it stands."""
        phase = self.phase
        timeless = step.role == "instructor" or step.verb == "hand-over"
        if self.attempt is None or (phase in _REFUSALS and not (phase == "paused" and timeless)):
            return Ticket(Outcome(False, "seat", _REFUSALS[phase]))
        self.waiting &= step.role == "instructor" and self.attempt.can_stand_still
        return self.attempt.take(step, role, reason)

    def allow(self, seconds: float) -> None:
        """Lets so much of the wall clock's time pass."""
        if self.attempt is None or self.phase != "running":
            self._owed, self.reached = 0.0, None
            return
        speed = self.place.speed
        if speed > 1 and (picture := self.attempt.console.picture) and picture.asked:
            speed = 1  # nobody could read a confirmation in time
        self._owed += seconds * speed * _CYCLES_PER_S
        most = _BACKLOG_S * speed * _CYCLES_PER_S
        self._lost += max(self._owed - most, 0) if speed == self.place.speed else 0
        self._owed = min(self._owed, most)
        self._measured_s += seconds
        if self._measured_s >= _MEASURED_S:
            reached = round(self._done / _CYCLES_PER_S / self._measured_s, 1)
            self.reached = reached if self._lost > self._done / 20 else None
            self._lost = self._done = self._measured_s = 0.0

    def work(self) -> bool:
        """Does one cycle if one is due, and says whether it did."""
        if (attempt := self.attempt) is None or self.failure:
            return False
        if not attempt.ready:
            return self.guarded(attempt.load)
        if self.phase == "running":
            if self._owed < 1:
                return False
            self._owed, self._done = self._owed - 1, self._done + 1
        elif not attempt.owes_answers:  # a step given just before a pause gets its answer
            return False
        self.guarded(attempt.advance)
        return True

    def guarded(self, action: Callable[[], bool | None]) -> bool:
        """An error stops this station, in plain sight, and leaves the rest of the class alone."""
        try:
            return bool(action())
        except InputError as error:
            self.failure = error.problems[0].cause
        except Exception as error:
            log.exception("a seat has stopped", seat=self.number)
            self.failure = f"an error in the program: {error!r}"
        return False
