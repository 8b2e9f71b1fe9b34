"""R8: what a route remembers of the trains that approach it. `release` says what waits for that."""

from __future__ import annotations

from functools import partial

from interlocking.proof.graph import FALSE
from interlocking.proof.survey import Course, Survey
from interlocking.proof.survey.distances import approach_of, speed_of, steps_behind
from interlocking.proof.words import Claims, Cycle
from interlocking.station import braking
from interlocking.station.plan import Signal, Timings


def locking(c: Cycle) -> Claims:
    for name, signal in c.station.signals.items():
        delay_s = _least_delay_s(c.survey, signal) if signal.is_main else 0.0
        for course in c.survey.starting[name]:
            yield from _route(c, course)
            least_s = delay_s if course.is_train else c.station.timings.cancel_shunt_s
            yield c.lasts(f"route {course.name}", "long-delay", course.name, least_s)
        if signal.call_on:
            yield from _call_on(c, name)
            yield c.lasts(f"signal {name}", "call-long-delay", name, delay_s)


def approach_clear(c: Cycle, signal: str) -> int:
    """That of a call-on, which is the same as for the train routes of its signal."""
    sections = approach_of(c.station, c.station.signals[signal], is_train=True)
    return -c.any(c.occupied(sections), c.due(signal)) if sections else FALSE


def _route(c: Cycle, course: Course) -> Claims:
    now, new, name = c.now, c.new, course.name
    claim, active = partial(c.claim, f"route {name}"), now.active(course)
    shown = c.any(new("open", name), c.all(now("cleared", name), active))
    yield claim(shown, new("cleared", name), f"route {name} forgets that its signal has cleared")
    causes = {f"a train in section {each}": -c.clear(each) for each in course.approach}
    if not course.approach:
        causes["a train outside the plan"] = shown
    if course.is_train:
        causes["a train that has passed the signal in rear"] = c.due(course.entry)
    for train, seen in causes.items():
        breach = f"route {name} is not approach-locked by {train}"
        yield claim(c.all(shown, seen), new("approached", name), breach)
    settled = c.all(c.approach_clear(course), *map(c.settled, course.approach))
    anew = c.all(c.sets("open", name), settled)
    breach = f"route {name} forgets that a train has approached its signal"
    yield claim(c.resets("approached", name), c.any(-active, anew), breach)


def _call_on(c: Cycle, signal: str) -> Claims:
    now, confirmed = c.now, c.confirmed("call-on", signal)
    inherited = c.any_of(now("approached", course.name) for course in c.survey.starting[signal])
    seen = c.any(-approach_clear(c, signal), now("call-approached", signal))
    stands = c.any(now.call_active(signal), confirmed)
    due = c.any(c.all(stands, seen), c.all(confirmed, inherited))
    breach = f"the call-on of {signal} forgets that a train has approached"
    yield c.claim(f"signal {signal}", due, c.new("call-approached", signal), breach)


def _least_delay_s(survey: Survey, signal: Signal) -> float:
    """What the file states, or the time to stop from the signal in rear if that is longer."""
    station = survey.station
    delay_s = station.timings.cancel_train_s
    fed = [course for course in survey.ending[signal.name] if survey.is_fed_by(course)]
    if delay_s < Timings.cancel_train_s or not fed:
        return delay_s
    sighting_kmh = braking.sighting_kmh(station)
    within_mm = max(sum(braking.length_mm(leg.piece) for leg in course.legs) for course in fed)
    distances = dict(steps_behind(station, signal, within_mm))
    fastest_kmh = max(speed_of(station, leg) for leg in distances)
    for first in (course.legs[0] for course in fed):
        told_mm = distances[first] + braking.length_mm(first.piece)
        if told_mm >= braking.braking_mm(fastest_kmh):
            running_s = told_mm / 1000 / (sighting_kmh * braking.KMH)
            delay_s = max(delay_s, braking.DELAYED_S + running_s + braking.stopping_s(sighting_kmh))
    return delay_s
