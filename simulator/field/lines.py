"""The field's end of one line: it pairs A's order frame with B's, judges their age,
and obeys one set of cores at a time.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Mapping

from interlocking.link import telegram
from interlocking.link.frame import LEASE_MS, MAX_AGE_CYCLES, Dropped, Stamp, require_newer
from interlocking.link.topics import ROLES, SETS, Role
from interlocking.station.plan import CYCLE_MS

# Several frames can wait for a twin, so that a false one cannot take the true one's place.
_MAX_WAITING = 16
# Overruns let the cycle count fall behind the clock; this is how fast it may, in a long silence.
_SLIP = 0.1


class Line:
    def __init__(self, addresses: range, dropped: Counter[str]) -> None:
        self.addresses = addresses
        self.last = Stamp(0, 0)
        self.holder = 0  # the set that has the lease
        self._last_ms = 0  # when a pair with that stamp first came
        self._lease_ends_ms = 0
        self.dropped: Counter[str] = Counter()  # on this line alone
        self._all_dropped = dropped
        self._faults: Counter[str] = Counter()  # of the frames in hand
        self._waiting = [{role: deque[tuple[Stamp, bytes]]() for role in ROLES} for _ in SETS]

    def receive(
        self, role: Role, stamp: Stamp, body: bytes, now_ms: int, set_number: int = 0
    ) -> telegram.Received | None:
        """The orders, once this frame and its twin make at least one valid pair."""
        if set_number == self.holder:
            require_newer(stamp, self.last)
        elif now_ms < self._lease_ends_ms:
            raise Dropped("leased")
        elif stamp < self.last:  # the same stamp is a claim: that set has missed nothing
            raise Dropped("stale")
        self._require_timely(stamp, now_ms)
        of_set = self._waiting[set_number]
        waiting, twins = of_set[role], of_set["b" if role == "a" else "a"]
        for twin_stamp, twin in twins:
            if twin_stamp == stamp:
                of_a, of_b = (body, twin) if role == "a" else (twin, body)
                orders = self._unpack(stamp, of_a, of_b)
                if orders is not None:
                    if stamp != self.last:
                        self.last, self._last_ms = stamp, now_ms
                    self.holder, self._lease_ends_ms = set_number, now_ms + LEASE_MS
                    twins.remove((twin_stamp, twin))
                    if waiting or twins:
                        self._drop_overtaken(stamp)
                    return orders
        waiting.append((stamp, body))
        if len(waiting) > _MAX_WAITING:
            waiting.popleft()
            self._count({"unpaired": 1})
        return None

    def lessee(self, now_ms: int) -> int | None:
        """The holder, until its lease has lapsed."""
        return self.holder if now_ms < self._lease_ends_ms else None

    def _unpack(self, stamp: Stamp, of_a: bytes, of_b: bytes) -> telegram.Received | None:
        orders = telegram.unpack(
            self.addresses, of_a + of_b, telegram.ORDER, stamp.cycle, self._faults, len(of_a)
        )
        if self._faults:
            self._count(self._faults)
            self._faults.clear()
        return orders

    def _count(self, causes: Mapping[str, int]) -> None:
        self.dropped.update(causes)
        self._all_dropped.update(causes)

    def _require_timely(self, stamp: Stamp, now_ms: int) -> None:
        if stamp.epoch == self.last.epoch:
            elapsed = (now_ms - self._last_ms) / CYCLE_MS
            lag = elapsed - (stamp.cycle - self.last.cycle)
            if abs(lag) > MAX_AGE_CYCLES + _SLIP * elapsed:
                raise Dropped("late" if lag > 0 else "early")

    def _drop_overtaken(self, stamp: Stamp) -> None:
        for waiting in self._waiting[self.holder].values():
            for _ in range(len(waiting)):
                frame = waiting.popleft()
                # One core's frame for the next cycle can overtake the other's for this one.
                if frame[0] == (stamp.epoch, stamp.cycle + 1):
                    waiting.append(frame)
                else:
                    self._count({"unpaired": 1})


class OneChannelLine(Line):
    """For controllers with half A alone. They check A's frame as usual, but need no twin."""

    def receive(
        self, role: Role, stamp: Stamp, body: bytes, now_ms: int, set_number: int = 0
    ) -> telegram.Received | None:
        if role != "a":
            return None
        require_newer(stamp, self.last)
        self._require_timely(stamp, now_ms)
        orders = self._unpack(stamp, body, telegram.other_channel(body))
        if orders is not None:
            self.last, self._last_ms = stamp, now_ms
        return orders

    def _count(self, causes: Mapping[str, int]) -> None:
        """Each bad telegram was counted with its inverse."""
        super()._count({cause: (count + 1) // 2 for cause, count in causes.items()})
