"""One row of the control table, read as terms: what the route holds, wants and finds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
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
        drive_of = box.station.drive_of
        needs = (*route.points.items(), *route.flank.items())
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
        self.entering = dict(self._entering())
        self.wants = {
            (drive, lie): box.any_of(
                claim
                for name, needed, claim in self.claims(self.holds)
                if (drive_of[name], needed) == (drive, lie)
            )
            for drive, lie in self.needs
        }
        for name, holds in self.holds.items():
            box.on_section[name].append((self.name, holds))
        for need, wants in self.wants.items():
            box.on_drive[need].append((self.name, wants))

    def bit(self, family: str, section: str = "") -> Term:
        return self.box.read(family, self.name, section)

    def reached(self, section: str) -> Term:
        return self.bit("entered", section) | self.entering[section]

    def claims(self, holds: Mapping[str, Term]) -> Iterator[tuple[str, Position, Term]]:
        yield from self.path_claims(holds)
        yield from self.flank_claims(holds)

    def path_claims(self, holds: Mapping[str, Term]) -> Iterator[tuple[str, Position, Term]]:
        for name, lie in self.route.points.items():
            yield name, lie, self._any_held(holds, (self.box.station.points[name].section,))

    def flank_claims(self, holds: Mapping[str, Term]) -> Iterator[tuple[str, Position, Term]]:
        for name, lie in self.route.flank.items():
            yield name, lie, self._any_held(holds, self.route.protects.get(name, ()))

    def _any_held(self, holds: Mapping[str, Term], sections: tuple[str, ...]) -> Term:
        # An edited table may lack the section; the points then stay until the route has gone.
        listed = [name for name in sections if name in holds] or [self.last]
        return self.box.any_of(holds[name] for name in listed)

    def _entering(self) -> Iterator[tuple[str, Term]]:
        """R7: an occupancy counts only when it has come along the route."""
        box = self.box
        from_behind = box.always
        if len(self.sections) == 1 and self._approach:
            from_behind = ~self.approach_clear & ~box.newly_occupied(self._approach)
        for name in self.sections:
            occupied = ~box.read("clear", name)
            arrives = box.newly_occupied(name) if name in self.must_be_clear else occupied
            yield name, self.holds[name] & arrives & from_behind
            from_behind = occupied & self.bit("entered", name)
