"""One MQTT connection, with a short way in and out for the cycle's messages.

aiomqtt spends a task and several turns of the event loop on each message. At QoS 0 there is
nothing to await, so these go straight to the paho client that it wraps.
"""

from __future__ import annotations

import asyncio
import socket
import ssl
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Self

import aiomqtt

from interlocking.link.node import Message

_TIMEOUT_S = 3.0
_KEEPALIVE_S = 5
# Messages that wait for a broker which has stopped reading, or for us to read them.
MAX_QUEUED = 1000
_CORK: int | None = getattr(socket, "TCP_CORK", None)


class Arrival(NamedTuple):
    topic: str
    payload: bytes
    retained: bool


class Connection(aiomqtt.Client):
    def __init__(
        self,
        host: str,
        port: int,
        user: str | None,
        password: str | None,
        tls: ssl.SSLContext | None,
    ) -> None:
        super().__init__(
            host,
            port,
            username=user,
            password=password,
            tls_context=tls,
            timeout=_TIMEOUT_S,
            keepalive=_KEEPALIVE_S,
            max_queued_incoming_messages=MAX_QUEUED,
            # Nagle's algorithm would add some 40 ms to every exchange.
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
        self._arrivals: list[Arrival] = []
        self._unsent = 0

    async def __aenter__(self) -> Self:
        try:
            return await super().__aenter__()
        except aiomqtt.MqttError:
            # Or a broker that answers too late would keep a connection that nobody uses.
            self._client.disconnect()
            raise

    def go_direct(self, on_arrival: Callable[[], None]) -> None:
        """From now on `send` and `take` stand in for `publish` and `messages`.

        `on_arrival` must only wake the reader: the client takes any error in it for a lost broker.
        """

        def on_message(_client: Any, _data: Any, message: Any) -> None:
            if len(self._arrivals) < MAX_QUEUED:
                self._arrivals.append(Arrival(message.topic, message.payload, message.retain))
            on_arrival()

        paho = self._client
        paho.on_message, paho.on_publish, paho.on_socket_register_write = on_message, None, None
        paho.disable_logger()
        # If it ends just as we stop, nobody else asks why, and asyncio would complain of that.
        self._disconnected.add_done_callback(lambda end: end.cancelled() or end.exception())

    async def lost(self) -> None:
        """Waits until the connection ends, and raises why."""
        await asyncio.wait([self._disconnected])
        raise aiomqtt.MqttError("the connection ended") from self._disconnected.exception()

    def take(self) -> list[Arrival]:
        """All that has come, including what the event loop has not yet noticed."""
        count = -1
        while count < (count := len(self._arrivals)) < MAX_QUEUED:
            self._client.loop_read()
        arrivals, self._arrivals = self._arrivals, []
        return arrivals

    def send(self, messages: Sequence[Message]) -> None:
        """Never waits. What finds the queue full is lost."""
        paho = self._client
        self._unsent = self._unsent + len(messages) if paho.want_write() else 0
        if self._unsent < MAX_QUEUED:
            # One segment for them all wakes the broker once.
            self._cork(len(messages) > 1, True)
            for topic, payload in messages:
                paho.publish(topic, payload)
            self._cork(len(messages) > 1, False)
        if paho.want_write() and (sock := paho.socket()):
            self._loop.add_writer(sock.fileno(), self._write_more, sock.fileno())

    @property
    def is_sending(self) -> bool:
        return self._client.want_write() and self._client.socket() is not None

    def _write_more(self, descriptor: int) -> None:
        self._client.loop_write()
        if not self.is_sending:
            self._loop.remove_writer(descriptor)

    def _cork(self, wanted: bool, on: bool) -> None:
        if wanted and _CORK and isinstance(sock := self._client.socket(), socket.socket):
            with suppress(OSError):  # the next read or write will find out
                sock.setsockopt(socket.IPPROTO_TCP, _CORK, on)
