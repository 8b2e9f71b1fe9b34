"""Encodes all that a core sends."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.core.commands import Outcome
from interlocking.core.messages import (
    Greeting,
    Health,
    Kind,
    Notice,
    Reply,
    Report,
    Timing,
    Values,
)
from interlocking.core.program import Program
from interlocking.core.requests import Waiting
from interlocking.link import telegram
from interlocking.link.frame import Framer, Stamp, as_record
from interlocking.link.node import Message, encoded
from interlocking.link.topics import Topics, core_name
from interlocking.logic.variables import Var

# While a core works, only its counters change, and nobody reads those ten times a second.
_HEALTH_EVERY_CYCLES = 5
_REPORT = Kind.REPORT


class Sender:
    def __init__(self, program: Program, outbox: list[Message], set_number: int) -> None:
        self.framer = Framer(program.station.code, set_number)
        self.topics = topics = Topics(program.station.code)
        # What only a live driver knows, for the reports.
        self.pid: int | None = None
        self.timing: Callable[[], Timing] | None = None
        self.brokers: Callable[[], tuple[str, ...]] | None = None
        # A live driver sends at once what others wait for, while the core goes on working.
        self.hurry: Callable[[], None] | None = None
        self._program, self._outbox = program, outbox
        role = program.role
        self._name = name = core_name(role, set_number)
        self._exchange, self._report = topics.exchange(name), topics.report(name)
        self._lines = [(topics.order(n, role), line) for n, line in enumerate(program.wiring.lines)]
        self._working_health = b""

    def orders(self, stamp: Stamp, orders: telegram.Data) -> None:
        for topic, line in self._lines:
            body = telegram.pack(line, orders, telegram.ORDER, stamp.cycle, self._program.role)
            self._outbox.append((topic, self.framer.frame(stamp, body)))
        if self.hurry:
            self.hurry()

    def exchange(self, stamp: Stamp, kind: Kind, body: bytes) -> None:
        self._outbox.append(self.framer.seal(self._exchange, stamp, kind, body))
        if self.hurry:
            self.hurry()

    def greeting(self, now: Stamp, blocks: tuple[Var, ...], standby: bool) -> None:
        role, station = self._program.role, self._program.station.digest
        greeting = Greeting(
            role=role, station=station, blocks=blocks, standby=standby, basis=self._program.basis
        )
        self.exchange(now, Kind.GREETING, encoded(greeting))

    def values(self, stamp: Stamp, values: dict[str, int]) -> None:
        self.exchange(stamp, Kind.VALUES, encoded(Values(values=values)))

    def notice(self, now: Stamp, notice: Notice) -> None:
        self._send(self.topics.notice(self._name), now, Kind.NOTICE, encoded(notice))

    def bulletin(self, stamp: Stamp, body: bytes) -> None:
        self._send(self.topics.bulletin(self._name), stamp, Kind.BULLETIN, body)

    def reply(self, now: Stamp, waiting: Waiting, outcome: Outcome) -> None:
        reply = Reply(topic=waiting.topic, number=waiting.number, outcome=outcome)
        self._send(self._report, now, Kind.REPLY, encoded(reply))

    def report(self, now: Stamp, cycle: int, health: Health, trace: bytes = b"") -> None:
        """The report of a core that is not working, and so has no picture."""
        self._working_health = b""
        report = Report(cycle, self._encode(health), b"", trace)
        self._send(self._report, now, Kind.REPORT, report.pack())

    def working(
        self, now: Stamp, cycle: int, health: Callable[[], Health], picture: bytes, trace: bytes
    ) -> None:
        if not self._working_health or cycle % _HEALTH_EVERY_CYCLES == 0:
            self._working_health = self._encode(health())
        report = as_record(Report, (cycle, self._working_health, picture, trace))
        self._outbox.append(self.framer.seal(self._report, now, _REPORT, report.pack()))

    def _encode(self, health: Health) -> bytes:
        if self.timing:
            health.pid, health.timing = self.pid, self.timing()
        if self.brokers:
            health.brokers = self.brokers()
        return encoded(health)

    def _send(self, topic: str, stamp: Stamp, kind: Kind, body: bytes) -> None:
        self._outbox.append(self.framer.seal(topic, stamp, kind, body))
