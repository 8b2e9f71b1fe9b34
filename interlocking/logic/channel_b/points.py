"""What a drive (one set of points, or a pair) forbids, and when it may not move (R3)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from interlocking.logic.channel_b.blocks import Block
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Points, Position


class Drive:
    def __init__(
        self,
        sheet: Sheet,
        points: Sequence[Points],
        sections: Mapping[str, Section],
        claims: Mapping[Position, Sequence[Term]],
        area: str | None,
    ) -> None:
        """`claims` has a "lays no claim" for each route that needs a position."""
        self.sheet, self.area = sheet, area
        self.names = [each.name for each in points]
        self.name = name = self.names[0]
        self.title = f"points {'/'.join(self.names)}"
        self.sections = [sections[each.section] for each in points]

        self.unwanted_in = {lie: sheet.all(*claims[lie]) for lie in Position}
        self.unwanted = sheet.all(*self.unwanted_in.values())
        self.unlocked = sheet.no("locked", name)
        self.block = Block(sheet, "points", name)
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
        self.bars_route = {lie: self._bars_route(lie) for lie in Position}
        self.bars_signal = {lie: self._bars_signal(lie) for lie in Position}

    def moving_under(self, rule: str) -> Term:
        return self._because(self.moving, rule, "still moving")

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
        self, hold: Term, not_forced: Mapping[Position, Term], calling_on: Term, let_go: Term
    ) -> None:
        self._define_throws(hold, not_forced, calling_on)
        self._define_lock(let_go)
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

    def _fast(self, rule: str) -> Term:
        locked = self._because(~self.unlocked, rule, "locked")
        return locked | self._because(self.pinned, rule, "locked by a call-on")

    def _taken(self, rule: str) -> Term:
        return self._because(~self.unwanted, rule, "held by a route") | self._fast(rule)

    def _immovable(self, rule: str) -> Term:
        """R3, R16: points do not start while blocked or locked, or if anything may be on them."""
        obstructed = (section.unsettled_under(rule) for section in self.sections)
        return self.sheet.any(self.block.on, self._fast(rule), *obstructed)

    def _bars_route(self, lie: Position) -> Term:
        """R2, R20: they must move and cannot, or another route or the shunter has them."""
        opposed = self._because(~self.unwanted_in[lie.other], "R2", f"held {lie.other} by a route")
        return self.sheet.any(opposed, self.out_of_place[lie] & self._immovable("R2"), self.local)

    def _bars_signal(self, lie: Position) -> Term:
        """R4: no proceed over, or beside, points that are not detected and locked."""
        undetected = self._because(self.out_of_place[lie], "R4", f"not detected {lie}")
        return undetected | self._because(self.unlocked, "R4", "not locked")

    def _define_throws(
        self, hold: Term, not_forced: Mapping[Position, Term], calling_on: Term
    ) -> None:
        """R3: a throw starts by command or for a route, and runs until it arrives or times out."""
        sheet = self.sheet
        cannot_start = self._immovable("R3") | self.moving_under("R3")
        refused = cannot_start | self._because(~self.unwanted, "R3", "held by a route")
        # R15, R16: a lock or block that this very cycle makes is not stored yet.
        must_wait = sheet.any(cannot_start, ~self.block.not_applied, calling_on)
        for lie in Position:
            not_thrown = sheet.all(
                sheet.refuse(Var("throw", self.name, lie), sheet.any(hold, refused, self.local)),
                self._not_by_hand(lie, refused),
                not_forced[lie],
            )
            motor_off = sheet.store(
                Var("moving", self.name, lie),
                not_set=not_thrown & (self.unwanted_in[lie] | must_wait),
                reset=~(self.not_arrived[lie] & self.no_timeout),
            )
            for name in self.names:
                sheet.forbid(Var("drive", name, lie), motor_off)
        sheet.forbid(Var("throw-time", self.name), ~self.moving)

    def _not_by_hand(self, lie: Position, refused: Term) -> Term:
        """R20: the shunter works only the points that were handed over."""
        if self.area is None:
            return self.sheet.always
        central = self._because(self.central, "R20", "not in local control")
        return self.sheet.refuse(Var("hand", self.name, lie), central | refused)

    def _define_lock(self, let_go: Term) -> None:
        """R2: points lock once detected where a route wants them, and are freed with its claim."""
        loose = self.sheet.all(*(self.unwanted_in[x] | self.out_of_place[x] for x in Position))
        self.sheet.store(Var("locked", self.name), not_set=loose, reset=let_go)

    def _define_alarm(self) -> None:
        """R3: the alarm stands from a timeout until the points are detected again."""
        adrift = self.sheet.all(
            *self.out_of_place.values(),
            *(self.still[lie] | self.not_arrived[lie] for lie in Position),
        )
        self.sheet.store(Var("failed", self.name), not_set=self.no_timeout, reset=~adrift)
