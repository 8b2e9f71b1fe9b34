"""The instructor's desk. A call names its seats, and answers for each of them."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Response

from interlocking.core.commands import ACCEPTED, Outcome, Ticket
from interlocking.core.countdowns import CYCLES_PER_S
from interlocking.errors import InputError
from simulator.engine.view import View
from simulator.scenario.steps import parse_step
from simulator.training.classroom.attempt import Attempt
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.save import SUFFIX, read_save
from simulator.training.classroom.seat import Seat
from simulator.training.records import as_csv
from simulator.workstation.access import INSTRUCTOR, ROLES, Guard
from simulator.workstation.api import outcome_of
from simulator.workstation.classroom import bodies
from simulator.workstation.classroom.trainee import LIVE_CLOCK, prepared, set_clock
from simulator.workstation.classroom.views import card, exercise_view, plain_faults, records_view
from simulator.workstation.feed import answer

PREFIX = "/api/class"
MAX_SAVES_LISTED = 200


def instructor_router(
    room: Classroom, guards: list[Guard], guard: Guard, describe: Callable[[Attempt], View]
) -> APIRouter:
    """`guards` are the seats' own, in order."""
    router = guard.router(PREFIX, only=INSTRUCTOR)
    searcher = Depends(guard.searcher)

    def chosen(numbers: list[int] | None) -> list[Seat]:
        if unknown := set(numbers or ()) - {seat.number for seat in room.seats}:
            raise HTTPException(404, f"there is no seat {min(unknown)}")
        return [seat for seat in room.seats if numbers is None or seat.number in numbers]

    async def each(body: bodies.Seats, act: Callable[[Seat], Ticket | None]) -> Response:
        tickets = {}
        for seat in chosen(body.seats):
            try:
                tickets[seat.number] = act(seat) or Ticket(ACCEPTED)
            except InputError as error:
                tickets[seat.number] = Ticket(Outcome(False, "", error.problems[0].cause))
            await asyncio.sleep(0.01)  # the class goes on meanwhile
        outcomes = [(await outcome_of(one))._asdict() | {"seat": n} for n, one in tickets.items()]
        return answer({"seats": outcomes})

    def require_virtual() -> None:
        if room.live:
            raise HTTPException(409, LIVE_CLOCK)

    @router.get("")
    async def desk() -> Response:
        """Every seat at a glance, with its live score and its tokens."""
        cards = [
            card(room, seat) | {"tokens": guards[seat.number - 1].tokens} for seat in room.seats
        ]
        return answer({"live": room.live, "seats": cards})

    @router.get("/exercises", dependencies=[searcher])
    async def exercises() -> Response:
        """Those that can be set."""
        found = await asyncio.to_thread(lambda: room.library.exercises)
        return answer({"exercises": [exercise_view(one) for one in found.values()]})

    @router.get("/seats/{number}/station")
    async def station(number: int) -> Response:
        """A seat's plan, and the faults that its elements can have."""
        if (attempt := chosen([number])[0].attempt) is None:
            raise HTTPException(409, "no exercise is chosen")
        return answer(describe(attempt) | {"faults": plain_faults(attempt.exercise.station)})

    @router.post("/clock", dependencies=[searcher])
    async def clock(body: bodies.SeatsClock) -> Response:
        """Starts, pauses, goes on, or sets the speed."""
        set_clock(room, chosen(body.seats), body)
        return answer({"seats": []})

    @router.post("/step", dependencies=[searcher])
    async def step(body: bodies.SeatsStep) -> Response:
        """Takes a step at each seat, as the instructor."""

        def take(seat: Seat) -> Ticket:
            if seat.attempt is None:
                return _refused("no exercise is chosen")
            step = parse_step(body.line, seat.attempt.exercise.station)
            if step.role not in ROLES:
                return _refused("this step belongs in a scenario; it is not a command")
            return seat.take(step, INSTRUCTOR)

        return await each(body, take)

    @router.post("/exercise", dependencies=[searcher])
    async def set_exercise(body: bodies.SeatsChoice) -> Response:
        """Opens an exercise at its briefing. Unfinished work is saved first."""
        offered = await asyncio.to_thread(lambda: room.library.exercises)
        save = await prepared(room, offered, body.exercise)
        return await each(body, lambda seat: room.begin(seat, save))

    @router.post("/save", dependencies=[searcher, Depends(require_virtual)])
    async def save(body: bodies.Seats) -> Response:
        """Writes a file for each seat."""

        def keep(seat: Seat) -> Ticket | None:
            if not (refusal := _unready(seat)):
                room.save(seat)
            return refusal

        return await each(body, keep)

    @router.post("/rewind", dependencies=[searcher, Depends(require_virtual)])
    async def rewind(body: bodies.Rewind) -> Response:
        """Takes back so much time, with all that was done in it."""

        def wind(seat: Seat) -> Ticket | None:
            if not (refusal := _unready(seat)) and seat.attempt:
                room.rewind(seat, seat.attempt.cycle - body.back_s * CYCLES_PER_S)
            return refusal

        return await each(body, wind)

    @router.get("/saves", dependencies=[searcher])
    def saves() -> Response:
        """The newest files in the saves folder."""
        files = sorted(_files(room).values(), key=lambda path: path.stat().st_mtime, reverse=True)
        return answer({"saves": [_listed(path) for path in files[:MAX_SAVES_LISTED]]})

    @router.post("/restore", dependencies=[searcher, Depends(require_virtual)])
    async def restore(body: bodies.Restore) -> Response:
        """Puts each seat where one save is. Unfinished work is saved first."""
        if (path := _files(room).get(body.save)) is None:
            raise HTTPException(404, "there is no such save")
        try:
            save = await asyncio.to_thread(read_save, path)
            await asyncio.to_thread(room.library.prepare, save, path)
        except InputError as error:
            raise HTTPException(400, str(error)) from error
        return await each(body, lambda seat: room.restore(seat, save))

    @router.get("/records")
    def records(_: Annotated[str, searcher]) -> Response:
        """Every result of every lesson, newest first, and each trainee's progress."""
        return answer(records_view(room.records.results()))

    @router.get("/records.csv", dependencies=[searcher])
    def export() -> Response:
        """Every result, oldest first."""
        return Response(as_csv(room.records.results()), media_type="text/csv")

    return router


def _refused(reason: str) -> Ticket:
    return Ticket(Outcome(False, "seat", reason))


def _unready(seat: Seat) -> Ticket | None:
    if seat.attempt is None:
        return _refused("no exercise is chosen")
    return None if seat.attempt.ready else _refused("the exercise is still loading")


def _files(room: Classroom) -> dict[str, Path]:
    """A save is looked up by its name, which never becomes a path."""
    return {path.name: path for path in room.saves.glob(f"*{SUFFIX}") if path.is_file()}


def _listed(path: Path) -> View:
    listed: View = {"save": path.name, "saved_s": int(path.stat().st_mtime)}
    try:
        save = read_save(path)
    except InputError as error:
        return listed | {"trouble": error.problems[0].cause}
    facts = save.heading.model_dump(include={"name", "trainee", "seat"})
    return listed | facts | {"elapsed_s": save.cycle // CYCLES_PER_S}
