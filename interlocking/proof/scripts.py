"""Scripts to rehearse: a drill for every route, and random work around a suspect element."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from interlocking.logic.variables import CRITICAL, Var, Variables
from interlocking.proof.machine import LANES
from interlocking.proof.rehearsal import Act, Script
from interlocking.proof.survey import Course, Survey
from interlocking.proof.survey.paths import Reach
from interlocking.proof.trace import Trace
from interlocking.station.plan import cycles

# Automatic signals have cleared by then, as they have when a scenario begins.
OPENING_CYCLES = 20
# Acts keep to this beat. Its multiples miss the usual delays by several cycles, so that the order
# of events is the same in the full simulator.
BEAT_CYCLES = 18
_RANDOM_ACTS = 24

Move = tuple[Var, bool]


class Playwright:
    def __init__(self, survey: Survey, variables: Variables) -> None:
        self._survey, self._variables = survey, variables
        station, times = survey.station, survey.station.timings
        barriers_s = times.barriers_s + 2 if station.crossings else 0
        self._setting = _beats(cycles(max(times.throw_s, barriers_s)))
        self._ending = _beats(cycles(times.settle_s + times.overlap_s))
        self._waits = sorted({_beats(timer.limit) for timer in variables.timers.values()})
        self._automatic = survey.automatic
        delays = [variables.timers[Var("long-delay", each.name)].limit for each in self._automatic]
        self._cancelling = _beats(max((cycles(times.cancel_short_s), *delays)))

    def drills(self) -> Iterator[list[Script]]:
        """A train runs through each route, pairs of routes are set, and each call-on is given."""
        survey, scripts = self._survey, []
        for course in survey.courses.values():
            acts, at = self._set([course])
            acts += _timed(_passage(course), at)
            if course.outer_approach:
                acts.append(Act(acts[-1].cycle + BEAT_CYCLES, _strike(course), False))
            scripts.append(Script(tuple(acts), acts[-1].cycle + self._ending))
        for one, other in survey.companions:
            acts, at = self._set([one, other])
            scripts.append(Script(tuple(acts), at))
        for signal, reach in survey.reaches.items():
            acts, at = self._make_room(e for e in self._automatic if self._bars(e, reach))
            # A call-on is refused while an automatic route is still throwing points ahead.
            at += self._setting if self._automatic else 0
            acts += _timed([(Var("call-on", signal), True), (Var("confirm"), True)], at)
            scripts.append(Script(tuple(acts), acts[-1].cycle + BEAT_CYCLES))
        # Scripts of one length share their cycles best.
        scripts.sort(key=lambda script: script.cycles)
        for first in range(0, len(scripts), LANES):
            yield scripts[first : first + LANES]

    def improvised(self, topics: Sequence[str], dice: Random, clean: bool) -> list[Script]:
        """Random scripts that share their timing, each near one of the topics."""
        times, at = [], OPENING_CYCLES
        for index in range(_RANDOM_ACTS):
            times.append(at)
            wait = dice.choice(self._waits) if dice.random() < 0.2 else BEAT_CYCLES
            at += self._setting if index == 0 else wait
        scripts = []
        for lane in range(LANES):
            moves = self._moves(topics[lane % len(topics)], dice)
            acts = tuple(Act(cycle, *move) for cycle, move in zip(times, moves, strict=False))
            scripts.append(Script(acts, at + self._waits[-1], clean))
        return scripts

    def imitations(self, trace: Trace) -> list[Script]:
        """A trace's commands and disturbances, one at a time and at several speeds."""
        events, commands = [], set(self._variables.commands)
        for cycle, var, value in trace.changes(self._variables):
            if var in commands or var.family == "offer":
                events.append((cycle, var, value))
            elif var.family in ("clear", "neighbour-open"):
                events.append((cycle, var, not value))
        scripts = []
        for least in (BEAT_CYCLES, self._setting):
            acts, at, before = [], OPENING_CYCLES - least, 0
            for cycle, var, begins in events:
                at += max(least, cycle - before)
                acts.append(Act(at, var, begins))
                before = cycle
            scripts.append(Script(tuple(acts), at + trace.cycles + self._setting, trace.clean))
        return scripts

    def _set(self, courses: list[Course]) -> tuple[list[Act], int]:
        """The acts that set the routes and clear the first, and a cycle by which that is done."""
        others = (each for each in self._automatic if each not in courses)
        acts, at = self._make_room(
            each for each in others if any(self._survey.clash(each, own) for own in courses)
        )
        for course in courses:
            acts.append(Act(at, Var("set", course.name)))
            at += self._setting
        if courses[0].outer_approach:
            acts.append(Act(at, _strike(courses[0])))
            at += self._setting
        return acts, at

    def _bars(self, course: Course, reach: Reach) -> bool:
        survey = self._survey
        opposite = {survey.directions[key].opposite for key in survey.runs_on(course.legs)}
        meets = not opposite.isdisjoint(survey.runs_on(reach.legs))
        return meets or not reach.behind.keys().isdisjoint((*course.sections, *course.watched))

    def _make_room(self, rivals: Iterable[Course]) -> tuple[list[Act], int]:
        """Cancels the automatic routes that are in the way."""
        acts = _timed(((Var("cancel", other.entry), True) for other in rivals), OPENING_CYCLES)
        return acts, acts[-1].cycle + self._cancelling if acts else OPENING_CYCLES

    def _near(self, topic: str) -> list[Course]:
        survey, (kind, _, name) = self._survey, topic.partition(" ")
        found: list[Course] = []
        if kind == "route" and name in survey.courses:
            found = [survey.courses[name]]
        elif kind == "signal":
            found = survey.starting[name]
        elif kind == "section":
            found = survey.over[name] + survey.overlapping[name]
        elif kind == "points":
            found = [c for (d, _), uses in survey.needing.items() if d == name for c, _ in uses]
        elif kind == "crossing":
            found = [
                c for c in survey.courses.values() if name in c.crossings + c.overlap_crossings
            ]
        return found or list(survey.courses.values())

    def _moves(self, topic: str, dice: Random) -> Iterator[Move]:
        survey, near = self._survey, self._near(topic)
        cast = [dice.choice(near)] if near else []
        for lead in cast[:1]:
            kin = [*near, *survey.starting.get(lead.exit, ())]
            kin += survey.ending[lead.entry]
            kin += survey.over[dice.choice((*lead.sections, *lead.watched))]
            for key in survey.runs_on(lead.legs):
                kin += survey.over[dice.choice(survey.directions[key].sections)]
            for need in dice.sample(lead.needs, min(1, len(lead.needs))):
                drive = survey.station.drive_of[need.points]
                kin += [course for course, _ in survey.needing[drive, need.position.other]]
            cast += dice.choices(kin, k=dice.randrange(3))
        families = self._repertoire(topic, cast, dice)
        # Each script draws on a few kinds of act, so that rare sequences come up.
        kinds = dice.sample(sorted(families), min(len(families), dice.randint(1, 5)))
        plot: list[Move] = []
        for course in cast:
            plot.append((Var("set", course.name), True))
            plot += _passage(course)[: dice.choice((0, 0, 1, 3, 5, 99))]
        plot.reverse()
        disturbed: set[Var] = set()
        noise = dice.choice((0.2, 0.5))
        if plot and dice.random() < 0.7:
            yield plot.pop()
        while True:
            if plot and dice.random() > noise:
                yield plot.pop()
                continue
            var = dice.choice(families[dice.choice(kinds)])
            if var.family in _DISTURBANCES:
                disturbed ^= {var}
            yield var, var in disturbed or var.family not in _DISTURBANCES
            if var.family in CRITICAL and dice.random() < 0.85:
                yield Var("confirm"), True

    def _repertoire(self, topic: str, cast: list[Course], dice: Random) -> dict[str, list[Var]]:
        station = self._survey.station
        names = {"", topic.partition(" ")[2], *station.areas, *station.crossings}
        if road := self._survey.roads.get(topic.removeprefix("crossing ")):
            names |= {*road.near, *road.crossing.sections}
        for course in cast:
            names |= {course.name, course.entry, course.exit, *course.approach}
            names |= {*course.sections, *course.watched, *course.space}
            names |= {piece.section for piece, _ in course.beside}
            for need in course.needs:
                names |= {need.points, station.drive_of[need.points]}
                names.add(station.points[need.points].section)
        # `repair signal` mends every lamp, so a script fails only one kind.
        lamp = dice.choice(("yellow", "second-yellow", "green", "white", "red"))
        families: dict[str, list[Var]] = {}
        for var in self._variables.inputs:
            if var.element not in names or var.family in _UNPLAYABLE:
                continue
            if var.family not in ("sound", "alight") or (var.detail or "red") == lamp:
                playable = var._replace(detail="") if var.family == "detected" else var
                families.setdefault(var.family.removeprefix("un"), []).append(playable)
        return families


_DISTURBANCES = ("clear", "detected", "sound", "alight", "barriers-down", "neighbour-open", "offer")
_UNPLAYABLE = ("known", "healthy", "proceeding", "no-offer")


def _beats(at_least: int) -> int:
    return (at_least // BEAT_CYCLES + 2) * BEAT_CYCLES


def _timed(moves: Iterable[Move], first: int) -> list[Act]:
    return [Act(first + BEAT_CYCLES * index, *move) for index, move in enumerate(moves)]


def _strike(course: Course) -> Var:
    """R19: a section in which a train strikes in for the route, without being in its way."""
    beside = {*course.sections, *course.watched, *course.space}
    beside.update(piece.section for piece, _ in course.beside)
    free = (name for name in course.outer_approach if name not in beside)
    return Var("clear", next(free, course.outer_approach[0]))


def _passage(course: Course) -> list[Move]:
    """A short train runs from the berth to the far end, entering each section from the last."""
    moves, behind = [], None
    for name in filter(None, (course.berth, *course.sections)):
        moves.append((Var("clear", name), True))
        if behind:
            moves.append((Var("clear", behind), False))
        behind = name
    return [*moves, (Var("clear", course.sections[-1]), False)]
