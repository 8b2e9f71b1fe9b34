"""Seats, stations and records as the classroom's pages get them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from interlocking.core.countdowns import CYCLES_PER_S
from interlocking.core.picture import Picture
from interlocking.station.plan import Aspect, Station
from simulator.engine.view import View
from simulator.scenario.grammar import GRAMMAR
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.seat import Seat
from simulator.training.exercise import Exercise
from simulator.training.records import Result, progress

# The rest of the director's view changes with every cycle, or is for the debrief.
_FOR_THE_TRAINEE = ("objectives", "hint", "conversation", "waiting", "ending", "ars")
_CLOSED = (Aspect.STOP, Aspect.DARK)


def seat_view(room: Classroom, seat: Seat) -> View:
    """Nothing here is hidden from its trainee."""
    attempt = seat.attempt
    return {
        "number": seat.number,
        "trainee": seat.place.trainee,
        "attempt": attempt and attempt.key,
        "phase": seat.phase,
        "loaded": round(attempt.loaded, 2) if attempt and not attempt.ready else 1,
        "elapsed_s": attempt.cycle // CYCLES_PER_S if attempt else 0,
        "speed": seat.place.speed,
        "reached": seat.reached,
        "recorded": seat.recorded,
        "trouble": seat.trouble,
        "other_rules": course.view() if (course := seat.course) else None,
        "alone": room.alone,
        "live": room.live,
    }


def exercise_view(exercise: Exercise) -> View:
    summary = {key: value for key, value in exercise.summary().items() if key != "solution"}
    return summary | {"briefing": exercise.briefing.view(), "limit_s": exercise.time_limit_s}


def task_view(seat: Seat) -> View | None:
    if seat.attempt is None or not seat.attempt.ready:
        return None
    view = seat.attempt.director.view()
    return {key: view[key] for key in _FOR_THE_TRAINEE}


def card(room: Classroom, seat: Seat) -> View:
    """A seat at a glance, for the instructor."""
    view, attempt = seat_view(room, seat), seat.attempt
    view["last"] = seat.last_result and seat.last_result._asdict()
    if attempt is None:
        return view
    view["exercise"] = exercise_view(attempt.exercise)
    if not attempt.ready or seat.failure:
        return view
    task, state = attempt.director.view(), attempt.desk.view(instructor=True)
    return view | {
        **{key: task[key] for key in ("score", "passed", "findings", "objectives")},
        **{key: state[key] for key in ("state", "faults", "hazard_count")},
        "alarms": sum(not alarm["acknowledged"] for alarm in state["alarms"]),
        "time": attempt.clock_ms() / 1000,
        "lit": _lit(attempt.console.picture),
    }


def _lit(picture: Picture | None) -> View | None:
    if picture is None:
        return None
    sections, signals = picture.sections.items(), picture.signals.items()
    return {
        "occupied": [name for name, one in sections if one.occupied],
        "locked": [name for name, one in sections if one.locked],
        "open": [name for name, one in signals if one.aspect not in _CLOSED],
    }


def plain_faults(station: Station) -> list[View]:
    """The faults that need no more than an element. A seat's own panel has all the others."""
    words = {form.verb: form.tokens[3].split("|") for form in reversed(GRAMMAR) if form.tokens[3:]}
    named: dict[str, Iterable[str]] = {
        "section": station.sections,
        "points": station.points,
        "crossing": station.crossings,
        "core": "ab",
    }
    choices = [
        {"kind": kind, "name": name, "faults": words[f"fault {kind}"]}
        for kind, names in named.items()
        for name in names
    ]
    return choices + [
        {"kind": "signal", "name": name, "faults": [f"lamp-out {lamp}" for lamp in signal.lamps]}
        for name, signal in station.signals.items()
    ]


def records_view(results: list[Result]) -> dict[str, Any]:
    return {
        "results": [one._asdict() for one in reversed(results)],
        "progress": [one._asdict() for one in progress(results)],
    }
