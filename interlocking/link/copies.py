"""Makes one stream of messages out of the copies that two brokers bring. No I/O, and no clock.

Nothing is added to a message, so copies are matched by their bytes, each sender's in their order.
A copy is held until its twin comes, or for `WAIT_MS`. If by then the other broker has brought

- nothing, it goes on alone, and that broker is no longer waited for;
- a damaged copy, the sound one goes on, and that broker is no longer waited for;
- a different copy that is as sound, both are dropped.

A broker that is not waited for is taken back after `PROBATION_MS` of true and timely copies.
Whatever goes on must still pass all the receiver's own checks.
"""

from __future__ import annotations

from collections import Counter, deque
from enum import IntEnum
from hashlib import blake2b
from typing import Literal, NamedTuple

import crcmod

from interlocking.link.frame import HEADER_SIZE, SEAL_SIZE, sealed, set_of
from interlocking.link.node import Message
from interlocking.link.topics import ROLES, SETS
from interlocking.link.wiring import CRC_POLYNOMIAL, CRC_START, TELEGRAM_SIZE

BrokerState = Literal["up", "lost", "corrupt"]

# Short enough that a broker which hangs in mid-cycle costs no overrun.
WAIT_MS = 25
PROBATION_MS = 1000
MAX_HELD = 256  # of one sender, from one broker
_LOST_MS = 500
_CORRUPT_MS = 2000
# A broker that has brought a sender's message this lately is still carrying that sender.
_CARRYING_MS = 300
_NEVER = -(1 << 62)
# In the header: what stays the same through an epoch, and the epoch with the cycle.
_RUN, _STAMP, _CYCLE = slice(0, 8), slice(4, HEADER_SIZE), slice(8, HEADER_SIZE)
_COUNTER_CYCLES = 64
_RUNS_KEPT = 4

# The telegram module has this too, but it needs numba, and a workstation does without.
_crc8 = crcmod.mkCrcFun(CRC_POLYNOMIAL, initCrc=CRC_START, rev=False, xorOut=0)


class _Worth(IntEnum):
    DAMAGED = 0
    STRANGE = 1  # a line frame whose header, which no CRC covers, does not follow from the last
    SOUND = 2


class _Copy(NamedTuple):
    topic: str
    payload: bytes
    at_ms: int


class _Owed(NamedTuple):
    """A message that went on alone, so that its twin can be known when it comes."""

    digest: bytes
    identity: tuple[str, bytes]
    at_ms: int


class _Sender:
    def __init__(self, alone: int | None) -> None:
        self.alone = alone  # the broker whose copies go on at once, if only one is waited for
        self.held: tuple[deque[_Copy], ...] = (deque(), deque())
        self.owed: tuple[deque[_Owed], ...] = (deque(maxlen=MAX_HELD), deque(maxlen=MAX_HELD))
        self.heard_ms = [_NEVER, _NEVER]
        self.agreeing_since_ms: int | None = None
        self.stamps: dict[str, bytes] = {}  # the last that went on, by topic
        self.cycles: dict[bytes, bytes] = {}  # the same, by run

    def rely_on(self, broker: int | None) -> None:
        self.alone, self.agreeing_since_ms = broker, None

    def passed(self, copy: _Copy) -> Message:
        topic, payload, _ = copy
        self.stamps[topic] = payload[_STAMP]
        self.cycles[payload[_RUN]] = payload[_CYCLE]
        if len(self.cycles) > _RUNS_KEPT:
            self.cycles = {payload[_RUN]: payload[_CYCLE]}
        return topic, payload

    def worth(self, copy: _Copy) -> _Worth:
        topic, payload, _ = copy
        if "/line/" not in topic:
            whole = len(payload) > HEADER_SIZE and sealed(topic, payload[:-SEAL_SIZE]) == payload
            return _Worth.SOUND if whole else _Worth.DAMAGED
        starts = range(HEADER_SIZE, len(payload), TELEGRAM_SIZE)
        if not starts or (len(payload) - HEADER_SIZE) % TELEGRAM_SIZE:
            return _Worth.DAMAGED
        cycle = int.from_bytes(payload[_CYCLE])
        if (payload[HEADER_SIZE + 2] - cycle) % _COUNTER_CYCLES or any(
            _crc8(payload[at : at + TELEGRAM_SIZE]) for at in starts
        ):
            return _Worth.DAMAGED
        last = self.cycles.get(payload[_RUN])
        follows = last is not None and 0 <= cycle - int.from_bytes(last) < _COUNTER_CYCLES
        return _Worth.SOUND if follows else _Worth.STRANGE


