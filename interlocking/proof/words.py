"""The words in which claims are written: a state, and a cycle that leads from one to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from interlocking.logic.variables import MAIN_LAMPS, Var
from interlocking.proof.graph import FALSE, TRUE, Graph
from interlocking.proof.model import Channel, Model
from interlocking.proof.survey import Course, Need, Survey
from interlocking.station.plan import CYCLE_MS, Lamp, Points, Position

_LONGEST_S = 3600.0  # of any timer
_TOLERANCE_S = 0.05  # for rounding


class Claim(NamedTuple):
    """A literal that must be true in every cycle."""

    literal: int
    topic: str  # claims of one topic go to the solver together
    breach: str  # what has happened if it is false
    sight: tuple[str, ...] = ()  # the words after `expect` in a step that sees the breach


Claims = Iterator[Claim]


class State:
    """Stored bits, before or after a cycle. One that the channel lacks is false."""

    def __init__(self, graph: Graph, survey: Survey, bits: Mapping[Var, int]) -> None:
        self.graph, self.survey = graph, survey
        self.bits = bits
        # From the channel's own bits, so that a lock which the plan does not know of counts too.
        self.holders: dict[str, list[Var]] = defaultdict(list)
        self._locks: dict[tuple[str, str], list[int]] = defaultdict(list)
        for var in bits:
            if var.family in ("holds", "call-holds"):
                self.holders[var.detail].append(var)
                self._locks[var.family, var.element].append(bits[var])
        self.held: Callable[[str], int] = cache(self._held)
        self.wanted: Callable[[str, Position], int] = cache(self._wanted)
        self.diverted: Callable[[Course], int] = cache(self._diverted)
        self.claimed: Callable[[tuple[str, str], str], int] = cache(self._claimed)

    def __call__(self, family: str, element: str = "", detail: str = "") -> int:
        return self.bits.get(Var(family, element, detail), FALSE)

    def holds(self, course: Course, section: str) -> int:
        return self("holds", course.name, section)

    def active(self, course: Course) -> int:
        return self.graph.any_of(self._locks["holds", course.name])

    def whole(self, course: Course) -> int:
        return self.graph.all_of(self._locks["holds", course.name] or [FALSE])

    def call_active(self, signal: str) -> int:
        return self.graph.any_of(self._locks["call-holds", signal])

    def call_held(self, section: str) -> int:
        calls = (var for var in self.holders[section] if var.family == "call-holds")
        return self.graph.any_of(self.bits[var] for var in calls)

    def wants(self, course: Course, need: Need) -> int:
        if need.role == "overlap":
            return self("overlap", course.name)
        families = ("holds", "lent") if need.role == "flank" else ("holds",)
        return self.graph.any_of(self(f, course.name, s) for f in families for s in need.sections)

    def wanted_at_all(self, drive: str) -> int:
        return self.graph.any_of(self.wanted(drive, lie) for lie in Position)

    def pinned(self, drive: str) -> int:
        pair = self.survey.station.drives[drive]
        return self.graph.any_of(self.call_held(points.section) for points in pair)

    def local(self, drive: str) -> int:
        station = self.survey.station
        pair = {points.name for points in station.drives[drive]}
        return self.graph.any_of(
            self("local", a) for a, ps in station.areas.items() if pair & {*ps}
        )

    def moving(self, drive: str) -> int:
        return self.graph.any_of(self("moving", drive, lie) for lie in Position)

    def being_freed(self, course: Course) -> int:
        return self.graph.any_of(
            self.graph.all(self.holds(course, s), self("freeing", s)) for s in course.sections
        )

    def open_from(self, signal: str, fits: Callable[[Course], bool] = lambda _: True) -> int:
        courses = self.survey.starting.get(signal, ())
        return self.graph.any_of(self("open", course.name) for course in courses if fits(course))

    def in_overlap(self, section: str) -> int:
        courses = self.survey.overlapping[section]
        return self.graph.any_of(self("overlap", course.name) for course in courses)

    def guards(self, course: Course, section: str) -> int:
        """R17: the route still holds a place that a vehicle in this section would foul."""
        return self.graph.any_of(self.holds(course, name) for name in course.fouling[section])

    def guarded(self, section: str) -> int:
        courses = self.survey.fouled_by[section]
        return self.graph.any_of(self.guards(course, section) for course in courses)

    def claimed_anywhere(self, key: tuple[str, str]) -> int:
        sections = self.survey.directions[key].sections
        return self.graph.any_of(self.claimed(key, name) for name in sections)

    def _claimed(self, key: tuple[str, str], section: str) -> int:
        """R21: a section of a line is locked for a movement in this direction."""
        return self.graph.any_of(
            self(*each, section) for each in self.survey.claiming[key, section]
        )

    def _diverted(self, course: Course) -> int:
        """R18: an onward route has taken the place of its overlap."""
        served = self.graph.all(self.active(course), self("served", course.name))
        return self.graph.any(served, *map(self.whole, self.survey.diverting(course)))

    def _held(self, section: str) -> int:
        return self.graph.any_of(self.bits[var] for var in self.holders[section])

    def _wanted(self, drive: str, lie: Position) -> int:
        return self.graph.any_of(self.wants(*use) for use in self.survey.needing[drive, lie])


class Cycle:
    """One cycle of one channel: what it reads, what it leaves and what it orders."""

    def __init__(self, model: Model, survey: Survey, channel: Channel) -> None:
        self.graph, self.survey, self.station = model.graph, survey, survey.station
        self.variables = model.variables
        self.all, self.any = self.graph.all, self.graph.any
        self.all_of, self.any_of = self.graph.all_of, self.graph.any_of
        self.now = State(self.graph, survey, channel.now)
        self.new = State(self.graph, survey, channel.new)
        self._inputs, self._channel = model.inputs, channel
        self.shows: Callable[[Course], int] = cache(self._shows)
        self.arrived: Callable[[str, Position], int] = cache(self._arrived)
        self.times_out: Callable[[str], int] = cache(self._times_out)
        self.ahead: Callable[[str], dict[tuple[str, str], int]] = cache(self._ahead)
        self.granted: Callable[[Course], int] = cache(self._granted)
        self.fouled: Callable[[Course], int] = cache(self._fouled)
        self.enters: Callable[[Course], dict[str, int]] = cache(self._enters)
        self.in_use: Callable[[str], int] = cache(self._in_use)
        self.due: Callable[[str], int] = cache(self._due)
        self.no_command = -self.any_of(model.command_codes)

    def claim(self, topic: str, when: int, then: int, breach: str, *sight: str) -> Claim:
        return Claim(self.graph.implies(when, then), topic, breach, sight)

    def input(self, family: str, element: str = "", detail: str = "") -> int:
        return self._inputs.get(Var(family, element, detail), FALSE)

    def output(self, family: str, element: str = "", detail: str = "") -> int:
        return self._channel.outputs.get(Var(family, element, detail), FALSE)

    def runs(self, family: str, element: str = "", detail: str = "") -> int:
        return self._channel.runs.get(Var(family, element, detail), FALSE)

    def lasts(self, topic: str, family: str, element: str, least_s: float) -> Claim:
        """The timer is no shorter than the plan asks, unless that is over the longest allowed."""
        limit_s = self._channel.limits[Var(family, element)] * CYCLE_MS / 1000
        enough = TRUE if limit_s + _TOLERANCE_S >= min(least_s, _LONGEST_S) else FALSE
        breach = f"{family} of {element} is {limit_s:g} s, where a train needs {least_s:.1f} s"
        return self.claim(topic, self.runs(family, element), enough, breach)

    def sets(self, family: str, element: str = "", detail: str = "") -> int:
        return self.all(-self.now(family, element, detail), self.new(family, element, detail))

    def resets(self, family: str, element: str = "", detail: str = "") -> int:
        return self.all(self.now(family, element, detail), -self.new(family, element, detail))

    def confirmed(self, family: str, element: str = "", detail: str = "") -> int:
        """R11: the command was asked for, and `confirm` comes in time and is accepted."""
        asked = self.now(f"{family}-asked", element, detail)
        return self.all(asked, self.accepted("confirm"), -self.now("confirm-time"))

    def accepted(self, family: str, element: str = "", detail: str = "") -> int:
        verdict = self._channel.accepts.get(Var(family, element, detail), FALSE)
        return self.all(self.input(family, element, detail), verdict)

    def clear(self, section: str | None) -> int:
        return self.input("clear", section) if section else FALSE

    def settled(self, section: str | None) -> int:
        return self.all(self.clear(section), self.now("settle-time", section or ""))

    def trodden(self, section: str) -> int:
        return self.all(-self.clear(section), self.input("known", section))

    def freed(self, section: str) -> int:
        return self.all(self.now("freeing", section), self.now("release-time", section))

    def newly_occupied(self, section: str) -> int:
        return self.all(-self.clear(section), self.now("settle-time", section))

    def unsettled(self, section: str | None) -> int:
        """It has cleared, but only just."""
        return self.all(self.clear(section), -self.settled(section))

    def occupied(self, sections: Iterable[str]) -> int:
        return self.any_of(-self.clear(name) for name in sections)

    def reached(self, course: Course, section: str) -> int:
        return self.any(self.now("entered", course.name, section), self.enters(course)[section])

    def coming(self, course: Course) -> int:
        """R8: a train is seen that may be unable to stop at the route's signal."""
        due = self.due(course.entry) if course.is_train else FALSE
        return self.any(self.occupied(course.approach), due)

    def approach_clear(self, course: Course) -> int:
        return -self.coming(course) if course.approach else FALSE

    def watches(self, course: Course, section: str) -> int:
        return TRUE if section in course.fouling else -self.now.diverted(course)

    def in_the_way(self, course: Course) -> Iterator[tuple[str, int]]:
        """R17: sections in which the route would foul a vehicle that no route of its own holds."""
        for piece, lie in course.beside:
            away = self.lies(piece.name, lie.other) if isinstance(piece, Points) and lie else FALSE
            yield piece.section, self.all(-away, -self.in_use(piece.section))

    def quiet(self, course: Course) -> Iterator[tuple[str, int]]:
        """R2, R17, R18, R23: for each section that matters, that it does not bar the route."""
        yield from ((name, self.settled(name)) for name in course.unspared)
        for name in course.watched:
            yield name, self.graph.implies(self.watches(course, name), self.settled(name))
        for name, matters in self.in_the_way(course):
            yield name, self.graph.implies(matters, self.settled(name))
        yield from (
            (name, self.any(self.settled(name), self.in_use(name))) for name in course.space
        )

    def in_place(self, drive: str, lie: Position) -> int:
        return self.all(self.arrived(drive, lie), -self.now.moving(drive))

    def free_to_move(self, drive: str) -> int:
        """R3, R16: nothing locks or blocks the points, and nothing stands on them."""
        now, sections = self.now, [points.section for points in self.station.drives[drive]]
        bars = [now("locked", drive), now.pinned(drive), now("points-blocked", drive)]
        bars += [self.any(-self.settled(name), now("section-blocked", name)) for name in sections]
        return -self.any_of(bars)

    def available(self, drive: str, lie: Position) -> int:
        taken = self.any(self.now.local(drive), self.now.wanted(drive, lie.other))
        return self.all(-taken, self.any(self.in_place(drive, lie), self.free_to_move(drive)))

    def _granted(self, course: Course) -> int:
        return self.any_of(self.sets("holds", course.name, name) for name in course.sections)

    def _fouled(self, course: Course) -> int:
        return self.any_of(
            self.all(self.now.holds(course, s), -self.clear(s)) for s in course.unspared
        )

    def _enters(self, course: Course) -> dict[str, int]:
        """R7: for each section, that a movement comes into it along the route in this cycle."""
        now, berth, found, from_behind = self.now, course.berth, {}, TRUE
        if len(course.sections) == 1 and berth:
            from_behind = self.all(-self.clear(berth), -now("settle-time", berth))
        for name in course.sections:
            newly = TRUE if name == course.spared else now("settle-time", name)
            found[name] = self.all(now.holds(course, name), self.trodden(name), newly, from_behind)
            from_behind = self.all(self.trodden(name), now("entered", course.name, name))
        return found

    def _in_use(self, section: str) -> int:
        """R23: what is in the section has come there along a route that still holds it."""
        return self.any_of(
            self.all(self.now.holds(course, section), self.reached(course, section))
            for course in self.survey.over[section]
        )

    def _due(self, signal: str) -> int:
        """R8: a train has passed a signal in rear, too fast to stop at this one on sight."""
        return self.any_of(map(self.fouled, self.survey.feeding[signal]))

    def main_proceed(self, signal: str) -> int:
        return self.any_of(self.output("light", signal, lamp) for lamp in MAIN_LAMPS)

    def white(self, signal: str) -> int:
        return self.output("light", signal, Lamp.WHITE)

    def permissive(self, signal: str) -> int:
        call_on = self.output("light-call-on", signal)
        return self.any(self.main_proceed(signal), self.white(signal), call_on)

    def lies(self, points: str, lie: Position) -> int:
        detected = self.input("detected", points, lie)
        return self.all(detected, -self.input("detected", points, lie.other))

    def _shows(self, course: Course) -> int:
        """The lamps invite a movement, and the points as detected lead it along this route."""
        leads = self.all_of(self.lies(need.points, need.position) for need in course.path)
        if course.is_train:
            return self.all(self.main_proceed(course.entry), leads)
        # Points do not tell a route that ends at a limit of shunt from one that runs past it.
        return self.all(self.white(course.entry), leads, self.new("open", course.name))

    def _arrived(self, drive: str, lie: Position) -> int:
        return self.all_of(self.lies(points.name, lie) for points in self.station.drives[drive])

    def _times_out(self, drive: str) -> int:
        late = (self.all(self.now("moving", drive, x), -self.arrived(drive, x)) for x in Position)
        return self.all(self.now("throw-time", drive), self.any_of(late))

    def _ahead(self, signal: str) -> dict[tuple[str, str], int]:
        """R15: for each ("section", name) and ("end", name), whether the points may lead there."""
        reach, station = self.survey.reaches[signal], self.station
        into = {(reach.legs[0].piece, reach.legs[0].enter): [TRUE]}
        found: dict[tuple[str, str], list[int]] = defaultdict(list)
        for piece, enter, leave, position in reach.legs:
            comes = self.any_of(into[piece, enter])
            found["section", piece.section].append(comes)
            if isinstance(piece, Points) and position and enter == piece.toe:
                comes = self.all(comes, -self.lies(piece.name, position.other))
            if onward := station.beyond(leave, piece):
                into.setdefault((onward, leave), []).append(comes)
            else:
                found["end", leave].append(comes)
        return {place: self.any_of(ways) for place, ways in found.items()}

    def sections_ahead(self, signal: str) -> dict[str, int]:
        return {name: it for (kind, name), it in self.ahead(signal).items() if kind == "section"}
