"""The HTTP calls for maintenance and route risk. What people do goes through /api/commands."""

from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Response

from interlocking.errors import quoted, suggest
from simulator.engine.duty import Duty
from simulator.workstation.access import Guard
from simulator.workstation.duty_bodies import MaintenanceView, RouteRisks
from simulator.workstation.feed import answer

MAX_ROUTES_NAMED = 64


def duty_router(duty: Duty, guard: Guard) -> APIRouter:
    router, watch = guard.router("/api"), duty.watch

    @router.get("/maintenance", response_model=MaintenanceView)
    async def maintenance(_: Annotated[str, Depends(guard.searcher)]) -> Response:
        """Every element's state and failure rate, and the work orders, the latest first."""
        return answer(duty.outlook.maintenance_view())

    @router.get("/route-risk", response_model=RouteRisks)
    async def route_risk(
        role: Annotated[str, Depends(guard.caller)],
        route: Annotated[list[str] | None, Query(max_length=MAX_ROUTES_NAMED)] = None,
        entry: str | None = None,
    ) -> Response:
        """The routes named, or those from one signal, or else all of them."""
        routes = watch.table.routes
        if entry is not None:
            if entry not in watch.station.signals:
                mend = suggest(entry, watch.station.signals)
                raise HTTPException(400, f"{quoted(entry)} is not a signal. {mend}")
            route = [*(route or ()), *(name for name, one in routes.items() if one.entry == entry)]
        elif route is None:
            guard.spend(role, "searches")
            route = list(routes)
        for name in route:
            if name not in routes:
                raise HTTPException(400, f"{quoted(name)} is not a route. {suggest(name, routes)}")
        views = [duty.outlook.route_view(name) for name in dict.fromkeys(route)]
        return answer({"limit": watch.figures.limit, "unit": watch.figures.unit, "routes": views})

    return router