class Copies:
    """One receiver's end of brokers 0 and 1. Each call gives the messages that may now go on."""

    def __init__(self, dropped: Counter[str]) -> None:
        self._dropped = dropped
        self._senders: dict[str, _Sender] = {}
        self._by_topic: dict[str, tuple[_Sender, ...]] = {}  # for each set
        self._connected = [True, True]
        self._missing_since_ms: list[int | None] = [None, None]
        self._wrong_ms = [_NEVER, _NEVER]

    def states(self, now_ms: int) -> tuple[BrokerState, BrokerState]:
        return self._state(0, now_ms), self._state(1, now_ms)

    def deadline_ms(self) -> int | None:
        """When `expire` is next due; None while nothing is held."""
        firsts = (held[0].at_ms for one in self._senders.values() for held in one.held if held)
        first = min(firsts, default=None)
        return None if first is None else first + WAIT_MS

    def receive(self, broker: int, topic: str, payload: bytes, now_ms: int) -> list[Message]:
        """`topic` is one that the receiver subscribes to."""
        senders = self._by_topic.get(topic) or self._meet(topic)
        sender = senders[0] if len(senders) == 1 else _sender_of(senders, broker, topic, payload)
        sender.heard_ms[broker] = now_ms
        copy, ours, theirs = (
            _Copy(topic, payload, now_ms),
            sender.held[broker],
            sender.held[1 - broker],
        )
        for place, twin in enumerate(theirs):
            if twin.payload == payload and twin.topic == topic:
                out = self._settle_before(sender, 1 - broker, place) if place or ours else []
                theirs.popleft()
                self._agreed(sender, broker, now_ms - twin.at_ms, now_ms)
                return [*out, sender.passed(copy)]
        if sender.owed[broker] and self._was_owed(sender, broker, copy):
            return []
        if sender.alone == broker and not ours:
            return [self._pass_alone(sender, broker, copy)]
        ours.append(copy)
        if sender.alone == broker or len(ours) > MAX_HELD:
            return self._settle(sender, sender.held, now_ms)
        return []

    def expire(self, now_ms: int) -> list[Message]:
        """Ends the wait of every copy that has been held for `WAIT_MS`."""
        senders = self._senders.values()
        return [out for one in senders for out in self._settle(one, one.held, now_ms - WAIT_MS)]

    def set_connected(self, broker: int, connected: bool, now_ms: int) -> list[Message]:
        """Both are connected at first. One that is known to be gone is not waited for at all."""
        self._connected[broker], self._missing_since_ms[broker] = connected, None
        if (only := self._only()) is None:
            return []
        for sender in self._senders.values():
            sender.rely_on(only)
        return self.expire(now_ms + WAIT_MS)

    def _state(self, broker: int, now_ms: int) -> BrokerState:
        since_ms = self._missing_since_ms[broker]
        if self._connected[broker] and now_ms - self._wrong_ms[broker] < _CORRUPT_MS:
            return "corrupt"
        missing = since_ms is not None and now_ms - since_ms >= _LOST_MS
        return "lost" if missing or not self._connected[broker] else "up"

    def _only(self) -> int | None:
        return self._connected.index(True) if sum(self._connected) == 1 else None

    def _meet(self, topic: str) -> tuple[_Sender, ...]:
        match topic.split("/")[2:]:
            case ["line", _, "order", role] if role in ROLES:
                names = [cores[ROLES.index(role)] for cores in SETS]
            case ["core", core, *_]:
                names = [core]
            case _:
                names = [topic]
        senders = tuple(self._senders.setdefault(name, _Sender(self._only())) for name in names)
        self._by_topic[topic] = senders
        return senders

    def _agreed(self, sender: _Sender, broker: int, lag_ms: int, now_ms: int) -> None:
        """`broker` has brought the second of two equal copies."""
        self._missing_since_ms[0] = self._missing_since_ms[1] = None
        if sender.alone is None:
            return
        if lag_ms > WAIT_MS and broker != sender.alone:
            sender.agreeing_since_ms = None
        elif sender.agreeing_since_ms is None:
            sender.agreeing_since_ms = now_ms
        elif now_ms - sender.agreeing_since_ms >= PROBATION_MS:
            sender.rely_on(self._only())

    def _was_owed(self, sender: _Sender, broker: int, copy: _Copy) -> bool:
        owed = sender.owed[broker]
        while owed and copy.at_ms - owed[0].at_ms > PROBATION_MS:
            owed.popleft()
        digest = _digest(copy)
        for entry in owed:
            if entry.digest == digest and entry.identity[0] == copy.topic:
                owed.remove(entry)
                self._agreed(sender, broker, copy.at_ms - entry.at_ms, copy.at_ms)
                return True
        return False

    def _pass_alone(self, sender: _Sender, broker: int, copy: _Copy) -> Message:
        other = 1 - broker
        if self._connected[other]:
            sender.owed[other].append(_Owed(_digest(copy), _identity(copy), copy.at_ms))
            if self._missing_since_ms[other] is None:
                self._missing_since_ms[other] = copy.at_ms
        return sender.passed(copy)

    def _settle_before(self, sender: _Sender, broker: int, place: int) -> list[Message]:
        """A pair has met, so what either broker brought before it will get no twin."""
        counts = (place if one == broker else len(sender.held[one]) for one in (0, 1))
        earlier = tuple(
            deque(held.popleft() for _ in range(count))
            for held, count in zip(sender.held, counts, strict=True)
        )
        return self._settle(sender, earlier, None)

    def _settle(
        self, sender: _Sender, held: tuple[deque[_Copy], ...], until_ms: int | None
    ) -> list[Message]:
        """Judges the copies that came by `until_ms`, and so were waited for in vain; or all."""
        out: list[Message] = []
        while held[0] or held[1]:
            broker = int(not held[0] or (bool(held[1]) and held[1][0].at_ms < held[0][0].at_ms))
            if until_ms is not None and held[broker][0].at_ms > until_ms:
                break
            copy = held[broker].popleft()
            worth = sender.worth(copy)
            if rival := _take_rival(sender, copy, worth, held[1 - broker]):
                out += self._choose(sender, broker, copy, worth, rival)
            elif not self._is_spare(sender, broker, copy, worth):
                if until_ms is not None and worth is not _Worth.DAMAGED and self._connected[broker]:
                    sender.rely_on(broker)
                out.append(self._pass_alone(sender, broker, copy))
        return out

    def _choose(
        self, sender: _Sender, broker: int, copy: _Copy, worth: _Worth, rival: _Copy
    ) -> list[Message]:
        rival_worth = sender.worth(rival)
        if worth == rival_worth:
            self._differ(sender, copy.at_ms)
            return []
        winner, chosen = (broker, copy) if worth > rival_worth else (1 - broker, rival)
        self._blame(sender, 1 - winner, copy.at_ms)
        return [sender.passed(chosen)]

    def _is_spare(self, sender: _Sender, broker: int, copy: _Copy, worth: _Worth) -> bool:
        """Whether a lone copy is only the wreck or the echo of what the other broker carries."""
        other = 1 - broker
        if sender.alone != other or copy.at_ms - sender.heard_ms[other] > _CARRYING_MS:
            return False
        if worth is _Worth.DAMAGED:
            self._blame(sender, broker, copy.at_ms)
        elif _identity(copy) in (entry.identity for entry in sender.owed[broker]):
            self._differ(sender, copy.at_ms)
        elif worth is _Worth.STRANGE or copy.payload[_STAMP] < sender.stamps.get(copy.topic, b""):
            sender.agreeing_since_ms = None
        else:
            return False
        return True

    def _blame(self, sender: _Sender, broker: int, at_ms: int) -> None:
        self._dropped["damaged"] += 1
        self._wrong_ms[broker] = at_ms
        sender.rely_on(1 - broker if self._only() is None else self._only())

    def _differ(self, sender: _Sender, at_ms: int) -> None:
        """Nothing tells which broker is right, so neither may speak alone."""
        self._dropped["differing"] += 1
        self._wrong_ms = [at_ms, at_ms]
        sender.rely_on(self._only())


