"""The WebSocket that pushes the state to open pages."""

import asyncio
import json
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress

from fastapi import APIRouter, WebSocket, WebSocketDisconnect

from simulator.workstation.access import INSTRUCTOR, Guard, bearer, is_own_origin, role_of
from simulator.workstation.feed import Feed

GREETING_LIMIT_S = 5.0
MAX_PAGES = 100  # for each role
_MAX_UNASKED = 100
CLOSE_NO_TOKEN = 4401
CLOSE_TOO_MANY = 4429


def live_router(view: Callable[[bool], Mapping[str, object]], guard: Guard) -> APIRouter:
    """`view` gives the state, for the instructor or not."""
    router = APIRouter(prefix="/api")
    instructors = Feed(lambda: view(True))
    others = Feed(lambda: view(False))
    pages = Counter[str]()

    @router.websocket("/live")
    async def live(socket: WebSocket) -> None:
        if not is_own_origin(socket.headers):
            await socket.close()  # before accepting, this is a 403
            return
        await socket.accept()
        with suppress(WebSocketDisconnect):
            role = role_of(await socket_token(socket), guard.tokens)
            if role is None:
                await socket.close(CLOSE_NO_TOKEN, "no valid token")
            elif pages[role] >= MAX_PAGES:
                await socket.close(CLOSE_TOO_MANY, "too many open pages")
            else:
                pages[role] += 1
                try:
                    await _push_until_closed(socket, instructors if role == INSTRUCTOR else others)
                finally:
                    pages[role] -= 1

    return router


async def socket_token(socket: WebSocket) -> bytes:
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
    """A page has nothing to say after its token. One that goes on talking is cut off."""

    async def listen() -> bool:
        for _ in range(_MAX_UNASKED):
            if (await socket.receive())["type"] == "websocket.disconnect":
                return False
        return True

    listener = asyncio.create_task(listen())
    try:
        async for message in feed.messages():
            if listener.done():
                break
            await socket.send_text(message)
        if listener.result():
            await socket.close(CLOSE_TOO_MANY, "too many messages")
    finally:
        listener.cancel()
