"""Candidate invariants: what seems always true of the stored bits. None is used until proved."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from interlocking.logic.variables import CRITICAL
from interlocking.proof.survey import Course
from interlocking.proof.words import Claim, Claims, State
from interlocking.station.plan import Position


def candidates(state: State) -> Claims:
    """The same list, in the same order, for every state of one channel."""
    yield from exclusions(state)
    for topic, literal in _helpers(state):
        yield Claim(literal, topic, "")


def exclusions(state: State) -> Claims:
    """No section, and no drive, serves two movements."""
    graph, survey = state.graph, state.survey
    for name in survey.station.sections:
        topic, holders = f"section {name}", state.holders[name]
        once = graph.at_most_one(state.bits[var] for var in holders)
        yield Claim(once, topic, f"section {name} is locked by two routes or call-ons at once")
        beyond: dict[str, list[Course]] = {}
        for course in survey.overlapping[name]:
            beyond.setdefault(course.exit, []).append(course)
        kept = {g: graph.any_of(state("overlap", c.name) for c in cs) for g, cs in beyond.items()}
        breach = f"section {name} is in the overlaps of two signals at once"
        yield Claim(graph.at_most_one(kept.values()), topic, breach)
        for signal, courses in beyond.items():
            # On a ring, a route's overlap can reach back to its own sections.
            may = {("holds", course.name) for course in (*survey.starting[signal], *courses)}
            may.add(("call-holds", signal))
            other = graph.any_of(state.bits[var] for var in holders if var[:2] not in may)
            breach = f"section {name} is in the overlap of {signal} and locked from another signal"
            yield Claim(-graph.all(kept[signal], other), topic, breach)
        for course in survey.fouled_by[name]:
            # A call-on from the same signal takes the movement over, and is no other movement.
            may = {("call-holds", course.entry)}
            # Automatic routes may lock in the same cycle. Other claims keep both signals at stop.
            if course in survey.automatic:
                may.update(("holds", each.name) for each in survey.automatic)
            other = graph.any_of(state.bits[var] for var in holders if var[:2] not in may)
            breach = f"a movement is routed into section {name}, which fouls route {course.name}"
            yield Claim(-graph.all(state.guards(course, name), other), topic, breach)
    for drive in survey.station.drives:
        both = graph.all_of(state.wanted(drive, lie) for lie in Position)
        yield Claim(-both, f"points {drive}", f"points {drive} are held both normal and reverse")


def _helpers(state: State) -> Iterator[tuple[str, int]]:
    survey = state.survey
    for course in survey.courses.values():
        yield from ((f"route {course.name}", literal) for literal in _route(state, course))
    for name in survey.reaches:
        yield from ((f"signal {name}", literal) for literal in _call_on(state, name))
    for name in survey.station.drives:
        yield from ((f"points {name}", literal) for literal in _drive(state, name))
    for name in survey.station.sections:
        yield f"section {name}", -state.graph.all(state("restart-hold"), state.held(name))
    yield from (("station", literal) for literal in _station(state))


def _route(state: State, course: Course) -> Iterator[int]:
    graph, station, name = state.graph, state.survey.station, course.name
    implies, whole = graph.implies, state.whole(course)
    is_open, called, auto = state("open", name), state("called", name), state("auto", name)
    cancelling, overlap = state("cancelling", name), state("overlap", name)
    in_use = graph.any(is_open, called)
    # A dark signal ahead calls an automatic route even while it is not set.
    waiting = graph.all(graph.any(called, auto), state.active(course))
    standing = graph.any(is_open if station.signals[course.entry].automatic else in_use, waiting)
    yield implies(standing, whole)
    yield implies(standing, -cancelling)
    yield implies(standing, -state.being_freed(course))
    yield implies(in_use, -state("closed", course.entry))
    yield implies(is_open, -state("signal-blocked", course.entry))
    yield implies(is_open, -called)
    yield implies(is_open, state("cleared", name))
    yield implies(state("approached", name), state("cleared", name))
    yield implies(state("turned", name), -whole)
    # An overlap that is regained has to lock its points anew.
    for need in (need for need in course.needs if need.role != "overlap"):
        relied_on = graph.all(state("cleared", name), state.wants(course, need))
        yield implies(relied_on, state("locked", station.drive_of[need.points]))
    if not station.signals[course.entry].automatic:
        yield implies(auto, whole)
    if course.overlap:
        served = state("served", name)
        yield implies(state.active(course), graph.any(overlap, served))
        yield implies(state("restart-hold"), -graph.any(overlap, served))
        yield implies(overlap, -served)
        yield from (implies(overlap, -state.whole(q)) for q in state.survey.diverting(course))
    for behind, section in pairwise(course.sections):
        yield implies(state("entered", name, section), state("entered", name, behind))
    for section in course.sections:
        yield implies(state("lent", name, section), state("call-holds", course.entry, section))


def _call_on(state: State, signal: str) -> Iterator[int]:
    graph, calling = state.graph, state("calling", signal)
    first = state.survey.reaches[signal].first
    yield graph.implies(calling, state("call-holds", signal, first))
    yield graph.implies(calling, -state("freeing", first))
    yield graph.implies(calling, -state("call-cancelling", signal))
    yield graph.implies(calling, -state("signal-blocked", signal))
    seen = graph.any_of(state("approached", each.name) for each in state.survey.starting[signal])
    inherited = graph.all(state.call_active(signal), seen)
    yield graph.implies(inherited, state("call-approached", signal))


def _drive(state: State, drive: str) -> Iterator[int]:
    graph, moving = state.graph, state.moving(drive)
    yield -graph.all_of(state("moving", drive, lie) for lie in Position)
    for reason in (state("locked", drive), state.pinned(drive), state("restart-hold")):
        yield graph.implies(reason, -moving)
    yield graph.implies(state("restart-hold"), -state("locked", drive))
    yield graph.implies(state("locked", drive), state.wanted_at_all(drive))


def _station(state: State) -> Iterator[int]:
    graph, station, hold = state.graph, state.survey.station, state("restart-hold")
    families = {f"{family}-asked" for family in CRITICAL} - {"release-asked"}
    asked = [literal for var, literal in state.bits.items() if var.family in families]
    asked.append(graph.any_of(state("release-asked", name) for name in station.sections))
    yield graph.at_most_one(asked)
    for area, members in station.areas.items():
        local = state("local", area)
        for drive in dict.fromkeys(station.drive_of[name] for name in members):
            for use in (state.wanted_at_all(drive), state.pinned(drive), state("locked", drive)):
                yield graph.implies(local, -use)
    for end in station.single_lines:
        yield graph.implies(hold, -state("line-given", end))
        for course in state.survey.courses.values():
            if course.is_train and course.exit == end:
                yield graph.implies(state("line-given", end), -state.active(course))
    for key, direction in state.survey.directions.items():
        given = state("line-given", direction.towards)
        yield graph.implies(given, -state.claimed_anywhere(key))
        yield graph.implies(given, -state("line-given", direction.origin))
