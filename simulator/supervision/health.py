"""What is wrong with the cores and their links, rather than with an element."""

from __future__ import annotations

import math
from collections.abc import Iterator

from interlocking.core.console import Console
from simulator.supervision.alarms import Cause
from simulator.supervision.notes import note

# A picture that is missing for a moment is a late one; the page shows that by itself.
_PICTURE_MS = 2000
_START_MS = 60_000  # the cores compile their logic before the first picture
_WINDOW_S = 10
# Well above what a late cycle costs, and what one bad telegram in every cycle reaches in 2 s.
_MAX_DROPPED = 40


class HealthWatch:
    def __init__(self) -> None:
        self._cause: str | None = None
        self._blind_from_ms: float | None = None
        self._window_ends_ms = 0
        self._dropped: int | None = None
        self._rise = self._set = 0

    def observe(self, console: Console, now_ms: int) -> None:
        state, cause = console.state()
        self._cause = (cause or "") if state == "protective" else None
        if console.picture or state == "protective":
            self._blind_from_ms = math.inf
        elif self._blind_from_ms is None:
            self._blind_from_ms = now_ms + _START_MS
        elif self._blind_from_ms == math.inf:
            self._blind_from_ms = now_ms + _PICTURE_MS
        if self._set != console.in_charge.number:  # the other set has counts of its own
            self._set, self._dropped = console.in_charge.number, None
        if now_ms >= self._window_ends_ms:
            counts = (one for core in console.cores.values() for one in core.health.dropped.items())
            # A damaged copy was made good by the other broker's, and has its own alarm.
            dropped = sum(count for cause, count in counts if cause != "damaged")
            self._rise = 0 if self._dropped is None else dropped - self._dropped
            # What is dropped while the cores are down has its own alarm.
            self._dropped = dropped if console.picture else None
            self._window_ends_ms = now_ms + 1000 * _WINDOW_S
        if not console.picture:
            self._dropped, self._rise = None, 0

    def due_ms(self, now_ms: int) -> float:
        blind_ms = self._blind_from_ms or math.inf
        return min(self._window_ends_ms, blind_ms if blind_ms > now_ms else math.inf)

    def causes(self, now_ms: int) -> Iterator[Cause]:
        if self._cause is not None:
            yield Cause(note("protective", cause=self._cause))
        if now_ms >= (self._blind_from_ms or math.inf):
            yield Cause(note("no-picture"))
        if self._rise >= _MAX_DROPPED:
            yield Cause(note("link-errors", count=self._rise, seconds=_WINDOW_S))
