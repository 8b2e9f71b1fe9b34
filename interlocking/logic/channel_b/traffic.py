"""What the routes together say about the trains: which are coming (R8, R19), and where (R23)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.approaches import approach_sections
from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.room import Room
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.equations import Term
from interlocking.station.plan import RouteKind


class Approach(NamedTuple):
    occupied: Term  # one of its own sections
    train_seen: Term  # on it, or on a route that feeds the signal
    not_clear: Term  # a train is seen, or none could be
    unsettled: Term


class Traffic:
    def __init__(self, elements: Elements, routes: Sequence[Route], room: Room) -> None:
        self.sheet, self.elements, self.room = elements.sheet, elements, room
        self.routes = {route.name: route for route in routes}
        self.routes_from: dict[str, list[Route]] = defaultdict(list)
        self.trains_to: dict[str, list[Route]] = defaultdict(list)
        self.routes_over: dict[Section, list[Route]] = defaultdict(list)
        for route in routes:
            self.routes_from[route.key.entry].append(route)
            if not route.is_shunt:
                self.trains_to[route.key.exit].append(route)
            for section in route.sections:
                self.routes_over[section].append(route)
        self._approaches: dict[tuple[str, RouteKind, float], Approach] = {}
        self._unused: dict[Section, Term] = {}
        self._announced: dict[str, Term] = {}

    def approach(self, signal: str, kind: RouteKind, warning_s: float = 0.0) -> Approach:
        key = (signal, kind, warning_s)
        if key not in self._approaches:
            sheet, station = self.sheet, self.elements.station
            names = approach_sections(station, station.signals[signal], kind, warning_s)
            sections = [self.elements.sections[name] for name in names]
            occupied = sheet.any(*(each.occupied for each in sections))
            feeding = self.room.feeding[signal] if kind == "train" else []
            seen = occupied | sheet.any(*(self.routes[each.name].fouled for each in feeding))
            not_clear = seen if sections else sheet.always
            unsettled = sheet.any(not_clear, *(each.unsettled for each in sections))
            self._approaches[key] = Approach(occupied, seen, not_clear, unsettled)
        return self._approaches[key]

    def not_struck_in(self, route: Route) -> Term:
        """R19: no train is near enough for the route's `strike_in` crossings to close."""
        station, found = self.elements.station, route.survey
        roads = [station.crossings[name] for name in (*found.crossings, *found.overlap_crossings)]
        warnings = [station.warning_s(road) for road in roads if road.strike_in]
        if not warnings:
            return self.sheet.never
        outer = self.approach(route.key.entry, route.key.kind, max(warnings))
        if route.is_shunt:
            return ~outer.not_clear
        return ~outer.not_clear & self._unannounced(route.key.entry)

    def unused(self, section: Section) -> Term:
        """R23: whatever is on the section does not run there on a route of its own."""
        if section not in self._unused:
            routes = self.routes_over[section]
            self._unused[section] = self.sheet.all(*(each.not_using(section) for each in routes))
        return self._unused[section]

    def _unannounced(self, signal: str) -> Term:
        """No driver is about to read the signal in rear, which tells of this one."""
        if signal not in self._announced:
            self._announced[signal] = self.sheet.any(
                *(
                    ~rear.at_stop & self.approach(rear.key.entry, "train").occupied
                    for rear in self.trains_to[signal]
                )
            )
        return ~self._announced[signal]
