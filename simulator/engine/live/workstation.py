"""The workstation's process: a desk on the network, and whatever serves it to people."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

from interlocking.core.console import Console
from interlocking.link.client import Broker, Link, clock_ms
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable
from simulator.engine.desk import Desk
from simulator.engine.live.pacing import slots
from simulator.engine.live.process import run_until, stop_event
from simulator.engine.live.remote import RemoteSite

# Commands leave on the tick, a little before the cores begin a cycle.
_OFFSET_MS = CYCLE_MS * 3 // 4


async def run_workstation(
    station: Station,
    table: ControlTable,
    broker: Broker,
    serve: Callable[[Desk, asyncio.Event], Coroutine[Any, Any, None]],
    *,
    supervised: bool,
) -> None:
    stop = stop_event(supervised)
    console, site = Console(station, table, "workstation"), RemoteSite(station.code)
    site.dropped = console.dropped
    link = Link(broker, [console, site])

    async def tick() -> None:
        async for _ in slots(_OFFSET_MS):
            console.tick(clock_ms())
            site.tick(clock_ms())
            link.flush()

    desk = Desk(station, table, console, site)
    await asyncio.gather(run_until(stop, link, tick()), serve(desk, stop))
