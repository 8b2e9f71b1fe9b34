"""R21: the direction of a single line, and the agreement with the neighbour at its end."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

from interlocking.proof.graph import FALSE, TRUE
from interlocking.proof.survey import Direction
from interlocking.proof.words import Claim, Claims, Cycle


def single_line(c: Cycle) -> Claims:
    survey = c.survey
    for end in c.station.single_lines:
        yield from _neighbour(c, end)
    for key in survey.directions:
        yield from _direction(c, key)
    for course in survey.courses.values():
        claim, own = partial(c.claim, f"route {course.name}"), dict.fromkeys(course.sections, TRUE)
        for key, passed in survey.runs_on(course.legs).items():
            direction, sight = survey.directions[key], ("section", course.sections[0], "locked")
            for condition, otherwise in _free(c, direction, passed, own):
                breach = f"route {course.name} is set {otherwise}"
                yield claim(c.granted(course), condition, breach, *sight)
            breach = f"route {course.name} is clear towards a movement on line {direction.line}"
            meets = _meets(c, direction, _beyond(c, direction, passed, own))
            yield claim(c.shows(course), -meets, breach, "signal", course.entry, "proceed")
    for signal, reach in survey.reaches.items():
        claim = partial(c.claim, f"signal {signal}", c.confirmed("call-on", signal))
        for key, passed in survey.runs_on(reach.legs).items():
            ahead = c.sections_ahead(signal)
            for condition, otherwise in _free(c, survey.directions[key], passed, ahead):
                breach = f"the call-on of {signal} is given {otherwise}"
                yield claim(condition, breach, "signal", signal, "call-on")


def _beyond(
    c: Cycle, direction: Direction, passed: list[str], own: Mapping[str, int]
) -> dict[str, int]:
    """The rest of the line. `own` has a movement's sections, and whether it is led into each."""
    ways: dict[str, list[int]] = {}
    for section in passed:
        for name in direction.past(section):
            if name not in own:
                ways.setdefault(name, []).append(own[section])
    return {name: c.any_of(each) for name, each in ways.items()}


def _meets(c: Cycle, direction: Direction, beyond: Mapping[str, int]) -> int:
    claimed = partial(c.now.claimed, direction.opposite)
    return c.any_of(c.all(leads, claimed(name)) for name, leads in beyond.items())


def _free(
    c: Cycle, direction: Direction, passed: list[str], own: Mapping[str, int]
) -> Iterator[tuple[int, str]]:
    """What lets a movement onto the line, and what has happened if it goes without that."""
    beyond, title = _beyond(c, direction, passed, own), f"line {direction.line}"
    yield -_meets(c, direction, beyond), f"towards a movement that is routed along {title}"
    against = c.now("heading", *direction.opposite)
    for name, leads in beyond.items():
        otherwise = f"against the direction of {title}, with a train in section {name}"
        yield c.any(-against, -leads, c.settled(name)), otherwise
    if direction.towards in c.station.single_lines:
        elsewhere = -c.any_of(own[name] for name in passed)
        otherwise = f"onto {title} against the neighbour's train"
        yield c.any(elsewhere, _ours(c, direction.towards)), otherwise


def _ours(c: Cycle, end: str) -> int:
    return c.all(c.input("no-offer", end), -c.now("line-given", end))


def _direction(c: Cycle, key: tuple[str, str]) -> Claims:
    now, new, direction = c.now, c.new, c.survey.directions[key]
    claim, end, title = partial(c.claim, "station"), direction.towards, f"line {direction.line}"
    taken = c.any(now.claimed_anywhere(key), now("line-given", direction.origin))
    breach = f"{title} does not take the direction of a movement towards {end}"
    yield claim(taken, new("heading", *key), breach)
    if direction.unannounced:
        leaving = c.any(
            now("heading", *direction.opposite), now.claimed_anywhere(direction.opposite)
        )
        outer, inner = direction.sections[:2]
        comes = c.all(-c.clear(outer), -leaving)
        breach = f"{title} takes no direction from a train that comes in at {direction.origin}"
        yield claim(comes, new("heading", *key), breach)
        from_outside = c.all(-c.clear(outer), -now("occupied-time", outer), c.settled(inner))
        breach = f"{title} takes a train that comes in at {direction.origin} for one that leaves"
        yield claim(from_outside, new("heading", *key), breach)
    for name in direction.watched:
        breach = f"{title} loses its direction towards {end}, with a train in section {name}"
        yield claim(c.resets("heading", *key), c.settled(name), breach)
    given = c.output("give-line", end)
    breach = f"{title} is given at {end} while a movement towards {end} is routed on it"
    yield claim(given, -new.claimed_anywhere(key), breach)
    yield claim(given, -c.output("give-line", direction.origin), f"{title} is given at both ends")
    empty = c.all_of(map(c.settled, direction.sections))
    inward = c.all(-now("heading", *key), c.any(empty, now("heading", *direction.opposite)))
    breach = f"{title} is given at {end} while a train on it may be leaving"
    yield claim(c.sets("line-given", end), inward, breach)


def _neighbour(c: Cycle, end: str) -> Claims:
    claim = partial(c.claim, "station")
    given, section = c.output("give-line", end), c.station.joints[end][0].section
    offer, no_offer = c.input("offer", end), c.input("no-offer", end)
    follows = c.graph.same(given, c.new("line-given", end))
    yield Claim(follows, "station", f"the neighbour at {end} is told wrongly who has the line")
    free = c.all(offer, -no_offer, c.settled(section), -c.now.call_held(section))
    breach = f"line {end} is given without an offer, or while it is not free"
    yield claim(c.sets("line-given", end), free, breach)
    breach = f"line {end} is taken back while the neighbour's train may be coming"
    yield claim(c.resets("line-given", end), c.all(no_offer, c.settled(section)), breach)
    for course in c.survey.courses.values():
        if course.is_train and course.exit == end:
            breach = f"departure {course.name} is locked against the neighbour's train"
            yield claim(given, -c.new.active(course), breach)
            yield claim(c.granted(course), _ours(c, end), breach)
    for signal in c.survey.reaches:
        leaves = c.all(c.confirmed("call-on", signal), c.ahead(signal).get(("end", end), FALSE))
        breach = f"the call-on of {signal} is given against the neighbour's train"
        yield claim(leaves, _ours(c, end), breach)
