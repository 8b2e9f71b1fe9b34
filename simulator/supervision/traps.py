"""R24: trap points that lie open while nothing uses them.

Vehicles that stand on the points are no use of them: nothing would catch those either.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from interlocking.station.plan import Position, Station
from simulator.supervision.alarms import Cause
from simulator.supervision.notes import note

_LEFT_OPEN_S = 60.0


class TrapWatch:
    def __init__(self, station: Station) -> None:
        times = station.timings
        returned_s = times.settle_s + times.trap_return_s + times.throw_limit_s
        self._patience_ms: dict[str, int] = {}
        for drive in station.drives.values():
            # A pair moves as one, so it has one alarm.
            if trap := next(filter(station.is_trap, drive), None):
                returns = any(points.returns for points in drive)
                patience_s = max(_LEFT_OPEN_S, returned_s if returns else 0)
                self._patience_ms[trap.name] = round(1000 * patience_s)
        self._from_ms: dict[str, int] = {}  # when each counts as left open

    def observe(self, picture: Picture, now_ms: int) -> None:
        for name, patience_ms in self._patience_ms.items():
            state = picture.points[name]
            is_raised = now_ms >= self._from_ms.get(name, math.inf)
            if state.position is Position.NORMAL:
                self._from_ms.pop(name, None)
            elif state.locked or state.local:
                if not is_raised:
                    self._from_ms.pop(name, None)
            elif state.position is Position.REVERSE:  # lost detection has an alarm of its own
                self._from_ms.setdefault(name, now_ms + patience_ms)

    def due_ms(self, now_ms: int) -> float:
        return min((at_ms for at_ms in self._from_ms.values() if at_ms > now_ms), default=math.inf)

    def causes(self, now_ms: int) -> Iterator[Cause]:
        for name, from_ms in self._from_ms.items():
            if now_ms >= from_ms:
                yield Cause(note("trap-open", name=name), Element("points", name))
