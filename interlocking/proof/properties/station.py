"""Requests, the restart hold, confirmations, blocks, crossings and single lines."""

from __future__ import annotations

from functools import partial

from interlocking.logic.variables import BLOCKS, asked
from interlocking.proof.graph import FALSE
from interlocking.proof.survey import Course
from interlocking.proof.words import Claim, Claims, Cycle


def _granted(c: Cycle, course: Course) -> int:
    return c.any_of(c.sets("holds", course.name, section) for section in course.sections)


def setting(c: Cycle) -> Claims:
    for course in c.survey.courses.values():
        name, granted = course.name, _granted(c, course)
        claim = partial(c.claim, f"route {name}", granted)
        automatic = c.now("auto", name) if c.station.signals[course.entry].automatic else FALSE
        yield claim(c.any(c.accepted("set", name), automatic), f"route {name} locks unasked")
        breach = f"route {name} is set anew while part of it is still locked"
        yield claim(-c.now.active(course), breach)
        for section in course.sections:
            breach = f"route {name} is set without locking section {section}"
            yield claim(c.new.holds(course, section), breach, "section", section, "free")
        for section in (*course.unspared, *course.watched):
            breach = f"route {name} is set while section {section} is occupied or has not settled"
            yield claim(c.settled(section), breach, "section", course.sections[0], "locked")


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
        begins = c.any(_granted(c, course), c.sets("open", course.name))
        claim = partial(c.claim, f"route {course.name}", begins)
        title = f"route {course.name} sets or clears"
        yield claim(-now("signal-blocked", course.entry), f"{title} from a blocked signal")
        for name in (*course.sections, *course.overlap):
            yield claim(-now("section-blocked", name), f"{title} over blocked section {name}")
    for signal in c.survey.reaches:
        for name, ahead in c.sections_ahead(signal).items():
            given = c.all(c.confirmed("call-on", signal), ahead)
            breach = f"the call-on of {signal} is given over blocked section {name}"
            yield c.claim(f"signal {signal}", given, -now("section-blocked", name), breach)


def crossings(c: Cycle) -> Claims:
    claim = partial(c.claim, "station")
    for name, crossing in c.station.crossings.items():
        raised, title = c.output("raise", name), f"crossing {name} is ordered open"
        for section in crossing.sections:
            yield claim(raised, -c.new.held(section), f"{title} while section {section} is locked")
            fit = c.any(c.settled(section), c.new("forced-open", name))
            yield claim(raised, fit, f"{title} while section {section} has not settled")
        yield claim(raised, -c.new("shut", name), f"{title} after 'close-crossing'")
        breach = f"crossing {name} does not close on 'close-crossing'"
        yield claim(c.input("close-crossing", name), c.new("shut", name), breach)
        opened = c.any(c.sets("forced-open", name), c.resets("shut", name))
        breach = f"crossing {name} is opened without a confirmed 'open-crossing'"
        yield claim(opened, c.confirmed("open-crossing", name), breach)
        held = c.any_of(map(c.now.held, crossing.sections))
        breach = f"'open-crossing {name}' outlasts the next route"
        yield claim(held, -c.new("forced-open", name), breach)
        breach = f"crossing {name} counts as closed without a fresh report"
        yield claim(c.runs("down-time", name), c.all(held, c.input("barriers-down", name)), breach)


def single_line(c: Cycle) -> Claims:
    claim = partial(c.claim, "station")
    for end in c.station.single_lines:
        given, section = c.output("give-line", end), c.station.joints[end][0].section
        offer, no_offer = c.input("offer", end), c.input("no-offer", end)
        follows = c.graph.same(given, c.new("line-given", end))
        yield Claim(follows, "station", f"the neighbour at {end} is told wrongly who has the line")
        free = c.all(offer, -no_offer, c.settled(section), -c.now.call_held(section))
        breach = f"line {end} is given without an offer, or while it is not free"
        yield claim(c.sets("line-given", end), free, breach)
        breach = f"line {end} is taken back while the neighbour's train may be coming"
        yield claim(c.resets("line-given", end), c.all(no_offer, c.settled(section)), breach)
        ours = c.all(no_offer, -c.now("line-given", end))
        for course in c.survey.courses.values():
            if course.is_train and course.exit == end:
                breach = f"departure {course.name} is locked against the neighbour's train"
                yield claim(given, -c.new.active(course), breach)
                yield claim(_granted(c, course), ours, breach)
        for signal in c.survey.reaches:
            leaves = c.all(c.confirmed("call-on", signal), c.ahead(signal).get(("end", end), FALSE))
            breach = f"the call-on of {signal} is given against the neighbour's train"
            yield claim(leaves, ours, breach)
