"""R19: when a level crossing is open to the road."""

from __future__ import annotations

from functools import partial

from interlocking.proof.graph import TRUE
from interlocking.proof.survey import Course, Road
from interlocking.proof.words import Claim, Claims, Cycle


def crossings(c: Cycle) -> Claims:
    for road in c.survey.roads.values():
        yield from _barriers(c, road)
        for section in road.near:
            yield from _receding(c, road, section)
    for section in c.station.crossings_on:
        yield from _side(c, section)
    for course in c.survey.courses.values():
        own, beyond = (
            any(c.station.crossings[name].strike_in for name in names)
            for names in (course.crossings, course.overlap_crossings)
        )
        if own or beyond:
            waits = TRUE if own else -c.now.diverted(course)
            clears = c.all(c.sets("open", course.name), waits)
            breach = f"route {course.name} clears before a train has struck in"
            sight = ("signal", course.entry, "proceed")
            yield c.claim(f"route {course.name}", clears, _struck_in(c, course), breach, *sight)


def _barriers(c: Cycle, road: Road) -> Claims:
    now, new, name, sections = c.now, c.new, road.crossing.name, road.crossing.sections
    claim, raised = partial(c.claim, f"crossing {name}"), c.output("raise", name)
    title, sight = f"crossing {name} is ordered open", ("crossing", name, "open")
    locks, forced = _locks(c, road), new("forced-open", name)
    for why, lock in locks.items():
        yield claim(raised, -lock, f"{title} while {why}", *sight)
    trains = {f"section {each} has not settled": -c.settled(each) for each in sections}
    warning = {each: _warns(c, road, each) for each in road.near}
    trains |= {f"a train approaches in section {each}": it for each, it in warning.items()}
    for why, train in trains.items():
        yield claim(raised, c.any(-train, forced), f"{title} while {why}", *sight)
    yield claim(raised, -new("shut", name), f"{title} after 'close-crossing'", *sight)
    locked_down, unneeded = c.any_of(locks.values()), -c.any_of(trains.values())
    idle = c.all(unneeded, -now("restart-hold"))
    breach = f"crossing {name} stays closed with no train, no lock and no command"
    yield claim(c.all(idle, -locked_down, -new("shut", name)), raised, breach)
    breach = f"crossing {name} does not close on 'close-crossing'"
    yield claim(c.input("close-crossing", name), new("shut", name), breach)
    opened = c.any(c.sets("forced-open", name), c.resets("shut", name))
    breach = f"crossing {name} is opened without a confirmed 'open-crossing'"
    yield claim(opened, c.confirmed("open-crossing", name), breach)
    held = c.any_of(c.any(now.held(each), now.in_overlap(each)) for each in sections)
    yield claim(held, -forced, f"'open-crossing {name}' outlasts the next route")
    comes = c.any_of(c.all(it, c.newly_occupied(each)) for each, it in warning.items())
    yield claim(c.any(comes, idle), -forced, f"'open-crossing {name}' lasts for the next train")
    breach = f"crossing {name} counts as closed without a fresh report"
    reported = c.all(locked_down, c.input("barriers-down", name))
    yield claim(c.runs("down-time", name), reported, breach)


def _locks(c: Cycle, road: Road) -> dict[str, int]:
    """Each lock that keeps the crossing closed, under the words for it."""
    new, found = c.new, {}
    for name in road.crossing.sections:
        routes = (c.all(new.holds(r, name), _needs(c, road, r)) for r in c.survey.over[name])
        held = c.any(new.call_held(name), *routes) if road.crossing.strike_in else new.held(name)
        found[f"section {name} is locked"] = held
        found[f"section {name} is in an overlap"] = c.any_of(
            c.all(new("overlap", r.name), _needs(c, road, r)) for r in c.survey.overlapping[name]
        )
    return found


