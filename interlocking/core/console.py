"""An operator's end of the link: it hears every core, and gives commands to them all."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Protocol

from interlocking.core.commands import CHANGEOVER, Command, Outcome, Ticket
from interlocking.core.indications import Indications
from interlocking.core.messages import Duty, Health, Kind, Reply, Report, Request
from interlocking.core.picture import Picture
from interlocking.core.reports import Heard, Reports, SetState
from interlocking.core.requests import LIFE_TICKS
from interlocking.core.trace import Trace
from interlocking.link.frame import Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node, decoded, encoded
from interlocking.link.topics import ROLES, SETS, Role, Topics, core_name, cores
from interlocking.logic.variables import Variables
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable

# Longer than a command can live, so that one given up here can no longer run.
_ANSWER_MS = (LIFE_TICKS + 5) * CYCLE_MS
# Leaves a page time to show, within a second, that its picture is stale.
_PICTURE_MS = 700


class Witness(Protocol):
    """Follows a console: the archive does, and the technician's diagnostics."""

    def heard(self, role: Role, heard: Heard) -> None:
        """Every report, also of a set that is not in charge."""

    def tick(self) -> None: ...


class _Refused(Exception):
    """A command cannot even be sent."""


@dataclass
class _Pending:
    ticket: Ticket
    deadline_ms: int
    replies: dict[tuple[Role, int], Outcome] = field(default_factory=dict)


