"""Which controller serves each element, and what the 16 data bits of its telegrams mean."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from interlocking.station.plan import Aspect, Lamp, Position, Station

TELEGRAM_SIZE = 6
CRC_POLYNOMIAL, CRC_START = 0x185, 0xFF
MAX_LINES = 16
MAX_PER_LINE = 256
MAX_CONTROLLERS = MAX_LINES * MAX_PER_LINE

# Every status: the controller has not fallen safe.
HEALTHY = 0x8000
# Every status, for alarms: it has found a fault in itself; its group's output power is cut.
FAULTY = 0x4000
POWER_CUT = 0x2000
# Section status.
CLEAR = 0x0001
# Line end status, and the order that lets the neighbour send a train.
NEIGHBOUR_OPEN = 0x0001
OFFER = 0x0002
NO_OFFER = 0x0004
GIVE_LINE = 0x0001
# Level crossing: the order to open it to the road, and its status.
RAISE = 0x0001
BARRIERS_DOWN = 0x0001
BARRIERS_UP = 0x0002
# Points: the throw in an order, the detection in a status.
LIE = {Position.NORMAL: 0x0001, Position.REVERSE: 0x0002}
MOTOR_RUNNING = 0x0004
# Signals: the lamps to light in an order, the lamps that burn in a status.
LIT = {
    Lamp.YELLOW: 0x0001,
    Lamp.SECOND_YELLOW: 0x0002,
    Lamp.GREEN: 0x0004,
    Lamp.WHITE: 0x0008,
    Lamp.RED: 0x0010,
    Lamp.BLUE: 0x0010,
}
FLASHING = 0x0020
SOUND = {lamp: bit << 8 for lamp, bit in LIT.items()}

_YELLOWS = LIT[Lamp.YELLOW] | LIT[Lamp.SECOND_YELLOW]
ASPECT_BITS = {
    Aspect.DARK: 0,
    Aspect.STOP: LIT[Lamp.RED],
    Aspect.WHITE: LIT[Lamp.WHITE],
    Aspect.CALL_ON: LIT[Lamp.RED] | LIT[Lamp.WHITE] | FLASHING,
    Aspect.YELLOW: LIT[Lamp.YELLOW],
    Aspect.FLASHING_YELLOW: LIT[Lamp.YELLOW] | FLASHING,
    Aspect.GREEN: LIT[Lamp.GREEN],
    Aspect.YELLOW_YELLOW: _YELLOWS,
    Aspect.FLASHING_YELLOW_YELLOW: _YELLOWS | FLASHING,
}
_ASPECTS = {bits: aspect for aspect, bits in ASPECT_BITS.items()}

ElementKind = Literal["signal", "points", "section", "end", "crossing"]


def aspect_in(data: int) -> Aspect:
    """The aspect that a telegram's lamp bits spell; dark if they spell none."""
    return _ASPECTS.get(data & 0x00FF, Aspect.DARK)


class Element(NamedTuple):
    kind: ElementKind
    name: str


class Wiring:
    """Controllers are numbered from 0 and fill the lines in turn. The number is the address."""

    def __init__(self, station: Station) -> None:
        self.code = station.code
        self.elements = tuple(_elements(station))
        self.address = {element: address for address, element in enumerate(self.elements)}
        count = len(self.elements)
        self.lines = tuple(
            range(first, min(first + MAX_PER_LINE, count))
            for first in range(0, count, MAX_PER_LINE)
        )


def _elements(station: Station) -> Iterator[Element]:
    yield from (Element("signal", name) for name in station.signals)
    yield from (Element("points", name) for name in station.points)
    yield from (Element("section", name) for name in station.sections)
    yield from (Element("end", name) for name in station.line_ends)
    yield from (Element("crossing", name) for name in station.crossings)
