"""A route as this cycle finds it: the prohibitions of its elements, gathered from exit to entry."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.flanks import Claim, flank_claims, path_claims
from interlocking.logic.channel_b.paths import trace
from interlocking.logic.channel_b.points import Drive
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.station.plan import Position, RouteKey, Station


class Survey(NamedTuple):
    """What the track plan says about a route."""

    key: RouteKey
    approach: str | None
    sections: Sequence[str]  # from the entry
    points: Sequence[Claim]
    flank: Sequence[Claim]


def survey(station: Station, key: RouteKey) -> Survey:
    path = trace(station, key)
    return Survey(
        key,
        station.approach(station.signals[key.entry]),
        list(dict.fromkeys(passage.piece.section for passage in path)),
        path_claims(path),
        flank_claims(station, path) if key.kind == "train" else [],
    )


class Route:
    def __init__(
        self,
        sheet: Sheet,
        found: Survey,
        sections: Mapping[str, Section],
        drives: Mapping[str, Drive],
    ) -> None:
        """`drives` is by the name of any of a drive's points."""
        self.sheet, self.survey, self.key = sheet, found, found.key
        self.name = name = found.key.name
        self.is_shunt = found.key.kind == "shunt"
        self.diverges = any(claim.position is Position.REVERSE for claim in found.points)
        self.sections = [sections[section] for section in found.sections]
        self.first, self.last = self.sections[0], self.sections[-1]
        self.claims = [(drives[claim.points], claim) for claim in (*found.points, *found.flank)]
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
        self.not_entering = self._not_entering(approach)

    def unquiet(self, rule: str) -> Term:
        return self.sheet.any(*(each.unsettled_under(rule) for each in self.must_be_clear))

    def request_refused(self) -> Term:
        """R2: any one element can bar the route."""
        return self.sheet.any(
            (~self.idle).because("R2", f"route {self.name} is already set", self.name),
            *(section.bars_route() for section in reversed(self.sections)),
            self.unquiet("R2"),
            *(drive.bars_route[claim.position] for drive, claim in reversed(self.claims)),
        )

    def unproved(self, lamp_out: Term) -> Term:
        """R4: any one element can hold the signal at stop."""
        signal = self.key.entry
        unhealthy = self.sheet.no("healthy", signal)
        return self.sheet.any(
            self.broken,
            *(self._obstructed(section) for section in self.must_be_clear),
            *(drive.bars_signal[claim.position] for drive, claim in reversed(self.claims)),
            unhealthy.because("R4", f"signal {signal} is silent or has fallen safe", signal),
            lamp_out,
        )

    def not_dropped(self) -> Term:
        """R3: a route is dropped when points that it waits for time out."""
        sheet = self.sheet
        return sheet.all(
            *(
                drive.no_timeout | sheet.no("holds", self.name, claim.section)
                for drive, claim in self.claims
            )
        )

    def _obstructed(self, section: Section) -> Term:
        """R4, R6: under a white, the movement itself does not count."""
        occupied = section.occupied_under("R4")
        return occupied & (self.at_stop | self._unreached(section)) if self.is_shunt else occupied

    def _unreached(self, section: Section) -> Term:
        return self.unentered[section] & self.not_entering[section]

    def _not_entering(self, approach: Section | None) -> dict[Section, Term]:
        """R7: an occupancy is the movement's only if it begins after that of the section before.

        Sections that turn occupied together, as when a line is cut, are thus no sequence.
        """
        terms = {}
        out_of_turn = self.sheet.never
        if approach and self.first is self.last:
            out_of_turn = ~(approach.occupied & approach.not_newly_occupied)
        for section in self.sections:
            no_arrival = ~section.occupied if section is self.spared else section.not_newly_occupied
            terms[section] = self.sheet.any(self.free[section], no_arrival, out_of_turn)
            out_of_turn = ~section.occupied | self.unentered[section]
        return terms