class Console(Node):
    def __init__(
        self, station: Station, table: ControlTable, name: str, *, standby: bool = False
    ) -> None:
        super().__init__()
        topics = Topics(station.code)
        self.standby = standby
        self.sets = [Reports(number) for number in range(len(SETS) if standby else 1)]
        self.in_charge = self.sets[0]  # the set that gave the last picture
        self.witnesses: list[Witness] = []
        self._framers = [Framer(station.code, one.number) for one in self.sets]
        self._topic = topics.command(name)
        self._senders = {topics.report(core): seat for core, seat in cores(standby).items()}
        self.handlers = dict.fromkeys(self._senders, self._on_message)
        self._indications = Indications(station, Variables(station, table.keys))
        self.now_ms = 0
        self._agreed, self._agreed_ms = b"", 0
        self._reign = (0, 0)
        self._decoded: tuple[bytes, Picture] | None = None
        self._pending: dict[int, _Pending] = {}
        self._number = 0

    def __getstate__(self) -> dict[str, Any]:
        """A copy has no witnesses: they hold files and connections."""
        return vars(self) | {"witnesses": []}

    @property
    def cores(self) -> dict[Role, Heard]:
        return self.in_charge.cores

    @property
    def has_picture(self) -> bool:
        return bool(self._agreed) and self.now_ms - self._agreed_ms < _PICTURE_MS

    @property
    def picture(self) -> Picture | None:
        """What both cores reported for the same cycle, while that is fresh."""
        if not self.has_picture:
            return None
        if self._decoded is None or self._decoded[0] != self._agreed:
            self._decoded = (self._agreed, self._indications.decode(self._agreed))
        return self._decoded[1]

    def state(self) -> tuple[SetState, str | None]:
        """The state of the interlocking, and its cause."""
        state, cause = self.in_charge.state(self.now_ms)
        if state == "working" and self._agreed:
            return state, cause
        if self.standby:
            other = self.sets[1 - self.in_charge.number]
            if self._agreed and self._is_relieved():
                return "working", None
            theirs, their_cause = other.state(self.now_ms)
            if state == "protective" != theirs and not other.silent(self.now_ms):
                return "starting", their_cause or "waiting for the cores"
        return ("starting", "waiting for the cores") if state == "working" else (state, cause)

    def send(self, command: Command) -> Ticket:
        try:
            sets = self._to_reset() if command.verb == "reset" else self._to_command(command)
        except _Refused as refused:
            return Ticket(Outcome(False, "core", str(refused)))
        self._number += 1
        seen = {
            core_name(role, one.number): heard.stamp
            for one in sets
            for role, heard in one.cores.items()
        }
        body = encoded(Request(number=self._number, command=command, seen=seen))
        stamp = next(iter(seen.values()))
        self.outbox.append(self._framers[0].seal(self._topic, stamp, Kind.REQUEST, body))
        self._pending[self._number] = _Pending(Ticket(), self.now_ms + _ANSWER_MS)
        return self._pending[self._number].ticket

    def tick(self, now_ms: int) -> None:
        self.now_ms = now_ms
        for number, pending in list(self._pending.items()):
            if now_ms >= pending.deadline_ms:
                self._close(number, self.in_charge)
        for witness in self.witnesses:
            witness.tick()

    def _to_reset(self) -> list[Reports]:
        latched = [one for one in self.sets if one.state(self.now_ms)[0] == "protective"]
        if not latched:
            raise _Refused("the cores are not in the protective state")
        if whole := [one for one in latched if not one.silent(self.now_ms)]:
            return whole
        raise _Refused(f"core {latched[0].silent(self.now_ms)[0]} is silent: repair it first")

    def _to_command(self, command: Command) -> list[Reports]:
        state, cause = self.state()
        if state != "working":
            doing = "in the protective state" if state == "protective" else "starting"
            raise _Refused(f"the cores are {doing}: {cause}")
        if command == CHANGEOVER and not self.standby:
            raise _Refused("the station has no standby set")
        return self.sets

    def _is_relieved(self) -> bool:
        """The other set is about to carry on from the last picture."""
        other = self.sets[1 - self.in_charge.number] if self.standby else None
        return other is not None and other.duty(self.now_ms) in (Duty.STANDBY, Duty.LEADING)

    def _on_message(self, topic: str, payload: bytes, now_ms: int) -> None:
        self.now_ms = now_ms
        role, number = self._senders[topic]
        stamp, kind, body = self._framers[number].unseal(topic, payload)
        if kind == Kind.REPORT:
            self._on_report(self.sets[number], role, stamp, Report.unpack(body))
        elif kind == Kind.REPLY:
            self._on_reply(self.sets[number], role, stamp, decoded(Reply, body))
        else:
            raise Dropped("type")

    def _on_report(self, sender: Reports, role: Role, stamp: Stamp, report: Report) -> None:
        last = sender.cores.get(role)
        unchanged = last is not None and report.health == last.report.health
        # A trip is reported at once, which can be in the tick of the last cycle's report.
        if last and (stamp != last.stamp or unchanged or report.picture):
            require_newer(stamp, last.stamp)
        if report.picture and not self._indications.fits(report.picture):
            raise Dropped("foreign")
        health = last.health if last and unchanged else decoded(Health, report.health)
        sender.cores[role] = heard = Heard(stamp, report, health, self.now_ms, sender.number)
        # A set that has been cut off may go on reporting for a moment after it was relieved.
        if (
            report.picture
            and health.reign
            and (health.reign >= self._reign or not self.has_picture)
        ):
            self.in_charge, self._reign = sender, health.reign
        if sender is self.in_charge:
            other = sender.cores.get("b" if role == "a" else "a")
            if not report.picture:
                self._agreed = self._agreed if self._is_relieved() else b""
            elif (
                other
                and other.report.picture  # a core that has tripped names its last cycle too
                and (other.stamp.epoch, other.report.cycle) == (stamp.epoch, report.cycle)
            ):
                same = other.report.picture == report.picture
                self._agreed, self._agreed_ms = report.picture if same else b"", self.now_ms
        if self.witnesses:
            heard.trace = decoded(Trace, report.trace) if report.trace else None
            for witness in self.witnesses:
                witness.heard(role, heard)

    def _on_reply(self, sender: Reports, role: Role, stamp: Stamp, reply: Reply) -> None:
        if reply.topic != self._topic:
            return
        pending, last = self._pending.get(reply.number), sender.cores.get(role)
        core = (role, sender.number)
        if pending is None or core in pending.replies or last is None or stamp < last.stamp:
            raise Dropped("stale")
        pending.replies[core] = reply.outcome
        if all((each, sender.number) in pending.replies for each in ROLES):
            self._close(reply.number, sender)

    def _close(self, number: int, by: Reports) -> None:
        """A command counts as accepted only if both cores of a set say so."""
        pending = self._pending.pop(number)
        unanswered = Outcome(False, "core", "not confirmed: both cores did not answer")
        replies = (pending.replies.get((role, by.number)) for role in ROLES)
        outcomes = [*filter(None, replies), unanswered][: len(ROLES)]
        pending.ticket.outcome = next((one for one in outcomes if not one.accepted), outcomes[0])
