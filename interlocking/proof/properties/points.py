"""When points may move."""

from __future__ import annotations

from functools import partial

from interlocking.proof.words import Claim, Claims, Cycle
from interlocking.station.plan import Position


def movement(c: Cycle) -> Claims:
    areas = {c.station.drive_of[p]: area for area, ps in c.station.areas.items() for p in ps}
    for drive in c.station.drives:
        for lie in Position:
            yield from _throw(c, drive, lie, c.now("local", areas.get(drive, "")))
        topic = f"points {drive}"
        both = c.all_of(c.new("moving", drive, lie) for lie in Position)
        yield Claim(-both, topic, f"points {drive} are driven both ways at once")
        timed = c.graph.same(c.runs("throw-time", drive), c.now.moving(drive))
        yield Claim(timed, topic, f"the time limit of points {drive} does not run with the motor")


def _throw(c: Cycle, drive: str, lie: Position, local: int) -> Claims:
    now, topic, pair = c.now, f"points {drive}", c.station.drives[drive]

    def starts_only(condition: int, otherwise: str) -> Claim:
        breach = f"points {drive} start to move {lie} {otherwise}"
        starts = c.sets("moving", drive, lie)
        return c.claim(topic, starts, condition, breach, "points", drive, "moving")

    forced, by_hand = c.confirmed("force", drive, lie), c.accepted("hand", drive, lie)
    commanded = c.any(forced, by_hand, c.accepted("throw", drive, lie))
    for points in pair:
        follows = c.graph.same(c.output("drive", points.name, lie), c.new("moving", drive, lie))
        yield Claim(follows, topic, f"the motor of points {points.name} does not follow its throw")
        why = f"while section {points.section} is occupied or has not settled"
        yield starts_only(c.any(c.settled(points.section), forced), why)
    yield starts_only(-now("locked", drive), "while they are locked")
    yield starts_only(-now.wanted(drive, lie.other), f"while a route holds them {lie.other}")
    yield starts_only(-c.any(now.pinned(drive), c.new.pinned(drive)), "under a call-on")
    blocked = c.any(now("points-blocked", drive), c.new("points-blocked", drive))
    yield starts_only(-blocked, "while they are blocked")
    yield starts_only(-now.moving(drive), "in the middle of a throw")
    yield starts_only(c.any(commanded, now.wanted(drive, lie)), "with no command and no route")
    yield starts_only(c.graph.same(local, by_hand), "for someone who does not control them (R20)")
    over = c.any(c.arrived(drive, lie), now("throw-time", drive))
    breach = f"the throw of points {drive} stops halfway"
    yield c.claim(topic, c.resets("moving", drive, lie), over, breach)
    breach = f"the motor of points {drive} runs on past its time limit"
    yield c.claim(topic, c.times_out(drive), -c.new("moving", drive, lie), breach)


def local_control(c: Cycle) -> Claims:
    for area, members in c.station.areas.items():
        claim = partial(c.claim, "station")
        breach = f"area {area} changes hands without a command"
        yield claim(c.sets("local", area), c.accepted("local-on", area), breach)
        yield claim(c.resets("local", area), c.accepted("local-off", area), breach)
        for drive in dict.fromkeys(c.station.drive_of[name] for name in members):
            used = c.any(c.new.wanted_at_all(drive), c.new.pinned(drive), c.new("locked", drive))
            breach = f"points {drive} serve a route or call-on while area {area} is local"
            yield claim(c.new("local", area), -used, breach)
            home = c.all(c.any_of(c.arrived(drive, x) for x in Position), -c.now.moving(drive))
            breach = f"area {area} is taken back while points {drive} are not detected"
            yield claim(c.resets("local", area), home, breach)
