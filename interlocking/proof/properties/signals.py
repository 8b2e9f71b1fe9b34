"""What must be so whenever a signal's lamps invite a movement."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial

from interlocking.logic.variables import MAIN_LAMPS
from interlocking.proof.graph import FALSE, TRUE
from interlocking.proof.survey import Course
from interlocking.proof.survey.distances import needed_at
from interlocking.proof.words import Claim, Claims, Cycle
from interlocking.station.plan import Lamp

_POINTS = {"path": "points", "flank": "flank points"}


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
            for name in course.space:
                why = f"section {name} of its flank space is occupied (R23)"
                yield _under(c, course, c.any(c.clear(name), c.in_use(name)), why)
            if course.overlap:
                yield from _overlap(c, course)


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
            drawn_in = c.all(-c.clear(first), c.clear(course.berth))
            drawn_out = c.all(was_open, c.now("entered", course.name, first), c.clear(first))
            yield _under(c, course, -c.any(drawn_in, drawn_out), "the movement has passed it (R6)")


def aspects(c: Cycle) -> Claims:
    has_room = _room(c)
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
            if exit := c.station.signals.get(course.exit):
                room = has_room(exit.name, needed_at(c.station, exit))
                why = f"the aspect gives no warning, and a train could not stop beyond {exit.name}"
                yield _under(c, course, c.any(room, -c.any(green, flash)), why)
                why = f"it works automatically and signal {exit.name} is dark (R12)"
                yield _under(c, course, -_faces_dark(c, course), why)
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
            quiet = c.all_of(literal for _, literal in c.quiet(course))
            breach = f"signal {signal} clears for route {name} before its sections have settled"
            yield claim(clears, quiet, breach, "signal", signal, "proceed")
            dark = _faces_dark(c, course)
            by_itself = c.all(now("auto", name), c.any(c.fouled(course), -now.active(course), dark))
            cause = c.any(c.accepted("set", name), c.accepted("reopen", signal), by_itself)
            breach = f"route {name} is called to clear with no command and no train behind it"
            yield claim(c.sets("called", name), cause, breach)
            standing = c.all(now("auto", name), now.whole(course), new.whole(course))
            willing = c.all(c.input("healthy", signal), -now("closed", signal), c.no_command)
            breach = f"automatic route {name} does not wait for the repair of the dark signal ahead"
            yield claim(c.all(dark, standing, willing), new("called", name), breach)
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
        if role != "overlap":
            drive, title = c.station.drive_of[name], f"{_POINTS[role]} {name}"
            yield under(c.arrived(drive, lie), f"{title} are not detected {lie}")
            yield under(c.new("locked", drive), f"{title} are not locked")
            yield under(-c.any(c.now.moving(drive), c.new.moving(drive)), f"{title} are moving")
    for name in course.fouling:
        yield under(c.clear(name), f"fouling section {name} is occupied")
        yield under(-c.now.held(name), f"another movement is routed into fouling section {name}")
    for name, matters in c.in_the_way(course):
        yield under(c.any(-matters, c.clear(name)), f"it leads foul of a vehicle in section {name}")
    for name in course.sections:
        yield under(-c.now.guarded(name), f"its section {name} fouls another locked route")
    for name in course.crossings:
        closed = c.all(_reported_closed(c, name), -c.output("raise", name))
        yield under(closed, f"crossing {name} is not closed")


def _overlap(c: Cycle, course: Course) -> Claims:
    """R18: its own overlap is secured, or else an onward route is."""
    now, diverted, kept = c.now, c.now.diverted(course), c.new("overlap", course.name)

    def own(condition: int, otherwise: str) -> Claim:
        return _under(c, course, c.any(diverted, condition), otherwise)

    # In the cycle that hands the overlap over, its locks go and those of the onward route come.
    handed_over = c.any_of(map(c.new.whole, c.survey.diverting(course)))
    yield own(
        c.all(now("overlap", course.name), c.any(kept, handed_over)), "its overlap is not locked"
    )
    for name in course.overlap:
        yield own(c.clear(name), f"overlap section {name} is occupied")
    for name, lie, role, _ in course.needs:
        if role == "overlap":
            drive, title = c.station.drive_of[name], f"overlap points {name}"
            yield own(c.arrived(drive, lie), f"{title} are not detected {lie}")
            locked = c.all(now("locked", drive), c.any(c.new("locked", drive), handed_over))
            yield own(locked, f"{title} are not locked")
            yield own(-c.any(now.moving(drive), c.new.moving(drive)), f"{title} are moving")
    for name in course.overlap_crossings:
        closed = c.all(_reported_closed(c, name), -c.all(kept, c.output("raise", name)))
        yield own(closed, f"crossing {name} on its overlap is not closed")
    served = c.any_of(_serves(c, onward, course) for onward in c.survey.diverting(course))
    why = "the onward route that serves as its overlap is not locked and clear"
    yield _under(c, course, c.any(-diverted, c.all(now("served", course.name), served)), why)


def _serves(c: Cycle, onward: Course, course: Course) -> int:
    now, parts = c.now, []
    for need in onward.path:
        drive, lie = c.station.drive_of[need.points], need.position
        on_its_way = c.any(now.moving(drive), c.available(drive, lie))
        swinging = c.all(now("open", course.name), -now("locked", drive), on_its_way)
        parts.append(c.any(c.all(now("locked", drive), c.in_place(drive, lie)), swinging))
    for name in onward.crossings:
        if name in course.overlap_crossings and not c.station.crossings[name].strike_in:
            parts.append(_reported_closed(c, name))
    return c.all(now.whole(onward), -c.fouled(onward), -now.being_freed(onward), *parts)


def _reported_closed(c: Cycle, crossing: str) -> int:
    return c.all(c.input("barriers-down", crossing), c.now("down-time", crossing))


def _faces_dark(c: Cycle, course: Course) -> int:
    signals = c.station.signals
    if not course.is_train or course.exit not in signals:
        return FALSE
    automatic = TRUE if signals[course.entry].automatic else c.now("auto", course.name)
    return c.all(automatic, -c.input("alight", course.exit))


def _room(c: Cycle) -> Callable[[str, int], int]:
    """R9: the routes that are open beyond a signal add up to so many millimetres."""

    @cache
    def has_room(signal: str, needed_mm: int) -> int:
        ways = []
        for course, left_mm in c.survey.onward(signal, needed_mm):
            beyond = c.input("neighbour-open", course.exit) if left_mm else TRUE
            if 0 < left_mm < needed_mm and course.exit in c.station.signals:
                beyond = has_room(course.exit, left_mm)
            ways.append(c.all(c.now("open", course.name), beyond))
        return c.all(c.input("proceeding", signal), c.any_of(ways))

    return has_room


def _next_signal(c: Cycle, course: Course) -> tuple[int, int]:
    """It is open; it is open for a diverging route."""
    if course.exit not in c.station.signals:
        return c.input("neighbour-open", course.exit), FALSE
    ordered = c.now.open_from(course.exit, lambda onward: onward.is_train)
    diverging = c.now.open_from(course.exit, lambda onward: onward.is_train and onward.diverging)
    return c.all(c.input("proceeding", course.exit), ordered), diverging
