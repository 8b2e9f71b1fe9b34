"""The threats of EN 50159."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from random import Random

from interlocking.link import telegram
from interlocking.link.frame import HEADER_SIZE
from interlocking.link.node import Message
from interlocking.station.plan import CYCLE_MS
from simulator.engine.faults import forgery

_REPLAY_CYCLES = telegram.COUNTER + 1
_MAX_HELD = 4096
_MAX_BURST_BITS = 32


class Threat:
    """One threat on one topic."""

    def __init__(self, topic: str, words: tuple[str, ...], receiver: str) -> None:
        wire, self._name, *rest = words
        self.on = True
        self._topic = topic
        self._delay_ms = round(float(rest[0]) * 1000) if rest else _REPLAY_CYCLES * CYCLE_MS
        self._is_command = wire.startswith("commands")
        # The same damage reaches both cores only on `statuses`, where it is done before the broker.
        self._random = Random(" ".join((topic, *words, receiver * (wire != "statuses"))))
        self._last: bytes | None = None
        self._held: deque[tuple[int, bytes]] = deque(maxlen=_MAX_HELD)
        self._recorded: dict[tuple[int, int], bytes] = {}

    def due(self, now_ms: int) -> Iterable[bytes]:
        while self._held and self._held[0][0] <= now_ms:
            yield self._held.popleft()[1]

    def meddle(self, payload: bytes, now_ms: int) -> list[bytes]:
        """What arrives in place of a message."""
        if len(payload) <= HEADER_SIZE:
            return [payload]
        if self._name == "replay-64" and not self._is_command:
            return [self._replay(payload)]
        if self._name == "re-sequencing" and self._held:
            return [payload, self._held.pop()[1]]
        if not self.on:
            return [payload]
        message: Message = (self._topic, payload)
        match self._name:
            case "repetition":
                last, self._last = self._last, payload
                return [payload, payload] + ([last] if last else [])
            case "insertion":
                return [forgery.foreign(*message), payload]
            case "masquerade":
                return [forgery.impostor(*message), payload]
            case "corruption":
                return [flipped(payload, 1, self._random)]
            case "burst":
                return [flipped(payload, self._random.randint(2, _MAX_BURST_BITS), self._random)]
            case "valid-crc":
                return [forgery.damaged(*message, self._random)]
            case "re-sequencing":
                # It waits to be overtaken, but not for ever.
                self._held.append((now_ms + 3 * CYCLE_MS, payload))
            case "delay":
                self._held.append((now_ms + self._delay_ms, payload))
            case "replay-64":
                self._held.append((now_ms + self._delay_ms, payload))
                return [payload]
        return []

    def _replay(self, payload: bytes) -> bytes:
        """A message comes again in place of the one whose telegrams have the same counter."""
        cycle, kind = forgery.cycle_and_kind(self._topic, payload)
        if self.on and len(self._recorded) < _MAX_HELD:
            self._recorded[cycle, kind] = payload
        return self._recorded.pop((cycle - _REPLAY_CYCLES, kind), payload)


def flipped(payload: bytes, span: int, random: Random) -> bytes:
    """The first and last bit of the span are inverted, and those between by chance."""
    pattern = random.getrandbits(span) | 1 | 1 << span - 1
    shift = random.randrange(8 * len(payload) - span + 1)
    return (int.from_bytes(payload) ^ pattern << shift).to_bytes(len(payload))
