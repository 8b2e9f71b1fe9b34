"""A seat as the workstation's calls see it: its station's desk, behind the seat's clock and log."""

from __future__ import annotations

from interlocking.core.commands import Outcome, Ticket
from simulator.engine.view import View
from simulator.scenario.steps import Step
from simulator.supervision.archive.journal import Journal
from simulator.training.classroom.attempt import Attempt
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.seat import Seat
from simulator.workstation.classroom.views import seat_view, task_view


class SeatDesk:
    """For one attempt. A page that finds another one named in the state loads itself again."""

    def __init__(self, room: Classroom, seat: Seat, attempt: Attempt) -> None:
        self._room, self._seat, self._attempt = room, seat, attempt
        self.station, self.table = attempt.desk.station, attempt.desk.table

    @property
    def journal(self) -> Journal | None:
        return self._attempt.desk.journal

    def view(self, instructor: bool) -> View:
        seat, attempt = self._seat, self._attempt
        return attempt.desk.view(instructor) | {
            **({"valid": False} if seat.failure else {}),
            "time": attempt.clock_ms() / 1000,
            "paused": seat.phase != "running",
            "seat": seat_view(self._room, seat),
            "task": task_view(seat),
        }

    def take(self, step: Step, role: str, reason: str) -> Ticket:
        if self._seat.attempt is not self._attempt:
            return Ticket(Outcome(False, "seat", "the exercise is over"))
        return self._seat.take(step, role, reason)

    def risks(self, step: Step) -> list[View]:
        return self._attempt.desk.risks(step)

    def remarks(self, step: Step, ticket: Ticket) -> View:
        return self._attempt.desk.remarks(step, ticket)
