"""Ticks on an absolute schedule, and how well the cycles keep to it."""

from __future__ import annotations

import asyncio
import time
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import AsyncIterator
from itertools import accumulate

from interlocking.core.messages import Timing
from interlocking.station.plan import CYCLE_MS

_PERIOD_S = CYCLE_MS / 1000


async def slots(offset_ms: int = 0) -> AsyncIterator[tuple[float, int]]:
    """Yields once in each slot: when it began, and how many were missed just before it.

    Missed slots are not made up for, because a burst of cycles would shorten safety delays. The
    grid takes its phase from the time of day, so that all processes tick together.
    """
    origin = time.monotonic() - time.time() % _PERIOD_S + offset_ms / 1000
    slot = int((time.monotonic() - origin) // _PERIOD_S)
    while True:
        due = slot + 1
        await asyncio.sleep(origin + due * _PERIOD_S - time.monotonic())
        slot = max(due, int((time.monotonic() - origin) // _PERIOD_S))
        yield origin + slot * _PERIOD_S, slot - due


class CycleTimes:
    """Each cycle's time, from when it was due until its orders were sent."""

    def __init__(self) -> None:
        self._tenths_of_ms: Counter[int] = Counter()
        self._overruns = 0
        self._recent_ms: deque[float] = deque(maxlen=10)

    def add(self, seconds: float) -> None:
        self._tenths_of_ms[min(round(seconds * 10_000), 20_000)] += 1
        self._overruns += seconds > _PERIOD_S
        self._recent_ms.append(round(seconds * 1000, 1))

    def take_recent(self) -> list[float]:
        """The milliseconds of the cycles since the last call."""
        return [self._recent_ms.popleft() for _ in range(len(self._recent_ms))]

    def timing(self) -> Timing:
        times = sorted(self._tenths_of_ms)
        if not times:
            return Timing()
        counts = list(accumulate(self._tenths_of_ms[tenths] for tenths in times))
        p50, p99 = (times[bisect_left(counts, counts[-1] * share)] / 10 for share in (0.5, 0.99))
        return Timing(cycles=counts[-1], overruns=self._overruns, p50_ms=p50, p99_ms=p99)
