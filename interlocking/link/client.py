"""Connects nodes to an MQTT broker, and keeps them connected."""

from __future__ import annotations

import asyncio
import socket
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

import aiomqtt
import structlog

from interlocking.errors import InputError, Problem
from interlocking.link.node import Message, Node

_MAX_QUEUED = 1000
_RETRY_S = 0.5
_TIMEOUT_S = 3.0

log = structlog.get_logger()


def clock_ms() -> int:
    return time.monotonic_ns() // 1_000_000


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, url: str) -> Broker:
        wrong = Problem("the broker's address cannot be read", "Write mqtt://HOST:PORT.")
        try:
            parts = urlsplit(url)
            port = parts.port
            (parts.hostname or "").encode("idna")
        except ValueError as error:
            raise InputError(wrong) from error
        if parts.scheme != "mqtt" or not parts.hostname or parts.path.strip("/") or port == 0:
            raise InputError(wrong)
        user, password = (part and unquote(part) for part in (parts.username, parts.password))
        return cls(parts.hostname, port or 1883, user, password)

    def __str__(self) -> str:
        return f"mqtt://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"

    def client(self) -> aiomqtt.Client:
        return aiomqtt.Client(
            self.host,
            self.port,
            username=self.user,
            password=self.password,
            timeout=_TIMEOUT_S,
            keepalive=5,
            max_queued_incoming_messages=_MAX_QUEUED,
            # Nagle's algorithm would add some 40 ms to every exchange.
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )


class Link:
    """Everything goes at QoS 0, and what cannot go now is lost: a late message is worthless."""

    def __init__(
        self, broker: Broker, nodes: Sequence[Node], on_received: Callable[[], None] = lambda: None
    ) -> None:
        self._broker, self._nodes, self._on_received = broker, nodes, on_received
        self._receivers = {topic: node for node in nodes for topic in node.handlers}
        self._queue: asyncio.Queue[Message] | None = None
        self.connected = asyncio.Event()

    def flush(self) -> None:
        """Sends what the nodes have to say, and logs their events."""
        for node in self._nodes:
            for message in node.outbox:
                if self._queue is not None and not self._queue.full():
                    self._queue.put_nowait(message)
            node.outbox.clear()
            while node.events:
                event, fields = node.events.popleft()
                log.info(event, **fields)

    async def drain(self) -> None:
        self.flush()
        if self._queue is not None:
            await self._queue.join()

    async def run(self) -> None:
        while True:
            try:
                await self._session()
            except* aiomqtt.MqttError as errors:
                if self.connected.is_set():
                    log.warning("broker lost", cause=str(errors.exceptions[0]))
            self._queue = None
            self.connected.clear()
            await asyncio.sleep(_RETRY_S)

    async def _session(self) -> None:
        async with self._broker.client() as client, asyncio.TaskGroup() as tasks:
            await client.subscribe([(topic, 0) for topic in self._receivers])
            self._queue = asyncio.Queue(_MAX_QUEUED)
            tasks.create_task(self._publish(client, self._queue))
            self.connected.set()
            log.debug("connected", broker=str(self._broker))
            async for message in client.messages:
                self._deliver(message)

    def _deliver(self, message: aiomqtt.Message) -> None:
        node = self._receivers.get(message.topic.value)
        if node is None or message.retain:
            (node or self._nodes[0]).dropped["retained" if node else "topic"] += 1
            return
        node.receive(message.topic.value, message.payload, clock_ms())
        self._on_received()
        self.flush()

    @staticmethod
    async def _publish(client: aiomqtt.Client, queue: asyncio.Queue[Message]) -> None:
        while True:
            await client.publish(*await queue.get())
            queue.task_done()
