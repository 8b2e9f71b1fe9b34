"""What the track plan asks of each route and call-on, found by the prover's own walks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property

from interlocking.proof.survey import distances
from interlocking.proof.survey.course import Course, Need, course_of
from interlocking.proof.survey.flanks import Flank, settle
from interlocking.proof.survey.lines import Direction, directions_of
from interlocking.proof.survey.paths import Leg, path_of, reach_of
from interlocking.proof.survey.roads import Road
from interlocking.station.braking import sighting_kmh
from interlocking.station.plan import Position, RouteKey, Station

__all__ = ["Course", "Direction", "Need", "Road", "Survey"]


class Survey:
    def __init__(self, station: Station, keys: Sequence[RouteKey]) -> None:
        self.station = station
        paths = {key.name: path_of(station, key) for key in keys}
        flanks = {k.name: Flank(station, k, paths[k.name]) for k in keys if k.kind == "train"}
        self._yielding = settle(flanks)
        self.courses = {
            key.name: course_of(station, key, paths[key.name], flanks.get(key.name)) for key in keys
        }
        self.reaches = {g.name: reach_of(station, g) for g in station.signals.values() if g.call_on}
        self.roads = {name: Road(station, road) for name, road in station.crossings.items()}
        self.directions = {(each.line, each.towards): each for each in directions_of(station)}
        self._direction_of = {leg: each for each in self.directions.values() for leg in each.legs}
        self._leaving = {(g.at, station.approach(g)): g for g in station.signals.values()}
        self._index()
        self.automatic = [
            course
            for name, signal in station.signals.items()
            for course in self.trains_from(name)
            if signal.automatic
        ]
        self.feeding: dict[str, list[Course]] = {name: [] for name in station.signals}
        self.onward: Callable[[str, int], list[tuple[Course, int]]] = cache(self._onward)
        for course in self.courses.values():
            if self.is_fed_by(course):
                for name in self._within_braking(course.exit):
                    if station.signals[name].approach is None:
                        self.feeding[name].append(course)

    def is_fed_by(self, course: Course) -> bool:
        """Its exit is a signal at which a driver on this route cannot stop on sight."""
        station = self.station
        fastest_kmh = max(distances.speed_of(station, leg) for leg in course.legs)
        return course in self.ending.get(course.exit, ()) and fastest_kmh > sighting_kmh(station)

    def trains_from(self, signal: str) -> list[Course]:
        return [course for course in self.starting.get(signal, ()) if course.is_train]

    def diverting(self, course: Course) -> list[Course]:
        """R18: the routes that may take the place of its overlap."""
        return [each for each in self.trains_from(course.exit) if each.diverts and course.overlap]

    @cached_property
    def companions(self) -> list[tuple[Course, Course]]:
        """R18, R23: pairs of routes that need not conflict, though they contest some points.

        Each route has one pair for a route that follows it, and one for a route beside it.
        """
        pairs = [(self.courses[one], self.courses[other]) for one, other in self._yielding]
        pairs = [(b, a) if b.exit == a.entry else (a, b) for a, b in pairs]
        pairs += [(rear, each) for rear in self.courses.values() for each in self.diverting(rear)]
        found: dict[tuple[Course, bool], tuple[Course, Course]] = {}
        for one, other in pairs:
            if (key := (one, one.exit == other.entry)) not in found and not self.clash(one, other):
                found[key] = one, other
        return list(found.values())

    def clash(self, one: Course, other: Course) -> bool:
        """The plan does not let both routes be locked at once."""
        return self._hinders(one, other) or self._hinders(other, one)

    def _hinders(self, one: Course, other: Course) -> bool:
        drive_of, follows = self.station.drive_of, one.exit == other.entry
        kept = {*one.sections, *one.fouling, *(() if follows else one.overlap)}
        if one.entry == other.entry or not kept.isdisjoint(other.sections):
            return True
        if one.exit != other.exit and set(one.overlap) & set(other.overlap):
            return True
        opposite = {self.directions[key].opposite for key in self.runs_on(one.legs)}
        settings = [
            {(drive_of[n.points], n.position) for n in a.needs if n.role != "overlap" or not swung}
            for a, swung in (
                (one, other in self.diverting(one)),
                (other, one in self.diverting(other)),
            )
        ]
        torn = any((drive, lie.other) in settings[1] for drive, lie in settings[0])
        return torn or not opposite.isdisjoint(self.runs_on(other.legs))

    def runs_on(self, legs: Iterable[Leg]) -> dict[tuple[str, str], list[str]]:
        """R21: for each key of `directions` that the legs follow, the sections that they pass."""
        found: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        for leg in legs:
            if direction := self._direction_of.get(leg):
                found[direction.line, direction.towards][leg.piece.section] = None
        return {key: list(sections) for key, sections in found.items()}

    def opposed(self, legs: Iterable[Leg]) -> dict[str, str]:
        """R25: the main signals past which the legs lead backwards, each with its berth."""
        met = ((self._leaving.get((leg.enter, leg.piece.section)), leg) for leg in legs)
        return {signal.name: leg.piece.section for signal, leg in met if signal and signal.is_main}

    def _index(self) -> None:
        station = self.station
        self.starting: dict[str, list[Course]] = {name: [] for name in station.signals}
        self.ending: dict[str, list[Course]] = {name: [] for name in station.signals}  # trains
        self.over: dict[str, list[Course]] = {name: [] for name in station.sections}
        self.overlapping: dict[str, list[Course]] = {name: [] for name in station.sections}
        self.fouled_by: dict[str, list[Course]] = {name: [] for name in station.sections}
        self.needing: dict[tuple[str, Position], list[tuple[Course, Need]]] = defaultdict(list)
        # For a direction and a section, the family and element of each lock that claims it so.
        self.claiming: dict[tuple[tuple[str, str], str], list[tuple[str, str]]] = defaultdict(list)
        for course in self.courses.values():
            self.starting[course.entry].append(course)
            if course.is_train and course.exit in self.ending:
                self.ending[course.exit].append(course)
            for index, names in (
                (self.over, course.sections),
                (self.overlapping, course.overlap),
                (self.fouled_by, course.fouling),
            ):
                for name in names:
                    index[name].append(course)
            for need in course.needs:
                self.needing[station.drive_of[need.points], need.position].append((course, need))
        movements = [("holds", name, course.legs) for name, course in self.courses.items()]
        movements += [("call-holds", name, reach.legs) for name, reach in self.reaches.items()]
        for family, element, legs in movements:
            for key, sections in self.runs_on(legs).items():
                for name in sections:
                    self.claiming[key, name].append((family, element))

    def _onward(self, signal: str, needed_mm: int) -> list[tuple[Course, int]]:
        """R9: each train route from the signal, and what is still needed at its end."""
        return [
            (course, distances.needed_after(self.station, course.legs, needed_mm))
            for course in self.trains_from(signal)
        ]

    def _within_braking(self, signal: str) -> Iterator[str]:
        """The signal itself, and those at which a train that passes it could not stop."""
        station = self.station
        places = [(signal, distances.needed_at(station, station.signals[signal]))]
        for name, needed_mm in places:  # grows
            for course, left_mm in self.onward(name, needed_mm):
                place = (course.exit, left_mm)
                if 0 < left_mm < needed_mm and course.exit in self.ending and place not in places:
                    places.append(place)
        return iter(dict.fromkeys(name for name, _ in places))