def _sender_of(senders: tuple[_Sender, ...], broker: int, topic: str, payload: bytes) -> _Sender:
    """Both sets order on one topic, and no CRC covers the byte that tells them apart.

    So two copies that differ in that byte alone are one set's, if only that set has such a run.
    """
    number = set_of(payload)
    named, other = senders[number], senders[1 - number]
    for double in other.held[1 - broker]:
        if double.payload[2:] == payload[2:] and double.topic == topic:
            ours, theirs = payload[_RUN] in named.cycles, double.payload[_RUN] in other.cycles
            if theirs and not ours:
                return other
            if ours and not theirs:
                other.held[1 - broker].remove(double)
                named.held[1 - broker].append(double)
            break
    return named


def _take_rival(sender: _Sender, copy: _Copy, worth: _Worth, others: deque[_Copy]) -> _Copy | None:
    """The other broker's version of the same message."""
    for other in others:
        if other.topic == copy.topic and (
            worth is _Worth.DAMAGED
            or _identity(other) == _identity(copy)
            or other.payload[HEADER_SIZE:] == copy.payload[HEADER_SIZE:]
            or sender.worth(other) is _Worth.DAMAGED
        ):
            others.remove(other)
            return other
    return None


def _identity(copy: _Copy) -> tuple[str, bytes]:
    """The header, and a sealed message's kind."""
    return copy.topic, copy.payload[: HEADER_SIZE + ("/line/" not in copy.topic)]


def _digest(copy: _Copy) -> bytes:
    return blake2b(copy.payload, digest_size=8).digest()
