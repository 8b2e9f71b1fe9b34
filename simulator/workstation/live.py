"""The WebSocket that pushes the state to open pages."""

import asyncio
import json
from collections.abc import Mapping
from contextlib import suppress

from fastapi import APIRouter, WebSocket, WebSocketDisconnect

from simulator.engine.desk import Desk
from simulator.workstation.access import INSTRUCTOR, bearer, is_own_origin, role_of
from simulator.workstation.feed import Feed

GREETING_LIMIT_S = 5.0
CLOSE_NO_TOKEN = 4401


def live_router(desk: Desk, tokens: Mapping[str, str]) -> APIRouter:
    router = APIRouter(prefix="/api")
    instructors = Feed(lambda: desk.view(True))
    others = Feed(lambda: desk.view(False))

    @router.websocket("/live")
    async def live(socket: WebSocket) -> None:
        if not is_own_origin(socket.headers):
            await socket.close()  # before accepting, this is a 403
            return
        await socket.accept()
        with suppress(WebSocketDisconnect):
            role = role_of(await _token(socket), tokens)
            if role is None:
                await socket.close(CLOSE_NO_TOKEN, "no valid token")
            else:
                await _push_until_closed(socket, instructors if role == INSTRUCTOR else others)

    return router


async def _token(socket: WebSocket) -> bytes:
    """A browser cannot set the header, and an address gets logged, so it sends a message."""
    if "authorization" in socket.headers:
        return bearer(socket.headers["authorization"])
    try:
        message = await asyncio.wait_for(socket.receive(), GREETING_LIMIT_S)
        if message["type"] == "websocket.disconnect":
            raise WebSocketDisconnect
        match json.loads(message.get("text") or ""):
            case {"token": str(token)}:
                return token.encode()
    except (TimeoutError, ValueError, RecursionError):
        return b""
    return b""


async def _push_until_closed(socket: WebSocket, feed: Feed) -> None:
    async def listen() -> None:
        while (await socket.receive())["type"] != "websocket.disconnect":
            pass

    listener = asyncio.create_task(listen())
    try:
        async for message in feed.messages():
            if listener.done():
                break
            await socket.send_text(message)
    finally:
        listener.cancel()
