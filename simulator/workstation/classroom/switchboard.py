"""Many workstations at one address. The token alone decides which of them answers.

No call names a seat, so a trainee's token cannot be pointed at another one.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect

from simulator.workstation.access import bearer, is_own_origin
from simulator.workstation.live import CLOSE_NO_TOKEN, socket_token


class Switchboard:
    """`find` gives the application for a token and a path. `hall` serves whatever is left."""

    def __init__(self, find: Callable[[bytes, str], ASGIApp | None], hall: ASGIApp) -> None:
        self._find, self._hall = find, hall

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            with suppress(WebSocketDisconnect):
                await self._put_through(WebSocket(scope, receive, send), receive, send)
        else:
            token = bearer(Headers(scope=scope).get("authorization", ""))
            await (self._find(token, scope["path"]) or self._hall)(scope, receive, send)

    async def _put_through(self, socket: WebSocket, receive: Receive, send: Send) -> None:
        """A page sends its token only on an open socket, so the opening is played again."""
        if socket.scope["path"] != "/api/live" or not is_own_origin(socket.headers):
            return await socket.close()
        await socket.accept()
        token = await socket_token(socket)
        if (app := self._find(token, socket.scope["path"])) is None:
            return await socket.close(CLOSE_NO_TOKEN, "no valid token")
        opening: list[Message] = [{"type": "websocket.connect"}]

        async def receive_from_start() -> Message:
            return opening.pop() if opening else await receive()

        async def send_unless_opening(message: Message) -> None:
            if message["type"] != "websocket.accept":
                await send(message)

        headers = [(b"authorization", b"Bearer " + token), *socket.scope["headers"]]
        return await app(
            {**socket.scope, "headers": headers}, receive_from_start, send_unless_opening
        )
