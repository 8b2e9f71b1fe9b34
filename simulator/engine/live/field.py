"""The field's process: controllers, trains, the hazard monitor and automatic traffic."""

from __future__ import annotations

import time

import structlog

from interlocking.core.console import Console
from interlocking.link import telegram
from interlocking.link.client import Link, clock_ms
from interlocking.station.plan import CYCLE_MS, Aspect, Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import Architecture
from simulator.engine.live.logins import Hookup
from simulator.engine.live.pacing import slots
from simulator.engine.live.process import run_until, tidy
from simulator.engine.live.remote import SiteServer
from simulator.engine.live.stopping import stop_event
from simulator.engine.site import Site
from simulator.scenario.timetable import Shift, Timetable

_CLOSED = (Aspect.STOP, Aspect.DARK)

log = structlog.get_logger()


async def run_field(
    station: Station,
    table: ControlTable,
    hookup: Hookup,
    *,
    traffic: str,
    seed: int,
    supervised: bool,
    shift: Shift | None = None,
    waiting: tuple[Timetable, int, int] | None = None,
) -> None:
    stop = stop_event(supervised)
    console = Console(station, table, "traffic", standby=hookup.standby)
    architecture = Architecture(standby=hookup.standby)
    site = Site(station, table, console, seed, architecture, hookup.outside_lines)
    site.waiting = waiting
    site.act("traffic", (traffic,))
    server = SiteServer(station.code, site, int(time.time()))
    server.dropped = console.dropped = site.field.dropped
    link = Link(hookup.brokers, [site.faults.port, console, server])
    site.faults.port.real_brokers = link.states
    telegram.warm_up()
    site.field.warm_up()

    async def tick() -> None:
        logged, heard = 0, False
        # Half a cycle after the cores, so that the field is at rest when their orders come.
        async for _ in slots(CYCLE_MS // 2):
            # The timetable's clock waits for the cores, whose first start is slow.
            if shift and not site.working and console.state()[0] != "starting":
                site.begin(shift, seed)
            for part in (console, site, server):
                part.tick(clock_ms())
            link.flush()
            # Without a broker nobody can see the field, so its log has to tell.
            if link.is_connected:
                heard = True
            elif heard and all(one.aspect in _CLOSED for one in site.world.signals.values()):
                heard = False
                log.warning("no broker: all signals are at stop")
            if new := site.world.hazard_count - logged:
                logged += new
                for hazard in list(site.world.hazards)[-new:]:
                    log.warning("hazard", kind=hazard.kind, text=hazard.text)

    await run_until(stop, link, tick(), tidy())
