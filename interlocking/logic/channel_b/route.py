"""A route as this cycle finds it: what it holds, and how far a movement has come in it."""

from __future__ import annotations

from itertools import pairwise

from interlocking.logic.channel_b.elements import Elements, needs
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.survey import Survey
from interlocking.logic.equations import Term
from interlocking.station.plan import Position


class Route:
    def __init__(self, sheet: Sheet, found: Survey, elements: Elements) -> None:
        sections = elements.sections
        self.sheet, self.survey, self.key = sheet, found, found.key
        self.name = name = found.key.name
        self.is_shunt = found.key.kind == "shunt"
        self.diverges = any(claim.position is Position.REVERSE for claim in found.points)
        self.sections = [sections[section] for section in found.sections]
        self.first, self.last = self.sections[0], self.sections[-1]
        self.berth = elements.berth(found.berth)
        self.needs = [(elements.drives[need.points], need) for need in needs(sheet, found)]
        # R2: a shunt movement may be sent onto vehicles that stand on plain track. But what is on
        # the section at a line end may be a train that is running out towards the signal.
        faces_departures = found.from_line_end and self.first is self.last
        may_join = self.is_shunt and self.last.plain and not faces_departures
        self.spared = self.last if may_join else None
        self.must_be_clear = [each for each in reversed(self.sections) if each is not self.spared]

        self.at_stop = sheet.no("open", name)
        self.not_auto = sheet.always if self.is_shunt else sheet.no("auto", name)
        self.free = {each: sheet.no("holds", name, each.name) for each in self.sections}
        self.unentered = {each: sheet.no("entered", name, each.name) for each in self.sections}
        self.idle = sheet.all(*self.free.values())
        self.broken = sheet.any(*self.free.values())
        self.fouled = sheet.any(
            *(~self.free[each] & each.occupied_under("R8") for each in self.must_be_clear)
        )
        # Asked only of a whole route, which holds them all.
        self.being_freed = sheet.any(*(each.freeing for each in self.sections))
        # The movement that entered by this route is not on the section now.
        self.absent = {each: each.untrodden | self.unentered[each] for each in self.sections}
        self.not_entering = self._not_entering()

    def after(self, section: Section) -> set[str]:
        return set(self.survey.sections[self.sections.index(section) + 1 :])

    def unreached(self, section: Section) -> Term:
        return self.unentered[section] & self.not_entering[section]

    def not_using(self, section: Section) -> Term:
        """R19, R23: whatever is on the section has not come there by this route."""
        return self.free[section] | self.unreached(section)

    def not_dropped(self) -> Term:
        """R3: a route is dropped when points that it waits for time out, unless it has cleared."""
        no_timeout = self.sheet.all(
            *(drive.no_timeout | need.unwanted for drive, need in self.needs)
        )
        return no_timeout | ~self.sheet.no("cleared", self.name)

    def _not_entering(self) -> dict[Section, Term]:
        """R7: an occupancy is the movement's only if it begins after that of the section before.

        Sections that turn occupied together, or that have no status, are thus no sequence.
        """
        out_of_turn = {self.first: self.sheet.never}
        out_of_turn |= {front: self.absent[rear] for rear, front in pairwise(self.sections)}
        if self.first is self.last:
            out_of_turn[self.first] = ~(self.berth.occupied & self.berth.not_newly_occupied)
        terms = {}
        for section in self.sections:
            stale = self.sheet.no("settle-time", section.name)
            no_arrival = section.untrodden if section is self.spared else section.untrodden | stale
            terms[section] = self.sheet.any(self.free[section], no_arrival, out_of_turn[section])
        return terms
