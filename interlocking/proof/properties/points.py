"""When points may move."""

from __future__ import annotations

from functools import partial

from interlocking.proof.graph import FALSE
from interlocking.proof.words import Claim, Claims, Cycle
from interlocking.station.plan import Position


def movement(c: Cycle) -> Claims:
    for drive in c.station.drives:
        for lie in Position:
            yield from _throw(c, drive, lie)
        topic = f"points {drive}"
        both = c.all_of(c.new("moving", drive, lie) for lie in Position)
        yield Claim(-both, topic, f"points {drive} are driven both ways at once")
        timed = c.graph.same(c.runs("throw-time", drive), c.now.moving(drive))
        yield Claim(timed, topic, f"the time limit of points {drive} does not run with the motor")


def _throw(c: Cycle, drive: str, lie: Position) -> Claims:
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
    returns = _returns(c, drive) if lie is Position.NORMAL else FALSE
    cause = c.any(commanded, now.wanted(drive, lie), returns)
    yield starts_only(cause, "with no command and no route")
    closed = c.any_of(state("section-blocked", p.section) for p in pair for state in (now, c.new))
    yield starts_only(c.any(commanded, -closed), "by themselves in a blocked section (R16)")
    local = now.local(drive)
    yield starts_only(c.graph.same(local, by_hand), "for someone who does not control them (R20)")
    uncleared = c.any_of(
        c.all(now.wants(course, need), -now("cleared", course.name))
        for course, need in c.survey.needing[drive, lie]
    )
    asked_anew = c.any(commanded, returns, uncleared)
    yield starts_only(c.any(-now("failed", drive), asked_anew), "again and again after a failure")
    over = c.any(c.arrived(drive, lie), now("throw-time", drive))
    breach = f"the throw of points {drive} stops halfway"
    yield c.claim(topic, c.resets("moving", drive, lie), over, breach)
    breach = f"the motor of points {drive} runs on past its time limit"
    yield c.claim(topic, c.times_out(drive), -c.new("moving", drive, lie), breach)


def trap_points(c: Cycle) -> Claims:
    for drive, pair in c.station.drives.items():
        if any(points.returns for points in pair):
            topic, title = f"points {drive}", f"trap points {drive}"
            timed = c.graph.same(c.runs("return-time", drive), _idle(c, drive))
            yield Claim(
                timed, topic, f"{title} are not timed for just as long as they are left open"
            )
            moves = c.new("moving", drive, Position.NORMAL)
            yield c.claim(
                topic, _returns(c, drive), moves, f"{title} are left open, and do not return"
            )


def _idle(c: Cycle, drive: str) -> int:
    """R24: the points lie reverse, and nothing keeps them there."""
    kept = c.any(c.now.wanted_at_all(drive), c.now.local(drive), c.now("restart-hold"))
    return c.all(c.in_place(drive, Position.REVERSE), c.free_to_move(drive), -kept)


def _returns(c: Cycle, drive: str) -> int:
    return c.all(c.now("return-time", drive), _idle(c, drive), c.no_command)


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
