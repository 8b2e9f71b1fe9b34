"""R19: a vehicle near a crossing keeps it closed, unless it is known to be going away."""

from __future__ import annotations

from collections import defaultdict

from interlocking.logic.channel_b.crossings import Threat
from interlocking.logic.channel_b.near import Near, Place
from interlocking.logic.channel_b.points import leg_shut
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Points, Position


class Receding:
    def __init__(self, traffic: Traffic) -> None:
        self.sheet, self.traffic = traffic.sheet, traffic
        self.station, self.sections = traffic.elements.station, traffic.elements.sections
        self.near = {name: Near(self.station, c) for name, c in self.station.crossings.items()}

    def define(self) -> dict[str, Threat]:
        for section in self.station.crossings_on:
            self._define_origin(self.sections[section])
        return {name: self._threat(near) for name, near in self.near.items()}

    def _define_origin(self, section: Section) -> None:
        """A train that has only just left the crossing is not taken for one that comes to it."""
        sheet = self.sheet
        for name in self.station.neighbours(section.name):
            other = self.sections[name]
            leaving = (
                ~sheet.no("receding", crossing, name)
                for crossing in self.station.crossings_on[section.name]
                if name in self.near[crossing].inside
            )
            sheet.store(
                Var("came-from", section.name, name),
                not_set=sheet.any(
                    section.not_newly_occupied, other.untrodden, other.too_brief, *leaving
                ),
                reset=~section.unsettled,
            )

    def _threat(self, near: Near) -> Threat:
        sheet = self.sheet
        harmless = {}
        for name, cut_off in self._cut_off(near).items():
            section = self.sections[name]
            going_away = ~self._define_receding(near, section)
            harmless[section] = sheet.any(~section.unsettled, cut_off, going_away)
        return Threat(
            ~sheet.all(*harmless.values()),
            ~sheet.all(*(term | section.not_newly_occupied for section, term in harmless.items())),
        )

    def _cut_off(self, near: Near) -> dict[str, Term]:
        """For each near section: points are proved to lead away on every way to the crossing."""
        sheet = self.sheet
        places: dict[Place, Term] = {}
        ways: dict[str, list[Term]] = defaultdict(list)
        for place in sorted(near.places, key=lambda each: each.time_ms):
            inner = near.places[place]
            term = sheet.all(*(places[each] for each in inner)) if inner else sheet.never
            piece, joint = place.entrance
            if isinstance(piece, Points) and joint != piece.toe:
                lie = Position.NORMAL if joint == piece.normal else Position.REVERSE
                term |= leg_shut(sheet, piece.name, lie)
            places[place] = term
            ways[piece.section].append(term)
        return {name: sheet.all(*terms) for name, terms in ways.items()}

    def _define_receding(self, near: Near, section: Section) -> Term:
        sheet, crossing = self.sheet, near.crossing
        names = (crossing.name, section.name)
        not_routed_away = sheet.all(
            *(
                route.not_using(section)
                for route in self.traffic.routes_over[section]
                if route.after(section).isdisjoint(crossing.sections)
            )
        )
        not_handed_on = sheet.all(
            *(
                self.sections[inner].untrodden | self._keeps(near, inner, section.name)
                for inner in near.inside[section.name]
            )
        )
        # A section further out that has just cleared means that the vehicles are coming back.
        returning = sheet.any(
            *(~self.sections[name].not_just_cleared for name in near.outside(section.name))
        )
        # What comes onto the section after the train has left it is another train.
        not_gone = sheet.no("receding", *names) | section.occupied
        sheet.renew(Var("gone", *names), not_set=not_gone, lapses=sheet.always)
        another = ~sheet.no("gone", *names) & section.occupied
        sheet.forbid(Var("receding-time", *names), sheet.no("receding", *names) | section.locked)
        return sheet.store(
            Var("receding", *names),
            not_set=section.untrodden
            | (not_routed_away & (section.not_newly_occupied | not_handed_on)),
            reset=sheet.any(
                ~section.unsettled,
                ~sheet.no("receding-time", *names),
                returning & ~section.locked,
                another,
            ),
        )

    def _keeps(self, near: Near, inner: str, section: str) -> Term:
        """The section inside does not show that its train is moving out towards `section`."""
        no = self.sheet.no
        if inner not in near.crossing.sections:
            return no("receding", near.crossing.name, inner)
        others = (name for name in self.station.neighbours(inner) if name != section)
        from_nowhere = self.sheet.all(*(no("came-from", inner, name) for name in others))
        return ~no("came-from", inner, section) | from_nowhere
