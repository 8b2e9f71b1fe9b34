"""The other set, as one core hears it."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from interlocking.core.messages import Duty
from interlocking.core.standby.messages import Bulletin, Logged
from interlocking.link.frame import LEASE_MS, Dropped, Stamp, require_newer
from interlocking.link.topics import ROLES, Role
from interlocking.logic.variables import Var

NEVER_MS = -(1 << 40)
_MAX_ENTRIES = 16


class _Heard(NamedTuple):
    stamp: Stamp
    bulletin: Bulletin
    at_ms: int


class Peer:
    def __init__(self, role: Role, station: str, basis: str = "") -> None:
        self.log: deque[Logged] = deque(maxlen=_MAX_ENTRIES)  # of cycles in a row
        self.logged_ms = NEVER_MS
        self.foreign = ""  # why it cannot be our peer, if that is so
        self._role, self._station, self._basis = role, station, basis
        self._heard: dict[Role, _Heard] = {}
        self._unpaired: dict[Stamp, tuple[Role, Bulletin]] = {}

    def hear(self, role: Role, stamp: Stamp, bulletin: Bulletin, now_ms: int) -> None:
        self.foreign = ""
        if bulletin.station != self._station:
            self.foreign = "the other set has loaded a different station"
        elif bulletin.basis != self._basis:  # its state would mean something else here
            self.foreign = "the other set has other lengths, speeds or rules"
        if self.foreign:
            raise Dropped("foreign")
        if role in self._heard:
            require_newer(stamp, self._heard[role].stamp)
        self._heard[role] = _Heard(stamp, bulletin, now_ms)
        if (entry := bulletin.entry) is None:
            return
        first_role, first = self._unpaired.setdefault(entry.term, (role, bulletin))
        if len(self._unpaired) > _MAX_ENTRIES:
            del self._unpaired[next(iter(self._unpaired))]
        if first_role == role:
            return
        del self._unpaired[entry.term]
        if first.entry != entry:
            raise Dropped("twin")
        if self.log and entry.term.cycle != self.log[-1].entry.term.cycle + 1:
            self.log.clear()
        self.log.append(Logged(entry, (bulletin if role == self._role else first).memory))
        self.logged_ms = now_ms

    @property
    def last(self) -> list[Bulletin]:
        """Each core's latest, however old."""
        return [heard.bulletin for heard in self._heard.values()]

    @property
    def highest_epoch(self) -> int:
        return max((bulletin.highest_epoch for bulletin in self.last), default=0)

    @property
    def blocks(self) -> set[Var]:
        return {block for bulletin in self.last for block in bulletin.blocks}

    def any_is(self, now_ms: int, *duties: Duty) -> bool:
        return bool(self._fresh(now_ms, duties))

    def both(self, now_ms: int, *duties: Duty) -> list[Bulletin]:
        """The bulletins of both cores, if each has just named one of these duties."""
        fresh = self._fresh(now_ms, duties)
        return fresh if len(fresh) == len(ROLES) else []

    def _fresh(self, now_ms: int, duties: tuple[Duty, ...]) -> list[Bulletin]:
        return [
            bulletin
            for _, bulletin, at_ms in self._heard.values()
            if bulletin.duty in duties and now_ms - at_ms < LEASE_MS
        ]
