"""The classroom: its seats, the one clock that paces them, and what it keeps in its folder."""

from __future__ import annotations

import asyncio
import hashlib
import math
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path

from interlocking.errors import InputError, Problem
from simulator.training import records
from simulator.training.classroom.attempt import STEPS_FILE, Attempt, VirtualAttempt
from simulator.training.classroom.course import Course
from simulator.training.classroom.lesson import Lesson, Place, new_key, read_lesson
from simulator.training.classroom.library import Library, beginning
from simulator.training.classroom.live import LiveAttempt
from simulator.training.classroom.save import SUFFIX, Save, read_save
from simulator.training.classroom.seat import Seat
from simulator.training.debrief import debrief_of
from simulator.training.exercise import Exercise

# The longest that pages wait for the seats' cycles.
_SLICE_S = 0.025
_IDLE_S, _BREATH_S = 0.02, 0.003
# The most that a kill takes back of a seat's time. It never takes back a step.
_MARK_EVERY_S = 2.0


class Classroom:
    def __init__(
        self,
        folder: Path,
        exercise: Exercise | None = None,
        seats: int = 1,
        seed: int = 0,
        *,
        live: bool = False,
        new: bool = False,
    ) -> None:
        """With no exercise, each trainee chooses. `new` forgets the lesson that the folder has."""
        self.folder, self.seed, self.live = folder, seed, live
        self.saves = folder / "saves"
        self.records = records.Records(folder / records.FILE_NAME)
        self.library = Library(exercise)
        self._former: list[Place] = []
        if new:
            with suppress(InputError):  # `new` is the way out of a damaged lesson
                self._former = read_lesson(folder).places
        self.lesson = Lesson() if new else read_lesson(folder)
        self.lesson.places += [Place() for _ in range(seats - len(self.lesson.places))]
        self.seats = [Seat(n, place) for n, place in enumerate(self.lesson.places[:seats], 1)]
        last = {one.seat: one for one in self.records.results() if one.lesson == self.lesson.key}
        for seat in self.seats:
            seat.last_result = last.get(seat.number)
        self._marked_s = 0.0
        self._ending: list[asyncio.Task[None]] = []
        # Hears what other rules have made of a save, as soon as a seat has loaded it.
        self.tell: Callable[[str], object] = lambda _: None
        self._told: dict[int, Course] = {}

    @property
    def alone(self) -> bool:
        """A lone trainee works the clock too."""
        return len(self.seats) == 1

    def open(self) -> list[str]:
        """Resumes each seat, or gives it the set exercise. Gives what to tell the teacher."""
        exercise, told = self.library.set_exercise, []
        command = repr((exercise and exercise.text, self.seed, self.live))
        command = hashlib.sha256(command.encode()).hexdigest()
        same, self.lesson.command = command == self.lesson.command, command
        for number, place in enumerate(self._former, 1):
            told += self._resume(number, place, None) if place.attempt else []
        for number, place in enumerate(self.lesson.places, 1):
            seat = self.seats[number - 1] if number <= len(self.seats) else None
            if place.attempt and (seat or not same):
                told += self._resume(number, place, seat if same and not self.live else None)
            if seat and seat.attempt is None:
                place.paused, place.speed = False, 1
                if exercise:
                    self.begin(seat, beginning(exercise, self.seed))
        self.keep()
        return told

    def keep(self) -> None:
        self.lesson.write(self.folder)

    def begin(self, seat: Seat, save: Save, *, rewound: bool = False) -> None:
        """Puts a seat where the save is. Work that this would lose is saved first."""
        prepared, old = self.library.prepare(save), seat.attempt
        self._conclude(seat)
        unfinished = isinstance(old, VirtualAttempt) and old.ready and old.cycle
        if unfinished and not (rewound or seat.recorded):
            self.save(seat)
        folder = self._made(self.attempt_folder(new_key()))
        if self.live:
            seat.seat(live := LiveAttempt(folder, prepared, save))
            self._ending = [*(task for task in self._ending if not task.done()), live.ended]
        else:
            earlier = old if rewound and isinstance(old, VirtualAttempt) else None
            seat.seat(VirtualAttempt(folder, prepared, save, earlier))
        self.keep()
        if old:
            old.close()
            self._clear(old.key)

    def restore(self, seat: Seat, save: Save) -> None:
        self.begin(seat, save.headed(rewinds=save.heading.rewinds + 1))

    def rewind(self, seat: Seat, cycle: int) -> None:
        """To before whatever was done in that cycle."""
        attempt = _virtual(seat)
        save = attempt.log.save.before(min(max(cycle, 0), attempt.cycle))
        self.begin(seat, save.headed(rewinds=save.heading.rewinds + 1), rewound=True)

    def save(self, seat: Seat) -> Path:
        save = _virtual(seat).saved()
        return self._shelve(save.headed(trainee=seat.place.trainee, seat=seat.number))

    def attempt_folder(self, key: str) -> Path:
        return self.folder / "attempts" / key

    def pace(
        self,
        seconds: float,
        slice_s: float = math.inf,
        clock_s: Callable[[], float] = time.monotonic,
    ) -> bool:
        """Lets time pass, and works for about `slice_s` at most. Says whether work is left."""
        for seat in self.seats:
            seat.allow(seconds)
        until_s, busy = clock_s() + slice_s, self.seats
        # A cycle each in turn, so that a fast seat cannot hold up a slow one.
        while (busy := [seat for seat in busy if seat.work()]) and clock_s() < until_s:
            pass
        self._marked_s += seconds
        marking = self._marked_s >= _MARK_EVERY_S
        self._marked_s *= not marking
        for seat in self.seats:
            if marking or (seat.phase == "finished" and not (seat.recorded or seat.disk_trouble)):
                seat.guarded(partial(self._write_up, seat))
            if (course := seat.course) and self._told.get(seat.number) is not course:
                self._told[seat.number] = course
                for text in course.texts():
                    self.tell(f"Seat {seat.number}: {text}.")
        return bool(busy)

    async def run(self, stop: asyncio.Event) -> None:
        last_s = time.monotonic()
        try:
            while not stop.is_set():
                now_s = time.monotonic()
                busy, last_s = self.pace(now_s - last_s, _SLICE_S), now_s
                await asyncio.sleep(_BREATH_S if busy else _IDLE_S)
        finally:
            stop.set()
            self.close()
            await asyncio.gather(*self._ending, return_exceptions=True)

    def close(self) -> None:
        for seat in self.seats:
            if seat.attempt:
                seat.guarded(partial(self._write_up, seat))
                seat.attempt.close()

    def _resume(self, number: int, place: Place, seat: Seat | None) -> list[str]:
        """With no seat to go on at, unfinished work is put among the saves."""
        key, place.attempt = place.attempt or "", None
        path = self.attempt_folder(key) / STEPS_FILE
        try:
            if result := self.records.result(key):
                return [
                    f"Seat {number} has finished {result.exercise}, with {result.score} points."
                ]
            save = read_save(path, torn=True)
            if seat:
                seat.seat(VirtualAttempt(path.parent, self.library.prepare(save, path), save))
                return [f"Seat {number} resumes {save.heading.name}."] if save.cycle else []
            told = []
            if save.cycle and not self.live:
                file = self._shelve(save.headed(trainee=place.trainee, seat=number))
                told = [f"The unfinished work of seat {number} is saved as {file}."]
        except InputError as error:
            return [f"Seat {number} cannot be resumed: {error}"]
        self._clear(key)
        return told

    def _write_up(self, seat: Seat) -> None:
        """A disk that fails is tried again, and holds up nobody."""
        if seat.attempt and not seat.failure:
            try:
                seat.attempt.mark()
                self._conclude(seat)
                seat.disk_trouble = None
            except OSError as error:
                seat.disk_trouble = f"the lesson cannot be saved: {error.strerror}"
            except InputError as error:
                seat.disk_trouble = error.problems[0].cause

    def _conclude(self, seat: Seat) -> None:
        if seat.attempt and seat.phase == "finished" and not seat.recorded:
            seat.attempt.stop_recording()
            result, debrief = self._result(seat, seat.attempt)
            self.records.add(result, debrief)
            seat.recorded, seat.last_result = True, result

    def _result(self, seat: Seat, attempt: Attempt) -> tuple[records.Result, dict[str, object]]:
        heading, result = attempt.log.heading, attempt.director.result()
        debrief = debrief_of(attempt.director, attempt.drawing, heading.epoch_ms)
        row = records.Result(
            attempt=attempt.key,
            finished_s=int(time.time()),
            trainee=seat.name,
            exercise=heading.name,
            score=result.score,
            passed=result.passed,
            duration_s=round(result.at_s),
            rules=" ".join(dict.fromkeys(finding.rule.number for finding in result.findings)),
            rewinds=heading.rewinds,
            seed=str(heading.seed),
            lesson=self.lesson.key,
            seat=seat.number,
        )
        return row, debrief

    def _shelve(self, save: Save) -> Path:
        stem = f"{datetime.now():%Y-%m-%d-%H%M%S}-seat-{save.heading.seat}"
        paths = (self.saves / f"{stem}{f'-{n}' if n > 1 else ''}{SUFFIX}" for n in count(1))
        self._made(self.saves)
        save.write(path := next(path for path in paths if not path.exists()))
        return path

    def _clear(self, key: str) -> None:
        """A finished attempt stays, since its debrief leads to its archive."""
        if self.records.result(key) is None:
            shutil.rmtree(self.attempt_folder(key), ignore_errors=True)

    @staticmethod
    def _made(folder: Path) -> Path:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot write the state folder: {error.strerror}"
            raise InputError(Problem(cause, "Make room on the disk.", str(folder))) from error
        return folder


def _virtual(seat: Seat) -> VirtualAttempt:
    assert isinstance(seat.attempt, VirtualAttempt) and seat.attempt.ready
    return seat.attempt
