"""The workstation as one web application: the API, the live feed and the panel's files."""

from __future__ import annotations

import mimetypes
from collections.abc import Mapping
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from interlocking.errors import InputError
from simulator.engine.desk import Desk
from simulator.supervision.technician.diagnostics import Diagnostics
from simulator.workstation.access import MAX_BODY_BYTES, Guard
from simulator.workstation.api import api_router
from simulator.workstation.archive import archive_router
from simulator.workstation.bodies import Failure
from simulator.workstation.duty import duty_router
from simulator.workstation.live import live_router
from simulator.workstation.sil import sil_router
from simulator.workstation.technician import technician_router

STATIC = Path(__file__).parent / "static"

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",  # the first address holds the token
    "X-Content-Type-Options": "nosniff",
}


def create_app(
    desk: Desk,
    tokens: Mapping[str, str],
    diagnostics: Diagnostics | None = None,
    archive: Path | None = None,
) -> FastAPI:
    """`tokens` gives each role's token."""
    guard = Guard(tokens)
    routers = [
        api_router(desk, guard, standby="sets" in desk.view(False)),
        live_router(desk.view, guard),
        archive_router(archive, guard),
        sil_router(guard),
    ]
    if desk.duty:
        routers.append(duty_router(desk.duty, guard))
    if diagnostics:
        routers.append(technician_router(desk, diagnostics, guard))
    return bare_app(*routers)


def bare_app(*routers: APIRouter) -> FastAPI:
    """The pages, the limits and the form of failures, around these calls."""
    # Windows may have .js registered as plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = FastAPI(
        title="Interlocking workstation",
        version="1",
        description="The WebSocket at /api/live pushes the body of /api/state as it changes.",
        docs_url=None,  # these two pages load their scripts from the internet
        redoc_url=None,
    )
    for router in routers:
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(_Fence)

    @app.get("/", include_in_schema=False)
    async def panel() -> Response:
        return FileResponse(STATIC / "index.html")

    @app.exception_handler(HTTPException)
    async def failure(_: Request, error: HTTPException) -> Response:
        body = Failure(reason=error.detail).model_dump()
        return JSONResponse(body, error.status_code, error.headers)

    @app.exception_handler(RequestValidationError)
    async def misunderstood(request: Request, error: RequestValidationError) -> Response:
        causes = (f"{str(one['loc'][-1])[:40]!a}: {one['msg']}" for one in error.errors()[:3])
        return await failure(request, HTTPException(400, "; ".join(causes)))

    @app.exception_handler(InputError)
    async def unreadable(request: Request, error: InputError) -> Response:
        return await failure(request, HTTPException(503, error.problems[0].cause))

    return app


class _Fence:
    """Cuts a long body short as it arrives, and gives every answer its headers."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        size = 0

        async def receive_little() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > MAX_BODY_BYTES:
                raise HTTPException(413, f"the body is over {MAX_BODY_BYTES} bytes")
            return message

        await self._app(scope, receive_little, send_with_headers)
