"""A trainee's own calls: the name, the exercise, the clock, the telephone and the results."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Response

from interlocking.errors import quoted, suggest
from simulator.training.classroom.library import beginning
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.save import Save
from simulator.training.classroom.seat import Seat
from simulator.training.debrief import for_trainee
from simulator.training.exercise import Exercise
from simulator.training.records import Result, as_csv, same_name
from simulator.workstation.access import INSTRUCTOR, Guard
from simulator.workstation.classroom.bodies import Choice, Clock, Name
from simulator.workstation.classroom.views import exercise_view, records_view, seat_view
from simulator.workstation.feed import answer

# Answers with a token for an attempt's replay in a role, or None if its archive is gone.
ReplayToken = Callable[[str, str], str | None]

_AT_REST = ("empty", "briefing", "finished", "failed")
LIVE_CLOCK = "a live station keeps real time: it has no pause, speed, save or rewind"


def trainee_router(room: Classroom, seat: Seat, guard: Guard, replay: ReplayToken) -> APIRouter:
    router = guard.router("/api/training")

    def is_own(result: Result) -> bool:
        """Anyone can give any name, so in a class a name opens only what was done at this seat."""
        here = (result.lesson, result.seat) == (room.lesson.key, seat.number)
        current = seat.attempt is not None and seat.attempt.key == result.attempt
        return current or (same_name(result.trainee, seat.name) and (room.alone or here))

    def own_results() -> list[Result]:
        return [result for result in room.records.results() if is_own(result)]

    def on_offer() -> dict[str, Exercise]:
        if (set_exercise := room.library.set_exercise) is None:
            return room.library.exercises
        exercise = seat.attempt.exercise if seat.attempt else set_exercise
        return {exercise.name: exercise}

    def may_choose() -> bool:
        return seat.phase in _AT_REST or (room.alone and seat.phase != "loading")

    @router.get("")
    async def overview(_: Annotated[str, Depends(guard.searcher)]) -> Response:
        """The seat, the exercises that its trainee may choose, and their results so far."""
        offered = await asyncio.to_thread(on_offer)
        return answer(
            records_view(own_results())
            | {
                "seat": seat_view(room, seat),
                "current": seat.attempt and seat.attempt.exercise.name,
                "may_choose": may_choose(),
                "exercises": [exercise_view(one) for one in offered.values()],
            }
        )

    @router.post("/name")
    async def name(body: Name, _: Annotated[str, Depends(guard.searcher)]) -> Response:
        """The name that this seat's results are recorded under."""
        if any(same_name(other.name, body.name) for other in room.seats if other is not seat):
            raise HTTPException(409, "another seat has this name; add an initial")
        if seat.place.trainee not in ("", body.name) and seat.phase not in _AT_REST:
            raise HTTPException(409, "the name cannot change during an exercise")
        seat.place.trainee = body.name
        room.keep()
        return answer(seat_view(room, seat))

    @router.post("/exercise")
    async def choose(body: Choice, _: Annotated[str, Depends(guard.searcher)]) -> Response:
        """Opens an exercise at its briefing."""
        save = await prepared(room, await asyncio.to_thread(on_offer), body.exercise)
        if not may_choose():
            raise HTTPException(409, "finish this exercise first")
        seat.place.paused &= not room.alone
        room.begin(seat, save)
        return answer(seat_view(room, seat))

    @router.post("/clock")
    async def clock(body: Clock, role: Annotated[str, Depends(guard.searcher)]) -> Response:
        """Any trainee may start. Only one who is alone may pause or set the speed."""
        if (body.paused, body.speed) != (None, None) and not (room.alone or role == INSTRUCTOR):
            raise HTTPException(403, "in a class, the instructor works the clock")
        set_clock(room, [seat], body)
        return answer(seat_view(room, seat))

    @router.get("/menu")
    async def menu(_: Annotated[str, Depends(guard.searcher)]) -> Response:
        """Who can be called now, and what can be said to them, each as a step."""
        attempt = seat.attempt
        return answer({"parties": attempt.director.menu() if attempt and attempt.ready else []})

    @router.get("/records.csv")
    async def export(_: Annotated[str, Depends(guard.searcher)]) -> Response:
        """The trainee's own results."""
        return Response(as_csv(own_results()), media_type="text/csv")

    @router.get("/results/{attempt}")
    async def debrief(attempt: str, role: Annotated[str, Depends(guard.searcher)]) -> Response:
        """A finished attempt's debrief, with a token for its replay."""
        result = room.records.result(attempt)
        if result is None or not (role == INSTRUCTOR or is_own(result)):
            raise HTTPException(404, "there is no such result")
        told = room.records.debrief(attempt)
        more = {"result": result._asdict(), "role": role, "replay": replay(attempt, role)}
        return answer((told if role == INSTRUCTOR else for_trainee(told)) | more)

    return router


async def prepared(room: Classroom, offered: dict[str, Exercise], name: str) -> Save:
    """Compiles in another thread, while the other seats go on."""
    if name not in offered:
        raise HTTPException(400, f"{quoted(name)} is not on offer. {suggest(name, offered)}")
    save = beginning(offered[name], room.seed)
    await asyncio.to_thread(room.library.prepare, save)
    return save


def set_clock(room: Classroom, seats: list[Seat], clock: Clock) -> None:
    if room.live and (clock.paused or clock.speed not in (None, 1)):
        raise HTTPException(409, LIVE_CLOCK)
    for seat in seats:
        place = seat.place
        place.paused = place.paused if clock.paused is None else clock.paused
        place.speed = clock.speed or place.speed
        seat.waiting &= not clock.start
    room.keep()
