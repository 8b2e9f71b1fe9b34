"""Connects nodes to one MQTT broker or two, and keeps them connected."""

from __future__ import annotations

import asyncio
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import aiomqtt
import structlog

from interlocking.link.broker import Broker
from interlocking.link.connection import Connection
from interlocking.link.copies import BrokerState, Copies
from interlocking.link.node import Message, Node

_RETRY_S = 0.5
_DRAIN_S = 0.01

log = structlog.get_logger()


def clock_ms() -> int:
    return time.monotonic_ns() // 1_000_000


class Link:
    """Everything goes at QoS 0, and what cannot go now is lost: a late message is worthless.

    With two brokers every message goes over both, and the nodes get what `Copies` lets through.
    """

    def __init__(
        self,
        brokers: Sequence[Broker],
        nodes: Sequence[Node],
        on_received: Callable[[], None] = lambda: None,
    ) -> None:
        self._brokers, self._nodes, self._on_received = brokers, nodes, on_received
        self._receivers = {topic: node for node in nodes for topic in node.handlers}
        self._connections: dict[int, Connection] = {}
        self._wake = asyncio.Event()
        self._timer: asyncio.TimerHandle | None = None
        self._released: list[Message] = []  # by a broker's coming or going
        self._dropped = Counter[str]()
        self._copies = Copies(self._dropped) if len(brokers) > 1 else None
        for number in range(len(brokers)):
            self._note(number, None)

    @property
    def is_connected(self) -> bool:
        return bool(self._connections)

    def states(self) -> tuple[BrokerState, ...]:
        """Of each broker, if there are two."""
        return self._copies.states(clock_ms()) if self._copies else ()

    def send(self) -> None:
        """Sends what the nodes have to say."""
        for node in self._nodes:
            if node.outbox:
                for connection in self._connections.values():
                    connection.send(node.outbox)
                node.outbox.clear()

    def flush(self) -> None:
        """Sends, and then logs the nodes' events."""
        self.send()
        for node in self._nodes:
            while node.events:
                event, fields = node.events.popleft()
                log.info(event, **fields)

    async def drain(self) -> None:
        self.flush()
        while any(one.is_sending for one in self._connections.values()):  # noqa: ASYNC110
            await asyncio.sleep(_DRAIN_S)

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            for number, broker in enumerate(self._brokers):
                tasks.create_task(self._keep(number, broker))
            while True:
                await self._wake.wait()
                self._read()

    async def _keep(self, number: int, broker: Broker) -> None:
        trouble = ""  # the last that was logged
        task = asyncio.current_task()
        # A broker's error can take the place of a cancellation.
        while task and not task.cancelling():
            connected = False
            try:
                async with broker.client() as connection:
                    connection.go_direct(self._wake.set)
                    # Before subscribing, so that no message finds itself without a reader.
                    self._note(number, connection)
                    try:
                        await connection.subscribe([(topic, 0) for topic in self._receivers])
                        if trouble:
                            log.info("broker back", broker=str(broker))
                        connected, trouble = True, ""
                        await connection.lost()
                    except aiomqtt.MqttError:
                        self._read()  # its last messages
                        raise
                    finally:
                        self._note(number, None)
            except aiomqtt.MqttError as error:
                refusal = broker.refusal(error)
                cause = refusal.cause if refusal else str(error)
                if connected or (refusal and cause != trouble):
                    log.warning("broker lost", broker=str(broker), cause=cause)
                    trouble = cause
            if not task.cancelling():
                await asyncio.sleep(_RETRY_S)

    def _note(self, number: int, connection: Connection | None) -> None:
        if connection is None:
            self._connections.pop(number, None)
        else:
            self._connections[number] = connection
        if self._copies:
            self._released += self._copies.set_connected(number, connection is not None, clock_ms())
            self._wake.set()

    def _read(self) -> None:
        # Taken first: a twin that had come by then is found, however long we have been held up.
        now_ms, copies = clock_ms(), self._copies
        messages, self._released = self._released, []
        for number, connection in self._connections.items():
            for topic, payload, retained in connection.take():
                if retained or topic not in self._receivers:
                    node = self._receivers.get(topic)
                    (node or self._nodes[0]).dropped["retained" if node else "topic"] += 1
                elif copies:
                    messages += copies.receive(number, topic, payload, now_ms)
                else:
                    messages.append((topic, payload))
        self._wake.clear()
        if copies and (due_ms := copies.deadline_ms()) is not None:
            if due_ms <= now_ms:
                messages += copies.expire(now_ms)
            self._wake_at(copies.deadline_ms())
        if self._dropped:  # a node that restarts has new counts, so they are handed over
            self._nodes[0].dropped.update(self._dropped)
            self._dropped.clear()
        self._deliver(messages)

    def _wake_at(self, due_ms: int | None) -> None:
        """Copies fall due in the order of their coming, so an earlier timer can stand."""
        if due_ms is not None and self._timer is None:
            loop = asyncio.get_running_loop()
            self._timer = loop.call_later((due_ms - clock_ms()) / 1000, self._on_timer)

    def _on_timer(self) -> None:
        self._timer = None
        self._wake.set()

    def _deliver(self, messages: Iterable[Message]) -> None:
        for topic, payload in messages:
            self._receivers[topic].receive(topic, payload, clock_ms())
            self._on_received()
        self.flush()
