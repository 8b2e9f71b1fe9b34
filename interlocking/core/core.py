"""One core: the start machine around the cycle.

A core greets its partner, and the higher of their proposed epochs is agreed. They then run the
cycle until one of them stops or trips. A trip is latched before anyone is told of it, and only a
reset leads back to the greeting. `states.TRANSITIONS` lists every move.
"""

from __future__ import annotations

from collections import Counter

from interlocking.core.commands import ACCEPTED, Command, Outcome
from interlocking.core.comparison import Comparator
from interlocking.core.countdown_writer import CountdownWriter
from interlocking.core.cycle import ALIGN, COMPARE, COMPARING, IDLE, Cycle, Parts, Start, Trip
from interlocking.core.latch import Latch, Store
from interlocking.core.messages import (
    SILENCE_MS,
    Compare,
    Greeting,
    Health,
    Kind,
    Notice,
    Request,
    Values,
    little_endian,
)
from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.core.requests import MAX_WAITING, Requests, Waiting
from interlocking.core.sender import Sender
from interlocking.core.states import TRANSITIONS, State
from interlocking.core.trace import Tracer
from interlocking.link.frame import Dropped, Framer, Stamp, as_record, require_newer
from interlocking.link.node import Node, decoded
from interlocking.link.topics import CONSOLES, SETS, Role, core_name
from interlocking.logic.variables import CRITICAL, Var
from interlocking.station.plan import cycles

# The commands that change what a restart must keep.
_KEEPING_VERBS = ("block-", "unblock-", "local-", "close-crossing")


