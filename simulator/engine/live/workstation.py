"""The workstation's process: a desk on the network, and whatever serves it to people."""

from __future__ import annotations

import asyncio
import json
from collections import deque
from collections.abc import Callable, Coroutine, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from interlocking.core.console import Console
from interlocking.link.client import Link, clock_ms
from interlocking.link.node import Node
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable
from simulator.engine.desk import Desk
from simulator.engine.duty import Duty
from simulator.engine.live.logins import Hookup
from simulator.engine.live.pacing import slots
from simulator.engine.live.process import run_until
from simulator.engine.live.remote import RemoteSite
from simulator.engine.live.stopping import stop_event
from simulator.engine.recording import recording, wall_ms
from simulator.supervision.archive.store import Store, Writer
from simulator.supervision.technician.diagnostics import Diagnostics

# Commands leave on the tick, a little before the cores begin a cycle.
_OFFSET_MS = CYCLE_MS - 15


async def run_workstation(
    station: Station,
    table: ControlTable,
    hookup: Hookup,
    serve: Callable[[Desk, Diagnostics, asyncio.Event], Coroutine[Any, Any, None]],
    *,
    folder: Path,
    archive: Store | None,
    supervised: bool,
) -> None:
    news = deque([b"{}"], maxlen=1)  # the process ids of a supervisor's brokers
    stop = stop_event(supervised, news.append)
    console = Console(station, table, "workstation", standby=hookup.standby)
    site = RemoteSite(station.code)
    site.dropped = console.dropped
    link = Link(hookup.brokers, [console, site])

    @contextmanager
    def connected(node: Node) -> Iterator[None]:
        """On a connection of its own, so that the broker forwards nothing once it is closed."""
        task = asyncio.create_task(Link(hookup.brokers, [node]).run())
        yield
        task.cancel()

    async def tick() -> None:
        async for _ in slots(_OFFSET_MS):
            link.flush()
            await asyncio.sleep(0)  # the commands go before the rest of this tick's work
            console.tick(clock_ms())
            site.tick(clock_ms())
            desk.tick(wall_ms())
            link.flush()

    desk = Desk(station, table, console, site)
    desk.pids = lambda: json.loads(news[0])
    desk.duty = Duty(station, table, console, site, folder)
    desk.tick(wall_ms())
    diagnostics = Diagnostics(station, console, site.truth, connected, wall_ms)
    console.witnesses.append(diagnostics)
    with ExitStack() as stack:
        if archive:
            writer = stack.enter_context(closing(Writer(archive)))
            stack.enter_context(recording(desk, console, writer, wall_ms))
        await asyncio.gather(run_until(stop, link, tick()), serve(desk, diagnostics, stop))
