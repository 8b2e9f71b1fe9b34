"""The ways in which a lock may end.

A release leans on what the logic remembers, such as `entered` and `approached`. So each such bit
and timer has claims of its own, which tie it to what has happened on the track.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from interlocking.proof.graph import FALSE, TRUE
from interlocking.proof.properties import call_on
from interlocking.proof.survey import Course
from interlocking.proof.words import Claims, Cycle
from interlocking.station.plan import Position


def release(c: Cycle) -> Claims:
    for course in c.survey.courses.values():
        yield from _locks(c, course)
        yield from _sequence(c, course)
        yield from _cancel(c, course)
    for signal in c.survey.reaches:
        yield from call_on.locks(c, signal)
    for drive in c.station.drives:
        # They may go in the same cycle as the last hold on them, whose end has its own claim.
        breach = f"points {drive} unlock while a route holds them"
        kept = c.any_of(c.all(c.now.wanted(drive, x), c.new.wanted(drive, x)) for x in Position)
        yield c.claim(f"points {drive}", c.resets("locked", drive), -kept, breach)
    for signal in c.station.signals:
        lit = c.any(
            c.now.open_from(signal, lambda each: not each.is_train), c.now("calling", signal)
        )
        breach = f"the time for a movement to stop at signal {signal} runs while the white is lit"
        yield c.claim(f"signal {signal}", c.runs("stop-time", signal), -lit, breach)
    for name in c.station.sections:
        claim = partial(c.claim, f"section {name}")
        breach = f"section {name} counts towards settling while it is occupied"
        yield claim(c.runs("settle-time", name), c.clear(name), breach)
        breach = f"the passage of a train is timed in section {name}, which shows none"
        yield claim(c.runs("occupied-time", name), c.trodden(name), breach)
        breach = f"the artificial release of section {name} runs without a confirmed command"
        yield claim(c.sets("freeing", name), c.confirmed("release", name), breach)
        yield claim(c.runs("release-time", name), c.now("freeing", name), breach)
        breach = f"the artificial release of section {name} outlives its lock"
        yield claim(c.new("freeing", name), c.now.held(name), breach)


def _locks(c: Cycle, course: Course) -> Claims:
    now, name, entry = c.now, course.name, course.entry
    claim = partial(c.claim, f"route {name}")
    dropped, given_up = _dropped(c, course), _given_up(c, course)
    left = (c.any(-now.holds(course, s), c.settled(s)) for s in course.unspared)
    abandoned = c.all(now("turned", name), *left)  # R22
    protected = {s for need in course.needs if need.role == "flank" for s in need.sections}
    for section, passed in _passed(c, course):
        called_on = c.new("call-holds", entry, section)
        taken_over = c.all(c.confirmed("call-on", entry), called_on)  # R15
        ends = c.resets("holds", name, section)
        cause = c.any(passed, dropped, given_up, abandoned, taken_over, c.freed(section))
        breach = f"route {name} unlocks section {section}, and no rule allows it"
        yield claim(ends, cause, breach, "section", section, "free")
        if section in protected:
            breach = f"the call-on of {entry} loses the flank points that protect section {section}"
            kept = c.any(c.new("lent", name, section), dropped)
            yield claim(c.all(now.holds(course, section), called_on), kept, breach)
            yield claim(c.all(now("lent", name, section), called_on), kept, breach)
    if course.overlap:
        yield from _overlap(c, course, c.any(dropped, given_up))


def _overlap(c: Cycle, course: Course, unlocked: int) -> Claims:
    """R18: until it ends, a route has its own overlap or an onward route in its place."""
    now, new, name = c.now, c.new, course.name
    claim, diverting = partial(c.claim, f"route {name}"), c.survey.diverting(course)
    onward = now.open_from(course.exit, lambda other: other.is_train)
    waited = c.any(now("overlap-time", name), onward, c.settled(course.sections[-1]))
    ends = c.any(unlocked, c.all(-now.active(course), waited))
    untouched = c.all(now.whole(course), -c.fouled(course))
    swings = c.all(untouched, c.any_of(map(c.granted, diverting)), new("served", name))
    breach = f"the overlap of route {name} unlocks, and no rule allows it"
    yield claim(c.resets("overlap", name), c.any(ends, swings), breach)
    breach = f"route {name} forgets that an onward route serves as its overlap"
    yield claim(c.resets("served", name), c.any(ends, new("overlap", name)), breach)
    breach = f"the overlap time of route {name} runs before the train is in"
    yield claim(c.runs("overlap-time", name), -now.active(course), breach)


def _passed(c: Cycle, course: Course) -> Iterator[tuple[str, int]]:
    """R7: the movement has left the section, and all in rear of it."""
    now, name, sections = c.now, course.name, course.sections
    in_turn, passed = c.all(-now("open", name), _shown(c, course)), FALSE
    for section, following in zip(sections, (*sections[1:], None), strict=True):
        plain = c.station.is_plain(section)
        if following:
            passed = c.all(in_turn, now("left", name, section), c.settled(section))
        elif len(sections) == 1:
            come_in = c.all(now("entered", name, section), c.clear(course.berth))
            passed = c.all(in_turn, come_in, TRUE if plain else c.settled(section))
        elif not plain:
            passed = c.all(in_turn, now("entered", name, section), c.settled(section))
        # Otherwise the plain last section goes with the one before it.
        passed = c.all(passed, now.holds(course, section))
        yield section, c.all(passed, -now("auto", name))
        in_turn = -now.holds(course, section)


def _shown(c: Cycle, course: Course) -> int:
    """R7: the movement is real, or else there is no train that a false release could endanger."""
    now, name, later = c.now, course.name, course.sections[1:]
    further_on = c.any_of(c.all(c.trodden(s), now("entered", name, s)) for s in later)
    harmless = c.all(-c.coming(course), further_on if later else TRUE)
    drawn_up = FALSE
    if later and later[0] == course.spared:
        drawn_up = c.all(c.trodden(later[0]), now("stop-time", course.entry))
    return c.any(now("passage", name), harmless, drawn_up)


def _dropped(c: Cycle, course: Course) -> int:
    """R3: points fail to arrive before the signal has ever cleared."""
    stuck = c.any_of(
        c.all(c.now.wants(course, need), c.times_out(c.station.drive_of[need.points]))
        for need in course.needs
    )
    return c.all(stuck, -c.now("cleared", course.name))


def _given_up(c: Cycle, course: Course) -> int:
    """R8: a cancel has had its delay, and no train relies on the route as its overlap (R18)."""
    now, name = c.now, course.name
    unseen = c.all(-now("approached", name), c.approach_clear(course))
    waited = c.any(now("long-delay", name), c.all(now("short-delay", name), unseen))
    at_once = c.all(c.accepted("cancel", course.entry), -now("cleared", name))
    due = c.any(at_once, c.all(now("cancelling", name), waited))
    return c.all(due, -c.fouled(course), -_needed_as_overlap(c, course))


def _needed_as_overlap(c: Cycle, course: Course) -> int:
    now = c.now
    return c.any_of(
        c.all(now("served", rear.name), c.any(now("approached", rear.name), -now.whole(rear)))
        for rear in c.survey.ending[course.entry]
        if course.diverts
    )


def _sequence(c: Cycle, course: Course) -> Claims:
    """R7, R22: only a movement that comes along the route leaves a record."""
    now, new, name, first = c.now, c.new, course.name, course.sections[0]
    claim = partial(c.claim, f"route {name}")
    afresh = c.any(-now.active(course), c.sets("open", name))
    for section, enters in c.enters(course).items():
        breach = f"route {name} takes section {section} as entered, out of sequence"
        yield claim(c.sets("entered", name, section), enters, breach)
        breach = f"route {name} takes section {section} as passed, by an earlier movement"
        yield claim(
            afresh, -c.any(new("entered", name, section), new("left", name, section)), breach
        )
    for section, following in pairwise(course.sections):
        gone_on = c.all(c.clear(section), c.trodden(following), now("entered", name, following))
        breach = f"route {name} takes section {section} as left, though no train is in the next"
        yield claim(c.sets("left", name, section), gone_on, breach)
    if len(course.sections) == 1:
        real = c.all(c.enters(course)[first], now("occupied-time", course.berth or ""))
    else:
        slowly = c.all(now("occupied-time", first), c.clear(course.sections[1]))
        inside = c.all(c.trodden(first), now("entered", name, first))
        real = c.all(inside, c.any(c.unsettled(course.berth), slowly))
    breach = f"route {name} takes a flicker of its sections for the passage of a train"
    yield claim(c.sets("passage", name), real, breach)
    breach = f"route {name} remembers the passage of an earlier movement"
    yield claim(afresh, -new("passage", name), breach)
    if not course.is_train:
        breach = f"route {name} takes its movement as reversed, which it has not"
        yield claim(c.sets("turned", name), c.any_of(_reversals(c, course)), breach)
        yield claim(new("turned", name), now.active(course), breach)


def _reversals(c: Cycle, course: Course) -> Iterator[int]:
    now = c.now
    for left, stood in pairwise(course.sections):
        behind = c.all(
            now.holds(course, stood), -now.holds(course, left), now("entered", course.name, stood)
        )
        for back in c.survey.over[left]:
            if (back.berth, back.sections[0]) == (stood, left):
                yield c.all(behind, now.holds(back, left), now("entered", back.name, left))


def _cancel(c: Cycle, course: Course) -> Claims:
    """R8: the delay runs whole from the command."""
    now, new, name = c.now, c.new, course.name
    claim, active = partial(c.claim, f"route {name}"), now.active(course)
    breach = f"the cancel delay of route {name} runs without a command"
    yield claim(c.sets("cancelling", name), c.accepted("cancel", course.entry), breach)
    for timer in ("short-delay", "long-delay"):
        yield claim(c.runs(timer, name), now("cancelling", name), breach)
    breach = f"the cancel of route {name} goes on though the route is occupied or gone"
    yield claim(new("cancelling", name), c.all(active, -c.fouled(course)), breach)
