"""Serves the workstation inside an event loop that someone else owns."""

from __future__ import annotations

import asyncio
import socket
from collections.abc import Generator
from contextlib import contextmanager

import uvicorn
from starlette.types import ASGIApp

from simulator.workstation.access import MAX_BODY_BYTES

_GRACE_S = 0.5


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Generator[None, None, None]:
        """Signals are the owner's business."""
        yield


async def serve(app: ASGIApp, sock: socket.socket, stop: asyncio.Event) -> None:
    """Serves on a bound socket until `stop` is set, then closes it."""
    server = _Server(
        uvicorn.Config(
            app,
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,  # the panel's address holds a token
            server_header=False,
            proxy_headers=False,
            http="h11",
            h11_max_incomplete_event_size=4 * MAX_BODY_BYTES,  # the address and the headers
            ws_max_size=MAX_BODY_BYTES,
            ws_per_message_deflate=False,  # it would compress each message once for every page
            timeout_graceful_shutdown=2,
        )
    )
    # Headers and body leave in two writes; with Nagle's algorithm the second waits 40 ms.
    sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    async def end_on_stop() -> None:
        await stop.wait()
        server.should_exit = True
        await asyncio.sleep(_GRACE_S)
        # A frozen page never answers the closing handshake.
        for connection in list(server.server_state.connections):
            connection.transport.abort()

    watcher = asyncio.create_task(end_on_stop())
    try:
        await server.serve([sock])
    finally:
        watcher.cancel()
