"""A core of a station that has two sets."""

from __future__ import annotations

import re
from collections import Counter

from interlocking.core.commands import CHANGEOVER, Command, Outcome
from interlocking.core.core import Core
from interlocking.core.cycle import Cycle, Parts, Start
from interlocking.core.latch import Store
from interlocking.core.messages import Duty, Health, Kind, Notice
from interlocking.core.program import Program
from interlocking.core.requests import Waiting
from interlocking.core.standby.cycle import DISPUTE, StandbyCycle
from interlocking.core.standby.leases import most
from interlocking.core.standby.lookout import Lookout
from interlocking.core.standby.messages import Bulletin, Entry
from interlocking.core.standby.peer import Peer
from interlocking.link.frame import Dropped, Stamp, set_of
from interlocking.link.node import decoded, encoded
from interlocking.link.topics import ROLES, core_name
from interlocking.station.plan import CYCLE_MS

_A_CORE = re.compile(r"(?:(?<=core )|(?<=cores )|(?<=cores A and ))[AB]\b")


class StandbyCore(Core):
    standby = True
    cycle: StandbyCycle | None

    def __init__(self, program: Program, store: Store, set_number: int) -> None:
        super().__init__(program, store, set_number)
        self._peer = Peer(self.role, program.station.digest, program.basis)
        topics, self._other_set = self.sender.topics, 1 - set_number
        self._peers = {topics.bulletin(core_name(r, self._other_set)): r for r in ROLES}
        self.handlers |= dict.fromkeys(self._peers, self._on_bulletin)
        self._bulletins = self._now_ms = self._started_epoch = 0
        self._ends = 0  # the epoch that our notices end
        self._reign: tuple[int, int] | None = None

    def start(self, *, empty_field: bool = False, least_epoch: int = 0) -> None:
        self._started_epoch = self._started_epoch or least_epoch
        super().start(empty_field=empty_field, least_epoch=least_epoch)

    def tick(self, now_ms: int) -> None:
        self._now_ms = now_ms
        if self.cycle:
            lookout = self.cycle.lookout
            # It keeps pace with the clock, as the epoch of a set that started later has.
            by_the_clock = self._started_epoch + self._ticks * CYCLE_MS // 1000
            lookout.least_epoch = max(self.record.epoch, by_the_clock)
            lookout.blocks = self.record.blocks
        super().tick(now_ms)

    def trip(self, cause: str) -> None:
        super().trip(self._in_our_names(cause))

    def _in_our_names(self, text: str) -> str:
        """The code that both sets share speaks of cores A and B."""
        return _A_CORE.sub(r"\g<0>2", text) if self.set_number else text

    def _begin(self, parts: Parts, start: Start, now_ms: int) -> Cycle:
        lookout = Lookout(self._peer, len(self._lines), self.set_number, now_ms)
        self._ends, self._reign = 0, None
        return StandbyCycle(parts, start, now_ms, lookout, self.set_number, self._mirrored)

    def _move(self, event: str) -> None:
        if cycle := self.cycle:
            # While the other set can carry on, this one only falls silent.
            relieved = self._peer.both(self._now_ms, Duty.STANDBY, Duty.LEADING)
            self._ends = cycle.term.epoch if cycle.duty is Duty.LEADING and not relieved else 0
            self._reign = cycle.reign if cycle.evaluating else None
        super()._move(event)

    def _give_notice(self, notice: Notice) -> None:
        super()._give_notice(notice.model_copy(update={"ends": self._ends}))
        self._publish()

    def _send_greeting(self) -> None:
        super()._send_greeting()
        if self.cycle is None:
            self._publish()

    def _publish(self) -> None:
        cycle, record = self.cycle, self.record
        bulletin = Bulletin(
            station=self.processor.program.station.digest,
            basis=self._basis,
            duty=cycle.duty if cycle else Duty.OUT,
            highest_epoch=record.epoch,
            critical_commands=record.critical_commands,
        )
        if cycle and cycle.evaluating:
            bulletin.origin, bulletin.cycle = cycle.reign[0], cycle.term.cycle
            bulletin.field_cycle = most(cycle.lookout.leases.overheard)
            bulletin.entry, bulletin.memory = cycle.entry, cycle.memory
            bulletin.asks = any(w.command == CHANGEOVER for w in self._requests.waiting.values())
        else:
            bulletin.blocks = record.blocks
        if self._reign and record.latch and record.latch.cause == DISPUTE:
            bulletin.origin, bulletin.disputes = self._reign[0], True
        self._bulletins += 1
        self.sender.bulletin(Stamp(self._epoch, self._bulletins), encoded(bulletin))

    def _complete(self, cycle: Cycle) -> None:
        assert isinstance(cycle, StandbyCycle)
        self.completed += 1
        self._keep_record(cycle)
        if not cycle.may_command:
            return
        # First, so that the other set has every cycle whose orders have left both cores.
        self._publish()
        if cycle.orders_due:
            self.sender.orders(cycle.term, self.processor.orders)
            cycle.lookout.leases.note_sent(cycle.term.cycle, cycle.now_ms)
        self._give_answers(cycle)
        if cycle.entry:
            self._show(cycle, cycle.term.cycle, cycle.logic)
        else:
            self.sender.report(self._now, cycle.term.cycle, self._health())

    def _give_answers(self, cycle: StandbyCycle) -> None:
        for waiting, outcome in cycle.take_answers():
            self._answer(waiting, outcome)

    def _keep_record(self, cycle: StandbyCycle) -> None:
        changes, cycle.changes = cycle.changes, []
        for event, duty in changes:
            self.log("duty", duty=duty.value, after=event, epoch=cycle.term.epoch)
        kept: dict[str, object] = {}
        if cycle.term.epoch > self.record.epoch:
            kept["epoch"] = cycle.term.epoch
        if changes and cycle.evaluating:
            blocks = self._kept()
            count = max((one.critical_commands for one in self._peer.last), default=0)
            if blocks != self.record.blocks:
                kept["blocks"] = blocks
            # Lifted while this set was away, or unknown to the other: only a person can tell.
            lacking = [str(var) for var in self.record.blocks if var not in blocks]
            if lacking and cycle.duty is Duty.JOINING:
                self.log("blocks not in force", blocks=lacking)
            if count > self.record.critical_commands:
                kept["critical_commands"] = count
        if kept:
            self._save(**kept)

    def _health(self) -> Health:
        health, cycle = super()._health(), self.cycle
        health.duty = cycle.duty if cycle else Duty.OUT
        health.reign = cycle.reign if cycle and cycle.evaluating else self._reign
        if health.duty is Duty.SEEKING:
            health.cause = self._peer.foreign or "looking for the other set"
        elif cycle and cycle.deaf:
            health.cause = "the field is not heard"
        elif health.duty is Duty.LEADING and not self._peer.both(self._now_ms, *Duty):
            health.cause = "the other set is not heard"
        elif health.cause:
            health.cause = self._in_our_names(health.cause)
        return health

    def _take_statuses(self, line: int, payload: bytes, dropped: Counter[str], now_ms: int) -> None:
        holder = set_of(payload)
        stamp, body = self._framers[holder].unframe(payload)
        if self.cycle:
            self.cycle.take_statuses(line, holder == self.set_number, stamp, body, dropped, now_ms)
            self._give_answers(self.cycle)

    def _on_bulletin(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, kind, body = self._framers[self._other_set].unseal(topic, payload)
        if kind != Kind.BULLETIN:
            raise Dropped("type")
        self._peer.hear(self._peers[topic], stamp, decoded(Bulletin, body), now_ms)

    def _knows(self, command: Command) -> bool:
        return command == CHANGEOVER or super()._knows(command)

    def _mirrored(self, entry: Entry) -> None:
        self._requests.strike_off(entry.identity, self._ticks)
        if entry.command:
            self._record_command(entry.command, self.processor.outcome(entry.command))

    def _answer(self, waiting: Waiting, outcome: Outcome) -> None:
        """Only the leading set speaks for a command, which the other may yet have to run."""
        if waiting.command.verb == "reset" or (self.cycle and self.cycle.duty is Duty.LEADING):
            super()._answer(waiting, outcome._replace(reason=self._in_our_names(outcome.reason)))
