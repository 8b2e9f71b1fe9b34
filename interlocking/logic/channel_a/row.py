"""One row of the control table, read as terms: what the route holds, wants and finds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.logic.channel_a.box import Box, Claim
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Position, RouteKey
from interlocking.station.table import Route


class Row:
    def __init__(self, box: Box, key: RouteKey, route: Route) -> None:
        self.box, self.route = box, route
        self.name, self.entry, self.exit = key.name, key.entry, key.exit
        self.is_shunt = key.kind == "shunt"
        self.diverging = Position.REVERSE in route.points.values()
        self.sections = tuple(dict.fromkeys(route.sections))
        self.first, self.last = self.sections[0], self.sections[-1]
        # R2: a shunt movement may draw up to vehicles on plain track.
        spared = self.last if self.is_shunt and box.station.is_plain(self.last) else None
        self.must_be_clear = tuple(name for name in self.sections if name != spared)
        # Sections that are not its own, but must be clear: each with the rule that says so.
        watched = {**dict.fromkeys(route.fouling, "R17"), **dict.fromkeys(route.overlap, "R18")}
        self.watched = {name: rule for name, rule in watched.items() if name not in self.sections}
        drive_of = box.station.drive_of
        needs = (*route.points.items(), *route.flank.items(), *route.overlap_points.items())
        self.needs = tuple(dict.fromkeys((drive_of[name], lie) for name, lie in needs))

        self.holds = {name: box.read("holds", self.name, name) for name in self.sections}
        self.active = box.any_of(self.holds.values())
        self.whole = box.all_of(self.holds.values())
        self.unfouled = box.all_of(
            (~self.holds[name] | box.read("clear", name)).because(
                "R8", f"section {name} of route {self.name} is occupied", name
            )
            for name in self.must_be_clear
        )
        self._approach = approach = box.station.approach(box.station.signals[self.entry])
        self.approach_clear = box.read("clear", approach) if approach else box.never
        self.approach_settled = box.settled(approach) if approach else box.never
        self.auto = box.never if self.is_shunt else self.bit("auto")
        self.has_overlap = Var("overlap", self.name) in box.circuit.variables.stored
        # An overlap that only an edited table has lasts as long as the route.
        self.overlap = self.bit("overlap") if self.has_overlap else self.active
        # R15: a call-on that takes the route over keeps its flank points.
        protected = (name for points in route.flank for name in self._protected_by(points))
        lends = box.station.signals[self.entry].call_on
        self.lent = {name: self.bit("lent", name) for name in protected} if lends else {}
        self.entering = dict(self._entering())
        claims = [claim[1:] for claim in self.claims(self.holds, self.lent, self.overlap)]
        self.wants = {
            need: box.any_of(term for name, lie, term in claims if (drive_of[name], lie) == need)
            for need in self.needs
        }
        for name, holds in self.holds.items():
            box.on_section[name].append(
                Claim(f"route {self.name}", self.entry, holds, self.bit("open"))
            )
        for name in route.overlap:
            box.in_overlap[name].append((self.exit, self.overlap))
        for need, wants in self.wants.items():
            box.on_drive[need].append((self.name, wants))

    def bit(self, family: str, section: str = "") -> Term:
        return self.box.read(family, self.name, section)

    def store(self, family: str, sets: Term, resets: Term, section: str = "") -> Term:
        return self.box.store(Var(family, self.name, section), sets, resets)

    def reached(self, section: str) -> Term:
        return self.bit("entered", section) | self.entering[section]

    def quiet(self, rule: str) -> Term:
        box = self.box
        beside = (box.all_settled((name,), own) for name, own in self.watched.items())
        return box.all_settled(self.must_be_clear, rule) & box.all_of(beside)

    def unbarred(self) -> Term:
        """R16"""
        sections = (*self.sections, *self.route.overlap)
        usable = self.box.all_of(self.box.unblocked("section", name) for name in sections)
        return self.box.unblocked("signal", self.entry) & usable

    def not_being_freed(self) -> Term:
        """R13"""
        return self.box.all_of(~held | self.box.not_freeing(s) for s, held in self.holds.items())

    def claims(
        self, holds: Mapping[str, Term], lent: Mapping[str, Term], overlap: Term
    ) -> Iterator[tuple[str, str, Position, Term]]:
        """For each of its points: the indication, their name and position, and "it wants them"."""
        box = self.box
        for name, lie in self.route.points.items():
            (section,) = self._listed((box.station.points[name].section,))
            yield "routed", name, lie, holds[section]
        for name, lie in self.route.flank.items():
            kept = (holds[s] | lent.get(s, box.never) for s in self._protected_by(name))
            yield "guarding", name, lie, box.any_of(kept)
        for name, lie in self.route.overlap_points.items():
            yield "overlapping", name, lie, overlap

    def _protected_by(self, points: str) -> list[str]:
        return self._listed(self.route.protects.get(points, ()))

    def _listed(self, sections: tuple[str, ...]) -> list[str]:
        # An edited table may lack the section; the points then stay until the route has gone.
        return [name for name in sections if name in self.sections] or [self.last]

    def _entering(self) -> Iterator[tuple[str, Term]]:
        """R7: an occupancy counts only when it has come along the route."""
        box = self.box
        from_behind = box.always
        if len(self.sections) == 1 and self._approach:
            from_behind = ~self.approach_clear & ~box.newly_occupied(self._approach)
        for name in self.sections:
            trodden = box.trodden(name)
            just_now = box.read("settle-time", name) if name in self.must_be_clear else box.always
            yield name, self.holds[name] & trodden & just_now & from_behind
            from_behind = trodden & self.bit("entered", name)
