"""One core's watch on the other set and on the lines, summed up in each cycle as a `Stance`."""

from __future__ import annotations

from interlocking.core.messages import SILENCE_MS, Duty
from interlocking.core.standby.duties import FOLLOWING
from interlocking.core.standby.leases import Leases, most
from interlocking.core.standby.messages import Entry, Stance
from interlocking.core.standby.peer import Peer
from interlocking.link.frame import LEASE_MS, MAX_AGE_CYCLES, Stamp
from interlocking.logic.netlist import Evaluator
from interlocking.logic.variables import Var

# After this the controllers have fallen safe, and there is nothing left to take over.
_CLAIM_MS = SILENCE_MS + 200
# An offer that is not taken may be in too low an epoch. The next one is in a higher.
_OFFER_MS = 5000
# One answer may be late.
_ADRIFT_CYCLES = 2


class Lookout:
    def __init__(self, peer: Peer, lines: int, set_number: int, now_ms: int) -> None:
        self.peer, self.leases = peer, Leases(lines)
        self.blocks: tuple[Var, ...] = ()  # this core's own record of them
        self.least_epoch = 0
        self.saw_rival = False
        self._lines = lines
        # The first set's wait is the shorter, so that both do not begin at once.
        self._quiet_ms = SILENCE_MS * (1 + set_number)
        self._since_ms = now_ms

    def begin_afresh(self, now_ms: int) -> None:
        self.leases, self._since_ms = Leases(self._lines), now_ms

    def hear_rival(self, now_ms: int) -> None:
        """While we seek, there is a sign that the other set commands, or is about to."""
        self._since_ms, self.saw_rival = now_ms, True

    def seeking(self, evaluator: Evaluator, now_ms: int) -> Stance:
        peer = self.peer
        if peer.any_is(now_ms, Duty.LEADING, *FOLLOWING):
            self.hear_rival(now_ms)
        if now_ms - peer.logged_ms >= LEASE_MS:
            peer.log.clear()
        usable: list[int] = []
        for entry, memory in reversed(peer.log):
            if not (memory and memory.fits(evaluator)):
                break
            usable.append(entry.term.cycle)
        return Stance(
            first=min(usable, default=1),
            last=max(usable, default=0),
            vacant=now_ms - self._since_ms >= self._quiet_ms,
            epoch=max(self.least_epoch, peer.highest_epoch),
        )

    def offering(self, term: Stamp, now_ms: int) -> Stance:
        if holds := self.leases.hold(now_ms):
            self._since_ms = now_ms
        beaten = self.peer.any_is(now_ms, Duty.LEADING) or now_ms - self._since_ms >= _OFFER_MS
        return Stance(
            holds=holds,
            lost=beaten and not holds,
            epoch=self._epoch_to_beat(term),
            # R16: a block that either set remembers stands.
            blocks=tuple(sorted({*self.blocks, *self.peer.blocks})),
        )

    def following(self, last: Entry, needed: list[int], now_ms: int) -> Stance:
        peer, cycle = self.peer, last.term.cycle
        silent_ms = now_ms - peer.logged_ms
        in_step = not peer.log or peer.log[0].entry.term.cycle == cycle + 1
        in_step = in_step and all(entry.reign == last.reign for entry, _ in peer.log)
        resigned = any(bulletin.duty is not Duty.LEADING for bulletin in peer.last)
        return Stance(
            first=cycle + 1,
            last=cycle + len(peer.log),
            vacant=resigned or silent_ms >= LEASE_MS,
            holds=self.leases.hold(now_ms, needed),
            lost=not in_step or silent_ms >= _CLAIM_MS,
            deaf=not last.adrift and cycle - most(self.leases.overheard) > MAX_AGE_CYCLES,
        )

    def leading(self, term: Stamp, origin: int, now_ms: int) -> Stance:
        peer, leases = self.peer, self.leases
        followers = [one for one in peer.both(now_ms, *FOLLOWING) if one.origin == origin]
        if len(followers) > 1:
            leases.note_followed(min(one.cycle for one in followers), now_ms)
        ready = [one for one in followers if one.duty is Duty.STANDBY]
        relieved = len(ready) > 1
        answered = most(leases.answered)
        adrift = term.cycle - answered >= _ADRIFT_CYCLES
        # If the lines answer nobody, no other set would do better.
        outdone = relieved and all(one.field_cycle > answered + 1 for one in ready)
        ousted = adrift and (outdone or peer.any_is(now_ms, Duty.LEADING))
        return Stance(
            holds=not adrift,
            relieved=relieved,
            asked=relieved and all(one.asks for one in ready),
            lost=ousted or now_ms >= leases.until_ms,
            epoch=self._epoch_to_beat(term),
        )

    def _epoch_to_beat(self, term: Stamp) -> int:
        """A line that was cut off with the other set may have moved on to that set's epoch."""
        answered, highest = self.leases.answered, self.peer.highest_epoch
        behind = most(answered) - min(answered) > MAX_AGE_CYCLES
        return highest if behind and highest > term.epoch else 0
