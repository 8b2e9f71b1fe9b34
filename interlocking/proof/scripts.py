"""Scripts to rehearse: a drill for every route, and random work around a suspect element."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from interlocking.logic.variables import CRITICAL, Var, Variables
from interlocking.proof.machine import LANES
from interlocking.proof.rehearsal import Act, Script
from interlocking.proof.survey import Course, Survey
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
        self._cancelling = _beats(cycles(max(times.cancel_train_s, times.cancel_short_s)))
        self._ending = _beats(cycles(times.settle_s + times.overlap_s))
        self._waits = sorted({_beats(timer.limit) for timer in variables.timers.values()})
        self._automatic = [
            course
            for course in survey.courses.values()
            if course.is_train and station.signals[course.entry].automatic
        ]

    def drills(self) -> Iterator[list[Script]]:
        """Each route is set and a train runs through it; each call-on is given."""
        survey, scripts = self._survey, []
        for course in survey.courses.values():
            acts, at = self._make_room(self._uses(course), course)
            acts.append(Act(at, Var("set", course.name)))
            acts += _timed(_passage(course), at + self._setting)
            scripts.append(Script(tuple(acts), acts[-1].cycle + self._ending))
        for signal, reach in survey.reaches.items():
            acts, at = self._make_room({("section", name) for name in reach.behind})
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

    def _uses(self, course: Course) -> set[tuple[str, str]]:
        drive_of = self._survey.station.drive_of
        sections = {("section", name) for name in (*course.sections, *course.overlap)}
        return sections | {("points", drive_of[need.points]) for need in course.needs}

    def _make_room(
        self, uses: set[tuple[str, str]], own: Course | None = None
    ) -> tuple[list[Act], int]:
        """Cancels the automatic routes that may be in the way."""
        rivals = [
            other for other in self._automatic if other is not own and uses & self._uses(other)
        ]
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
        return found or list(survey.courses.values())

    def _moves(self, topic: str, dice: Random) -> Iterator[Move]:
        survey, near = self._survey, self._near(topic)
        cast = [dice.choice(near)] if near else []
        for lead in cast[:1]:
            kin = [*near, *survey.starting.get(lead.exit, ())]
            kin += survey.over[dice.choice((*lead.sections, *lead.watched))]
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
        for course in cast:
            names |= {course.name, course.entry, course.exit, course.approach or ""}
            names |= {*course.sections, *course.watched}
            for need in course.needs:
                names |= {need.points, station.drive_of[need.points]}
                names.add(station.points[need.points].section)
        # `repair signal` mends every lamp, so a script fails only one kind.
        lamp = dice.choice(("yellow", "second-yellow", "green", "white"))
        families: dict[str, list[Var]] = {}
        for var in self._variables.inputs:
            if var.element not in names or var.family in _UNPLAYABLE:
                continue
            if var.family != "sound" or var.detail == lamp:
                playable = var._replace(detail="") if var.family == "detected" else var
                families.setdefault(var.family.removeprefix("un"), []).append(playable)
        return families


_DISTURBANCES = ("clear", "detected", "sound", "barriers-down", "neighbour-open", "offer")
_UNPLAYABLE = ("known", "healthy", "proceeding", "no-offer")


def _beats(at_least: int) -> int:
    return (at_least // BEAT_CYCLES + 2) * BEAT_CYCLES


def _timed(moves: Iterable[Move], first: int) -> list[Act]:
    return [Act(first + BEAT_CYCLES * index, *move) for index, move in enumerate(moves)]


def _passage(course: Course) -> list[Move]:
    """A short train comes from the approach and runs out at the far end."""
    moves, behind = [], None
    for name in filter(None, (course.approach, *course.sections)):
        moves.append((Var("clear", name), True))
        if behind:
            moves.append((Var("clear", behind), False))
        behind = name
    return [*moves, (Var("clear", course.sections[-1]), False)]
