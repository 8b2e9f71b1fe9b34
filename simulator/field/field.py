"""The field as the cores see it: each pair of order frames is answered by a status frame."""

from __future__ import annotations

from collections.abc import Collection

from interlocking.core.messages import Kind, Notice
from interlocking.link.frame import Dropped, Framer, Stamp, require_newer, set_of
from interlocking.link.node import Node, decoded
from interlocking.link.topics import ROLES, SETS, Topics, cores
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.field.controllers import Controllers
from simulator.field.lines import Line, OneChannelLine
from simulator.field.world import World


class Field(Node):
    def __init__(
        self,
        station: Station,
        world: World,
        *,
        halves: int = 2,
        self_test: bool = True,
        standby: bool = False,
        outside: Collection[int] = (),
    ) -> None:
        """One half and no self-test are for comparing architectures.

        The lines in `outside` are left to someone else's controllers.
        """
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
        self._standby = standby
        self._framers = [Framer(station.code, number) for number in range(len(SETS))]
        numbers = range(len(self.lines))
        ours = [number for number in numbers if number not in outside]
        self._orders = {topics.order(n, role): (n, role) for n in ours for role in ROLES}
        self._status_topics = [topics.status(n) for n in numbers]
        self._sets = {topics.notice(core): number for core, (_, number) in cores(standby).items()}
        self._notices = dict.fromkeys(self._sets, Stamp(0, 0))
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
        line, set_number = self.lines[number], set_of(payload) if self._standby else 0
        framer = self._framers[set_number]
        try:
            stamp, body = framer.unframe(payload)
            if stamp.epoch <= self._ended_epoch:
                raise Dropped("stale")
            orders = line.receive(role, stamp, body, now_ms, set_number)
        except Dropped as dropped:
            line.dropped[dropped.cause] += 1
            raise
        if orders is not None:
            answer = self.controllers.serve(line.addresses, orders, stamp.cycle, now_ms)
            self.outbox.append((self._status_topics[number], framer.frame(stamp, answer)))

    def _on_notice(self, topic: str, payload: bytes, now_ms: int) -> None:
        """Either core alone can end an epoch, since that only restricts."""
        set_number = self._sets[topic]
        stamp, kind, body = self._framers[set_number].unseal(topic, payload)
        if kind != Kind.NOTICE:
            raise Dropped("type")
        notice = decoded(Notice, body)
        require_newer(stamp, self._notices[topic])
        ends = stamp.epoch if notice.ends is None else notice.ends
        held = [line for line in self.lines if line.holder == set_number]
        # A set that the other has relieved has no more say, however long it stays latched.
        if notice.ends is not None and not any(line.last.epoch == ends > 0 for line in held):
            return
        if any(ends < line.last.epoch for line in held):
            raise Dropped("stale")
        self._notices[topic] = stamp
        if ends > self._ended_epoch:
            self._ended_epoch = ends
            self.controllers.fall_safe(now_ms)
            self.log("controllers fell safe", because=notice.cause or "a core stopped")
