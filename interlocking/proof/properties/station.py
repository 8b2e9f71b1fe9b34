"""Requests, the restart hold, confirmations and blocks."""

from __future__ import annotations

from functools import partial

from interlocking.logic.variables import BLOCKS, asked
from interlocking.proof.graph import FALSE
from interlocking.proof.words import Claim, Claims, Cycle


def setting(c: Cycle) -> Claims:
    for course in c.survey.courses.values():
        name, granted = course.name, c.granted(course)
        claim = partial(c.claim, f"route {name}", granted)
        automatic = c.now("auto", name) if c.station.signals[course.entry].automatic else FALSE
        yield claim(c.any(c.accepted("set", name), automatic), f"route {name} locks unasked")
        breach = f"route {name} is set anew while part of it is still locked"
        yield claim(-c.now.active(course), breach)
        for section in course.sections:
            breach = f"route {name} is set without locking section {section}"
            yield claim(c.new.holds(course, section), breach, "section", section, "free")
            breach = f"route {name} is set into section {section}, which fouls a locked route"
            yield claim(-c.now.guarded(section), breach, "section", section, "locked")
        for section in course.fouling:
            breach = f"route {name} is set while its fouling section {section} is locked"
            yield claim(-c.now.held(section), breach, "section", course.sections[0], "locked")
        for section, quiet in c.quiet(course):
            breach = f"route {name} is set while section {section} is occupied or has not settled"
            yield claim(quiet, breach, "section", course.sections[0], "locked")


def restart_hold(c: Cycle) -> Claims:
    hold, claim = c.now("restart-hold"), partial(c.claim, "station")
    cause = c.any(c.now("restart-time"), c.confirmed("resume"))
    yield claim(c.resets("restart-hold"), cause, "the restart hold ends early and unconfirmed")
    for name in c.station.sections:
        breach = f"section {name} is locked during the restart hold"
        yield c.claim(f"section {name}", hold, -c.new.held(name), breach)
    for var in c.variables.orders:
        allowed = FALSE
        if var.family == "raise":
            allowed = c.any(c.new("forced-open", var.element), c.resets("restart-hold"))
        breach = f"{var} is ordered during the restart hold"
        yield claim(hold, c.any(-c.output(*var), allowed), breach)


def critical_commands(c: Cycle) -> Claims:
    claim, critical = partial(c.claim, "station"), c.variables.critical
    another = c.any_of(c.accepted(*var) for var in critical)
    spent = c.any(another, c.accepted("confirm"), c.now("confirm-time"))
    for var in critical:
        waits = c.all(c.now(*asked(var)), -spent)
        breach = f"{var} awaits a confirmation though it is unasked, replaced, done or too old"
        yield claim(c.new(*asked(var)), c.any(c.accepted(*var), waits), breach)
    waiting = c.any_of(c.now(*asked(var)) for var in critical)
    breach = "the time for a confirmation does not run"
    yield claim(c.all(waiting, -another), c.runs("confirm-time"), breach)
    breach = "'confirm' is accepted though nothing waits for it"
    yield claim(c.accepted("confirm"), c.all(waiting, -c.now("confirm-time")), breach)


def blocking(c: Cycle) -> Claims:
    now = c.now
    for var in c.variables.stored:
        if var.family in BLOCKS:
            kind, name = var.family.removesuffix("-blocked"), var.element
            stands = c.all(now(*var), -c.input(f"unblock-{kind}", name))
            due = c.any(stands, c.input(f"block-{kind}", name))
            breach = f"the block of {kind} {name} does not follow 'block' and 'unblock'"
            yield Claim(c.graph.same(c.new(*var), due), "station", breach)
    for name in c.station.signals:
        blocked = c.any(now("signal-blocked", name), c.new("signal-blocked", name))
        breach = f"signal {name} is clear while it is blocked"
        yield c.claim(f"signal {name}", blocked, -c.permissive(name), breach)
    for course in c.survey.courses.values():
        begins = c.any(c.granted(course), c.sets("open", course.name))
        claim = partial(c.claim, f"route {course.name}", begins)
        title = f"route {course.name} sets or clears"
        yield claim(-now("signal-blocked", course.entry), f"{title} from a blocked signal")
        for name in (*course.sections, *course.overlap):
            unused = FALSE if name in course.sections else now.diverted(course)
            breach = f"{title} over blocked section {name}"
            yield claim(c.any(unused, -now("section-blocked", name)), breach)
    for signal in c.survey.reaches:
        for name, ahead in c.sections_ahead(signal).items():
            given = c.all(c.confirmed("call-on", signal), ahead)
            breach = f"the call-on of {signal} is given over blocked section {name}"
            yield c.claim(f"signal {signal}", given, -now("section-blocked", name), breach)