class Core(Node):
    standby = False

    def __init__(self, program: Program, store: Store, set_number: int = 0) -> None:
        super().__init__()
        self.role, self.set_number = program.role, set_number
        self.name = core_name(self.role, set_number)
        self.processor = Processor(program)
        self.comparator = Comparator()
        self.supply_low = False  # the driver's to set, from the supply monitor
        self.state = State.OFF
        self.cycle: Cycle | None = None
        self.record = store.load()
        self.completed = 0  # cycles, in all epochs
        self.sender = Sender(program, self.outbox, set_number)
        self.tracer: Tracer | None = None
        self._countdowns = CountdownWriter(program.netlist)
        self._basis = program.basis
        self._store = store
        self._epoch = self.record.epoch  # the one agreed with the partner, or proposed to it
        self._framers = [Framer(program.station.code, number) for number in range(len(SETS))]
        self._requests = Requests(self.name)
        self._ticks = self._ticks_low = 0
        self._ride_through = cycles(program.station.timings.ride_through_s)
        self._clean = False
        self._partner: Role = "b" if self.role == "a" else "a"
        self._partner_stamp = Stamp(0, 0)
        self._partner_heard_ms = -SILENCE_MS
        self._waiting_for = ""
        self._asked = ""  # the last critical command, for the log
        # Where the core tripped and what it held there, until the partner's values come.
        self._at_trip: tuple[Stamp, dict[str, int]] | None = None

        topics, partner = self.sender.topics, core_name(self._partner, set_number)
        self._lines = {topics.status(line): line for line in range(len(program.wiring.lines))}
        self.handlers = {
            topics.exchange(partner): self._on_exchange,
            topics.notice(partner): self._on_notice,
            **dict.fromkeys(map(topics.command, CONSOLES), self._on_request),
            **dict.fromkeys(self._lines, self._on_status),
        }

    def start(self, *, empty_field: bool = False, least_epoch: int = 0) -> None:
        """`empty_field`: the simulated field is new, so R10 may be waived after an orderly stop."""
        fault = self._full_test()
        clean = empty_field and self.record.orderly
        self._greet("start", least_epoch)
        self._clean = clean
        if self.record.latch:
            self._move("latched")
        elif fault:
            self.trip(fault)

    def stop(self) -> None:
        """An orderly stop, which latches nothing."""
        self._save(orderly=True)
        self._leave("stop")

    def tick(self, now_ms: int) -> None:
        self._ticks += 1
        if self.supply_low or self._ticks_low:
            self._watch_supply()
        if self.cycle:
            self._tick_cycle(self.cycle, now_ms)
        elif self.state is not State.OFF:
            self._requests.expire(self._ticks)
            self._announce()

    def trace_with(self, tracer: Tracer | None) -> None:
        self.tracer = tracer
        if self.cycle:
            self.cycle.tracer = tracer

    def trip(self, cause: str) -> None:
        cycle = self.cycle
        self._move("latched")
        latch = Latch(cause=cause, cycle=cycle.number if cycle else 0, differing=())
        self.log("protective state", cause=cause, cycle=latch.cycle)
        try:
            self._save(latch=latch)
        finally:
            # Even if the disk has failed, the others must hear of it before the error ends us.
            self.record = self.record.model_copy(update={"latch": latch})
            self._announce()
        if cycle and cycle.evaluating and cycle.phase is COMPARING:
            self._at_trip = (cycle.stamp, self.processor.values())
            self.sender.values(*self._at_trip)
        if cycle and cycle.evaluating and self.tracer:
            self.tracer.freeze()

    @property
    def _now(self) -> Stamp:
        """Messages outside the cycle count ticks, which go on in every state."""
        return as_record(Stamp, (self._epoch, self._ticks))

    def _move(self, event: str) -> None:
        self.state = TRANSITIONS[self.state, event]
        self.cycle = None
        self.log("state", state=self.state.value, after=event, epoch=self.record.epoch)
        for waiting in self._requests.take_all():
            self._refuse(waiting, "not executed: the core has ceased to work")

    def _leave(self, event: str) -> None:
        self._move(event)
        self._give_notice(Notice(state="stopped"))

    def _give_notice(self, notice: Notice) -> None:
        self.sender.notice(self._now, notice)

    def _watch_supply(self) -> None:
        """Past the ride-through, the core ends its cycle and is off until the supply is back."""
        if not self.supply_low:
            self.log("supply dip", cycles=self._ticks_low)
            self._ticks_low = 0
            if self.state is State.OFF:
                self.start()
            return
        self._ticks_low += 1
        at_rest = self.cycle is None or self.cycle.phase is IDLE
        if self._ticks_low > self._ride_through and at_rest and self.state is not State.OFF:
            self._leave("supply lost")

    def _full_test(self) -> str | None:
        if not self.comparator.is_sound():
            return "the comparator fails the self-test"
        return self.processor.full_test()

    def _save(self, **changes: object) -> None:
        record = self.record.model_copy(update=changes)
        self._store.save(record)
        self.record = record

    def _greet(self, event: str, least_epoch: int = 0) -> None:
        self._save(epoch=max(self.record.epoch + 1, least_epoch), orderly=False)
        self._epoch, self._clean = self.record.epoch, False
        self._waiting_for = f"waiting for core {self._partner.upper()}"
        self._move(event)

    def _announce(self) -> None:
        if latch := self.record.latch:
            self._give_notice(Notice(state="protective", cause=latch.cause))
        else:
            self._send_greeting()
        trace = self.tracer.frozen(self._ticks) if self.tracer and latch else b""
        self.sender.report(self._now, latch.cycle if latch else 0, self._health(), trace)

    def _send_greeting(self) -> None:
        self.sender.greeting(self._now, self.record.blocks, self.standby)

    def _health(self) -> Health:
        latch = self.record.latch
        working = self.cycle is not None and self.cycle.evaluating
        return Health(
            state="protective" if latch else "working" if working else "starting",
            cause=latch.cause if latch else None if working else self._waiting_for,
            differing=latch.differing if latch else (),
            values=latch.values if latch else (),
            critical_commands=self.record.critical_commands,
            dropped=self.dropped,
        )

    def _tick_cycle(self, cycle: Cycle, now_ms: int) -> None:
        if cycle.phase is IDLE:
            for waiting in self._requests.expire(self._ticks):
                self._refuse(waiting, "not executed: it did not reach both cores in time")
        elif cycle.stamp.cycle == 1:
            self._send_greeting()
        try:
            if cycle.tick(now_ms):
                self._complete(cycle)
        except Trip as trip:
            self.trip(str(trip))

    def _complete(self, cycle: Cycle) -> None:
        self.completed += 1
        self.sender.orders(cycle.stamp, self.processor.orders)
        if cycle.evaluating:
            self._show(cycle, cycle.stamp.cycle, cycle.result)
        else:
            self.sender.report(self._now, cycle.stamp.cycle, self._health())

    def _show(self, cycle: Cycle, number: int, result: Compare) -> None:
        picture = little_endian(cycle.statuses.held) + self.processor.shown()
        picture += self._countdowns.pack(self.processor.evaluator.counts)
        trace = self.tracer.completed(result) if self.tracer else b""
        self.sender.working(self._now, number, self._health, picture, trace)

    def _on_status(self, topic: str, payload: bytes, now_ms: int) -> None:
        line = self._lines[topic]
        if self.tracer is None:
            self._take_statuses(line, payload, self.dropped, now_ms)
            return
        dropped = Counter[str]()
        try:
            self._take_statuses(line, payload, dropped, now_ms)
        except Dropped as frame:
            dropped[frame.cause] += 1
        if dropped:
            self.dropped.update(dropped)
            self.tracer.lines[line].update(dropped)

    def _take_statuses(self, line: int, payload: bytes, dropped: Counter[str], now_ms: int) -> None:
        stamp, body = self.sender.framer.unframe(payload)
        if self.cycle is None:
            raise Dropped("unasked")
        self.cycle.statuses.receive(line, stamp, body, self.cycle.stamp, dropped)

    def _on_exchange(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, kind, body = self.sender.framer.unseal(topic, payload)
        if kind in (ALIGN, COMPARE):
            if (cycle := self.cycle) is None:
                raise Dropped("unasked")
            try:
                if cycle.receive(stamp, kind, body, now_ms):
                    self._complete(cycle)
            except Trip as trip:
                self.trip(str(trip))
        elif kind == Kind.GREETING:
            self._on_greeting(stamp, decoded(Greeting, body), now_ms)
        elif kind == Kind.VALUES:
            self._on_values(stamp, decoded(Values, body).values)
        else:
            raise Dropped("type")

    def _hear_partner(self, stamp: Stamp, now_ms: int) -> None:
        require_newer(stamp, self._partner_stamp)
        self._partner_stamp, self._partner_heard_ms = stamp, now_ms

    def _on_greeting(self, stamp: Stamp, greeting: Greeting, now_ms: int) -> None:
        partner, station = self._partner.upper(), self.processor.program.station
        if (greeting.role, greeting.station) != (self._partner, station.digest):
            self._waiting_for = f"core {partner} has loaded a different station"
            raise Dropped("foreign")
        if greeting.basis not in ("", self._basis):
            self._waiting_for = f"core {partner} has other lengths, speeds or rules"
            raise Dropped("foreign")
        if greeting.standby != self.standby:
            self._waiting_for = "only one of cores A and B was started with standby"
            raise Dropped("foreign")
        # A partner that agrees answers at once, perhaps within the tick of its last greeting.
        if stamp != self._partner_stamp:
            self._hear_partner(stamp, now_ms)
        # A lower proposal is the partner's to raise, or a replay.
        if self.state is State.GREETING and stamp.epoch >= self.record.epoch:
            # R16, R19, R20: what either core remembers stands.
            blocks = tuple(sorted({*self.record.blocks, *greeting.blocks}))
            if (stamp.epoch, blocks) != (self.record.epoch, self.record.blocks):
                self._save(epoch=stamp.epoch, blocks=blocks)
            self._epoch = stamp.epoch
            self._move("agreed")
            self._waiting_for = "waiting for the field"
            self._send_greeting()
            parts = Parts(
                self.processor, self.comparator, self._requests, self.sender.exchange, self._answer
            )
            self.cycle = self._begin(parts, Start(stamp.epoch, self._clean, blocks), now_ms)
            self.cycle.tracer = self.tracer

    def _begin(self, parts: Parts, start: Start, now_ms: int) -> Cycle:
        return Cycle(parts, start, now_ms)

    def _on_notice(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, kind, body = self.sender.framer.unseal(topic, payload)
        if kind != Kind.NOTICE:
            raise Dropped("type")
        notice = decoded(Notice, body)
        if self.cycle is None:
            self._hear_partner(stamp, now_ms)
        elif stamp.epoch < self._epoch:
            raise Dropped("stale")
        elif notice.state == "stopped":
            self._greet("partner stopped")
        else:
            self.trip(f"core {self._partner.upper()} tripped: {notice.cause}")

    def _on_values(self, stamp: Stamp, theirs: dict[str, int]) -> None:
        latch = self.record.latch
        if latch is None or self._at_trip is None or stamp != self._at_trip[0]:
            raise Dropped("stale")
        ours, self._at_trip = self._at_trip[1], None
        latch = latch.naming(ours, theirs) if self.role == "a" else latch.naming(theirs, ours)
        self._save(latch=latch)
        self.log("variables differed", names=latch.differing)

    def _on_request(self, topic: str, payload: bytes, now_ms: int) -> None:
        _, kind, body = self._framers[0].unseal(topic, payload)
        if self.state is State.OFF:
            raise Dropped("unasked")
        if kind != Kind.REQUEST:
            raise Dropped("type")
        waiting = self._requests.admit(topic, body, decoded(Request, body), self._now)
        if waiting.command.verb == "reset":
            self._reset(waiting, now_ms)
        elif self.cycle is None or not self.cycle.evaluating:
            self._refuse(waiting, f"core {self.role.upper()} is not working")
        elif not self._knows(waiting.command):
            self._refuse(waiting, "the station has no such command")
        elif len(self._requests.waiting) >= MAX_WAITING:
            self._refuse(waiting, "too many commands are waiting")
        else:
            self._requests.waiting[waiting.identity] = waiting

    def _knows(self, command: Command) -> bool:
        return self.processor.program.knows(command)

    def _reset(self, waiting: Waiting, now_ms: int) -> None:
        if self.state is State.GREETING:
            # It has no latch of its own to clear, and is only waiting for the partner's to go.
            self._answer(waiting, ACCEPTED)
        elif self.state is not State.PROTECTIVE:
            self._refuse(waiting, f"core {self.role.upper()} is not in the protective state")
        elif now_ms - self._partner_heard_ms >= SILENCE_MS:
            self._refuse(waiting, f"core {self._partner.upper()} is silent: repair it first")
        elif fault := self._full_test():
            self._refuse(waiting, f"core {self.role.upper()} needs repair: {fault}")
        else:
            self._save(latch=None)
            self._greet("reset")
            self._answer(waiting, ACCEPTED)
            self._announce()

    def _refuse(self, waiting: Waiting, reason: str) -> None:
        self._answer(waiting, Outcome(False, "core", reason))

    def _answer(self, waiting: Waiting, outcome: Outcome) -> None:
        self._record_command(waiting.command, outcome)
        self.sender.reply(self._now, waiting, outcome)

    def _record_command(self, command: Command, outcome: Outcome) -> None:
        self.log("command", command=str(command), accepted=outcome.accepted, reason=outcome.reason)
        if outcome.accepted and command.verb in CRITICAL:
            self._asked = str(command)
        elif outcome.accepted and command.verb == "confirm":
            # A confirmed `open-crossing` ends a closure that is on record.
            self._save(critical_commands=self.record.critical_commands + 1, blocks=self._kept())
            self.log("critical command", command=self._asked, count=self.record.critical_commands)
        elif outcome.accepted and command.verb.startswith(_KEEPING_VERBS):
            self._save(blocks=self._kept())

    def _kept(self) -> tuple[Var, ...]:
        return tuple(sorted(self.processor.blocks()))
