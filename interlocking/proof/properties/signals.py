"""What must be so whenever a signal's lamps invite a movement."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

from interlocking.logic.variables import MAIN_LAMPS
from interlocking.proof.graph import FALSE
from interlocking.proof.survey import Course
from interlocking.proof.words import Claim, Claims, Cycle
from interlocking.station.plan import Lamp

_POINTS = {"path": "points", "flank": "flank points", "overlap": "overlap points"}


def conflicts(c: Cycle) -> Claims:
    onto: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for course in c.survey.courses.values():
        for name in course.sections:
            onto[name][course.entry].append(c.shows(course))
    for signal in c.survey.reaches:
        for name, ahead in c.sections_ahead(signal).items():
            onto[name][signal].append(c.all(c.output("light-call-on", signal), ahead))
    for name, signals in onto.items():
        alone = c.graph.at_most_one(c.any_of(ways) for ways in signals.values())
        yield Claim(alone, f"section {name}", f"two signals invite movements onto section {name}")


def main_proceed(c: Cycle) -> Claims:
    for signal, courses in c.survey.starting.items():
        trains = [course for course in courses if course.is_train]
        yield _leads_somewhere(c, signal, c.main_proceed(signal), trains)
        for course in trains:
            yield from _secured(c, course)
            for name in course.sections:
                yield _under(c, course, c.clear(name), f"section {name} is occupied")
            if course.overlap:
                yield _under(c, course, c.new("overlap", course.name), "its overlap is not locked")


def shunt_proceed(c: Cycle) -> Claims:
    for signal, courses in c.survey.starting.items():
        shunts = [course for course in courses if not course.is_train]
        yield _leads_somewhere(c, signal, c.white(signal), shunts)
        for course in shunts:
            yield from _secured(c, course)
            was_open, first = c.now("open", course.name), course.sections[0]
            for name in course.unspared:
                by_itself = c.all(was_open, c.new("entered", course.name, name))
                why = f"something other than the movement occupies section {name}"
                yield _under(c, course, c.any(c.clear(name), by_itself), why)
            drawn_in = c.all(-c.clear(first), c.clear(course.approach))
            drawn_out = c.all(was_open, c.now("entered", course.name, first), c.clear(first))
            yield _under(c, course, -c.any(drawn_in, drawn_out), "the movement has passed it (R6)")


def aspects(c: Cycle) -> Claims:
    for signal, courses in c.survey.starting.items():
        claim = partial(c.claim, f"signal {signal}")
        yellow, second, green = (c.output("light", signal, lamp) for lamp in MAIN_LAMPS)
        flash, call_on = c.output("flash", signal), c.output("light-call-on", signal)
        legible = c.all(
            c.graph.at_most_one((yellow, green, c.white(signal), call_on)),
            c.graph.implies(c.any(second, flash), yellow),
        )
        yield Claim(legible, f"signal {signal}", f"the lamps of signal {signal} make no aspect")
        for lamp in (*MAIN_LAMPS, Lamp.WHITE):
            breach = f"signal {signal} is ordered an aspect that needs its failed {lamp} lamp"
            yield claim(c.output("light", signal, lamp), c.input("sound", signal, lamp), breach)
        for course in courses:
            # The signal in rear goes by this bit, so it must mean what the lamps show.
            breach = f"route {course.name} counts as open, but signal {signal} does not show it"
            yield c.claim(_topic(course), c.new("open", course.name), c.shows(course), breach)
            if not course.is_train:
                continue
            next_open, next_diverging = _next_signal(c, course)
            why = "the aspect says that the next signal is open, which it is not"
            yield _under(c, course, c.any(next_open, -c.any(green, flash)), why)
            why = "the aspect is green, though the next signal is open for a diverging route"
            yield _under(c, course, -c.all(green, next_diverging), why)
            if course.diverging:
                yield _under(c, course, second, "the route diverges and the aspect does not say so")


def recovery(c: Cycle) -> Claims:
    now, new = c.now, c.new
    for signal, courses in c.survey.starting.items():
        claim = partial(c.claim, f"signal {signal}")
        told = c.any(c.input("close", signal), c.accepted("cancel", signal))
        breach = f"signal {signal} stays clear after 'close' or 'cancel'"
        yield claim(told, -c.permissive(signal), breach, "signal", signal, "proceed")
        breach = f"signal {signal} does not stay closed until 'open' or a new route"
        yield claim(c.input("close", signal), new("closed", signal), breach)
        asked = (c.accepted("set", course.name) for course in courses)
        yield claim(c.resets("closed", signal), c.any(c.accepted("reopen", signal), *asked), breach)
        for course in courses:
            name, claim = course.name, partial(c.claim, _topic(course))
            yield _under(c, course, new("open", name), "the route does not count as open")
            yield _under(c, course, -new("closed", signal), "the signal has been closed")
            yield _under(c, course, -new("cancelling", name), "the route is being cancelled")
            yield _under(c, course, -new.being_freed(course), "the route is being released (R13)")
            clears = c.sets("open", name)
            breach = f"signal {signal} clears for route {name} though nobody called for it"
            yield claim(clears, now("called", name), breach, "signal", signal, "proceed")
            yield claim(new("open", name), -new("called", name), f"route {name} keeps its call")
            quiet = c.all_of(map(c.settled, (*course.unspared, *course.watched)))
            breach = f"signal {signal} clears for route {name} before its sections have settled"
            yield claim(clears, quiet, breach, "signal", signal, "proceed")
            by_itself = c.all(now("auto", name), c.any(c.fouled(course), -now.active(course)))
            cause = c.any(c.accepted("set", name), c.accepted("reopen", signal), by_itself)
            breach = f"route {name} is called to clear with no command and no train behind it"
            yield claim(c.sets("called", name), cause, breach)
            breach = f"route {name} becomes automatic without 'auto {signal} on'"
            yield claim(c.sets("auto", name), c.input("auto-on", signal), breach)
            breach = f"route {name} stays automatic after 'auto {signal} off'"
            yield claim(c.input("auto-off", signal), -new("auto", name), breach)


def _topic(course: Course) -> str:
    return f"route {course.name}"


def _under(c: Cycle, course: Course, condition: int, otherwise: str) -> Claim:
    aspect = "proceed" if course.is_train else "white"
    breach = f"signal {course.entry} shows {aspect} for route {course.name} while {otherwise}"
    sight = ("signal", course.entry, "proceed")
    return c.claim(_topic(course), c.shows(course), condition, breach, *sight)


def _leads_somewhere(c: Cycle, signal: str, lit: int, courses: list[Course]) -> Claim:
    breach = f"signal {signal} is clear while the points ahead are not detected for any route"
    leads = c.any_of(map(c.shows, courses))
    return c.claim(f"signal {signal}", lit, leads, breach, "signal", signal, "proceed")


def _secured(c: Cycle, course: Course) -> Claims:
    """What train and shunt routes both need."""
    under = partial(_under, c, course)
    yield under(c.input("healthy", course.entry), "the signal gives no healthy status")
    for name in course.sections:
        yield under(c.new.holds(course, name), f"section {name} is not locked for it")
    for name, lie, role, _ in course.needs:
        drive, title = c.station.drive_of[name], f"{_POINTS[role]} {name}"
        yield under(c.arrived(drive, lie), f"{title} are not detected {lie}")
        yield under(c.new("locked", drive), f"{title} are not locked")
        yield under(-c.any(c.now.moving(drive), c.new.moving(drive)), f"{title} are moving")
    for name in course.watched:
        kind = "overlap" if name in course.overlap else "fouling"
        yield under(c.clear(name), f"{kind} section {name} is occupied")
    for name in course.crossings:
        down = c.all(c.input("barriers-down", name), c.now("down-time", name))
        yield under(c.all(down, -c.output("raise", name)), f"crossing {name} is not closed")


def _next_signal(c: Cycle, course: Course) -> tuple[int, int]:
    """It is open; it is open for a diverging route."""
    if course.exit not in c.station.signals:
        return c.input("neighbour-open", course.exit), FALSE
    ordered = c.now.open_from(course.exit, lambda onward: onward.is_train)
    diverging = c.now.open_from(course.exit, lambda onward: onward.is_train and onward.diverging)
    return c.all(c.input("proceeding", course.exit), ordered), diverging
