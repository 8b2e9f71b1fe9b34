"""R15: the lamp of a call-on, and its locks."""

from __future__ import annotations

from functools import partial

from interlocking.proof.graph import FALSE
from interlocking.proof.properties.approach import approach_clear
from interlocking.proof.words import Claim, Claims, Cycle
from interlocking.station.plan import Lamp, Points


def lamp(c: Cycle) -> Claims:
    now, new = c.now, c.new
    for signal in c.survey.reaches:
        topic, lit = f"signal {signal}", c.output("light-call-on", signal)
        claim, confirmed = partial(c.claim, topic), c.confirmed("call-on", signal)
        title, sight = f"signal {signal} shows call-on", ("signal", signal, "call-on")
        follows = c.graph.same(lit, new("calling", signal))
        yield Claim(follows, topic, f"the lamp of signal {signal} does not follow its call-on")
        in_time = c.all(now("calling", signal), -now("call-time", signal))
        yield claim(lit, c.any(confirmed, in_time), f"{title} unconfirmed or too long", *sight)
        breach = f"the call-on of signal {signal} is not timed"
        yield claim(c.all(now("calling", signal), -confirmed), c.runs("call-time", signal), breach)
        fit = c.all(c.input("healthy", signal), c.input("sound", signal, Lamp.WHITE))
        yield claim(lit, fit, f"{title} with no healthy status or no white lamp")
        breach = f"signal {signal} goes straight from proceed to call-on"
        yield claim(lit, -now.open_from(signal), breach, *sight)
        first, berth = c.survey.reaches[signal].first, c.station.approach(c.station.signals[signal])
        drawn_in = c.all(-c.clear(first), c.unsettled(berth))
        drawn_out = c.all(now("call-entered", signal, first), c.clear(first))
        breach = f"{title} after its movement has passed (R6)"
        yield claim(c.all(lit, -confirmed), -c.any(drawn_in, drawn_out), breach, *sight)
        for name, ahead in c.sections_ahead(signal).items():
            leads = c.all(lit, ahead)
            # Points that lose detection can bring a section ahead in the cycle that unlocks it.
            lately = c.all(now("call-holds", signal, name), -confirmed)
            breach = f"{title} while section {name} ahead is not locked for it"
            yield claim(leads, c.any(new("call-holds", signal, name), lately), breach, *sight)
            breach = f"the call-on of {signal} locks section {name} unconfirmed, or off its path"
            yield claim(c.sets("call-holds", signal, name), c.all(confirmed, ahead), breach)
            breach = f"{title} over section {name}, which is being released (R13)"
            yield claim(c.all(confirmed, ahead), -now("freeing", name), breach, *sight)
            for piece in c.station.sections[name]:
                if isinstance(piece, Points):
                    drive = c.station.drive_of[piece.name]
                    breach = f"{title} while points {piece.name} move"
                    yield claim(leads, -new.moving(drive), breach, *sight)
                    breach = f"the call-on of {signal} stays asked while points {piece.name} move"
                    moves = c.all(ahead, now.moving(drive))
                    yield claim(moves, -new("call-on-asked", signal), breach)


def locks(c: Cycle, signal: str) -> Claims:
    """The call-on's locks end by R7, R8 or R13."""
    now, new, reach = c.now, c.new, c.survey.reaches[signal]
    claim, title = partial(c.claim, f"signal {signal}"), f"the call-on of {signal}"
    berth_clear = c.clear(c.station.approach(c.station.signals[signal]))
    holds = {name: now("call-holds", signal, name) for name in reach.behind}
    entered = {name: now("call-entered", signal, name) for name in reach.behind}
    active, confirmed = now.call_active(signal), c.confirmed("call-on", signal)
    fouled = c.any_of(c.all(held, -c.clear(name)) for name, held in holds.items())
    unseen = c.all(-now("call-approached", signal), approach_clear(c, signal))
    waited = c.any(now("call-long-delay", signal), c.all(now("call-short-delay", signal), unseen))
    given_up = c.all(now("call-cancelling", signal), -fouled, waited)

    run_through = {}
    for name, behind in reach.behind.items():
        in_rear = c.any_of(holds[other] for other in behind)
        if name == reach.first:
            stopped = c.any(berth_clear, now("stop-time", signal))
            in_rear = c.any(now("calling", signal), -stopped)
        onward = [entered[other] for other in holds if name in reach.behind[other]]
        gone_on = c.any(*onward, entered[name] if name in reach.terminal else FALSE)
        run_through[name] = c.all(holds[name], -in_rear, c.settled(name), gone_on)
    for name, behind in reach.behind.items():
        stands = name in reach.terminal and c.station.is_plain(name)
        if name == reach.first:
            drawn_in = c.all(-now("calling", signal), berth_clear)
            from_behind = -berth_clear if stands else now("settle-time", name)
        else:
            drawn_in = c.any_of(run_through[other] for other in behind)
            from_behind = c.any_of(c.all(c.trodden(other), entered[other]) for other in behind)
        stood_in = c.all(entered[name], drawn_in) if stands else FALSE
        cause = c.any(run_through[name], stood_in, given_up, c.freed(name))
        breach = f"{title} unlocks section {name}, and no rule allows it"
        yield claim(c.resets("call-holds", signal, name), cause, breach, "section", name, "free")
        comes = c.all(holds[name], c.trodden(name), from_behind)
        breach = f"{title} takes section {name} as entered, out of sequence"
        yield claim(c.sets("call-entered", signal, name), comes, breach)
        breach = f"{title} takes section {name} as entered, by an earlier movement"
        yield claim(c.any(-active, confirmed), -new("call-entered", signal, name), breach)

    breach = f"the cancel delay of {title} runs without a command"
    yield claim(c.sets("call-cancelling", signal), c.accepted("cancel", signal), breach)
    for timer in ("call-short-delay", "call-long-delay"):
        yield claim(c.runs(timer, signal), now("call-cancelling", signal), breach)
    breach = f"the cancel of {title} goes on though it is lit, occupied or gone"
    at_stop = c.all(active, -fouled, -new("calling", signal))
    yield claim(new("call-cancelling", signal), at_stop, breach)
