"""A core's process."""

from __future__ import annotations

import os
import time
from pathlib import Path

from interlocking.core.core import Core
from interlocking.core.cycle import Phase
from interlocking.core.latch import FileStore
from interlocking.core.program import Program
from interlocking.core.statuses import Statuses
from interlocking.link import telegram
from interlocking.link.client import Broker, Link, clock_ms
from interlocking.station.plan import CYCLE_MS
from simulator.engine.corefaults import FaultableCore
from simulator.engine.live.pacing import CycleTimes, slots
from simulator.engine.live.process import run_until, stop_event
from simulator.engine.live.remote import CoreFaultListener


async def run_core(
    program: Program, broker: Broker, state_dir: Path, *, empty_field: bool, supervised: bool
) -> None:
    stop = stop_event(supervised)
    core = Core(program, FileStore(state_dir / f"core-{program.role}.json"))
    node = FaultableCore(core)
    listener = CoreFaultListener(program.station.code, program.role, node.set_faults)
    listener.dropped = core.dropped
    stopwatch = _Stopwatch(core)
    core.sender.pid, core.sender.timing = os.getpid(), stopwatch.times.timing
    link = Link(broker, [node, listener], stopwatch.check)
    telegram.warm_up()
    Statuses.warm_up()
    # With the time of day as its floor, the epoch rises even if the state folder is lost.
    core.start(empty_field=empty_field, least_epoch=int(time.time()))

    async def tick() -> None:
        async for began, missed in slots():
            stopwatch.tick(began - missed * CYCLE_MS / 1000)
            node.tick(clock_ms())
            stopwatch.check()
            link.flush()

    await run_until(stop, link, tick(), farewell=core.stop)


class _Stopwatch:
    def __init__(self, core: Core) -> None:
        self.times = CycleTimes()
        self._core = core
        self._completed = 0
        self._due: float | None = None

    def tick(self, due: float) -> None:
        cycle = self._core.cycle
        if cycle is None or not cycle.evaluating:
            self._due = None
        elif cycle.phase is Phase.IDLE:
            self._due = due

    def check(self) -> None:
        if self._core.completed != self._completed:
            self._completed = self._core.completed
            if self._due is not None:
                self.times.add(time.monotonic() - self._due)
