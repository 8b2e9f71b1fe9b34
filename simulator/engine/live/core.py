"""A core's process."""

from __future__ import annotations

import asyncio
import os
import time
from pathlib import Path

from interlocking.core.core import Core
from interlocking.core.cycle import Phase
from interlocking.core.latch import FileStore
from interlocking.core.program import Program
from interlocking.core.statuses import Statuses
from interlocking.core.trace import Tracer
from interlocking.link import telegram
from interlocking.link.client import Link, clock_ms
from interlocking.link.topics import core_name
from interlocking.station.plan import CYCLE_MS
from interlocking.station.table import ControlTable
from simulator.engine.architecture import Architecture
from simulator.engine.faults.core import FaultableCore
from simulator.engine.faults.wrong_tables import WrongTables
from simulator.engine.live.logins import Hookup
from simulator.engine.live.pacing import CycleTimes, slots
from simulator.engine.live.process import run_until, tidy
from simulator.engine.live.remote import CoreFaultListener
from simulator.engine.live.stopping import stop_event
from simulator.scenario.faults import Fault


async def run_core(
    program: Program,
    table: ControlTable,
    hookup: Hookup,
    state_dir: Path,
    *,
    set_number: int,
    empty_field: bool,
    supervised: bool,
) -> None:
    stop = stop_event(supervised)
    store = FileStore(state_dir / f"core-{core_name(program.role, set_number)}.json")
    tables, architecture = WrongTables(program.station, table), Architecture(standby=hookup.standby)
    node = FaultableCore(program, tables, store, architecture, set_number)
    faults: asyncio.Queue[tuple[Fault, ...]] = asyncio.Queue()
    listener = CoreFaultListener(program.station.code, faults.put_nowait)
    stopwatch = _Stopwatch(node)
    link = Link(hookup.brokers, [node, listener], stopwatch.check)
    node.real_brokers = link.states

    def hurry() -> None:
        if node.is_undisturbed():  # or a fault may have to hold the message back
            link.send()
            stopwatch.check()

    def adopt(core: Core) -> None:
        listener.dropped = core.dropped
        core.sender.pid, core.sender.timing = os.getpid(), stopwatch.times.timing
        core.sender.hurry = hurry
        core.trace_with(Tracer(core.processor, stopwatch.times.take_recent))

    adopt(node.core)
    node.on_restart = adopt
    telegram.warm_up()
    Statuses.warm_up()
    # With the time of day as its floor, the epoch rises even if the state folder is lost.
    node.core.start(empty_field=empty_field, least_epoch=int(time.time()))

    async def tick() -> None:
        async for began, missed in slots():
            stopwatch.tick(began - missed * CYCLE_MS / 1000)
            node.tick(clock_ms())
            stopwatch.check()
            link.flush()

    def compile_for(latest: tuple[Fault, ...]) -> object:
        return node.program_for(latest).self_test

    async def suffer() -> None:
        while True:
            latest = await faults.get()
            if any(fault.kind == "table" for fault in latest):
                await asyncio.to_thread(compile_for, latest)
            node.set_faults(latest)

    await run_until(stop, link, tick(), suffer(), tidy(), farewell=lambda: node.core.stop())


class _Stopwatch:
    def __init__(self, node: FaultableCore) -> None:
        self.times = CycleTimes()
        self._node = node
        self._completed = 0
        self._due: float | None = None

    @property
    def _core(self) -> Core:
        return self._node.core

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
