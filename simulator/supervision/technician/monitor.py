"""A listener on one line of controllers, which decodes the telegrams that pass."""

from __future__ import annotations

import struct
from collections import deque
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import Any, Literal, NamedTuple

from interlocking.link import telegram
from interlocking.link.frame import Framer, set_of
from interlocking.link.node import Node
from interlocking.link.topics import ROLES, SETS, Topics
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.supervision.archive.wording import Wording

Direction = Literal["order", "status"]
Shown = Literal["all", "changes", "errors"]

MAX_ROWS = 200
_FRAMES_KEPT = 150  # five seconds
_NOTABLE_KEPT = 2000
_FIELDS = struct.Struct(">HBHB")


class _Frame(NamedTuple):
    at_ms: int
    direction: Direction
    set_number: int
    cycle: int
    telegrams: dict[int, list[bytes]]  # by address


class Monitor(Node):
    """It checks each telegram by itself. Whether twins match is for the receivers to count."""

    def __init__(
        self, station: Station, line: int, clock_ms: Callable[[], int], standby: bool = False
    ) -> None:
        super().__init__()
        topics = Topics(station.code)
        self._directions: dict[str, Direction] = {topics.order(line, r): "order" for r in ROLES}
        self._directions[topics.status(line)] = "status"
        self.handlers = dict.fromkeys(self._directions, self._on_frame)
        self.frames_heard = 0
        self._framers = [Framer(station.code, number) for number in range(len(SETS))]
        self._standby, self._wording = standby, Wording(station)
        self._addresses, self._clock_ms = Wiring(station).lines[line], clock_ms
        self._frames: deque[_Frame] = deque(maxlen=_FRAMES_KEPT)
        self._notable: dict[Shown, deque[_Frame]] = {
            "changes": deque(maxlen=_NOTABLE_KEPT),
            "errors": deque(maxlen=_NOTABLE_KEPT),
        }
        self._data: dict[tuple[int, int], int] = {}

    def rows(
        self, shown: Shown, element: str, directions: Collection[Direction]
    ) -> list[dict[str, Any]]:
        """Newest first. `element` is a part of a controller's kind and name, or empty."""
        elements, sought = self._wording.elements, element.strip().casefold()
        wanted = [a for a in self._addresses if sought in " ".join(elements[a]).casefold()]

        def found() -> Iterator[dict[str, Any]]:
            for frame in reversed(self._frames if shown == "all" else self._notable[shown]):
                if frame.direction in directions:
                    for address in frame.telegrams.keys() & wanted if sought else frame.telegrams:
                        yield from (self._row(frame, one) for one in frame.telegrams[address])

        return list(islice(found(), MAX_ROWS))

    def _on_frame(self, topic: str, payload: bytes, now_ms: int) -> None:
        number = set_of(payload) if self._standby else 0
        stamp, body = self._framers[number].unframe(payload)
        self.frames_heard += 1
        frame = _Frame(self._clock_ms(), self._directions[topic], number, stamp.cycle, {})
        self._frames.append(frame)
        for at in range(0, len(body), telegram.SIZE):
            octets = body[at : at + telegram.SIZE]
            address, tag, data, _ = _FIELDS.unpack(octets)
            frame.telegrams.setdefault(address, []).append(octets)
            sender = (address, tag & ~telegram.COUNTER)
            if self._error(frame, octets):
                self._notable["errors"].append(frame._replace(telegrams={address: [octets]}))
            elif self._data.setdefault(sender, data) != data:
                self._data[sender] = data
                self._notable["changes"].append(frame._replace(telegrams={address: [octets]}))

    def _error(self, frame: _Frame, octets: bytes) -> str | None:
        address, tag, _, crc = _FIELDS.unpack(octets)
        if telegram.crc8(octets[:-1]) != crc:
            return "crc"
        if bool(tag & telegram.STATUS) != (frame.direction == "status"):
            return "type"
        if (tag ^ frame.cycle) & telegram.COUNTER:
            return "counter"
        return None if address in self._addresses else "address"

    def _row(self, frame: _Frame, octets: bytes) -> dict[str, Any]:
        address, tag, data, _ = _FIELDS.unpack(octets)
        error, is_b = self._error(frame, octets), bool(tag & telegram.CHANNEL_B)
        element = self._wording.elements[address] if address in self._addresses else None
        words = self._wording.order if frame.direction == "order" else self._wording.status
        return {
            "at_ms": frame.at_ms,
            "cycle": frame.cycle,
            "direction": frame.direction,
            **({"set": frame.set_number + 1} if self._standby else {}),
            "channel": "b" if is_b else "a",
            "address": address,
            "kind": element and element.kind,
            "name": element and element.name,
            "octets": octets.hex(" "),
            "meaning": words(element, data ^ 0xFFFF * is_b) if element and not error else None,
            "error": error,
        }
