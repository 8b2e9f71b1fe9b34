"""An attempt on a live station: broker, cores and field are processes, and the desk is here."""

from __future__ import annotations

import asyncio
import time
from contextlib import suppress
from pathlib import Path

from interlocking.core.commands import Ticket
from interlocking.core.console import Console
from interlocking.errors import InputError, Problem
from interlocking.link.client import Link, clock_ms
from interlocking.station.plan import CYCLE_MS
from interlocking.textfile import write_text
from simulator.engine.desk import Desk
from simulator.engine.duty import Duty
from simulator.engine.live.pacing import slots
from simulator.engine.live.remote import RemoteSite
from simulator.engine.live.supervisor import START_LIMIT_S, Launch, Supervisor
from simulator.scenario.steps import Step
from simulator.training.classroom.attempt import STEPS_FILE, Attempt
from simulator.training.classroom.library import Prepared
from simulator.training.classroom.save import Save
from simulator.training.classroom.tape import Tape, wind_back
from simulator.training.director import Director
from simulator.training.run import Run

# Commands leave a little before the cores begin a cycle.
_OFFSET_MS = CYCLE_MS - 15
# Automatic signals clear one after another, a few cycles apart.
_SETTLING_CYCLES = 15


class LiveAttempt(Attempt):
    """Needs a running event loop. The station idles until the exercise's first cycle."""

    can_stand_still = False

    def __init__(self, folder: Path, prepared: Prepared, save: Save) -> None:
        super().__init__(folder, prepared, save)
        station, table, source = self.exercise.station, self.exercise.table, folder / "station.yaml"
        seed = save.heading.seed
        wind_back(self.archive, self.plan, 0)  # it can be searched from the first
        write_text(source, self.plan.station)
        launch = Launch(station, str(source), folder, seed=seed, attempt=folder / STEPS_FILE)
        self._supervisor = Supervisor(launch)
        self.console, self._site = Console(station, table, "workstation"), RemoteSite(station.code)
        self._site.dropped = self.console.dropped
        self._link = Link(self._supervisor.logins["workstation"], [self.console, self._site])
        self.desk = Desk(station, table, self.console, self._site, prepared.programs)
        self.desk.duty = Duty(station, table, self.console, self._site)
        # Trains would not wait for the briefing to end, so a virtual station stands in for it.
        self.director = Run(self.exercise, seed, prepared.programs).director
        self._cycle = self._settled = 0
        self._deadline_s = time.monotonic() + START_LIMIT_S
        self._ending = False
        self.ended = asyncio.create_task(self._keep())

    @property
    def cycle(self) -> int:
        return self._cycle

    @property
    def owes_answers(self) -> bool:
        # The station answers by itself. If it has failed, `advance` has to say so.
        return self.ended.done() and not self._ending

    def load(self) -> bool:
        self._require_station()
        if self._settled >= _SETTLING_CYCLES:
            self.ready = True
        elif time.monotonic() > self._deadline_s:
            raise InputError(Problem(f"the station did not start in {START_LIMIT_S} s"))
        return False

    def advance(self) -> None:
        self._require_station()
        self._begin()
        self._cycle += 1
        self.director.tick()

    def take(self, step: Step, role: str, reason: str = "") -> Ticket:
        self._begin()
        return super().take(step, role, reason)

    def mark(self) -> None:
        """Real time cannot be replayed, so there is nothing to go on from."""

    def stop_recording(self) -> None:
        """Nothing more will happen here, so the processes end too."""
        super().stop_recording()
        self._ending = True

    def _begin(self) -> None:
        if self.desk.director is None:
            if self.exercise.timetable:
                self._site.act("timetable begin", ("",))
            self._record(Tape(self.archive, self.plan, 0, virtual=False))
            self.director = Director(self.exercise, self.desk, self.log.heading.seed)

    def _require_station(self) -> None:
        if self.ended.done():
            self.ended.result()

    async def _keep(self) -> None:
        tasks = [asyncio.create_task(job) for job in (self._link.run(), self._tick())]
        try:
            self._supervisor.start()
            while not self._ending:
                await asyncio.to_thread(self._supervisor.watch)
                for task in tasks:
                    if task.done():
                        task.result()
        finally:
            for task in tasks:
                task.cancel()
            with suppress(asyncio.CancelledError):
                await asyncio.to_thread(self._supervisor.stop)

    async def _tick(self) -> None:
        async for _ in slots(_OFFSET_MS):
            self._link.flush()
            await asyncio.sleep(0)
            self.console.tick(clock_ms())
            self._site.tick(clock_ms())
            self.desk.tick(self.clock_ms())
            self._link.flush()
            working = self.console.state()[0] == "working" and self._site.truth() is not None
            self._settled = self._settled + 1 if working else 0
