"""The field's process: controllers, trains, the hazard monitor and automatic traffic."""

from __future__ import annotations

import time

import structlog

from interlocking.core.console import Console
from interlocking.link import telegram
from interlocking.link.client import Broker, Link, clock_ms
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable
from simulator.engine.live.pacing import slots
from simulator.engine.live.process import run_until, stop_event
from simulator.engine.live.remote import SiteServer
from simulator.engine.site import Site
from simulator.scenario.timetable import Shift, Timetable

log = structlog.get_logger()


async def run_field(
    station: Station,
    table: ControlTable,
    broker: Broker,
    *,
    traffic: str,
    seed: int,
    supervised: bool,
    shift: Shift | None = None,
    waiting: tuple[Timetable, int, int] | None = None,
) -> None:
    stop = stop_event(supervised)
    console = Console(station, table, "traffic")
    site = Site(station, table, console, seed)
    site.waiting = waiting
    site.act("traffic", (traffic,))
    server = SiteServer(station.code, site, int(time.time()))
    server.dropped = console.dropped = site.field.dropped
    link = Link(broker, [site.faults.port, console, server])
    telegram.warm_up()
    site.field.warm_up()

    async def tick() -> None:
        logged = 0
        # Half a cycle after the cores, so that the field is at rest when their orders come.
        async for _ in slots(CYCLE_MS // 2):
            # The timetable's clock waits for the cores, whose first start is slow.
            if shift and not site.working and console.state()[0] != "starting":
                site.begin(shift, seed)
            for part in (console, site, server):
                part.tick(clock_ms())
            link.flush()
            if new := site.world.hazard_count - logged:
                logged += new
                for hazard in list(site.world.hazards)[-new:]:
                    log.warning("hazard", kind=hazard.kind, text=hazard.text)

    await run_until(stop, link, tick())
