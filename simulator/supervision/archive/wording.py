"""The data of orders and statuses in words."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from interlocking.link import wiring
from interlocking.link.wiring import Element, Wiring
from interlocking.station.plan import Aspect, Station
from simulator.supervision.archive.journal import Kind

_LIES = {bit: str(position) for position, bit in wiring.LIE.items()}


class Wording:
    def __init__(self, station: Station) -> None:
        self._signals = station.signals
        self.elements = Wiring(station).elements

    def order(self, element: Element, data: int) -> str:
        match element.kind:
            case "signal":
                return wiring.aspect_in(data).value if data & 0xFF else Aspect.STOP.value
            case "points":
                return f"drive {_LIES[data]}" if data in _LIES else "rest"
            case "crossing":
                return "open" if data & wiring.RAISE else "close"
            case "end":
                return "give the line" if data & wiring.GIVE_LINE else "keep the line"
        return "poll"

    def status(self, element: Element, data: int) -> str:
        flags = {
            "fallen safe": not data & wiring.HEALTHY,
            "controller faulty": data & wiring.FAULTY,
            "power cut": data & wiring.POWER_CUT,
        }
        return ", ".join([*self._status(element, data), *(w for w, on in flags.items() if on)])

    def changes(
        self, before: tuple[bytes, bytes], after: tuple[bytes, bytes]
    ) -> Iterator[tuple[Kind, str, str]]:
        """Kind, element and text, from one picture and its orders to the next."""
        for element, word in self._changed(before[0], after[0], "<u4"):
            words = self.status(element, word) if word else "no data"
            yield "input", element.name, f"{element.kind} {element.name}: {words}"
        for element, word in self._changed(before[1], after[1], "<u2"):
            yield (
                "order",
                element.name,
                f"{element.kind} {element.name}: {self.order(element, word)}",
            )

    def _changed(self, before: bytes, after: bytes, word: str) -> list[tuple[Element, int]]:
        new = np.frombuffer(after, word, len(self.elements))
        old = np.frombuffer(before, word, len(self.elements)) if before else 0
        return [(self.elements[at], int(new[at])) for at in np.flatnonzero(new != old).tolist()]

    def _status(self, element: Element, data: int) -> Iterator[str]:
        match element.kind:
            case "section":
                yield "clear" if data & wiring.CLEAR else "occupied"
            case "signal":
                yield wiring.aspect_in(data).value
                lamps = self._signals[element.name].lamps
                yield from (f"{lamp} lamp out" for lamp in lamps if not data & wiring.SOUND[lamp])
            case "points":
                yield _LIES.get(data & sum(_LIES), "not detected")
                yield from ["motor running"] * bool(data & wiring.MOTOR_RUNNING)
            case "crossing":
                down, up = data & wiring.BARRIERS_DOWN, data & wiring.BARRIERS_UP
                yield "barriers down" if down else "barriers up" if up else "barriers moving"
            case "end":
                yield "neighbour open" if data & wiring.NEIGHBOUR_OPEN else "neighbour closed"
                yield from ["train offered"] * bool(data & wiring.OFFER)
