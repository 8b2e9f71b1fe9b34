"""What forbids a route to set (R2) and its signal to clear (R4), gathered from exit to entry."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.logic.channel_b.overlaps import SignalOverlap
from interlocking.logic.channel_b.points import leg_shut
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.station.plan import Points


class Conditions:
    def __init__(
        self, route: Route, traffic: Traffic, overlaps: Mapping[str, SignalOverlap]
    ) -> None:
        sheet, elements, found = traffic.sheet, traffic.elements, route.survey
        self.sheet, self.route, self.traffic, self.elements = sheet, route, traffic, elements
        key = route.key
        self.approach = traffic.approach(key.entry, key.kind)
        self._ahead = overlaps[key.exit] if found.overlap.sections else None
        self._behind = None if route.is_shunt else overlaps.get(key.entry)
        self._overlap = self._ahead.sections if self._ahead else []
        # R18: while an onward route takes its place, the declared overlap forbids nothing.
        self._undiverted = self._ahead.undiverted(route) if self._ahead else sheet.always
        self._fouling = [elements.sections[foul.section] for foul in found.fouling]
        self._in_the_way = list(self._fouled_places())
        self._space = [elements.sections[name] for name in found.flank_space]
        self._crossings = [(elements.crossings[name], sheet.always) for name in found.crossings]
        self._crossings += [
            (elements.crossings[name], self._undiverted) for name in found.overlap_crossings
        ]
        self._lines = elements.lines_run(found.path)

        self.blocked = sheet.any(
            self._in_overlap(*(each.blocked for each in self._overlap)),
            *(each.blocked for each in reversed(route.sections)),
            elements.signal_blocks[key.entry].on,
        )
        self.not_struck_in = traffic.not_struck_in(route)
        self.awaits_train = self.not_struck_in & sheet.any(
            *(counts for crossing, counts in self._crossings if crossing.strike_in)
        )
        self.dark_ahead = self._dark_ahead()
        self.needed_as_overlap = (
            self._behind.relied_on if self._behind and found.diverts else sheet.never
        )

    def unquiet(self, rule: str) -> Term:
        """Its own sections refuse under this rule, and those around it under theirs."""
        return self.sheet.any(
            *(each.unsettled_under(rule) for each in self.route.must_be_clear),
            self._in_overlap(*(each.unsettled_under("R18") for each in self._overlap)),
            *(each.unsettled_under("R17") for each in self._fouling),
            *(counts & each.unsettled_under("R17") for each, counts in self._in_the_way),
            *(self._on_flank(each, each.unsettled, "has not settled") for each in self._space),
        )

    def request_refused(self) -> Term:
        """R2: any one element can bar the route."""
        route, elements = self.route, self.elements
        backwards = route.sections[::-1]
        departure = None if route.is_shunt else elements.line_ends.get(route.key.exit)
        return self.sheet.any(
            (~route.idle).because("R2", f"route {route.name} is already set", route.name),
            *(each.locked_under("R2") for each in backwards),
            self.unquiet("R2"),
            self.blocked,
            *(each.overlapped_against(route.key.entry, "R18") for each in backwards),
            self._no_room_for_overlap(),
            *(each.guarded_against(None) for each in backwards),
            *self._fouling_locked(),
            *self._drives_refused(),
            *(elements.running_in_against(each.piece, each.way_in) for each in route.survey.path),
            *(line.bars_entry(start, route.survey.sections) for line, start in self._lines.items()),
            departure.bars_departure if departure else self.sheet.never,
        )

    def unproved(self, lamp_out: Term) -> Term:
        """R4: any one element can hold the signal at stop."""
        sheet, route, signal = self.sheet, self.route, self.route.key.entry
        unhealthy = sheet.no("healthy", signal)
        return sheet.any(
            route.broken,
            *(self._obstructed(section) for section in route.must_be_clear),
            *(
                self._unless_diverted(drive.bars_signal[need.position], need.overlap)
                for drive, need in route.needs
            ),
            unhealthy.because("R4", f"signal {signal} is silent or has fallen safe", signal),
            lamp_out,
            route.being_freed,
            self._in_overlap(*(each.occupied_under("R18") for each in self._overlap)),
            *(each.occupied_under("R17") for each in self._fouling),
            *(counts & each.occupied_under("R17") for each, counts in self._in_the_way),
            *self._fouling_locked(),
            *(each.guarded_against(None) for each in reversed(route.sections)),
            *(self._on_flank(each, each.occupied, "is occupied") for each in self._space),
            self._ahead.lost(route) if self._ahead else sheet.never,
            *(counts & crossing.bars_signal for crossing, counts in self._crossings),
            *(line.met(start, route.survey.sections) for line, start in self._lines.items()),
            self.dark_ahead,
        )

    def lock_crossings(self, free: Mapping[str, Term], at_stop: Term, no_overlap: Term) -> None:
        """R19: takes the route as this cycle will leave it."""
        sheet, route, found = self.sheet, self.route, self.route.survey
        for crossing in dict(self._crossings):
            on_it = [each for each in route.sections if each in crossing.sections]
            not_held = sheet.all(*(free[each.name] for each in on_it))
            if crossing.name in found.overlap_crossings:
                not_held &= no_overlap
                on_it = route.sections
            if crossing.strike_in:
                before = route.sections[: route.sections.index(on_it[-1]) + 1]
                in_doubt = sheet.any(*free.values(), *(each.unsettled for each in before))
                not_held |= sheet.all(at_stop, self.not_struck_in, ~in_doubt)
            crossing.lock_down(unless=not_held)

    def _in_overlap(self, *bars: Term) -> Term:
        return self._undiverted & self.sheet.any(*bars)

    def _unless_diverted(self, bar: Term, overlap: str | None) -> Term:
        return self._undiverted & bar if overlap else bar

    def _on_flank(self, section: Section, bar: Term, state: str) -> Term:
        text = f"section {section.name} on the flank {state}"
        return (bar & self.traffic.unused(section)).because("R23", text, section.name)

    def _fouled_places(self) -> Iterator[tuple[Section, Term]]:
        """R17: where the route could hit a vehicle that no route protects, and when that is so."""
        found, elements = self.route.survey, self.elements
        for name in reversed(found.sections):
            for piece, lie in elements.station.fouled_pieces.get(name, ()):
                if piece.section not in (*found.sections, found.berth):
                    section = elements.sections[piece.section]
                    counts = self.traffic.unused(section)
                    if isinstance(piece, Points) and lie:
                        counts &= ~leg_shut(self.sheet, piece.name, lie)
                    yield section, counts

    def _fouling_locked(self) -> Iterator[Term]:
        for each in self._fouling:
            text = f"section {each.name}, which fouls the route, is locked for another movement"
            yield each.locked.because("R17", text, each.name)

    def _no_room_for_overlap(self) -> Term:
        if self._ahead is None:
            return self.sheet.never
        return self._in_overlap(self._ahead.taken) | (~self._undiverted & self._ahead.onward_fouled)

    def _drives_refused(self) -> Iterator[Term]:
        for drive, need in self.route.needs:
            lie = need.position
            bar = self._behind.bars_onward(drive, lie) if self._behind else drive.bars_route[lie]
            yield self._unless_diverted(bar, need.overlap)

    def _dark_ahead(self) -> Term:
        """R12: a driver may miss a dark signal, and no dispatcher watches over an automatic one."""
        route, signals, exit = self.route, self.elements.station.signals, self.route.key.exit
        if route.is_shunt or exit not in signals:
            return self.sheet.never
        unwatched = self.sheet.always if signals[route.key.entry].automatic else ~route.not_auto
        dark = unwatched & self.sheet.no("alight", exit)
        return dark.because("R12", f"the next signal, {exit}, is dark", exit)

    def _obstructed(self, section: Section) -> Term:
        """R4, R6: under a white, the movement itself does not count."""
        route, occupied = self.route, section.occupied_under("R4")
        return occupied & (route.at_stop | route.unreached(section)) if route.is_shunt else occupied
