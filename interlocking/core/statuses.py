"""The field's statuses in one core: received, aligned with the partner's, and held for 1 s."""

from __future__ import annotations

from collections import Counter

import numpy as np

from interlocking.core.messages import SILENCE_MS
from interlocking.jit import kernel
from interlocking.link import telegram
from interlocking.link.frame import MAX_AGE_CYCLES, Dropped, Stamp, require_newer
from interlocking.link.telegram import Received
from interlocking.link.wiring import CLEAR, HEALTHY, Wiring
from interlocking.logic.netlist import Indexes
from interlocking.station.plan import CYCLE_MS

_HOLD_TICKS = SILENCE_MS // CYCLE_MS


class Statuses:
    def __init__(self, wiring: Wiring, epoch: int) -> None:
        count = len(wiring.elements)
        self._wiring = wiring
        self._last = [Stamp(epoch, 0)] * len(wiring.lines)
        self._nothing: Received = np.zeros(count, np.uint32)
        self._fresh = self._nothing.copy()
        self._ages: Indexes = np.zeros(count, np.int32)
        self.held: Received = np.zeros(count, np.uint32)

    @staticmethod
    def warm_up() -> None:
        held = np.zeros(1, np.uint32)
        _align(held, np.frombuffer(bytes(4), np.uint32), 0, held, np.zeros(1, np.int32))

    def receive(
        self, number: int, stamp: Stamp, body: bytes, now: Stamp, dropped: Counter[str]
    ) -> bool:
        """A status frame bears the stamp of the orders that it answers, which gives its age.

        Returns whether it held a valid pair.
        """
        require_newer(stamp, self._last[number])
        if stamp > now:
            raise Dropped("early")
        if now.cycle - stamp.cycle > MAX_AGE_CYCLES:
            raise Dropped("late")
        line = self._wiring.lines[number]
        received = telegram.unpack(line, body, telegram.STATUS, stamp.cycle, dropped)
        if received is not None:
            self._last[number] = stamp
            self._fresh[line.start : line.stop] = received
        return received is not None

    def take_fresh(self) -> Received:
        """What has come since the last cycle began."""
        fresh, self._fresh = self._fresh, self._nothing.copy()
        return fresh

    def align(self, ours: Received, theirs: Received, ticks: int) -> None:
        _align(ours, theirs, ticks, self.held, self._ages)

    def all_healthy(self) -> bool:
        return bool(np.all(self.held & HEALTHY))

    def all_clear(self) -> bool:
        pairs = zip(self._wiring.elements, self.held.tolist(), strict=True)
        return all(status & CLEAR for element, status in pairs if element.kind == "section")


@kernel
def _align(ours: Received, theirs: Received, ticks: int, held: Received, ages: Indexes) -> None:
    for address in range(len(held)):
        if ours[address] and ours[address] == theirs[address]:
            held[address] = ours[address]
            ages[address] = 0
        elif held[address]:
            ages[address] += ticks
            if ages[address] >= _HOLD_TICKS:
                held[address] = 0
