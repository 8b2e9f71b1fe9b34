"""R25: a train that has been received may still be moving on track that its route has released."""

from __future__ import annotations

from functools import partial

from interlocking.proof.words import Claims, Cycle
from interlocking.station import braking
from interlocking.station.plan import Station, Timings


def running_in(c: Cycle) -> Claims:
    now, station, survey = c.now, c.station, c.survey
    for name, each in station.signals.items():
        berth = station.approach(each)
        if each.is_main and berth and station.is_plain(berth):
            yield from _reception(c, name, berth)
    for course in survey.courses.values():
        for signal in survey.opposed(course.legs):
            breach = f"route {course.name} is set against a train that is running in to {signal}"
            sight = ("section", course.sections[0], "locked")
            topic, barred = f"route {course.name}", now("running-in", signal)
            yield c.claim(topic, c.granted(course), -barred, breach, *sight)
    for name, reach in survey.reaches.items():
        for signal, berth in survey.opposed(reach.legs).items():
            given = c.all(c.confirmed("call-on", name), c.sections_ahead(name)[berth])
            breach = f"the call-on of {name} is given against a train running in to {signal}"
            sight = ("signal", name, "call-on")
            yield c.claim(f"signal {name}", given, -now("running-in", signal), breach, *sight)


def _reception(c: Cycle, signal: str, berth: str) -> Claims:
    now, topic, courses = c.now, f"signal {signal}", c.survey.ending[signal]
    locks = [("holds", "entered", course.name) for course in courses]
    calls = (name for name, reach in c.survey.reaches.items() if signal in reach.exits)
    locks += [("call-holds", "call-entered", name) for name in calls]
    received = c.any_of(c.all(now(a, name, berth), now(b, name, berth)) for a, b, name in locks)
    claim, title = partial(c.claim, topic), f"a train that is running in to signal {signal}"
    over = c.any(now("running-in-time", signal), c.settled(berth))
    due = c.all(c.any(received, now("running-in", signal)), -over)
    yield claim(due, c.new("running-in", signal), f"{title} does not bar opposing movements")
    timed = c.all(now("running-in", signal), -received)
    yield claim(c.runs("running-in-time", signal), timed, f"{title} is timed before it is in")
    least_s, stated_s = _time_to_stop_s(c.station, berth), c.station.timings.overlap_s
    yield c.lasts(topic, "running-in-time", signal, least_s)
    overlap_s = stated_s if stated_s < Timings.overlap_s else max(stated_s, least_s)
    for course in courses:
        if course.overlap:
            yield c.lasts(topic, "overlap-time", course.name, overlap_s)


def _time_to_stop_s(station: Station, berth: str) -> float:
    """The train crawls through the whole berth, starts late, and then has to brake."""
    running_ms = sum(
        braking.running_ms(piece, min(braking.limit_kmh(station, piece), braking.SHUNT_KMH))
        for piece in station.sections[berth]
    )
    return running_ms / 1000 + braking.CRAWLING_S + braking.stopping_s(braking.SHUNT_KMH)
