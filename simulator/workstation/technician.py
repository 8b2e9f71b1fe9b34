"""The HTTP calls behind the technician's page."""

import asyncio
from functools import cache
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from simulator.engine.desk import Desk
from simulator.supervision.technician.diagnostics import Diagnostics
from simulator.supervision.technician.monitor import Direction, Shown
from simulator.workstation.access import Guard
from simulator.workstation.feed import answer, encode


def technician_router(desk: Desk, diagnostics: Diagnostics, guard: Guard) -> APIRouter:
    router = guard.router("/api/technician", only="technician")
    compiling = asyncio.Lock()

    @cache
    def compiled() -> str:
        # Imported here, since a workstation otherwise has no use for the channels.
        from simulator.supervision.technician.equations import equations

        return encode(equations(desk.station, desk.table))

    @router.get("/cores")
    async def cores() -> Response:
        """Each core's latch with the values that differed, and its last minute of cycle times."""
        return answer(diagnostics.cores())

    @router.get("/counters")
    async def counters() -> Response:
        """Errors by line and by controller."""
        return answer(diagnostics.counters())

    @router.get("/telegrams")
    async def telegrams(
        line: Annotated[int, Query(ge=0)] = 0,
        show: Shown = "all",
        element: Annotated[str, Query(max_length=200)] = "",
        direction: Direction | None = None,
    ) -> Response:
        """The newest telegrams on a line. The first call starts to listen, for three seconds."""
        if line >= len(diagnostics.lines):
            raise HTTPException(404, f"the last line is {len(diagnostics.lines) - 1}")
        monitor = diagnostics.monitor(line)
        rows = monitor.rows(show, element, [direction] if direction else ["order", "status"])
        return answer({"frames": monitor.frames_heard, "dropped": monitor.dropped, "rows": rows})

    @router.get("/equations")
    async def logic() -> Response:
        """Every variable, and the gates of both channels."""
        async with compiling:
            return Response(await asyncio.to_thread(compiled), media_type="application/json")

    @router.get("/values")
    async def values(number: Annotated[int | None, Query(alias="set", ge=1)] = None) -> Response:
        """What each core's nodes, stored bits and timers held in a recent cycle.

        They are those of the set in charge, unless a `set` is named.
        """
        if number and number > diagnostics.sets:
            raise HTTPException(404, f"the last set is {diagnostics.sets}")
        return answer(diagnostics.values(number - 1 if number else None))

    return router
