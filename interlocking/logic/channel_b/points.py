"""What a drive (one set of points, or a pair) forbids, and when it may not move (R3)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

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
    ) -> None:
        """`claims` has a "does not hold the section" for each route that needs a position."""
        self.sheet = sheet
        self.names = [each.name for each in points]
        self.name = name = self.names[0]
        self.title = f"points {'/'.join(self.names)}"
        self.sections = [sections[each.section] for each in points]

        self.unwanted_in = {lie: sheet.all(*claims[lie]) for lie in Position}
        self.unwanted = sheet.all(*self.unwanted_in.values())
        self.unlocked = sheet.no("locked", name)
        self.still = {lie: sheet.no("moving", name, lie) for lie in Position}
        self.moving = ~sheet.all(*self.still.values())
        self.not_arrived = {lie: self._not_arrived(lie) for lie in Position}
        self.out_of_place = {lie: self.not_arrived[lie] | self.moving for lie in Position}
        self.no_timeout = sheet.no("throw-time", name) | sheet.all(
            *(self.still[lie] | ~self.not_arrived[lie] for lie in Position)
        )
        self.bars_route = {lie: self._bars_route(lie) for lie in Position}
        self.bars_signal = {lie: self._bars_signal(lie) for lie in Position}

    def define(self, restart_hold: Term) -> None:
        self._define_throws(restart_hold)
        self._define_lock()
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

    def _pinned(self, rule: str) -> Term:
        """R3: points do not start while they are locked, or anything may stand on them."""
        return self.sheet.any(
            self._because(~self.unlocked, rule, "locked"),
            *(section.unsettled_under(rule) for section in self.sections),
        )

    def _bars_route(self, lie: Position) -> Term:
        """R2: another route wants them the other way, or they must move and cannot."""
        opposed = self._because(~self.unwanted_in[lie.other], "R2", f"held {lie.other} by a route")
        return opposed | (self.out_of_place[lie] & self._pinned("R2"))

    def _bars_signal(self, lie: Position) -> Term:
        """R4: no proceed over, or beside, points that are not detected and locked."""
        undetected = self._because(self.out_of_place[lie], "R4", f"not detected {lie}")
        return undetected | self._because(self.unlocked, "R4", "not locked")

    def _define_throws(self, restart_hold: Term) -> None:
        """R3: a throw starts by command or for a route, and runs until it arrives or times out."""
        sheet = self.sheet
        cannot_start = self._pinned("R3") | self._because(self.moving, "R3", "still moving")
        held = self._because(~self.unwanted, "R3", "held by a route")
        refused = sheet.any(restart_hold, held, cannot_start)
        for lie in Position:
            not_thrown = sheet.refuse(Var("throw", self.name, lie), refused)
            motor_off = sheet.store(
                Var("moving", self.name, lie),
                not_set=not_thrown & (self.unwanted_in[lie] | cannot_start),
                reset=~(self.not_arrived[lie] & self.no_timeout),
            )
            for name in self.names:
                sheet.forbid(Var("drive", name, lie), motor_off)
        sheet.forbid(Var("throw-time", self.name), ~self.moving)

    def _define_lock(self) -> None:
        """R2: points lock once they are detected where a route wants them."""
        loose = self.sheet.all(*(self.unwanted_in[x] | self.out_of_place[x] for x in Position))
        self.sheet.store(Var("locked", self.name), not_set=loose, reset=self.unwanted)

    def _define_alarm(self) -> None:
        """R3: the alarm stands from a timeout until the points are detected again."""
        adrift = self.sheet.all(
            *self.out_of_place.values(),
            *(self.still[lie] | self.not_arrived[lie] for lie in Position),
        )
        self.sheet.store(Var("failed", self.name), not_set=self.no_timeout, reset=~adrift)