def _needs(c: Cycle, road: Road, course: Course) -> int:
    """With `strike_in`, a locked route leaves the crossing open for as long as nothing comes."""
    if not road.crossing.strike_in:
        return TRUE
    before = list(course.sections)
    if road.crossing.name not in course.overlap_crossings:
        while before[-1] not in road.crossing.sections:
            before.pop()
    untouched = c.all(c.new.whole(course), *map(c.settled, before))
    return c.any(c.new("open", course.name), -untouched, _struck_in(c, course))


def _struck_in(c: Cycle, course: Course) -> int:
    seen = c.occupied(course.outer_approach) if course.outer_approach else TRUE
    if not course.is_train:
        return seen
    in_rear = c.survey.ending[course.entry]
    told = (c.all(c.now("open", rear.name), c.occupied(rear.approach)) for rear in in_rear)
    return c.any(seen, c.due(course.entry), *told)


def _warns(c: Cycle, road: Road, section: str) -> int:
    leads = c.any_of(
        c.all_of(-c.lies(points, lie.other) for points, lie in legs) for legs in road.near[section]
    )
    return c.all(-c.settled(section), leads, -c.new("receding", road.crossing.name, section))


def _receding(c: Cycle, road: Road, section: str) -> Claims:
    """A train counts as leaving only if it has come over the crossing, or is routed away."""
    now, name, crossed = c.now, road.crossing.name, set(road.crossing.sections)
    claim, bit = partial(c.claim, f"crossing {name}"), ("receding", name, section)
    routed_away = c.any_of(
        c.all(now.holds(course, section), c.reached(course, section))
        for course in c.survey.over[section]
        if crossed.isdisjoint(course.sections[course.sections.index(section) :])
    )
    passed_on = []
    for inner in road.inside[section]:
        leaving = now("receding", name, inner)
        if inner in crossed:
            sides = [each for each in c.station.neighbours(inner) if each != section]
            came = c.any_of(now("came-from", inner, each) for each in sides)
            leaving = c.all(came, -now("came-from", inner, section))
        passed_on.append(c.all(c.trodden(inner), leaving))
    follows_on = c.all(c.newly_occupied(section), c.any_of(passed_on))
    leaves = c.all(c.trodden(section), c.any(routed_away, follows_on))
    title = f"the train in section {section} counts as leaving crossing {name}"
    yield claim(c.sets(*bit), leaves, f"{title}, and nothing shows that")
    followed = c.all(-now.held(section), c.any_of(map(c.unsettled, road.outside(section))))
    another = c.all(now("gone", name, section), -c.clear(section))
    doubtful = c.any(c.settled(section), now("receding-time", name, section), followed, another)
    gone = c.graph.same(c.new("gone", name, section), c.all(now(*bit), c.clear(section)))
    breach = f"crossing {name} could take the next train in section {section} for the one that left"
    yield Claim(gone, f"crossing {name}", breach)
    yield claim(doubtful, -c.new(*bit), f"{title}, though it has gone or may be coming back")
    breach = f"{title} with no limit of time"
    yield claim(
        c.all(now(*bit), -now.held(section)), c.runs("receding-time", name, section), breach
    )
    breach = f"crossing {name} does not open behind the train in section {section}"
    yield claim(c.all(c.any(leaves, now(*bit)), -doubtful), c.new(*bit), breach)


def _side(c: Cycle, section: str) -> Claims:
    """From which side a train has come onto a section of a crossing."""
    now, names = c.now, c.station.crossings_on[section]
    for other in c.station.neighbours(section):
        leaving = c.any_of(now("receding", name, other) for name in names)
        stood = c.all(c.trodden(other), now("occupied-time", other), -leaving)
        comes = c.any(now("came-from", section, other), c.all(c.newly_occupied(section), stood))
        follows = c.graph.same(
            c.new("came-from", section, other), c.all(comes, -c.settled(section))
        )
        breach = f"section {section} records wrongly whether a train has come from section {other}"
        yield Claim(follows, f"crossing {names[0]}", breach)
