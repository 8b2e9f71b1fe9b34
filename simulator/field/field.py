"""The field as the cores see it: each pair of order frames is answered by a status frame."""

from __future__ import annotations

import numpy as np

from interlocking.core.messages import Kind, Notice
from interlocking.link import telegram
from interlocking.link.frame import Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node, decoded
from interlocking.link.topics import ROLES, Topics
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.field.controllers import Controllers
from simulator.field.lines import Line
from simulator.field.world import World


class Field(Node):
    def __init__(self, station: Station, world: World) -> None:
        super().__init__()
        topics, wiring = Topics(station.code), Wiring(station)
        self.lines = [Line(addresses, self.dropped) for addresses in wiring.lines]
        self.cut: set[int] = set()
        self._world = world
        self._controllers = Controllers(station, wiring, world)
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
        """Calls each kernel once, to no effect."""
        self._controllers.obey(range(0), np.zeros(0, np.uint32), 0)
        self._controllers.fall_safe(0, 0)

    def tick(self, now_ms: int) -> None:
        self._controllers.tick(now_ms)
        self._world.tick()

    def _on_orders(self, topic: str, payload: bytes, now_ms: int) -> None:
        number, role = self._orders[topic]
        if number in self.cut:
            return
        stamp, body = self._framer.unframe(payload)
        if stamp.epoch <= self._ended_epoch:
            raise Dropped("stale")
        line = self.lines[number]
        orders = line.receive(role, stamp, body, now_ms)
        if orders is not None:
            self._controllers.obey(line.addresses, orders, now_ms)
            statuses = self._controllers.statuses()
            answer = telegram.pack(line.addresses, statuses, telegram.STATUS, stamp.cycle, "ab")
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
            self._controllers.fall_safe(now_ms, now_ms)
            self.log("controllers fell safe", because=notice.cause or "a core stopped")
