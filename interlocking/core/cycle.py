"""The cycle machine: two cores in lock step through one epoch.

    IDLE --tick, send ALIGN--> ALIGNING --their ALIGN, evaluate, send COMPARE--> COMPARING
    COMPARING --their COMPARE agrees, send the orders--> IDLE

A cycle begins only on a tick, and needs both cores, so the slower clock sets the pace and no delay
runs short. A tick that finds a cycle unfinished repeats the last messages, in case one was lost.

The first cycles of an epoch only order "stop" and gather statuses. The logic starts once the whole
field has answered, so that its first cycle does not take silence for occupancy.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from interlocking.core.commands import Outcome
from interlocking.core.comparison import Clocks, Comparator
from interlocking.core.messages import SILENCE_MS, Align, Compare, Kind
from interlocking.core.processor import Processor
from interlocking.core.requests import Requests, Waiting
from interlocking.core.statuses import Statuses
from interlocking.core.trace import Tracer
from interlocking.link.frame import Dropped, Stamp, as_record
from interlocking.logic.variables import Var

# How long the logic waits for the whole field. A clean start is worth a longer wait, since the
# field's own process may still be loading.
FIELD_WAIT_CYCLES = 10
CLEAN_FIELD_WAIT_CYCLES = 600
# A prime, so that no intermittent fault keeps step with it for long.
_COMPARATOR_TEST_CYCLES = 11
# A change in the field can take three cycles to reach a signal. A slow wire stretches every cycle
# without ever being silent, so those three together have a limit of their own.
_REACTION_CYCLES, _REACTION_MS = 3, 2000


class Trip(Exception):
    """The core must go to the protective state, for this cause."""


class Start(NamedTuple):
    """What the greeting settled."""

    epoch: int
    clean: bool  # as far as this core knows
    blocks: tuple[Var, ...]


class Parts(NamedTuple):
    """What a cycle needs of its core."""

    processor: Processor
    comparator: Comparator
    requests: Requests
    send: Callable[[Stamp, Kind, bytes], None]
    answer: Callable[[Waiting, Outcome], None]


class Phase(Enum):
    IDLE = auto()
    ALIGNING = auto()
    COMPARING = auto()


# Looking a member up in its enum costs as much as a call, and a cycle does it forty times.
IDLE, ALIGNING, COMPARING = Phase
ALIGN, COMPARE = Kind.ALIGN, Kind.COMPARE


class Cycle:
    def __init__(self, parts: Parts, start: Start, now_ms: int) -> None:
        epoch, clean, self._blocks = start
        processor, self._comparator, self._requests, self._send, self._answer = parts
        self._processor, self._clean, self._clocks = processor, clean, Clocks()
        self._is_a = processor.program.role == "a"
        self.statuses = Statuses(processor.program.wiring, epoch)
        self.stamp = Stamp(epoch, 0)
        self.phase = IDLE
        self.evaluating = False
        self.tracer: Tracer | None = None
        self.result = Compare(0, 0, b"")
        self._heard_ms = now_ms
        self._ticks = 0
        self._begun_ms = deque[int](maxlen=_REACTION_CYCLES)
        self._ours = Align(clean, 0, now_ms, (), self.statuses.held)
        self._sent: dict[Kind, tuple[Stamp, Kind, bytes]] = {}
        self._aligns: dict[int, Align] = {}
        self._compares: dict[int, Compare] = {}
        processor.restart(clean=False)

    @property
    def number(self) -> int:
        """Of the logic's last cycle."""
        return self.stamp.cycle

    def tick(self, now_ms: int) -> bool:
        """Returns whether a cycle was completed, so that its orders may go out."""
        if now_ms - self._heard_ms >= SILENCE_MS:
            raise Trip(f"core {'B' if self._is_a else 'A'} was silent for 1 s")
        if not self.evaluating:
            self._begun_ms.clear()  # no signal is clear, so there is nothing to react to
        if self._begun_ms and now_ms - self._begun_ms[0] >= _REACTION_MS:
            raise Trip("the exchange was too slow: three cycles took over 2 s")
        self._ticks += 1
        if self.phase is not IDLE:
            for message in self._sent.values():
                self._send(*message)
            return False
        self._begun_ms.append(now_ms)
        self.stamp = as_record(Stamp, (self.stamp.epoch, self.stamp.cycle + 1))
        commands, fresh = tuple(self._requests.waiting), self.statuses.take_fresh()
        clean, ticks, stance = self._clean, min(self._ticks, 255), self._stance(now_ms)
        self._ours = as_record(Align, (clean, ticks, now_ms, commands, fresh, stance))
        self._ticks = 0
        self._exchange(ALIGN, self._ours.pack())
        self.phase = ALIGNING
        return self._advance()

    def receive(self, stamp: Stamp, kind: int, body: bytes, now_ms: int) -> bool:
        """Takes a message of the partner's. Returns as `tick` does."""
        epoch, cycle = self.stamp
        if stamp.epoch != epoch:
            raise Dropped("stale" if stamp.epoch < epoch else "early")
        if stamp.cycle > cycle + 1:
            raise Trip(f"the cycle counters differ: {cycle} here, {stamp.cycle} in the partner")
        if stamp.cycle < cycle + (self.phase is IDLE):
            raise Dropped("repeated")
        if kind == ALIGN and stamp.cycle not in self._aligns:
            self._aligns[stamp.cycle] = Align.unpack(body, len(self.statuses.held))
        elif kind == COMPARE and stamp.cycle not in self._compares:
            self._compares[stamp.cycle] = Compare.unpack(body)
        else:
            raise Dropped("repeated")
        self._heard_ms = now_ms
        return self._advance()

    def _stance(self, now_ms: int) -> bytes:
        return b""

    def _exchange(self, kind: Kind, body: bytes) -> None:
        self._sent[kind] = (self.stamp, kind, body)
        self._send(self.stamp, kind, body)

    def _advance(self) -> bool:
        cycle = self.stamp.cycle
        if self.phase is ALIGNING and cycle in self._aligns:
            ours, theirs = self._ours, self._aligns[cycle]
            if not self._clocks.agree(cycle, ours.clock_ms, theirs.clock_ms):
                raise Trip("the clocks of cores A and B run at different rates")
            self.statuses.align(ours.statuses, theirs.statuses, max(ours.ticks, theirs.ticks))
            self._evaluate(ours, theirs)
            self._exchange(COMPARE, self.result.pack())
            self.phase = COMPARING
        if self.phase is not COMPARING or cycle not in self._compares:
            return False
        del self._aligns[cycle]
        self._compare(self.result, self._compares.pop(cycle))
        self.phase = IDLE
        return True

    def _evaluate(self, ours: Align, theirs: Align) -> None:
        cycle = self.stamp.cycle
        first = not self.evaluating
        if first and not self._start_logic(ours.clean and theirs.clean, waited=cycle):
            self.result = Compare(0, cycle, b"")
        else:
            chosen = self._choose(ours, theirs) if ours.commands else None
            self.result = self._run_logic(cycle, first, chosen)

    def _start_logic(self, clean: bool, waited: int) -> bool:
        healthy = self.statuses.all_healthy()
        if healthy or waited > (CLEAN_FIELD_WAIT_CYCLES if clean else FIELD_WAIT_CYCLES):
            self._processor.restart(clean and healthy and self.statuses.all_clear(), self._blocks)
            self.evaluating = True
        return self.evaluating

    def _choose(self, ours: Align, theirs: Align) -> Waiting | None:
        of_a, of_b = (ours, theirs) if self._is_a else (theirs, ours)
        return self._requests.take_common(of_a.commands, of_b.commands)

    def _run_logic(self, cycle: int, first: bool, chosen: Waiting | None) -> Compare:
        if self.tracer:
            self.tracer.begin(cycle, first, self._ours.statuses, chosen)
        result = self._processor.evaluate(cycle, self.statuses.held, chosen and chosen.command)
        if chosen:
            self._answer(chosen, self._processor.outcome(chosen.command))
        return result

    def _compare(self, ours: Compare, theirs: Compare) -> None:
        cycle, comparator = self.stamp.cycle, self._comparator
        of_a, of_b = (ours, theirs) if self._is_a else (theirs, ours)
        if difference := comparator.difference(of_a, of_b, cycle):
            raise Trip(difference)
        if cycle % _COMPARATOR_TEST_CYCLES == 0 and not comparator.is_sound():
            raise Trip(f"the comparator of core {'A' if self._is_a else 'B'} failed its self-test")
