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
        unwanted = -c.new.wanted_at_all(drive)
        yield c.claim(f"points {drive}", c.resets("locked", drive), unwanted, breach)
    for name in c.station.sections:
        claim = partial(c.claim, f"section {name}")
        breach = f"section {name} counts towards settling while it is occupied"
        yield claim(c.runs("settle-time", name), c.clear(name), breach)
        breach = f"the artificial release of section {name} runs without a confirmed command"
        yield claim(c.sets("freeing", name), c.confirmed("release", name), breach)
        yield claim(c.runs("release-time", name), c.now("freeing", name), breach)
        breach = f"the artificial release of section {name} outlives its lock"
        yield claim(c.new("freeing", name), c.now.held(name), breach)


def _locks(c: Cycle, course: Course) -> Claims:
    now, name, entry = c.now, course.name, course.entry
    claim = partial(c.claim, f"route {name}")
    stuck = c.any_of(
        c.all(now.wants(course, need), c.times_out(c.station.drive_of[need.points]))
        for need in course.needs
    )
    dropped = c.all(stuck, -now("cleared", name))  # R3
    given_up = _given_up(c, course)  # R8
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
        onward = now.open_from(course.exit, lambda other: other.is_train)
        waited = c.any(now("overlap-time", name), onward)
        cause = c.any(dropped, given_up, c.all(-now.active(course), waited))  # R18
        breach = f"the overlap of route {name} unlocks, and no rule allows it"
        yield claim(c.resets("overlap", name), cause, breach)
        breach = f"the overlap time of route {name} runs before the train is in"
        yield claim(c.runs("overlap-time", name), -now.active(course), breach)


def _passed(c: Cycle, course: Course) -> Iterator[tuple[str, int]]:
    """R7: the movement has left the section, and all in rear of it."""
    now, name, sections = c.now, course.name, course.sections
    in_turn, passed = -now("open", name), FALSE
    for section, following in zip(sections, (*sections[1:], None), strict=True):
        plain = c.station.is_plain(section)
        if following:
            passed = c.all(in_turn, now("entered", name, following), c.settled(section))
        elif len(sections) == 1:
            come_in = c.all(now("entered", name, section), c.clear(course.approach))
            passed = c.all(in_turn, come_in, TRUE if plain else c.settled(section))
        elif not plain:
            passed = c.all(in_turn, now("entered", name, section), c.settled(section))
        # Otherwise the plain last section goes with the one before it.
        passed = c.all(passed, now.holds(course, section))
        yield section, c.all(passed, -now("auto", name))
        in_turn = -now.holds(course, section)


def _given_up(c: Cycle, course: Course) -> int:
    now, name = c.now, course.name
    unseen = c.all(-now("approached", name), c.clear(course.approach))
    waited = c.any(now("long-delay", name), c.all(now("short-delay", name), unseen))
    at_once = c.all(c.accepted("cancel", course.entry), -now("cleared", name))
    return c.all(-c.fouled(course), c.any(at_once, c.all(now("cancelling", name), waited)))


def _sequence(c: Cycle, course: Course) -> Claims:
    """R7, R22: only a movement that comes along the route leaves a record."""
    now, name, approach = c.now, course.name, course.approach
    claim = partial(c.claim, f"route {name}")
    from_behind = TRUE
    if len(course.sections) == 1 and approach:
        from_behind = c.all(-c.clear(approach), -now("settle-time", approach))
    afresh = c.any(-now.active(course), c.sets("open", name))
    for section in course.sections:
        newly = TRUE if section == course.spared else now("settle-time", section)
        comes = c.all(now.holds(course, section), c.trodden(section), newly, from_behind)
        breach = f"route {name} takes section {section} as entered, out of sequence"
        yield claim(c.sets("entered", name, section), comes, breach)
        breach = f"route {name} takes section {section} as entered, by an earlier movement"
        yield claim(afresh, -c.new("entered", name, section), breach)
        from_behind = c.all(c.trodden(section), now("entered", name, section))
    if not course.is_train:
        breach = f"route {name} takes its movement as reversed, which it has not"
        yield claim(c.sets("turned", name), c.any_of(_reversals(c, course)), breach)
        yield claim(c.new("turned", name), now.active(course), breach)


def _reversals(c: Cycle, course: Course) -> Iterator[int]:
    now = c.now
    for left, stood in pairwise(course.sections):
        behind = c.all(
            now.holds(course, stood), -now.holds(course, left), now("entered", course.name, stood)
        )
        for back in c.survey.over[left]:
            if (back.approach, back.sections[0]) == (stood, left):
                yield c.all(behind, now.holds(back, left), now("entered", back.name, left))


def _cancel(c: Cycle, course: Course) -> Claims:
    """R8: the delay fits what a driver may have seen, and runs whole from the command."""
    now, new, name = c.now, c.new, course.name
    claim, active = partial(c.claim, f"route {name}"), now.active(course)
    shown = c.any(new("open", name), c.all(now("cleared", name), active))
    yield claim(shown, new("cleared", name), f"route {name} forgets that its signal has cleared")
    breach = f"route {name} forgets that a train has approached its signal"
    yield claim(c.all(shown, -c.clear(course.approach)), new("approached", name), breach)
    anew = c.all(c.sets("open", name), c.settled(course.approach))
    yield claim(c.resets("approached", name), c.any(-active, anew), breach)
    breach = f"the cancel delay of route {name} runs without a command"
    yield claim(c.sets("cancelling", name), c.accepted("cancel", course.entry), breach)
    for timer in ("short-delay", "long-delay"):
        yield claim(c.runs(timer, name), now("cancelling", name), breach)
    breach = f"the cancel of route {name} goes on though the route is occupied or gone"
    yield claim(new("cancelling", name), c.all(active, -c.fouled(course)), breach)
