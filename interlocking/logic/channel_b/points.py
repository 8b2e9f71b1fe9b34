"""What a drive (one set of points, or a pair) forbids, and when it may not move (R3)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.blocks import Block
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Points, Position


class Want(NamedTuple):
    """One route's need of a drive in one position."""

    unwanted: Term  # it lays no claim
    cleared: Term


# Those of an overlap are listed under its signal, and all others under None.
Wants = Mapping[Position, Mapping[str | None, Sequence[Want]]]


def leg_shut(sheet: Sheet, points: str, lie: Position) -> Term:
    """Only points that are proved to lead elsewhere shut a leg."""
    return sheet.no("detected", points, lie) & ~sheet.no("detected", points, lie.other)


class Drive:
    def __init__(
        self,
        sheet: Sheet,
        points: Sequence[Points],
        sections: Mapping[str, Section],
        wants: Wants,
        area: str | None,
    ) -> None:
        self.sheet, self.area = sheet, area
        self.names = [each.name for each in points]
        self.name = name = self.names[0]
        self.title = f"points {'/'.join(self.names)}"
        self.sections = [sections[each.section] for each in points]

        self.returns = any(each.returns for each in points)
        self._wants = wants
        self._unclaimed = {
            lie: {whose: sheet.all(*(w.unwanted for w in own)) for whose, own in wants[lie].items()}
            for lie in Position
        }
        self.unwanted_in = {lie: sheet.all(*self._unclaimed[lie].values()) for lie in Position}
        self.unwanted = sheet.all(*self.unwanted_in.values())
        self.unlocked = sheet.no("locked", name)
        self.block = Block(sheet, "points", name)
        self._in_blocked_section = sheet.any(*(section.blocked for section in self.sections))
        self.pinned = ~sheet.all(*(section.no_call_on for section in self.sections))
        self.central = sheet.no("local", area) if area else sheet.always
        self.local = self._because(~self.central, "R20", "in local control")
        self.still = {lie: sheet.no("moving", name, lie) for lie in Position}
        self.moving = ~sheet.all(*self.still.values())
        self.not_arrived = {lie: self._not_arrived(lie) for lie in Position}
        self.out_of_place = {lie: self.not_arrived[lie] | self.moving for lie in Position}
        self.no_timeout = sheet.no("throw-time", name) | sheet.all(
            *(self.still[lie] | ~self.not_arrived[lie] for lie in Position)
        )
        self.bars_route = {
            lie: self._bars_route(lie, ~self.unwanted_in[lie.other], ~self.unlocked)
            for lie in Position
        }
        self.bars_signal = {lie: self._bars_signal(lie) for lie in Position}

    def moving_under(self, rule: str) -> Term:
        return self._because(self.moving, rule, "still moving")

    def bars_swing(self, lie: Position, signal: str, fixed: Term, cannot_swing: Term) -> Term:
        """R18: as `bars_route`, where the overlap of `signal` has them the other way.

        That overlap claims them only while it is `fixed`, and its lock yields if it can swing.
        """
        others = (free for whose, free in self._unclaimed[lie.other].items() if whose != signal)
        return self._bars_route(
            lie, fixed | ~self.sheet.all(*others), cannot_swing & ~self.unlocked
        )

    def bars_force(self) -> Term:
        """R14: all that bars a throw, except the sections."""
        return self.sheet.any(
            self.block.on, self._taken("R14"), self.moving_under("R14"), self.local
        )

    def bars_handing_over(self) -> Term:
        """R20: the shunter gets no points that a movement relies on."""
        return self._taken("R20")

    def bars_taking_back(self) -> Term:
        """R20: the shunter must leave them detected."""
        return self._because(self.sheet.all(*self.out_of_place.values()), "R20", "not detected")

    def define(
        self,
        hold: Term,
        not_forced: Mapping[Position, Term],
        calling_on: Term,
        will_be_unwanted: Mapping[Position, Term],
    ) -> None:
        self._define_throws(hold, not_forced, calling_on)
        self._define_lock(will_be_unwanted)
        self._define_alarm()

    def _not_arrived(self, lie: Position) -> Term:
        """R1, R3: a pair counts as one, and detection both ways is no detection."""
        no = self.sheet.no
        return self.sheet.any(
            *(no("detected", name, lie) for name in self.names),
            *(~no("detected", name, lie.other) for name in self.names),
        )

    def _because(self, term: Term, rule: str, state: str) -> Term:
        return term.because(rule, f"{self.title} are {state}", self.name)

    def _fast(self, rule: str, locked: Term) -> Term:
        by_route = self._because(locked, rule, "locked")
        return by_route | self._because(self.pinned, rule, "locked by a call-on")

    def _taken(self, rule: str) -> Term:
        wanted = self._because(~self.unwanted, rule, "held by a route")
        return wanted | self._fast(rule, ~self.unlocked)

    def _immovable(self, rule: str, locked: Term) -> Term:
        """R3, R16: points do not start while blocked or locked, or if anything may be on them."""
        obstructed = (section.unsettled_under(rule) for section in self.sections)
        return self.sheet.any(self.block.on, self._fast(rule, locked), *obstructed)

    def _bars_route(self, lie: Position, opposed: Term, locked: Term) -> Term:
        """R2, R16, R20: they must move and cannot, or another route or the shunter has them."""
        stuck = self._immovable("R2", locked) | self._in_blocked_section
        return self.sheet.any(
            self._because(opposed, "R2", f"held {lie.other} by a route"),
            self.out_of_place[lie] & stuck,
            self.local,
        )

    def _bars_signal(self, lie: Position) -> Term:
        """R4: no proceed over, or beside, points that are not detected and locked."""
        undetected = self._because(self.out_of_place[lie], "R4", f"not detected {lie}")
        return undetected | self._because(self.unlocked, "R4", "not locked")

    def _define_throws(
        self, hold: Term, not_forced: Mapping[Position, Term], calling_on: Term
    ) -> None:
        """R3: a throw starts by command or for a route, and runs until it arrives or times out."""
        sheet = self.sheet
        cannot_start = self._immovable("R3", ~self.unlocked) | self.moving_under("R3")
        refused = cannot_start | self._because(~self.unwanted, "R3", "held by a route")
        # R15, R16: a lock or block that this very cycle makes is not stored yet.
        not_blocking = sheet.all(*(each.block.not_applied for each in self.sections))
        must_wait = sheet.any(cannot_start, self._in_blocked_section, calling_on)
        must_wait |= ~(not_blocking & self.block.not_applied)
        not_returning = self._define_return(hold, refused)
        for lie in Position:
            not_thrown = sheet.all(
                sheet.refuse(Var("throw", self.name, lie), sheet.any(hold, refused, self.local)),
                self._not_by_hand(lie, hold, refused),
                not_forced[lie],
                not_returning if lie is Position.NORMAL else sheet.always,
            )
            motor_off = sheet.store(
                Var("moving", self.name, lie),
                not_set=not_thrown
                & sheet.any(self.unwanted_in[lie], must_wait, self._given_up_on(lie)),
                reset=~(self.not_arrived[lie] & self.no_timeout),
            )
            for name in self.names:
                sheet.forbid(Var("drive", name, lie), motor_off)
        sheet.forbid(Var("throw-time", self.name), ~self.moving)

    def _given_up_on(self, lie: Position) -> Term:
        """R3: a timeout drops no route that has cleared, so such a route gets no second try."""
        wants = (want for own in self._wants[lie].values() for want in own)
        none_waits = self.sheet.all(*(want.unwanted | want.cleared for want in wants))
        return ~self.sheet.no("failed", self.name) & none_waits

    def _define_return(self, hold: Term, no_throw: Term) -> Term:
        """R24: returns "they do not go back to normal by themselves in this cycle"."""
        sheet = self.sheet
        if not self.returns:
            return sheet.always
        not_open = self.out_of_place[Position.REVERSE]
        in_use = sheet.any(not_open, no_throw, self.local, self._in_blocked_section, hold)
        sheet.forbid(Var("return-time", self.name), in_use)
        return sheet.any(in_use, sheet.no("return-time", self.name), sheet.some_command)

    def _not_by_hand(self, lie: Position, hold: Term, refused: Term) -> Term:
        """R20: the shunter works only the points that were handed over."""
        if self.area is None:
            return self.sheet.always
        central = self._because(self.central, "R20", "not in local control")
        return self.sheet.refuse(
            Var("hand", self.name, lie), self.sheet.any(hold, central, refused)
        )

    def _define_lock(self, will_be_unwanted: Mapping[Position, Term]) -> None:
        """R2: points lock once detected where a route wants them, and are freed with its claim."""
        loose = self.sheet.all(*(self.unwanted_in[x] | self.out_of_place[x] for x in Position))
        # R18: a claim that changes sides unlocks them, so that an overlap can swing.
        let_go = self.sheet.all(*(self.unwanted_in[x] | will_be_unwanted[x] for x in Position))
        self.sheet.store(Var("locked", self.name), not_set=loose, reset=let_go)

    def _define_alarm(self) -> None:
        """R3: the alarm stands from a timeout until the points are detected again."""
        adrift = self.sheet.all(
            *self.out_of_place.values(),
            *(self.still[lie] | self.not_arrived[lie] for lie in Position),
        )
        self.sheet.store(Var("failed", self.name), not_set=self.no_timeout, reset=~adrift)
