"""Faulty brokers, as one node meets them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from random import Random

from interlocking.link.copies import WAIT_MS, Copies
from interlocking.link.node import Message
from simulator.engine.faults.threats import flipped
from simulator.scenario.faults import Fault


class Brokers:
    """Gives each message the copies that its brokers would bring, and compares them."""

    def __init__(self, count: int, receiver: str, dropped: Counter[str]) -> None:
        self._numbers = range(count)
        self._copies = Copies(dropped) if count > 1 else None
        self._random = Random(receiver)
        self._lost: set[int] = set()
        self._corrupting: set[int] = set()

    @property
    def are_sound(self) -> bool:
        return not (self._lost or self._corrupting)

    @property
    def all_lost(self) -> bool:
        return len(self._lost) == len(self._numbers)

    def set_faults(self, faults: Sequence[Fault]) -> None:
        ours = [(int(fault.place[0]), fault.what[0]) for fault in faults if fault.kind == "broker"]
        self._lost = {number for number, how in ours if how == "lost"}
        self._corrupting = {number for number, how in ours if how == "corrupting"}
        if self._copies:
            for number in self._numbers:
                self._copies.set_connected(number, number not in self._lost, 0)

    def states(self, now_ms: int) -> tuple[str, ...]:
        return self._copies.states(now_ms) if self._copies else ()

    def carry(self, topic: str, payload: bytes, now_ms: int) -> list[Message]:
        brought = {
            number: flipped(payload, 1, self._random) if number in self._corrupting else payload
            for number in self._numbers
            if number not in self._lost
        }
        if self._copies is None:
            return [(topic, copy) for copy in brought.values()]
        out: list[Message] = []
        for number, copy in brought.items():
            out += self._copies.receive(number, topic, copy, now_ms)
        # Both copies have come, so there is nothing to wait for.
        return out + self._copies.expire(now_ms + WAIT_MS)
