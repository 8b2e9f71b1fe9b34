"""The classroom as one web application: who holds which token, and what each of them reaches."""

from __future__ import annotations

import os
import re
from functools import lru_cache

from fastapi import APIRouter, HTTPException
from starlette.types import ASGIApp

from interlocking.errors import InputError
from simulator.engine.live.settings import TOKEN_VARIABLES, role_tokens
from simulator.engine.view import View
from simulator.supervision.archive.database import FILE_NAME
from simulator.supervision.archive.records import Plan
from simulator.supervision.replay.player import Player
from simulator.training.classroom.attempt import Attempt
from simulator.training.classroom.lesson import ATTEMPT_KEY
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.seat import Seat
from simulator.workstation.access import INSTRUCTOR, Guard, role_of
from simulator.workstation.api import api_router
from simulator.workstation.app import bare_app
from simulator.workstation.archive import archive_router
from simulator.workstation.classroom.instructor import PREFIX, instructor_router
from simulator.workstation.classroom.seat_desk import SeatDesk
from simulator.workstation.classroom.switchboard import Switchboard
from simulator.workstation.classroom.trainee import trainee_router
from simulator.workstation.classroom.views import exercise_view
from simulator.workstation.description import describe
from simulator.workstation.duty import duty_router
from simulator.workstation.live import live_router
from simulator.workstation.replay import create_replay_app

TRAINEE = "dispatcher"
_REPLAYS_OPEN = 60


class ClassroomApp(Switchboard):
    """A seat's workstation is built when it is first called, and again for each attempt.

    Each seat has a token for its trainee and one for the instructor. The instructor's token for
    seat 1 also opens the desk.
    """

    def __init__(self, room: Classroom) -> None:
        self._room = room
        self.guards = [Guard(self._tokens_of(seat)) for seat in room.seats]
        self.instructor_token = self.guards[0].tokens[INSTRUCTOR]
        self._seats = {
            (seat.number, role): token
            for seat, guard in zip(room.seats, self.guards, strict=True)
            for role, token in guard.tokens.items()
        }
        self._apps: dict[int, tuple[Attempt | None, ASGIApp]] = {}
        self._plans: dict[Plan, View] = {}
        self._replay_app = lru_cache(_REPLAYS_OPEN)(self._open_replay)
        desk_guard = Guard({INSTRUCTOR: self.instructor_token})
        desk = instructor_router(room, self.guards, desk_guard, self._describe)
        # With no valid token, a seat's call ends here too.
        super().__init__(
            self._app_for, bare_app(desk, _closed(desk_guard, "/api", 404, "Not Found"))
        )

    def _tokens_of(self, seat: Seat) -> dict[str, str]:
        tokens = {r: self._room.lesson.token(f"{r} {seat.number}") for r in (TRAINEE, INSTRUCTOR)}
        if seat.number == 1:  # as for `run`, the environment may set them
            given = role_tokens()
            tokens |= {r: given[r] for r in tokens if os.environ.get(TOKEN_VARIABLES[r])}
        return tokens

    def _app_for(self, token: bytes, path: str) -> ASGIApp | None:
        if not path.startswith("/api/"):
            return None
        if (holder := role_of(token, self._seats)) is None:
            return self._replay_for(token)
        if holder == (1, INSTRUCTOR) and path.startswith(PREFIX):
            return None
        seat = self._room.seats[holder[0] - 1]
        if seat.number not in self._apps or self._apps[seat.number][0] is not seat.attempt:
            self._apps[seat.number] = (seat.attempt, self._seat_app(seat))
        return self._apps[seat.number][1]

    def _seat_app(self, seat: Seat) -> ASGIApp:
        room, guard, attempt = self._room, self.guards[seat.number - 1], seat.attempt
        routers = [
            trainee_router(room, seat, guard, self._replay_token),
            _closed(guard, PREFIX, 403, "this is the instructor's desk"),
        ]
        if attempt is None:
            return bare_app(*routers, _closed(guard, "/api", 409, "no exercise is chosen"))
        desk, duty = SeatDesk(room, seat, attempt), attempt.desk.duty
        about = {
            "number": seat.number,
            "attempt": attempt.key,
            "epoch_ms": attempt.log.heading.epoch_ms,
        }
        plan = self._describe(attempt) | {
            "seat": about,
            "exercise": exercise_view(attempt.exercise),
        }
        return bare_app(
            *routers,
            api_router(desk, guard, plan),
            live_router(desk.view, guard),
            archive_router(attempt.archive, guard),
            *([duty_router(duty, guard)] if duty else []),
        )

    def _describe(self, attempt: Attempt) -> View:
        if attempt.plan not in self._plans:
            station, table = attempt.exercise.station, attempt.exercise.table
            self._plans[attempt.plan] = describe(station, table, attempt.drawing)
        return self._plans[attempt.plan]

    def _replay_token(self, attempt: str, role: str) -> str | None:
        if not (self._room.attempt_folder(attempt) / FILE_NAME).is_file():
            return None
        return f"{attempt}.{self._room.lesson.token(f'replay {attempt} {role}')}"

    def _replay_for(self, token: bytes) -> ASGIApp | None:
        attempt = token.partition(b".")[0].decode("latin-1")
        if not re.fullmatch(ATTEMPT_KEY, attempt):
            return None
        tokens = {role: self._replay_token(attempt, role) or "" for role in (TRAINEE, INSTRUCTOR)}
        try:
            role = role_of(token, tokens)
            return self._replay_app(attempt, role, tokens[role]) if role else None
        except InputError as error:
            return bare_app(_closed(Guard(tokens), "/api", 503, error.problems[0].cause))

    def _open_replay(self, attempt: str, role: str, token: str) -> ASGIApp:
        player = Player(self._room.attempt_folder(attempt) / FILE_NAME)
        return create_replay_app(player, {role: token})


def _closed(guard: Guard, prefix: str, status: int, reason: str) -> APIRouter:
    """Refuses every call under a prefix that no earlier router has taken."""
    router = guard.router(prefix)

    @router.api_route("{_:path}", methods=["GET", "POST"], include_in_schema=False)
    async def refuse() -> None:
        raise HTTPException(status, reason)

    return router
