"""Operators' commands in one core, from their arrival until both cores hold the same one."""

from __future__ import annotations

import hashlib
from typing import NamedTuple

from interlocking.core.commands import Command
from interlocking.core.messages import ID_SIZE, Request
from interlocking.link.frame import Dropped, Stamp

# A command runs within this many ticks of the report that its sender had last seen, or never.
LIFE_TICKS = 20
MAX_WAITING = 16


class Waiting(NamedTuple):
    identity: bytes
    topic: str
    number: int
    command: Command
    expires: int


class Requests:
    def __init__(self, core: str) -> None:
        self._core = core
        self.waiting: dict[bytes, Waiting] = {}
        self._seen: dict[bytes, int] = {}

    def admit(self, topic: str, body: bytes, request: Request, now: Stamp) -> Waiting:
        """Drops a request that is old or has come before. `now` counts ticks."""
        epoch, tick = request.seen.get(self._core, (-1, 0))
        if epoch != now.epoch or not tick <= now.cycle < tick + LIFE_TICKS:
            raise Dropped("stale")
        identity = hashlib.blake2b(topic.encode() + body, digest_size=ID_SIZE).digest()
        if identity in self._seen:
            raise Dropped("repeated")
        self._seen[identity] = tick + LIFE_TICKS
        return Waiting(identity, topic, request.number, request.command, tick + LIFE_TICKS)

    def expire(self, tick: int) -> list[Waiting]:
        """Removes and returns the commands that are too old to run."""
        if not self._seen:
            return []
        self._seen = {identity: end for identity, end in self._seen.items() if tick < end}
        old = [entry for entry in self.waiting.values() if tick >= entry.expires]
        return [self.waiting.pop(entry.identity) for entry in old]

    def take_common(self, of_a: tuple[bytes, ...], of_b: tuple[bytes, ...]) -> Waiting | None:
        """The first command in A's queue that B holds too. Both cores pick the same."""
        return next((self.waiting.pop(identity) for identity in of_a if identity in of_b), None)

    def strike_off(self, identity: bytes, tick: int) -> None:
        """The other set has run this command, perhaps before it reached us."""
        self.waiting.pop(identity, None)
        self._seen[identity] = tick + LIFE_TICKS

    def take_all(self) -> list[Waiting]:
        return [self.waiting.pop(identity) for identity in list(self.waiting)]
