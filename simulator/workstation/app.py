"""The workstation as one web application: the API, the live feed and the panel's files."""

from __future__ import annotations

import mimetypes
from collections.abc import Mapping
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from simulator.engine.desk import Desk
from simulator.workstation.api import api_router
from simulator.workstation.bodies import Failure
from simulator.workstation.live import live_router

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


def create_app(desk: Desk, tokens: Mapping[str, str]) -> FastAPI:
    """`tokens` gives each role's token."""
    # Windows may have .js registered as plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = FastAPI(
        title="Interlocking workstation",
        version="1",
        description="The WebSocket at /api/live pushes the body of /api/state as it changes.",
        docs_url=None,  # these two pages load their scripts from the internet
        redoc_url=None,
    )
    app.include_router(api_router(desk, tokens))
    app.include_router(live_router(desk, tokens))
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(_WithHeaders)

    @app.get("/", include_in_schema=False)
    async def panel() -> Response:
        return FileResponse(STATIC / "index.html")

    @app.exception_handler(HTTPException)
    async def failure(_: Request, error: HTTPException) -> Response:
        body = Failure(reason=error.detail).model_dump()
        return JSONResponse(body, error.status_code, error.headers)

    return app


class _WithHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        await self._app(scope, receive, send_with_headers)
