"""The time left on timed releases: as a console reads it from a core's report.

A report lists only the timers that run, in whole seconds, so it changes once a second at most.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Set

import numpy as np

from interlocking.core.layout import Layout
from interlocking.core.picture import Countdown, CountdownKind
from interlocking.logic.variables import CRITICAL, Var, Variables
from interlocking.station.plan import CYCLE_MS

# A timer's number, then its seconds.
ENTRY_SIZE = 8
CYCLES_PER_S = 1000 // CYCLE_MS
# Each stored bit that keeps a countdown going, with the countdown's kind and its timer.
_TIMERS: dict[str, tuple[CountdownKind, str]] = {
    "restart-hold": ("restart-hold", "restart-time"),
    "cancelling": ("cancel", "short-delay"),
    "overlap": ("overlap", "overlap-time"),
    "served": ("overlap", "overlap-time"),
    "freeing": ("release", "release-time"),
    "calling": ("call-on", "call-time"),
    "call-cancelling": ("call-cancel", "call-short-delay"),
    "running-in": ("running-in", "running-in-time"),
}
# With this bit set a train has approached, and the long delay counts.
_LONG = {
    "cancel": ("approached", "long-delay"),
    "call-cancel": ("call-approached", "call-long-delay"),
}
REPORTED = {"confirm-time", *(timer for _, timer in (*_TIMERS.values(), *_LONG.values()))}


class CountdownReader:
    def __init__(self, variables: Variables | Layout) -> None:
        self._timers = {
            var: (number, -(-timer.limit // CYCLES_PER_S))
            for number, (var, timer) in enumerate(variables.timers.items())
            if var.family in REPORTED
        }

    def read(self, entries: bytes, true: Mapping[str, Set[str]]) -> tuple[Countdown, ...]:
        """`true` gives, for a family of variables, the elements for which it is set."""
        left_s = dict(np.frombuffer(entries, "<u4").reshape(-1, 2).tolist())
        countdowns = []
        for kind, timer in _counting(true):
            number, total_s = self._timers[timer]
            if kind == "running-in" and number not in left_s:
                continue  # the train's route still holds the track, and the time has not begun
            # A timer starts in the cycle after its bit is set.
            countdowns.append(Countdown(kind, timer.element, left_s.get(number, total_s), total_s))
        return tuple(countdowns)


def _counting(true: Mapping[str, Set[str]]) -> Iterator[tuple[CountdownKind, Var]]:
    if any(true.get(f"{verb}-asked") for verb in CRITICAL):
        yield "confirm", Var("confirm-time")
    for bit, (kind, timer) in _TIMERS.items():
        for name in sorted(true.get(bit, ())):
            if kind in _LONG and name in true.get(_LONG[kind][0], ()):
                yield kind, Var(_LONG[kind][1], name)
            elif kind != "overlap" or name not in true.get("active", ()):
                yield kind, Var(timer, name)
