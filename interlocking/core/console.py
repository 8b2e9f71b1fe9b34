"""An operator's end of the link: it hears both cores, and gives commands to both."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.indications import Indications
from interlocking.core.messages import SILENCE_MS, Health, Kind, Reply, Report, Request
from interlocking.core.picture import Picture
from interlocking.core.requests import LIFE_TICKS
from interlocking.core.trace import Trace
from interlocking.link.frame import Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node, decoded, encoded
from interlocking.link.topics import ROLES, Role, Topics
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable

# Longer than a command can live, so that one given up here can no longer run.
_ANSWER_MS = (LIFE_TICKS + 5) * CYCLE_MS
# By this time a surviving core has reported its own latch, with a better cause than ours.
_LOST_MS = SILENCE_MS + 500
# Leaves a page time to show, within a second, that its picture is stale.
_PICTURE_MS = 700

SetState = Literal["starting", "working", "protective"]


@dataclass
class Heard:
    """A core's last report."""

    stamp: Stamp
    report: Report
    health: Health
    at_ms: int
    trace: Trace | None = None  # read only for a witness


class Witness(Protocol):
    """Follows a console: the archive does, and the technician's diagnostics."""

    def heard(self, role: Role, heard: Heard) -> None: ...

    def tick(self) -> None: ...


@dataclass
class _Pending:
    ticket: Ticket
    deadline_ms: int
    replies: dict[Role, Outcome] = field(default_factory=dict)


class Console(Node):
    def __init__(self, station: Station, table: ControlTable, name: str) -> None:
        super().__init__()
        topics = Topics(station.code)
        self.cores: dict[Role, Heard] = {}
        self.witnesses: list[Witness] = []
        self._framer = Framer(station.code)
        self._topic = topics.command(name)
        self._roles = {topics.report(role): role for role in ROLES}
        self.handlers = dict.fromkeys(self._roles, self._on_message)
        self._indications = Indications(station, table.keys)
        self._now_ms = 0
        self._agreed, self._agreed_ms = b"", 0
        self._decoded: tuple[bytes, Picture] | None = None
        self._pending: dict[int, _Pending] = {}
        self._number = 0

    def __getstate__(self) -> dict[str, Any]:
        """A copy has no witnesses: they hold files and connections."""
        return vars(self) | {"witnesses": []}

    @property
    def has_picture(self) -> bool:
        return bool(self._agreed) and self._now_ms - self._agreed_ms < _PICTURE_MS

    @property
    def picture(self) -> Picture | None:
        """What both cores reported for the same cycle, while that is fresh."""
        if not self.has_picture:
            return None
        if self._decoded is None or self._decoded[0] != self._agreed:
            self._decoded = (self._agreed, self._indications.decode(self._agreed))
        return self._decoded[1]

    def is_silent(self, role: Role) -> bool:
        return role not in self.cores or self._now_ms - self.cores[role].at_ms >= _LOST_MS

    def state(self) -> tuple[SetState, str | None]:
        """The state of the set, and its cause."""
        healths = [self.cores[role].health for role in ROLES if role in self.cores]
        latched = [health.cause or "" for health in healths if health.state == "protective"]
        if latched:
            # The partner's cause quotes the original one.
            return "protective", min(latched, key=len)
        if waiting := [health.cause for health in healths if health.state == "starting"]:
            return "starting", waiting[0]
        if not self._agreed:
            return "starting", "waiting for the cores"
        if silent := [role.upper() for role in ROLES if self.is_silent(role)]:
            return "protective", f"no report from core {' or '.join(silent)}"
        return "working", None

    def send(self, command: Command) -> Ticket:
        state, cause = self.state()
        if command.verb == "reset" and state != "protective":
            return Ticket(Outcome(False, "core", "the cores are not in the protective state"))
        if command.verb != "reset" and state != "working":
            doing = "in the protective state" if state == "protective" else "starting"
            return Ticket(Outcome(False, "core", f"the cores are {doing}: {cause}"))
        if silent := [role.upper() for role in ROLES if self.is_silent(role)]:
            return Ticket(Outcome(False, "core", f"core {silent[0]} is silent: repair it first"))
        self._number += 1
        seen = {role: heard.stamp for role, heard in self.cores.items()}
        body = encoded(Request(number=self._number, command=command, seen=seen))
        self.outbox.append(self._framer.seal(self._topic, seen["a"], Kind.REQUEST, body))
        self._pending[self._number] = _Pending(Ticket(), self._now_ms + _ANSWER_MS)
        return self._pending[self._number].ticket

    def tick(self, now_ms: int) -> None:
        self._now_ms = now_ms
        for number, pending in list(self._pending.items()):
            if now_ms >= pending.deadline_ms:
                self._close(number)
        for witness in self.witnesses:
            witness.tick()

    def _on_message(self, topic: str, payload: bytes, now_ms: int) -> None:
        self._now_ms = now_ms
        stamp, kind, body = self._framer.unseal(topic, payload)
        if kind == Kind.REPORT:
            self._on_report(self._roles[topic], stamp, Report.unpack(body))
        elif kind == Kind.REPLY:
            self._on_reply(self._roles[topic], stamp, decoded(Reply, body))
        else:
            raise Dropped("type")

    def _on_report(self, role: Role, stamp: Stamp, report: Report) -> None:
        last = self.cores.get(role)
        unchanged = last is not None and report.health == last.report.health
        # A trip is reported at once, which can be in the tick of the last cycle's report.
        if last and (stamp != last.stamp or unchanged or report.picture):
            require_newer(stamp, last.stamp)
        if report.picture and not self._indications.fits(report.picture):
            raise Dropped("foreign")
        health = last.health if last and unchanged else decoded(Health, report.health)
        self.cores[role] = heard = Heard(stamp, report, health, self._now_ms)
        other = self.cores.get("b" if role == "a" else "a")
        if not report.picture:
            self._agreed = b""
        elif other and (other.stamp.epoch, other.report.cycle) == (stamp.epoch, report.cycle):
            same = other.report.picture == report.picture
            self._agreed, self._agreed_ms = report.picture if same else b"", self._now_ms
        if self.witnesses:
            heard.trace = decoded(Trace, report.trace) if report.trace else None
            for witness in self.witnesses:
                witness.heard(role, heard)

    def _on_reply(self, role: Role, stamp: Stamp, reply: Reply) -> None:
        if reply.topic != self._topic:
            return
        pending = self._pending.get(reply.number)
        if pending is None or role in pending.replies or stamp < self.cores[role].stamp:
            raise Dropped("stale")
        pending.replies[role] = reply.outcome
        if len(pending.replies) == len(ROLES):
            self._close(reply.number)

    def _close(self, number: int) -> None:
        """A command counts as accepted only if both cores say so."""
        pending = self._pending.pop(number)
        outcomes = [pending.replies[role] for role in ROLES if role in pending.replies]
        if len(outcomes) < len(ROLES):
            outcomes.append(Outcome(False, "core", "not confirmed: both cores did not answer"))
        pending.ticket.outcome = next((one for one in outcomes if not one.accepted), outcomes[0])
