"""Carries the source's drawing over: its scale, its texts and its platforms."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.station.drawing import TRACK_SPACING
from interlocking.station.plan import XY, Label, Platform
from interlocking.station.ts2.network import SIGNAL_WIDTH, Network
from interlocking.station.ts2.source import Simulation

# TS2's signals and points have a fixed size, which must come out large enough for our symbols.
MIN_SCALE, MAX_SCALE = 2.0, 4.0
MAX_LABEL = 80
# TS2 places a text by its top left corner, and we by its middle. Both in TS2's units.
_LETTER_WIDTH, _TEXT_HEIGHT = 6.0, 12.0


@dataclass(frozen=True)
class Canvas:
    origin: XY
    scale: float

    def place(self, at: XY) -> XY:
        x, y = ((at[i] - self.origin[i]) * self.scale + TRACK_SPACING for i in (0, 1))
        return round(x), round(y)


def fit_canvas(simulation: Simulation, network: Network) -> Canvas:
    items = simulation.track_items.values()
    origin = min(item.x for item in items), min(item.y for item in items)
    level = sorted(
        (a[1], min(a[0], b[0]), max(a[0], b[0]))
        for a, b in (line.tips for line in network.of_kind("line"))
        if a[1] == b[1] and abs(a[0] - b[0]) > 2 * SIGNAL_WIDTH
    )
    gaps = []
    for index, (y, left, right) in enumerate(level):
        below = (o[0] - y for o in level[index + 1 :] if o[0] > y and o[1] < right and o[2] > left)
        gaps += [gap] if (gap := next(below, 0)) else []
    # The closer gaps are between tracks; the wider ones hold platforms or part the lines.
    spacing = sorted(gaps)[len(gaps) // 4] if gaps else TRACK_SPACING
    return Canvas(origin, min(max(TRACK_SPACING / spacing, MIN_SCALE), MAX_SCALE))


def labels(simulation: Simulation, canvas: Canvas) -> tuple[Label, ...]:
    found = []
    for item in simulation.track_items.values():
        if item.type in ("Place", "TextItem") and (text := item.name[:MAX_LABEL].strip()):
            middle = item.x + len(text) * _LETTER_WIDTH / 2, item.y + _TEXT_HEIGHT / 2
            found.append(Label(text, canvas.place(middle)))
    return tuple(found)


def platforms(simulation: Simulation, canvas: Canvas) -> tuple[Platform, ...]:
    return tuple(
        Platform((canvas.place((item.x, item.y)), canvas.place((item.xf, item.yf))))
        for item in simulation.track_items.values()
        if item.type == "PlatformItem" and item.x != item.xf and item.y != item.yf
    )
