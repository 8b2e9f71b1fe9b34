"""A route as this cycle finds it: the prohibitions of its elements, gathered from exit to entry."""

from __future__ import annotations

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
        self.needs = [(elements.drives[need.points], need) for need in needs(sheet, found)]
        self.overlap = [sections[each] for each in reversed(found.overlap.sections)]
        # Sections beside or beyond the route that must be clear too, each with its rule.
        self.watched = {each: "R18" for each in self.overlap if each not in self.sections}
        self.watched |= {sections[each]: "R17" for each in found.fouling}
        self.crossings = [elements.crossings[each] for each in found.crossings]
        self.line = None if self.is_shunt else elements.lines.get(found.key.exit)
        # R2: a shunt movement may be sent onto vehicles that stand on plain track.
        self.spared = self.last if self.is_shunt and self.last.plain else None
        self.must_be_clear = [each for each in reversed(self.sections) if each is not self.spared]

        approach = sections[found.approach] if found.approach is not None else None
        self.approach_occupied = approach.occupied if approach else sheet.always
        self.approach_unsettled = approach.unsettled if approach else sheet.always

        self.at_stop = sheet.no("open", name)
        self.not_auto = sheet.always if self.is_shunt else sheet.no("auto", name)
        self.free = {each: sheet.no("holds", name, each.name) for each in self.sections}
        self.unentered = {each: sheet.no("entered", name, each.name) for each in self.sections}
        self.idle = sheet.all(*self.free.values())
        self.broken = sheet.any(*self.free.values())
        self.fouled = sheet.any(
            *(~self.free[each] & each.occupied_under("R8") for each in self.must_be_clear)
        )
        self.blocked = sheet.any(
            *(each.blocked for each in (*self.overlap, *reversed(self.sections))),
            elements.signal_blocks[found.key.entry].on,
        )
        # Asked only of a whole route, which holds them all.
        self.being_freed = sheet.any(*(each.freeing for each in self.sections))
        self.not_entering = self._not_entering(approach)

    def unquiet(self, rule: str) -> Term:
        """Its own sections refuse under this rule, and those that it watches under theirs."""
        return self.sheet.any(
            *(each.unsettled_under(rule) for each in self.must_be_clear),
            *(each.unsettled_under(why) for each, why in self.watched.items()),
        )

    def request_refused(self) -> Term:
        """R2: any one element can bar the route."""
        entry, exit = self.key.entry, self.key.exit
        return self.sheet.any(
            (~self.idle).because("R2", f"route {self.name} is already set", self.name),
            *(each.locked_under("R2") for each in reversed(self.sections)),
            self.unquiet("R2"),
            self.blocked,
            *(each.overlapped_against(entry, "R18") for each in reversed(self.sections)),
            *(each.locked_against(exit, "R18") for each in self.overlap),
            *(each.overlapped_against(exit, "R18") for each in self.overlap),
            *(drive.bars_route[need.position] for drive, need in self.needs),
            self.line.bars_departure if self.line else self.sheet.never,
        )

    def unproved(self, lamp_out: Term) -> Term:
        """R4: any one element can hold the signal at stop."""
        signal = self.key.entry
        unhealthy = self.sheet.no("healthy", signal)
        return self.sheet.any(
            self.broken,
            *(self._obstructed(section) for section in self.must_be_clear),
            *(drive.bars_signal[need.position] for drive, need in self.needs),
            unhealthy.because("R4", f"signal {signal} is silent or has fallen safe", signal),
            lamp_out,
            self.being_freed,
            *(each.occupied_under(rule) for each, rule in self.watched.items()),
            self._overlap_lost(),
            *(crossing.bars_signal for crossing in self.crossings),
        )

    def not_dropped(self) -> Term:
        """R3: a route is dropped when points that it waits for time out, unless it has cleared."""
        no_timeout = self.sheet.all(
            *(drive.no_timeout | need.unwanted for drive, need in self.needs)
        )
        return no_timeout | ~self.sheet.no("cleared", self.name)

    def _overlap_lost(self) -> Term:
        if not self.overlap:
            return self.sheet.never
        exit = self.key.exit
        text = f"the overlap beyond signal {exit} is not locked"
        return self.sheet.no("overlap", self.name).because("R18", text, exit)

    def _obstructed(self, section: Section) -> Term:
        """R4, R6: under a white, the movement itself does not count."""
        occupied = section.occupied_under("R4")
        return occupied & (self.at_stop | self._unreached(section)) if self.is_shunt else occupied

    def _unreached(self, section: Section) -> Term:
        return self.unentered[section] & self.not_entering[section]

    def _not_entering(self, approach: Section | None) -> dict[Section, Term]:
        """R7: an occupancy is the movement's only if it begins after that of the section before.

        Sections that turn occupied together, or that have no status, are thus no sequence.
        """
        terms = {}
        out_of_turn = self.sheet.never
        if approach and self.first is self.last:
            out_of_turn = ~(approach.occupied & approach.not_newly_occupied)
        for section in self.sections:
            stale = self.sheet.no("settle-time", section.name)
            no_arrival = section.untrodden if section is self.spared else section.untrodden | stale
            terms[section] = self.sheet.any(self.free[section], no_arrival, out_of_turn)
            out_of_turn = section.untrodden | self.unentered[section]
        return terms
