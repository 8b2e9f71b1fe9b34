"""What a core adds to its reports for the archive and the technician.

A trace only reads the core, and nothing that is vital reads a trace. A core has no tracer unless
its driver gives it one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from pydantic import BaseModel, Field

from interlocking.core.commands import Command, Outcome
from interlocking.core.memory import Memory
from interlocking.link.node import Packed, encoded

if TYPE_CHECKING:
    from interlocking.core.messages import Compare
    from interlocking.core.processor import Processor
    from interlocking.core.requests import Waiting
    from interlocking.link.telegram import Received
    from interlocking.logic.netlist import Bits, Indexes

# How often a trace holds the channel's whole state. After a lost report, this many cycles at most
# cannot be recomputed.
INSIGHT_EVERY_CYCLES = 5


class Insight(Packed):
    """One cycle from inside."""

    cycle: int
    before: Memory
    after: Memory
    nodes: bytes  # the value of each source and gate
    checksum: bytes  # of the netlist whose nodes these are
    lines: list[dict[str, int]]  # for each line, the statuses dropped, by cause
    missed: dict[int, int]  # by address, the cycles in which its line answered without it


class Executed(BaseModel):
    command: Command
    outcome: Outcome
    console: str


class Trace(Packed):
    first: bool = False  # the logic started in this cycle
    digest: int = 0
    orders: bytes = b""
    executed: Executed | None = None
    insight: Insight | None = None
    times_ms: list[float] = Field(default_factory=list)  # of the cycles since the last trace


class Tracer:
    def __init__(self, processor: Processor, times: Callable[[], list[float]] = list) -> None:
        wiring = processor.program.wiring
        self.lines = [Counter[str]() for _ in wiring.lines]
        self._processor, self._times = processor, times
        self._missed = np.zeros(len(wiring.elements), np.int64)
        self._cycle, self._first, self._new = 0, False, True
        self._chosen: Waiting | None = None
        self._before = self._cells()
        self._frozen = b""

    def begin(self, cycle: int, first: bool, fresh: Received, chosen: Waiting | None) -> None:
        """Called just before a cycle is evaluated."""
        self._cycle, self._first, self._chosen = cycle, first, chosen
        self._before, self._frozen = self._cells(), b""
        if np.count_nonzero(fresh) == len(fresh):
            return
        for counts, line in zip(self.lines, self._processor.program.wiring.lines, strict=True):
            missing = fresh[line.start : line.stop] == 0
            if missing.all():  # the line's doing, and no one controller's
                counts["no answer"] += 1
            else:
                self._missed[line.start : line.stop] += missing

    def completed(self, result: Compare) -> bytes:
        digest, _, orders = result
        trace = Trace(first=self._first, digest=digest, orders=orders, times_ms=self._times())
        if chosen := self._chosen:
            trace.executed = Executed(
                command=chosen.command,
                outcome=self._processor.outcome(chosen.command),
                console=chosen.topic.rpartition("/")[2],
            )
        if self._new or self._first or self._cycle % INSIGHT_EVERY_CYCLES == 0:
            trace.insight, self._new = self._insight(), False
        return encoded(trace)

    def freeze(self) -> None:
        """Keeps the cycle in which the core tripped, before a self-test overwrites it."""
        self._frozen = encoded(Trace(insight=self._insight()))

    def frozen(self, tick: int) -> bytes:
        return self._frozen if tick % INSIGHT_EVERY_CYCLES == 0 else b""

    def _cells(self) -> tuple[Bits, Indexes]:
        """Left unpacked, since most cycles have no insight."""
        evaluator = self._processor.evaluator
        return evaluator.stored.copy(), evaluator.counts.copy()

    def _insight(self) -> Insight:
        missed = self._missed.nonzero()[0]
        return Insight(
            cycle=self._cycle,
            before=Memory.packed(*self._before),
            after=Memory.of(self._processor.evaluator),
            nodes=np.packbits(self._processor.evaluator.words.astype(np.uint8) & 1).tobytes(),
            checksum=self._processor.program.logic.checksum[:8],
            lines=[dict(line) for line in self.lines],
            missed=dict(zip(missed.tolist(), self._missed[missed].tolist(), strict=True)),
        )
