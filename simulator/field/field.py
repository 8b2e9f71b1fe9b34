"""The field as the cores see it: each pair of order frames is answered by a status frame."""

from __future__ import annotations

from interlocking.core.messages import Kind, Notice
from interlocking.link.frame import Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node, decoded
from interlocking.link.topics import ROLES, Topics
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.field.controllers import Controllers
from simulator.field.lines import Line, OneChannelLine
from simulator.field.world import World


class Field(Node):
    def __init__(
        self, station: Station, world: World, *, halves: int = 2, self_test: bool = True
    ) -> None:
        """One half and no self-test are for comparing architectures."""
        super().__init__()
        if halves not in (1, 2):
            raise ValueError(f"a controller has 1 or 2 halves, not {halves}")
        topics, wiring = Topics(station.code), Wiring(station)
        line = Line if halves == 2 else OneChannelLine
        self.lines = [line(addresses, self.dropped) for addresses in wiring.lines]
        self.line_dropped = [line.dropped for line in self.lines]
        self.cut: set[int] = set()
        self.controllers = Controllers(station, wiring, world, halves, self_test)
        self._world = world
        self._framer = Framer(station.code)
        numbers = range(len(self.lines))
        self._orders = {topics.order(n, role): (n, role) for n in numbers for role in ROLES}
        self._status_topics = [topics.status(n) for n in numbers]
        self._notices = {topics.notice(role): Stamp(0, 0) for role in ROLES}
        self._ended_epoch = 0
        self.handlers = {
            **dict.fromkeys(self._orders, self._on_orders),
            **dict.fromkeys(self._notices, self._on_notice),
        }

    def warm_up(self) -> None:
        self.controllers.warm_up()

    def tick(self, now_ms: int) -> None:
        self.controllers.tick(now_ms)
        self._world.tick()

    def _on_orders(self, topic: str, payload: bytes, now_ms: int) -> None:
        number, role = self._orders[topic]
        if number in self.cut:
            return
        line = self.lines[number]
        try:
            stamp, body = self._framer.unframe(payload)
            if stamp.epoch <= self._ended_epoch:
                raise Dropped("stale")
            orders = line.receive(role, stamp, body, now_ms)
        except Dropped as dropped:
            line.dropped[dropped.cause] += 1
            raise
        if orders is not None:
            answer = self.controllers.serve(line.addresses, orders, stamp.cycle, now_ms)
            self.outbox.append((self._status_topics[number], self._framer.frame(stamp, answer)))

    def _on_notice(self, topic: str, payload: bytes, now_ms: int) -> None:
        """Either core alone can end an epoch, since that only restricts."""
        stamp, kind, body = self._framer.unseal(topic, payload)
        if kind != Kind.NOTICE:
            raise Dropped("type")
        notice = decoded(Notice, body)
        require_newer(stamp, self._notices[topic])
        if any(stamp.epoch < line.last.epoch for line in self.lines):
            raise Dropped("stale")
        self._notices[topic] = stamp
        if stamp.epoch > self._ended_epoch:
            self._ended_epoch = stamp.epoch
            self.controllers.fall_safe(now_ms)
            self.log("controllers fell safe", because=notice.cause or "a core stopped")
